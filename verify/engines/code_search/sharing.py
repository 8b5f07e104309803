"""What the threads of a search share: the best code so far, and one budget."""

import threading
import time
from collections.abc import Callable, Sequence

import numpy as np

from codes.running.budget import Budget, Spent
from verify.engines.exhaustive.orbits import Ints

_STOPPING_SECONDS = 0.15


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


def run_together(jobs: Sequence[Callable[[], None]], budget: Budget) -> None:
    """Run each job on a thread until it ends or raises `Spent`. The caller only waits, so it hears Ctrl-C at once."""
    failures: list[BaseException] = []

    def run(job: Callable[[], None], done: threading.Event) -> None:
        try:
            job()
        except Spent:
            pass
        except BaseException as failure:
            failures.append(failure)
            budget.stop()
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
        budget.stop()
        give_up = time.monotonic() + _STOPPING_SECONDS
        for done in endings:
            done.wait(max(give_up - time.monotonic(), 0))
        raise
    if failures:
        raise failures[0]
