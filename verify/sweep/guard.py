"""Run pieces in a child process, and kill it if it passes its time or memory budget."""

import json
import os
import queue
import subprocess
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from codes.running.machine import kill_descendants
from verify.trusted.results import Json

_POLL_SECONDS = 0.05
_GRACE_SECONDS = 2.0  # lets an engine notice its own deadline, and say how far it got


class Limits(NamedTuple):
    seconds: float
    megabytes: int


class Guard:
    """One child, kept from piece to piece and replaced after a failure."""

    def __init__(self) -> None:
        self._child: subprocess.Popen[str] | None = None
        self.sweep = ""
        self._replies: queue.Queue[str] = queue.Queue()

    def _start(self) -> subprocess.Popen[str]:
        # A session of its own keeps Ctrl-C from the child, whose death would pass for a crash.
        child = subprocess.Popen(
            [sys.executable, "-P", "-m", "verify.sweep.worker"],
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True, start_new_session=True,
            env={**os.environ, "BURSTCHECK_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"},
        )  # fmt: skip
        self._replies = replies = queue.Queue[str]()

        def listen() -> None:
            assert child.stdout
            with child.stdout:
                for line in child.stdout:
                    replies.put(line)
            replies.put("")

        threading.Thread(target=listen, daemon=True).start()
        return child

    def run(self, piece: Json, limits: Limits, sweep: str = "") -> Json:
        """The worker's answer; or ``unknown`` if a budget is passed, or ``crash``. No child serves two sweeps."""
        if sweep != self.sweep:  # an old child may have cached a claim's data, or hold code that has changed
            self.close()
            self.sweep = sweep
        child = self._child = self._child or self._start()
        assert child.stdin
        with suppress(OSError):  # a dead child shows below
            print(json.dumps({"piece": piece, "seconds": limits.seconds}), file=child.stdin, flush=True)
        spent, pauses, last = 0.0, 1, time.monotonic()
        while True:
            try:
                line: str | None = self._replies.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                line = None
            now = time.monotonic()
            if pauses <= 0:
                spent += now - last
            last = now
            if line is not None and not line.endswith("\n"):
                return self._failed({"crash": f"the piece crashed: its process ended with status {child.wait()}"})
            if isinstance(reply := json.loads(line or "null"), dict):
                return reply
            if reply == "pause":
                pauses += 1
            elif reply == "resume":
                pauses -= 1
            if spent > limits.seconds + _GRACE_SECONDS:
                return self._failed({"unknown": f"the piece passed its {limits.seconds:g} s; raise --budget"})
            with suppress(psutil.Error):
                if psutil.Process(child.pid).memory_info().rss > limits.megabytes << 20:
                    return self._failed({"unknown": f"the piece passed its {limits.megabytes} MB; raise --memory"})

    def _failed(self, answer: Json) -> Json:
        self.close()
        return answer

    def close(self) -> None:
        child, self._child = self._child, None
        if child and child.stdin:
            if child.poll() is None:
                kill_descendants(child.pid)
            child.kill()
            child.wait()
            with suppress(OSError):
                child.stdin.close()
