"""The Z3 engine: decides a property for all words of one length without listing them."""

import hashlib
import time

import z3

from codes.channels.alignment import ball_size
from codes.channels.layout import layout
from codes.errors import LimitError
from verify.engines.base import Settings
from verify.engines.z3.smtlib import bit_names, script
from verify.trusted.properties import BallSize, Corrects, Property, SameConfusion
from verify.trusted.results import Outcome

MAX_N = 512
MAX_DEFINITIONS = 500_000


def supports(prop: Property) -> bool:
    return isinstance(prop, SameConfusion | BallSize | Corrects)


def check_limits(prop: SameConfusion | BallSize | Corrects, n: int) -> None:
    if n > MAX_N:
        raise LimitError(f"the z3 engine takes n up to {MAX_N}, got {n}; use --engine fuzz or --n all")
    for channel in (prop.first, prop.second) if isinstance(prop, SameConfusion) else (prop.channel,):
        if max(map(max, channel.bursts)) > MAX_N or n * len(layout(channel).moves) ** 2 > MAX_DEFINITIONS:
            raise LimitError(f"{channel.spec} at n={n} passes the z3 limit of {MAX_DEFINITIONS} terms; use --n all")


class _Query:
    """One script in a solver of its own, with a deadline shared by all the questions put to it."""

    def __init__(self, text: str, deadline: float) -> None:
        self._context, self._deadline = z3.Context(), deadline
        self._solver = z3.SolverFor("QF_BV", ctx=self._context)
        self._solver.from_string(text)

    def satisfiable(self, *assumptions: z3.BoolRef) -> bool | None:
        self._solver.set(timeout=max(int(1000 * (self._deadline - time.monotonic())), 1))
        answer = self._solver.check(*assumptions)
        if answer == z3.unknown and "interrupted" in self._solver.reason_unknown():
            raise KeyboardInterrupt  # Z3 takes Ctrl-C for itself
        return None if answer == z3.unknown else answer == z3.sat

    def least_model(self, names: list[str]) -> str:
        """The first model in dictionary order, so that witnesses do not depend on the solver's whims."""
        bits = [z3.Bool(name, self._context) for name in names]
        fixed: list[z3.BoolRef] = []
        model = self._solver.model()
        for bit in bits:
            if z3.is_true(model.eval(bit, True)) and self.satisfiable(*fixed, z3.Not(bit)):
                model = self._solver.model()
            fixed.append(bit if z3.is_true(model.eval(bit, True)) else z3.Not(bit))
        return "".join("1" if z3.is_true(model.eval(bit, True)) else "0" for bit in bits)


def satisfiable(text: str, budget: float) -> bool | None:
    """Solve an SMT-LIB script; None if it cannot be read or the budget runs out."""
    try:
        return _Query(text, time.monotonic() + budget).satisfiable()
    except z3.Z3Exception:
        return None


def decide(prop: SameConfusion | BallSize | Corrects, n: int, settings: Settings) -> Outcome:
    text, deadline = script(prop, n), time.monotonic() + settings.budget
    files = {f"smt/{hashlib.sha256(text.encode()).hexdigest()[:16]}.smt2": text}
    query = _Query(text, deadline)
    failing = query.satisfiable()
    if failing is False and isinstance(prop, Corrects):
        inhabited = satisfiable(script(prop, n, premise_only=True), deadline - time.monotonic())
        if inhabited is False:
            return Outcome("vacuous", "no code has two words", files=files)
        failing = None if inhabited is None else failing
    if failing is None:
        return Outcome("unknown", f"Z3 did not finish in {settings.budget:g} s; raise --budget", files=files)
    if not failing:
        return Outcome("holds", "Z3 finds no counterexample among all words", files=files)
    if isinstance(prop, BallSize):
        x = query.least_model(bit_names("x", n))
        witness = prop.witness(x, ball_size(x, prop.channel))
    else:
        both = query.least_model(bit_names("x", n) + bit_names("y", n))
        witness = prop.witness(both[:n], both[n:]) or {}
    return Outcome("refuted", prop.describe(witness), witness, files=files)
