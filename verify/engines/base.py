"""What the engines share: their settings."""

import os
from collections.abc import Callable
from dataclasses import dataclass

from codes.errors import InputError

DEFAULT_BUDGET = 60.0
DEFAULT_EXAMPLES = 100

Progress = Callable[[str, float, float], None]
"""Told what is running, how much is done, and how much there is."""
Counting = Callable[[int, int], None]
"""Told how many parts of one job are done, and how many there are."""


def within(progress: Progress | None, what: str, done: int, total: int) -> Counting:
    """Show one job's count as a share of job number `done` of `total`."""
    return lambda part, whole: progress(what, done + part / whole, total) if progress else None


def core_count() -> int:
    """The cores to use: BURSTCHECK_THREADS if that is set, else all that this process may run on."""
    if (wanted := os.environ.get("BURSTCHECK_THREADS", "")).isdecimal():
        return max(int(wanted), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@dataclass(frozen=True, kw_only=True)
class Settings:
    """`budget` is seconds for one solver call or search. `examples` and `seed` steer the fuzz engine."""

    budget: float = DEFAULT_BUDGET
    examples: int = DEFAULT_EXAMPLES
    seed: int = 0
    progress: Counting | None = None

    def __post_init__(self) -> None:
        if not 0 < self.budget <= 10**6:
            raise InputError(f"--budget must be above 0 and at most 1000000 seconds, got {self.budget}")
        if self.examples < 1:
            raise InputError(f"--examples must be at least 1, got {self.examples}")
