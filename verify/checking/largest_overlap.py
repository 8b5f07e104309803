"""The most words that two balls share at any length, with the certificate that no two share more."""

from dataclasses import dataclass

from verify.checking.tasks import Task, plan_tasks
from verify.engines.automata.kinds.overlap import proved
from verify.engines.automata.overlaps.maximum import Bound, find_maximum
from verify.engines.automata.prover import Allowance
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.formula_claims import OVERLAP
from verify.trusted.kinds.overlap import OverlapAtMost
from verify.trusted.results import Json, Result

CAP = 100
"""The search ends at a pair that shares more words than this."""


@dataclass(frozen=True)
class Largest:
    """Of the lengths from `least` on. `pair` is a shortest that has the `largest` overlap, or that passes `CAP`.

    `result` is the claim that no overlap is larger, if there is a largest.
    """

    least: int
    largest: int | None = None
    pair: tuple[str, str] | None = None
    result: Result | None = None
    stopped: str | None = None
    cap: int = CAP

    @property
    def passes_cap(self) -> bool:
        return self.largest is None and self.pair is not None


def largest_overlap(params: Json, model: str, lengths: str, budget: float) -> Largest:
    """`params` are those of the claim behind `overlap`, without a formula. `lengths` is ``all``, or such as ``8..``."""

    def task_for(bound: int) -> Task:
        setting = {**params, "formula": str(bound), "at_most": True}
        return plan_tasks(OVERLAP, setting, lengths=[lengths], model=model)[0]

    capped, allowance = task_for(CAP), Allowance(budget)
    least = capped.length
    try:
        found = find_maximum(_claimed(capped).pairs, Bound(lambda n: CAP, least, least), allowance)
    except TooLarge as stop:
        return Largest(least, stopped=allowance.why_stopped(stop.args[0]))
    if found.pair is None:
        return Largest(least)
    pair = found.pair.x, found.pair.y
    if found.passes:
        pairs = _claimed(capped).pairs
        if not pairs.include(*pair) or len(pairs.shared(*pair)) <= CAP:
            raise AssertionError(f"the overlap of {pair} under {pairs.channel} does not replay")
        return Largest(least, None, pair)
    task = task_for(found.largest)
    return Largest(least, found.largest, pair, task.result(proved(_claimed(task), least, found, [])))


def _claimed(task: Task) -> OverlapAtMost:
    assert isinstance(task.prop, OverlapAtMost)
    return task.prop
