"""A pool on a Dask cluster. Each Dask worker keeps a crew of our workers, which it lends to the jobs that reach it."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress

from codes.errors import InputError
from codes.running.pool import Crew, Item, Pool, Value
from codes.running.worker import Crashed, Setup, Worker
from verify.running.release import installed_release

_CONNECT_SECONDS = 10
_WORKERLESS_SECONDS = 60
_LOST = "the Dask scheduler was lost; run the same command again, and a sweep goes on where it stopped"


_crews: dict[str, Crew] = {}
"""On a Dask worker, by client. No worker serves two: it may hold a claim's old data, or code that has changed."""


def _run_job(client: str, setup: Setup, job: Callable[[Item, Worker], Value], item: Item) -> Value:
    if client not in _crews:
        for crew in list(_crews.values()):  # a client that was killed has left its crew behind
            crew.dismiss_idle()
    return _crews.setdefault(client, Crew(setup)).run(job, item)


def _close_crew(client: str) -> None:
    _crews.setdefault(client, Crew(Setup())).close()


class DaskPool(Pool):
    """The workers must have the same burstcheck installed. Dask reruns a lost worker's jobs.

    `tell` is given a few words when the pool is waiting.
    """

    def __init__(self, setup: Setup, address: str, tell: Callable[[str], None]) -> None:
        try:
            from distributed import Client, KilledWorker
        except ImportError:
            raise InputError(
                "--scheduler needs Dask; install burstcheck with its extra: pip install '.[cluster]'"
            ) from None
        try:
            self._client = Client(address, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError) as error:
            raise InputError(f"cannot reach a Dask scheduler at {address}: {error}") from None
        self._setup, self._address, self._tell = setup, address, tell
        self._pool = self._client.get_executor(pure=False)
        self._killed_worker = KilledWorker
        self._compared: set[str] = set()
        self._last_worker_seen = time.monotonic()
        self._log = logging.getLogger("distributed.client")  # it would add tracebacks to our one line
        self._was_silent, self._log.disabled = self._log.disabled, True

    def _check_connected(self) -> None:
        if self._client.status != "running":
            raise InputError(_LOST)

    def submit(self, job: Callable[[Item, Worker], Value], item: Item) -> Future[Value]:
        try:
            return self._pool.submit(_run_job, self._client.id, self._setup, job, item)
        except Exception:
            self._check_connected()
            raise

    def _threads(self) -> dict[str, int]:
        self._check_connected()
        try:
            return self._client.nthreads()
        except Exception:  # Dask has many ways to say that the connection closed
            raise InputError(_LOST) from None

    def _compare_release(self, worker: str) -> None:
        try:
            theirs = self._client.run(installed_release, workers=[worker])[worker]
        except ImportError:
            theirs = "none, or an older one"
        except Exception:  # the worker has left; each task checks its code again
            return
        if theirs != installed_release():
            raise InputError(
                f"this burstcheck is {installed_release()}, and the worker {worker} has {theirs}; "
                "install the same release on every worker"
            )

    def slots(self) -> int:
        threads = self._threads()
        for worker in sorted(threads.keys() - self._compared):
            self._compare_release(worker)
            self._compared.add(worker)
        if threads:
            self._last_worker_seen = time.monotonic()
        elif time.monotonic() - self._last_worker_seen > _WORKERLESS_SECONDS:
            raise InputError(
                f"the Dask scheduler has had no workers for {_WORKERLESS_SECONDS} s; "
                f"start some with `dask worker {self._address}`, and run the same command again"
            )
        else:
            self._tell("waiting for a Dask worker")
        return sum(threads.values()) + 1

    def _value(self, future: Future[Value]) -> Value | Crashed:
        try:
            return future.result()
        except Exception as error:
            self._threads()  # a lost scheduler is no fault of the job
            if isinstance(error, self._killed_worker):
                return Crashed("the cluster lost each Dask worker that took the job")
            raise

    def close(self) -> None:
        """Withdraw the waiting jobs first, so that none starts in place of those that are stopped."""
        with suppress(Exception):
            if self._client.status == "running":
                self._pool.shutdown(wait=False)
                self._client.run(_close_crew, self._client.id, on_error="ignore")
        with suppress(Exception):
            self._client.close(timeout=1)
        self._log.disabled = self._was_silent
