"""What a job may spend. A job either consults its budget, or is held to it by `run_within` or by a `Worker`."""

from __future__ import annotations

import time
from math import inf

from codes.running.clock import PROCESS_CLOCK, Clock

GRACE_SECONDS = 2.0
"""Whatever stops a job by force waits this much longer, so that the job can stop itself and say how far it got."""
MOST_PREPARING_SECONDS = 60.0
"""Longer pauses of the clock count after all, or a job that kept compiling would never run out."""


class Spent(Exception):
    """The budget ran out in the middle of a job."""


class Budget:
    """A limit in seconds of `clock`, from now, and in steps. A step is about a nanosecond.

    Threads may share one. Each calls `spend` many times a second, which is how they are stopped.
    """

    def __init__(self, seconds: float = inf, steps: float = inf, clock: Clock = PROCESS_CLOCK) -> None:
        self.seconds, self.steps, self.clock = seconds, steps, clock
        self.used = 0.0
        self._started, self._really_started = clock.now(), time.monotonic()
        self._stopped = False
        self._whole: Budget | None = None
        self._pays = True

    def part(self, share: float = 1, steps: float = inf) -> Budget:
        """A share of what is left, with at most `steps`. It ends when this does, and spends from this."""
        part = Budget(share * self.seconds_left, min(share * self.steps, steps), self.clock)
        part._whole = self
        return part

    def beside(self, share: float = 1, steps: float = inf) -> Budget:
        """Like `part`, but its `steps` are its own."""
        part = Budget(share * self.seconds_left, steps, self.clock)
        part._whole, part._pays = self, False
        return part

    @property
    def seconds_spent(self) -> float:
        elapsed = time.monotonic() - self._really_started
        return max(self.clock.now() - self._started, elapsed - MOST_PREPARING_SECONDS)

    @property
    def seconds_left(self) -> float:
        return max(self.seconds - self.seconds_spent, 0)

    @property
    def over(self) -> bool:
        if self._stopped or self.steps <= 0 or not self.seconds_left:
            return True
        return self._whole is not None and self._whole.over

    def stop(self) -> None:
        self._stopped = True

    def charge(self, steps: float) -> None:
        self.steps -= steps
        self.used += steps
        if self._whole is not None and self._pays:
            self._whole.charge(steps)

    def spend(self, steps: float) -> None:
        """Charge for work done. Raises `Spent` if no more may follow."""
        self.charge(steps)
        if self.over:
            raise Spent
