"""What a budget bounds. Every budget bounds the searches; one that the user gave bounds each check as a whole."""

from collections.abc import Callable

from codes.running.budget import GRACE_SECONDS, Budget
from codes.running.interrupting import OutOfTime, run_within
from verify.trusted.results import Outcome


def spent(budget: float) -> Outcome:
    return Outcome("unknown", f"the check did not finish in {budget:g} s; raise --budget")


def within_budget(budget: float, decide: Callable[[], Outcome]) -> Outcome:
    """The outcome of `decide`, or ``unknown`` if it outlasts the budget."""
    try:
        return run_within(Budget(budget + GRACE_SECONDS), decide)
    except OutOfTime:
        return spent(budget)
