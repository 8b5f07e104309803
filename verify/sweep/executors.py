"""Where pieces run. Both executors hand out futures, so the sweep does not know which it has."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from verify.sweep.guard import Guard, Limits
from verify.trusted.results import Json

_guards: dict[int, Guard] = {}
_stopped: set[str] = set()


def run_guarded(piece: Json, limits: Limits, sweep: str = "") -> Json:
    """Run a piece in this thread's own child process."""
    if sweep in _stopped:
        return {"crash": "the sweep has ended"}
    return _guards.setdefault(threading.get_ident(), Guard()).run(piece, limits, sweep)


def stop_sweep(sweep: str) -> None:
    """Kill this process's children that serve `sweep`, with whatever piece they are running."""
    _stopped.add(sweep)
    for guard in list(_guards.values()):
        if guard.sweep == sweep:
            guard.close()


class Executor(ABC):
    @abstractmethod
    def submit(self, piece: Json, limits: Limits) -> Future[Json]: ...

    @abstractmethod
    def slots(self) -> int:
        """How many pieces can run at once."""

    @abstractmethod
    def close(self) -> None: ...

    def run(self, pieces: Iterable[Json], limits: Limits) -> Iterator[tuple[Json, Json]]:
        """Yield each piece with its answer, as they finish. A piece is drawn only when a slot is free."""
        pending, running = iter(pieces), dict[Future[Json], Json]()
        while True:
            while len(running) < self.slots() and (piece := next(pending, None)) is not None:
                running[self.submit(piece, limits)] = piece
            if not running:
                return
            for future in wait(running, timeout=1, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), self._answer(future)

    def _answer(self, future: Future[Json]) -> Json:
        return future.result()


class LocalExecutor(Executor):
    """Processes on this machine."""

    def __init__(self, jobs: int) -> None:
        self._jobs, self._threads = jobs, set[int]()
        self._pool = ThreadPoolExecutor(jobs, initializer=lambda: self._threads.add(threading.get_ident()))

    def submit(self, piece: Json, limits: Limits) -> Future[Json]:
        return self._pool.submit(run_guarded, piece, limits)

    def slots(self) -> int:
        return self._jobs

    def close(self) -> None:
        for finished in False, True:  # first end the running pieces, then any child started meanwhile
            self._pool.shutdown(wait=finished, cancel_futures=True)
            for thread in self._threads & _guards.keys():
                _guards[thread].close()
