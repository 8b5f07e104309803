"""What the threads of a search share: the best code so far, and one budget."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import wait
from contextlib import suppress
from functools import partial

import numpy as np

from codes.running.aside import POLL_SECONDS, start_aside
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

    def run(job: Callable[[], None]) -> None:
        try:
            with suppress(Spent):
                job()
        except BaseException:
            budget.stop()
            raise

    outcomes = []
    try:
        outcomes = [start_aside(partial(run, job)) for job in jobs]
        while wait(outcomes, POLL_SECONDS).not_done:
            pass
    except KeyboardInterrupt:
        budget.stop()
        wait(outcomes, _STOPPING_SECONDS)
        raise
    for outcome in outcomes:
        outcome.result()
