"""What a budget bounds. Every budget bounds the searches; one that the user gave bounds each check as a whole."""

from collections.abc import Callable

from verify.running.time_limit import OutOfTime, TimeLimit
from verify.trusted.results import Outcome

GRACE_SECONDS = 2.0  # lets an engine notice its own deadline, and say how far it got


def spent(budget: float) -> Outcome:
    return Outcome("unknown", f"the check did not finish in {budget:g} s; raise --budget")


def within_budget(budget: float, decide: Callable[[], Outcome]) -> Outcome:
    """The outcome of `decide`, or ``unknown`` if it outlasts the budget."""
    try:
        return TimeLimit(budget + GRACE_SECONDS).run(decide)
    except OutOfTime:
        return spent(budget)
