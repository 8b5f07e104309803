"""Prove that two balls share at most a constant number of words, or find a shortest pair against that."""

from functools import lru_cache, partial

from codes.channels.automaton import layout
from codes.errors import InputError, LimitError
from verify.engines.automata.overlaps.layers import ByLength
from verify.engines.automata.overlaps.maximum import Bound, Maximum, find_maximum
from verify.engines.automata.overlaps.reaching import Reach, find_reach
from verify.engines.automata.prover import Allowance, at_a_glance, framed
from verify.engines.automata.proving import check_burst_length
from verify.engines.registry import Method
from verify.running.settings import Settings, Undecided
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.certificates import proof
from verify.trusted.counting import overlap_checker
from verify.trusted.counting.formulas import LATEST_SETTLING, settling_length
from verify.trusted.counting.overlap_checker import Family
from verify.trusted.counting.overlaps import Sharing, Situation, code_classes
from verify.trusted.kinds.overlap import OverlapAtMost, Pairs
from verify.trusted.results import Json, Outcome
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.local_sums import OutsideMethod
from verify.trusted.sketches.terms import Term

_LENGTHS_TRIED_FOR_VALUES = 32


def _problem(pairs: Pairs) -> InputError | None:
    """Why no automaton can follow the code."""
    try:
        code_classes(pairs)
    except InputError as problem:
        return problem
    return None


@lru_cache(maxsize=64)
def _plain_problem_of_sketch(pairs: Pairs) -> InputError | None:
    return at_a_glance(partial(_problem, pairs))


def _plain_problem(pairs: Pairs) -> InputError | None:
    """Only a sketch of written terms can take long. Any other code need not be hashable."""
    sketch = pairs.build_code
    is_written = isinstance(sketch, SketchDefinition) and all(isinstance(part, Term) for part in sketch.parts)
    return _plain_problem_of_sketch(pairs) if is_written else _problem(pairs)


def obstacle(prop: OverlapAtMost) -> str | None:
    if settling_length(prop.formula) is None:
        return f"it takes only a bound that is constant, at least from n={LATEST_SETTLING} on"
    problem = _plain_problem(prop.pairs)
    return str(problem) if isinstance(problem, OutsideMethod) else None


def _check_pairs(pairs: Pairs, least: int) -> None:
    """Raise `InputError` if the automaton cannot be built, or would round a ``/`` that the sketch leaves no value."""
    for channel in pairs.channels:
        check_burst_length(channel)
        layout(channel)
    if problem := _plain_problem(pairs):
        raise problem
    if isinstance(sketch := pairs.build_code, SketchDefinition):
        for n in filter(sketch.admits, range(least, least + _LENGTHS_TRIED_FOR_VALUES)):
            sketch.includes(sketch.alphabet[0] * n)
            sketch.of(sketch.alphabet[0] * n)


def _bound(prop: OverlapAtMost, least: int) -> Bound:
    return Bound(prop.formula, least, max(least, settling_length(prop.formula) or 1))


def check_limits(prop: OverlapAtMost, least: int) -> None:
    _check_pairs(prop.pairs, least)
    for n in range(least, _bound(prop, least).horizon + 1):
        if prop.formula(n) < 0:
            raise InputError(f"the formula {prop.formula} is negative at n={n}; leave that length out with --n")


def proved(prop: OverlapAtMost, least: int, found: Maximum, families: list[Family]) -> Outcome:
    """The certificate is checked before it is kept."""
    assert found.pair is not None
    pairs = [Family(found.pair.x, found.pair.y), *families]
    lines = [f"largest {found.largest}"]
    lines += [f"pair {x} {y} {start} {period}" for x, y, start, period in pairs]
    lines += [f"{prefix.x} {prefix.y}" for prefix in found.prefixes]
    text = framed(overlap_checker.MAGIC, overlap_checker.statement(prop, least), lines)
    overlap_checker.check_certificate(text, prop, least)
    files = {overlap_checker.certificate_path(prop, least): text}
    outcome = proof(prop, least, files)
    return Outcome(outcome.verdict, outcome.detail, data=outcome.data | {"states": len(found.prefixes)}, files=files)


def _refuted(prop: OverlapAtMost, pair: Situation, data: Json) -> Outcome:
    try:
        witness = prop.witness(pair.x, pair.y, len(prop.pairs.shared(pair.x, pair.y)))
    except LimitError as error:
        return Outcome("unknown", f"the engine reports a counterexample, but {error}", data=data)
    return Outcome("refuted", prop.describe(witness), witness, data | {"n": len(pair.x), "shortest": True})


def _search(prop: OverlapAtMost, least: int, allowance: Allowance) -> Outcome:
    bound = _bound(prop, least)
    found = find_maximum(prop.pairs, bound, allowance)
    data: Json = {"least_n": least, "states": len(found.prefixes)}
    if found.pair is None:
        return Outcome("vacuous", f"at no n >= {least} does a pair of words meet the conditions", data=data)
    reach = Reach()
    if prop.exact:
        reach = find_reach(prop.pairs, bound, len(found.pair.x) if found.passes else None, allowance)
    if reach.short:
        return _refuted(prop, reach.short, data)
    if found.passes:
        return _refuted(prop, found.pair, data)
    if reach.empty:
        detail = f"no pair of words meets the conditions at n={reach.empty}; claim a bound, or leave that length out"
        return Outcome("vacuous", detail, data=data)
    return proved(prop, least, found, reach.families)


def decide(prop: OverlapAtMost, least: int, settings: Settings) -> Outcome:
    allowance = Allowance(settings.budget)
    try:
        return _search(prop, least, allowance)
    except TooLarge as stop:
        return Outcome("unknown", allowance.why_stopped(stop.args[0]), data={"least_n": least})
    except (OutsideMethod, LimitError) as problem:  # it took too long to tell when the check was planned
        return Outcome("unknown", str(problem), data={"least_n": least})


def rerun(prop: OverlapAtMost, witness: Json, n: int, settings: Settings) -> bool:
    allowance = Allowance(settings.budget)
    try:
        best = ByLength(Sharing(prop.pairs, witness["shared"] + 1), allowance).best(n)
    except TooLarge as stop:
        raise Undecided(allowance.why_stopped(stop.args[0])) from None
    return best is not None and best[0] == witness["shared"]


METHODS = {OverlapAtMost: Method(decide=decide, obstacle=obstacle, check_limits=check_limits, rerun=rerun)}
