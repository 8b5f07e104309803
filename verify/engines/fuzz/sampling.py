"""Run Hypothesis as a search: return the smallest failing case instead of raising."""

import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

import hypothesis
from hypothesis import HealthCheck, Phase, Verbosity
from hypothesis.errors import Unsatisfiable
from hypothesis.strategies import SearchStrategy

from verify.engines.base import Settings
from verify.trusted.properties import Inapplicable
from verify.trusted.results import Outcome

Failure = TypeVar("Failure")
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
        data = {"count": self.passed, "seed": settings.seed}
        if self.out_of_time:
            return Outcome(
                "unknown", f"only {self.passed} cases fit in {settings.budget:g} s; raise --budget", data=data
            )
        if not self.passed:
            return Outcome("vacuous", self.reason, data=data)
        return Outcome("tested", f"no counterexample in {self.passed} cases (seed {settings.seed})", data=data)


def search(cases: SearchStrategy[Any], test: Callable[[Any], Failure | None], settings: Settings) -> Search[Failure]:
    """Try `settings.examples` cases. `test` returns a failure or None, or raises `Inapplicable`."""
    state: Search[Failure] = Search()
    deadline, shrinks = time.monotonic() + settings.budget, 0
    crash: Exception | None = None

    @hypothesis.seed(settings.seed)
    @hypothesis.settings(
        max_examples=settings.examples, database=None, deadline=None, derandomize=False, verbosity=Verbosity.quiet,
        phases=[Phase.generate, Phase.shrink], suppress_health_check=list(HealthCheck), report_multiple_bugs=False,
    )  # fmt: skip
    @hypothesis.given(cases)
    def run(case: Any) -> None:
        nonlocal shrinks, crash
        shrinks += state.failure is not None
        state.out_of_time = time.monotonic() > deadline
        if state.out_of_time or shrinks > _SHRINK_CALLS:
            raise _Enough
        try:
            failure = test(case)
        except Inapplicable as why:
            state.reason = str(why)
            hypothesis.reject()
        except Exception as error:  # not a finding, so not worth shrinking
            crash = error
            raise _Enough from None
        if failure is not None:
            state.failure = failure
            raise _Failed
        state.passed += 1
        if settings.progress:
            settings.progress(min(state.passed, settings.examples), settings.examples)

    try:
        run()
    except hypothesis.errors.Flaky:
        if state.failure is None:  # the sampling itself broke down, so the cases that passed vouch for nothing
            raise
    except (_Failed, _Enough, Unsatisfiable):
        if crash:
            raise crash from None
    return state
