"""Where pieces run. Both executors hand out futures, so the sweep does not know which it has."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from codes.errors import InputError
from verify.sweep.guard import Guard, Limits
from verify.trusted.results import Json

_CONNECT_SECONDS = 10
_guards: dict[int, Guard] = {}


def run_guarded(piece: Json, limits: Limits) -> Json:
    """Run a piece in this thread's own child process."""
    return _guards.setdefault(threading.get_ident(), Guard()).run(piece, limits)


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


class DaskExecutor(Executor):
    """The workers of a Dask scheduler, which must have burstcheck installed. Dask reruns a lost worker's pieces."""

    def __init__(self, address: str) -> None:
        try:
            from distributed import Client
        except ImportError:
            raise InputError(
                "--scheduler needs Dask; install burstcheck with its extra: pip install '.[cluster]'"
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._pool = self._client.get_executor(pure=False)

    def submit(self, piece: Json, limits: Limits) -> Future[Json]:
        return self._pool.submit(run_guarded, piece, limits)

    def slots(self) -> int:
        if self._client.status != "running":
            raise InputError("the Dask scheduler was lost; finished pieces are saved, so run the same command again")
        return sum(self._client.nthreads().values()) + 1

    def _answer(self, future: Future[Json]) -> Json:
        try:
            return future.result()
        except Exception as error:
            return {"crash": f"the cluster could not run the piece: {type(error).__name__}"}

    def close(self) -> None:
        self._client.close()
