"""Run pieces on the workers of a Dask scheduler."""

import logging
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from importlib.metadata import version

from codes.errors import InputError
from verify.sweep.executors import Executor, run_guarded, stop_sweep
from verify.sweep.guard import Limits
from verify.sweep.inputs import own_code_digest
from verify.trusted.results import Json

_CONNECT_SECONDS = 10
_WORKERLESS_SECONDS = 60
_LOST = "the Dask scheduler was lost; finished pieces are saved, so run the same command again"


def installed_release() -> str:
    return f"{version('burstcheck')} (source {own_code_digest()[:8]})"


class DaskExecutor(Executor):
    """The workers must have the same burstcheck installed. Dask reruns a lost worker's pieces.

    `tell` is given a few words when the sweep is waiting.
    """

    def __init__(self, address: str, tell: Callable[[str], None]) -> None:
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
        self._address, self._tell = address, tell
        self._pool = self._client.get_executor(pure=False)
        self._compared: set[str] = set()
        self._last_worker_seen = time.monotonic()
        self._log = logging.getLogger("distributed.client")  # it would add tracebacks to our one line
        self._was_silent, self._log.disabled = self._log.disabled, True

    def _check_connected(self) -> None:
        if self._client.status != "running":
            raise InputError(_LOST)

    def submit(self, piece: Json, limits: Limits) -> Future[Json]:
        try:
            return self._pool.submit(run_guarded, piece, limits, self._client.id)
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
        except Exception:  # the worker has left; each piece checks its code again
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

    def _answer(self, future: Future[Json]) -> Json:
        try:
            return future.result()
        except Exception as error:
            self._threads()  # a lost scheduler is no crash of the piece
            return {"crash": f"the cluster could not run the piece: {type(error).__name__}"}

    def close(self) -> None:
        """Withdraw the waiting pieces first, so that none starts in place of those that are stopped."""
        with suppress(Exception):
            if self._client.status == "running":
                self._pool.shutdown(wait=False)
                self._client.run(stop_sweep, self._client.id, on_error="ignore")
        with suppress(Exception):
            self._client.close(timeout=1)
        self._log.disabled = self._was_silent
