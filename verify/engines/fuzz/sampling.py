"""Run Hypothesis as a search: return the smallest failing case instead of raising."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.errors import Unsatisfiable
from hypothesis.strategies import SearchStrategy

from codes.errors import LimitError
from codes.running.budget import GRACE_SECONDS, Budget
from codes.running.interrupting import OutOfTime, run_within
from verify.engines.fuzz.constants import no_source_constants, substitutes
from verify.running.settings import Settings
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.for_all import Inapplicable
from verify.trusted.results import Json, Outcome

Failure = TypeVar("Failure")
MAX_N = 20_000
_SHRINK_CALLS = 1000


class _Failed(Exception):
    pass


class _Enough(BaseException):
    """Not an `Exception`, so that Hypothesis lets it through."""


@dataclass
class Search(Generic[Failure]):
    failure: Failure | None = None
    passed: int = 0
    out_of_time: bool = False
    reason: str = "no sampled case met the premises"

    def without_failure(self, settings: Settings) -> Outcome:
        data = {"count": self.passed, "seed": settings.seed, "examples": settings.examples}
        if self.out_of_time:
            return Outcome(
                "unknown", f"only {self.passed} cases fit in {settings.budget:g} s; raise --budget", data=data
            )
        if not self.passed:
            return Outcome("vacuous", self.reason, data=data)
        return Outcome("tested", f"no counterexample in {self.passed} cases (seed {settings.seed})", data=data)


def search(
    cases: SearchStrategy[Any],
    test: Callable[[Any], Failure | None],
    settings: Settings,
    *,
    shrink_steps: int = _SHRINK_CALLS,
) -> Search[Failure]:
    """Try `settings.examples` cases. `test` returns a failure or None, or raises `Inapplicable`."""
    state: Search[Failure] = Search()
    limit = Budget(settings.budget + GRACE_SECONDS)  # the case that is running may use the grace
    shrinks = 0
    crash: Exception | None = None

    @hypothesis.seed(settings.seed)
    @hypothesis.settings(
        max_examples=settings.examples, database=None, deadline=None, derandomize=False, verbosity=Verbosity.quiet,
        phases=[Phase.generate, Phase.shrink], suppress_health_check=list(HealthCheck), report_multiple_bugs=False,
    )  # fmt: skip
    @hypothesis.given(cases)
    def run(case: Any) -> None:
        nonlocal shrinks, crash
        if state.failure is not None:
            shrinks += 1
        state.out_of_time = limit.seconds_spent > settings.budget
        if state.out_of_time or shrinks > shrink_steps:
            raise _Enough
        try:
            failure = test(case)
        except Inapplicable as why:
            state.reason = str(why) or state.reason
            hypothesis.reject()
        except Exception as error:  # not a finding, so not worth shrinking
            crash = error
            raise _Enough from None
        if limit.over:  # the test may have caught the interruption, and failed because of it
            raise _Enough
        if failure is not None:
            state.failure = failure
            raise _Failed
        state.passed += 1
        if settings.progress:
            settings.progress(min(state.passed, settings.examples), settings.examples)

    try:
        with no_source_constants():
            run_within(limit, run)
    except OutOfTime:
        if not limit.over:  # the limit of the whole check
            raise
    except hypothesis.errors.Flaky:
        if state.failure is None:  # the sampling itself broke down, so the cases that passed vouch for nothing
            raise
    except (_Failed, _Enough, Unsatisfiable):
        if crash and not limit.over:
            raise crash from None
    state.out_of_time |= limit.over
    return state


def check_limits(prop: Property, n: int) -> None:
    substitutes()  # any warning is for the command, and a worker would not be heard
    if n > MAX_N:
        raise LimitError(
            f"the fuzz engine takes n up to {MAX_N}, got {n}; use a smaller n, or --n all where it applies"
        )


def refuted(prop: Property, witness: Json, n: int, settings: Settings) -> Outcome:
    """The outcome for a sampled witness, whose length `n` may be less than was asked for."""
    data = {"seed": settings.seed, "examples": settings.examples, "n": n}
    return Outcome("refuted", prop.describe(witness), witness, data)
