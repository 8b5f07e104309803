"""The settings of a job, and how it tells of its progress."""

from collections.abc import Callable
from dataclasses import dataclass

from codes.errors import InputError

DEFAULT_BUDGET = 60.0
DEFAULT_EXAMPLES = 100
AUDIT_EXAMPLES = 40
WHILE_CHECKING = "while checking"
"""Begins the note on an exception that says which check raised it."""

Progress = Callable[[str, float, float], None]
"""Told what is running, how much is done, and how much there is."""
Counting = Callable[[int, int], None]
"""Told how many parts of one job are done, and how many there are."""


class Undecided(Exception):
    """A rerun could neither bear out a stored result nor contradict it."""


class ToolProblem(Undecided):
    """Coq, Z3 or HiGHS is missing, of another version or broken. That says nothing of the claim or of its evidence."""


def within(progress: Progress | None, what: str, done: int, total: int) -> Counting:
    """Show one job's count as a share of job number `done` of `total`."""
    return lambda part, whole: progress(what, done + part / whole, total) if progress else None


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`budget` is seconds for one solver call or search. `examples` and `seed` steer the fuzz engine."""

    budget: float = DEFAULT_BUDGET
    bounds_scans: bool = False
    """Whether `budget` also bounds each check as a whole, though that be an exhaustive scan."""
    examples: int = DEFAULT_EXAMPLES
    seed: int = 0
    progress: Counting | None = None
    least_n: int = 1
    """The least length that the claim covers, below which no witness is shortened."""
    derives_bounds: bool = True
    """Whether a pass may rest on a derived upper bound. The rerun of a pass that did not must take its route."""

    def __post_init__(self) -> None:
        if not 0 < self.budget <= 10**6:
            raise InputError(f"--budget must be above 0 and at most 1000000 seconds, got {self.budget}")
        if self.examples < 1:
            raise InputError(f"--examples must be at least 1, got {self.examples}")


def user_settings(budget: float | None, *, examples: int = DEFAULT_EXAMPLES, seed: int = 0) -> Settings:
    """Only a budget that the user gave bounds a scan. Without one, a scan that is too large is refused beforehand."""
    if budget is None:
        return Settings(examples=examples, seed=seed)
    return Settings(budget=budget, bounds_scans=True, examples=examples, seed=seed)
