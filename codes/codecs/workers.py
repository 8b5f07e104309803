"""Map a function over a stream, on all cores once the job proves long.

The workers are fresh interpreters that run this module. A fork would die after galois has run, and
`multiprocessing` would run the user's script again unless it guards its main part.
"""

import os
import pickle
import subprocess
import sys
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, closing, suppress
from itertools import islice
from typing import Any, TypeVar

from codes.running.machine import core_count

_SECONDS_ALONE = 1.0  # starting other processes takes about this long, so short jobs do without
_BATCHES_PER_SECOND = 5

Item = TypeVar("Item")
Output = TypeVar("Output")


class _Worker:
    """A process that takes one batch at a time. It ends when its input does, so it never outlives its parent."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            start_new_session=True,  # Ctrl-C is for the parent
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(str, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
        )

    def send(self, job: Callable[[Any], Any], batch: list[Any]) -> None:
        assert self._process.stdin
        with suppress(OSError):  # a dead worker shows in `receive`
            pickle.dump((job, batch), self._process.stdin)
            self._process.stdin.flush()

    def receive(self) -> list[Any]:
        assert self._process.stdout
        try:
            reply = pickle.load(self._process.stdout)
        except (EOFError, pickle.UnpicklingError):
            raise RuntimeError(f"a worker process ended with status {self._process.wait()}") from None
        if isinstance(reply, Exception):
            raise reply
        return reply

    def close(self) -> None:
        with suppress(OSError), self._process:
            self._process.kill()


def _on_all_cores(job: Callable[[Item], Output], items: Iterator[Item], batch_size: int) -> Iterator[Output]:
    busy: deque[_Worker] = deque()
    with ExitStack() as stack:
        while batch := list(islice(items, batch_size)):
            if len(busy) < core_count():
                worker, outputs = stack.enter_context(closing(_Worker())), []
            else:
                worker = busy.popleft()
                outputs = worker.receive()
            worker.send(job, batch)
            busy.append(worker)
            yield from outputs
        for worker in busy:
            yield from worker.receive()


def ordered_map(job: Callable[[Item], Output], items: Iterable[Item]) -> Iterator[Output]:
    """As `map`, for a job that pickles. The first item pays for compiling and is not timed."""
    pending, started = iter(items), None
    for timed, item in enumerate(pending):
        yield job(item)
        started = started or time.monotonic()
        if time.monotonic() - started > _SECONDS_ALONE and core_count() > 1:
            yield from _on_all_cores(job, pending, max(timed // _BATCHES_PER_SECOND, 1))


def _serve() -> None:
    while sys.stdin.buffer.peek():  # type: ignore[union-attr]
        job, batch = pickle.load(sys.stdin.buffer)
        reply: object
        try:
            reply = [job(item) for item in batch]
        except Exception as error:
            reply = error
        pickle.dump(reply, sys.stdout.buffer)
        sys.stdout.buffer.flush()


if __name__ == "__main__":
    _serve()
