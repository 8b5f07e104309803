"""Run a test on every listed case."""

from codes.errors import LimitError
from verify.engines.registry import Method
from verify.engines.tally import Tally
from verify.running.settings import Settings
from verify.trusted.kinds.for_all import ForAll, Inapplicable, case_of
from verify.trusted.results import Json, Outcome
from verify.trusted.shapes import same_json

MAX_CASE_STEPS = 2 * 10**8
_NS_PER_CASE_STEP = 3000


def obstacle(prop: ForAll) -> str | None:
    return "the claim does not list its cases" if prop.cases is None else None


def estimate(prop: ForAll, n: int) -> int:
    return prop.count(n) * _NS_PER_CASE_STEP


def check_limits(prop: ForAll, n: int) -> None:
    if prop.count(n) > MAX_CASE_STEPS:
        instead = "--engine fuzz" if prop.sample else "a smaller n"
        raise LimitError(f"n={n} passes the exhaustive limit of {MAX_CASE_STEPS:.0e} steps; use {instead}")


def decide(prop: ForAll, n: int, settings: Settings) -> Outcome:
    assert prop.cases
    tally, reason = Tally(prop, n), "there is no case"
    for case in prop.cases(n):
        try:
            witness = tally.try_case(case)
        except Inapplicable as why:
            reason = str(why) or "no case meets the premises"
            continue
        if witness is not None:
            return Outcome("refuted", prop.describe(witness), witness, dict(prop.facts(n)))
    if not tally.passed:
        return Outcome("vacuous", reason)
    if tally.shortfall:
        return Outcome("vacuous", tally.shortfall, data=tally.data)
    if prop.summary:
        detail = prop.summary(n)
    elif tally.passed > 1:
        detail = f"all {tally.passed} cases pass"
    else:
        detail = "computed exactly"
    return Outcome("holds", detail, data=tally.data | prop.facts(n))


def is_listed(prop: ForAll, witness: Json, n: int, settings: Settings) -> bool:
    """Whether the witness's case is one of the claim's own."""
    assert prop.cases
    wanted = case_of(witness)
    return any(same_json(case, wanted) for case in prop.cases(n))


METHODS = {
    ForAll: Method(decide=decide, obstacle=obstacle, check_limits=check_limits, estimate=estimate, rerun=is_listed)
}
