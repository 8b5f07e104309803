"""What a search may spend, and the best code that it has found."""

import threading
import time
from collections.abc import Callable, Sequence
from math import inf

import numpy as np
from numba.core import event

from verify.engines.exhaustive.orbits import Ints

_GRACE_SECONDS = 0.15


class _WorkingTime(event.Listener):
    """A clock that stands still while numba compiles or loads a kernel, which could use up a small budget."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._compiling = 0
        self._stopped_at = self._lost = 0.0

    def on_start(self, event: event.Event) -> None:
        with self._lock:
            if not self._compiling:
                self._stopped_at = time.monotonic()
            self._compiling += 1

    def on_end(self, event: event.Event) -> None:
        with self._lock:
            if self._compiling == 1:
                self._lost += time.monotonic() - self._stopped_at
            self._compiling = max(self._compiling - 1, 0)

    def __call__(self) -> float:
        with self._lock:
            return (self._stopped_at if self._compiling else time.monotonic()) - self._lost


working_time = _WorkingTime()
event.register("numba:compiler_lock", working_time)


class Spent(Exception):
    """The effort ran out in the middle of a job."""


class Effort:
    """A limit in seconds of `clock`, from now, and in steps. A step is about a nanosecond.

    Threads share one. Each calls `spend` many times a second, which is how they are stopped.
    """

    def __init__(self, seconds: float = inf, steps: float = inf, clock: Callable[[], float] = working_time) -> None:
        self.clock = clock
        self.deadline = clock() + seconds
        self.steps = steps
        self.used = 0.0
        self._stopped = False
        self._whole: Effort | None = None
        self._pays = True

    def part(self, share: float = 1, steps: float = inf) -> "Effort":
        """A share of what is left, with at most `steps`. It ends when this does, and spends from this."""
        part = Effort(share * self.seconds_left, min(share * self.steps, steps), self.clock)
        part._whole = self
        return part

    def beside(self, share: float = 1, steps: float = inf) -> "Effort":
        """Like `part`, but its `steps` are its own."""
        part = Effort(share * self.seconds_left, steps, self.clock)
        part._whole, part._pays = self, False
        return part

    @property
    def seconds_left(self) -> float:
        return max(self.deadline - self.clock(), 0)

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


class Best:
    """The largest code so far, as packed words. `on_growth` is told each new size."""

    def __init__(self, on_growth: Callable[[int], None] = lambda size: None) -> None:
        self.words: Ints = np.zeros(0, np.int64)
        self._on_growth = on_growth
        self._lock = threading.Lock()

    @property
    def size(self) -> int:
        return len(self.words)

    def offer(self, words: Ints) -> None:
        with self._lock:
            if len(words) > self.size:
                self.words = np.sort(words)
                self._on_growth(self.size)


def run_together(jobs: Sequence[Callable[[], None]], effort: Effort) -> None:
    """Run each job on a thread until it ends or raises `Spent`. The caller only waits, so it hears Ctrl-C at once."""
    failures: list[BaseException] = []

    def run(job: Callable[[], None], done: threading.Event) -> None:
        try:
            job()
        except Spent:
            pass
        except BaseException as failure:
            failures.append(failure)
            effort.stop()
        finally:
            done.set()

    endings = [threading.Event() for _ in jobs]
    try:
        for job, done in zip(jobs, endings):
            threading.Thread(target=run, args=(job, done), daemon=True).start()
        for done in endings:
            while not done.wait(0.1):
                pass
    except KeyboardInterrupt:
        effort.stop()
        give_up = time.monotonic() + _GRACE_SECONDS
        for done in endings:
            done.wait(max(give_up - time.monotonic(), 0))
        raise
    if failures:
        raise failures[0]
