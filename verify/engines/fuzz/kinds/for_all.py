"""Run a test on sampled cases."""

from collections.abc import Callable
from contextlib import suppress

from verify.engines.fuzz.sampling import Search, check_limits, refuted, search
from verify.engines.registry import Method
from verify.engines.tally import Tally
from verify.running.settings import Settings, Undecided
from verify.trusted.kinds.for_all import ForAll, Inapplicable, case_of
from verify.trusted.results import Json, Outcome
from verify.trusted.shapes import same_json


def obstacle(prop: ForAll) -> str | None:
    return "the claim does not sample its cases" if prop.sample is None else None


def _search(prop: ForAll, n: int, test: Callable[[Json], Json | None], settings: Settings) -> Search[Json]:
    """Try the pinned cases, then sampled ones."""
    assert prop.sample
    for case in prop.pinned(n):
        with suppress(Inapplicable):
            if (witness := test(case)) is not None:
                return Search(witness)
    return search(prop.sample(n), test, settings, shrink_steps=prop.shrink_steps)


def decide(prop: ForAll, n: int, settings: Settings) -> Outcome:
    tally = Tally(prop, n)
    found = _search(prop, n, tally.try_case, settings)
    if found.failure is not None:
        return refuted(prop, found.failure, n, settings)
    found.passed = tally.passed
    outcome = found.without_failure(settings)
    if outcome.verdict != "tested":
        return outcome
    outcome.data |= tally.data
    if tally.shortfall:
        return Outcome("vacuous", f"{tally.shortfall}; raise --examples", data=outcome.data)
    if prop.summary:
        outcome.detail = f"{prop.summary(n)}; {outcome.detail}"
    outcome.data |= prop.facts(n)
    return outcome


def is_sampled(prop: ForAll, witness: Json, n: int, settings: Settings) -> bool:
    """Whether sampling comes upon the witness again."""
    tally, met = Tally(prop, n), []

    def test(case: Json) -> Json | None:
        failure = tally.try_case(case)
        met.append(failure is not None and same_json(case_of(failure), case_of(witness)))
        return failure

    found = _search(prop, n, test, settings)
    if any(met):
        return True
    if found.failure is not None or found.out_of_time:
        raise Undecided("sampling did not come upon its case again; give the claim's ForAll a shape")
    return False


METHODS = {ForAll: Method(decide=decide, obstacle=obstacle, check_limits=check_limits, rerun=is_sampled)}
