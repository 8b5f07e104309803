"""A child process that answers requests, and ends when its parent does.

It is a fresh interpreter: a fork would die after galois has run, and `multiprocessing` would run a user's script again.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, Self


class WorkerLost(Exception):
    """The child ended before it answered."""


class WorkerProcess:
    """Runs `module`, which calls `serve`, on one core."""

    def __init__(self, module: str) -> None:
        one_core = {"BURSTCHECK_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}
        same_imports = {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}
        # A session of its own keeps Ctrl-C from the child, which the parent then ends.
        self._child = subprocess.Popen(
            [sys.executable, "-P", "-m", module], env={**os.environ, **one_core, **same_imports},
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, start_new_session=True,
        )  # fmt: skip

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._child.kill()
        self._child.wait()
        for pipe in self._child.stdin, self._child.stdout:
            assert pipe
            with suppress(OSError):
                pipe.close()

    def ask(self, request: object) -> Any:
        assert self._child.stdin and self._child.stdout
        try:
            pickle.dump(request, self._child.stdin)
            self._child.stdin.flush()
            return pickle.load(self._child.stdout)
        except Exception as error:  # whatever broke, the asker must get its request back
            raise WorkerLost from error


def serve(answer: Callable[[Any], object]) -> None:
    """Answer the parent's requests. Ends on an error, and as soon as the parent has gone, even in mid-request."""
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # a stray print must not pass for a reply
    requests: queue.SimpleQueue[object] = queue.SimpleQueue()

    def listen() -> None:
        try:
            while True:
                requests.put(pickle.load(sys.stdin.buffer))
        finally:
            os._exit(0)

    threading.Thread(target=listen, daemon=True).start()
    try:
        while True:
            pickle.dump(answer(requests.get()), replies)
            replies.flush()
    finally:
        os._exit(1)
