"""A worker: a process that runs one call at a time, under a budget and a cap on memory, and is replaced if it is lost.

It is a fresh interpreter: a fork would die after galois has run, and `multiprocessing` would run a user's script again.
"""

import os
import pickle
import queue
import signal
import subprocess
import sys
import threading
import warnings
from collections.abc import Callable
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass
from math import inf
from pathlib import Path
from typing import IO, Any, TypeVar

from codes.errors import Notice
from codes.running.budget import GRACE_SECONDS, Budget
from codes.running.clock import Clock
from codes.running.machine import THREADS_VARIABLE, kill_descendants
from codes.running.memory import MEMORY_VARIABLE, MemoryCap, capped_apart
from codes.running.serving import PAUSED, RAISED

Value = TypeVar("Value")
_POLL_SECONDS = 0.05
_KEPT_COMPLAINT_BYTES = 2000
_START = """
import sys
lifeline, home, *path = sys.argv[1:]
sys.path[:] = path if home in path else [home, *path]
import codes, verify
sys.path[:] = path
from codes.running.serving import serve
serve(int(lifeline))
"""
"""Takes burstcheck from where the parent did, and all else from the parent's path."""


class WorkerLost(Exception):
    """A worker gave no answer. The message says what it was doing, and what became of it."""


class Crashed(WorkerLost):
    """Its process exited, or a signal ended it. `ending` says how, and `status` is as `subprocess` gives it."""

    ending = "was lost"
    status: int | None = None


class OverBudget(WorkerLost):
    """It was killed for taking too long."""


class OverMemory(WorkerLost):
    """It was killed for taking too much memory."""


@dataclass(frozen=True, kw_only=True)
class Setup:
    """What each worker of a job starts with."""

    prepare: Callable[[], object] | None = None
    """Run first, on no budget. It loads what the calls will need."""
    megabytes: int | None = None
    """A cap of its own. Without one, the worker counts towards the cap of the command."""
    one_core: bool = True
    echoes: bool = False
    """Whether what it prints goes on to our standard error."""


def _command(lifeline: int) -> list[str]:
    """The empty entry of a path is the working folder, where a user's `random.py` would be taken for Python's."""
    path = [os.path.abspath(entry) for entry in sys.path if entry]
    return [sys.executable, "-P", "-u", "-c", _START, str(lifeline), str(Path(__file__).parents[2]), *path]


def _environment(setup: Setup) -> dict[str, str]:
    variables = {**os.environ, "OPENBLAS_NUM_THREADS": "1"}
    if setup.one_core:
        variables[THREADS_VARIABLE] = "1"
    if setup.megabytes:
        variables[MEMORY_VARIABLE] = str(setup.megabytes)
    return variables


class _Process:
    """One life of a worker. `clock` stands still whenever the clock inside it does, and until it is prepared."""

    def __init__(self, setup: Setup) -> None:
        lifeline, held_end = os.pipe()
        self._lifeline = os.fdopen(held_end, "wb")
        self._echoes = setup.echoes
        # A session of its own keeps Ctrl-C from the child, whose death would pass for a crash.
        self.popen = subprocess.Popen(
            _command(lifeline), env=_environment(setup),
            stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, start_new_session=True,
            pass_fds=[lifeline] if sys.platform == "linux" else [],
        )  # fmt: skip
        os.close(lifeline)
        self.memory = None
        if setup.megabytes:
            self.memory = MemoryCap(setup.megabytes, self.popen.pid)
            capped_apart.add(self.popen.pid)
        self.clock = Clock()
        self.clock.pause()
        self.replies: queue.SimpleQueue[tuple[str, Any] | None] = queue.SimpleQueue()
        self._complaints = b""
        self._complaint_reader = threading.Thread(target=self._read_complaints, args=[self.popen.stderr], daemon=True)
        self._complaint_reader.start()
        threading.Thread(target=self._read_replies, args=[self.popen.stdout], daemon=True).start()
        self.send(setup.prepare)

    def _read_complaints(self, pipe: IO[bytes]) -> None:
        with pipe:
            while text := os.read(pipe.fileno(), _KEPT_COMPLAINT_BYTES):
                self._complaints = (self._complaints + text)[-_KEPT_COMPLAINT_BYTES:]
                if self._echoes:
                    sys.stderr.write(text.decode(errors="replace"))

    def _read_replies(self, pipe: IO[bytes]) -> None:
        with pipe, suppress(Exception):  # whatever broke, the caller must hear of it
            while True:
                kind, value = pickle.load(pipe)
                if kind != PAUSED:
                    self.replies.put((kind, value))
                elif value:
                    self.clock.pause()
                else:
                    self.clock.resume()
        self.replies.put(None)

    def send(self, call: Callable[[], object] | None) -> None:
        """It is pickled twice, so that the child can read it at once and import what it names later."""
        assert self.popen.stdin
        self._complaints = b""
        message = pickle.dumps(pickle.dumps(call))
        with suppress(OSError, ValueError):  # a dead child shows in `replies`
            self.popen.stdin.write(message)
            self.popen.stdin.flush()

    def kill(self) -> None:
        assert self.popen.stdin
        if self.popen.poll() is None:
            kill_descendants(self.popen.pid)
        if hasattr(os, "killpg"):  # what it started may have outlived it
            with suppress(OSError):
                os.killpg(self.popen.pid, signal.SIGKILL)
        self.popen.kill()
        self.popen.wait()
        self._lifeline.close()
        self._complaint_reader.join(_POLL_SECONDS)
        capped_apart.discard(self.popen.pid)
        with suppress(OSError):
            self.popen.stdin.close()

    def _ending(self) -> str:
        """How the process ended, with the last line that it printed."""
        with suppress(subprocess.TimeoutExpired):
            self.popen.wait(GRACE_SECONDS)
        self._complaint_reader.join(_POLL_SECONDS)
        code = self.popen.returncode
        if code is None:
            return "gave an answer that cannot be read"
        how = f"was stopped by signal {-code} ({signal.strsignal(-code)})" if code < 0 else f"exited with status {code}"
        lines = self._complaints.decode(errors="replace").strip().splitlines()
        return f"{how}, after writing {lines[-1][:200]!r}" if lines else how

    def crash(self, who: str) -> Crashed:
        ending = self._ending()
        crash = Crashed(f"{who} {ending}")
        crash.ending, crash.status = ending, self.popen.returncode
        return crash


class Worker:
    """Its process starts at once. One thread makes the calls, and any may `close` it."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._lock = threading.Lock()
        self._closed = False
        self._process: _Process | None = _Process(setup)

    def _living_process(self) -> _Process:
        if self._process and self._process.popen.poll() is not None:  # it died between calls
            self.discard()
        with self._lock:
            if self._closed:
                raise CancelledError
            self._process = self._process or _Process(self._setup)
            return self._process

    @property
    def clock(self) -> Clock:
        """The clock of its present process."""
        return self._living_process().clock

    def call(
        self,
        call: Callable[[], Value],
        doing: str,
        *,
        seconds: float = inf,
        stopped: Callable[[], bool] = lambda: False,
    ) -> Value:
        """The value of `call`, which must pickle. Raises what it raised, or `WorkerLost`.

        `doing` completes "the worker that was ...". It is killed once `stopped` says so, or it is well past `seconds`.
        """
        process = self._living_process()
        budget = Budget(seconds + GRACE_SECONDS, clock=process.clock)
        try:
            process.send(call)
            kind, value = self._await_reply(process, f"the worker that was {doing}", budget, stopped)
        except BaseException:
            self.discard()
            if self._closed:
                raise CancelledError from None
            raise
        if kind == RAISED:
            raise value
        return value

    def call_with_second_try(
        self, call: Callable[[], Value], doing: str, *, seconds: float = inf, patience: float = inf
    ) -> Value:
        """As `call`, but a first crash gives only a warning, since its cause may lie outside the call.

        So does a first try that outlasts `patience`, and is therefore taken to hang.
        """
        try:
            return self.call(call, doing, seconds=min(seconds, patience))
        except (Crashed, OverBudget) as loss:
            if isinstance(loss, OverBudget) and seconds <= patience:
                raise
            warnings.warn(f"{loss}; a new worker tries again", Notice, stacklevel=2)
            return self.call(call, doing, seconds=seconds)

    @staticmethod
    def _await_reply(process: _Process, who: str, budget: Budget, stopped: Callable[[], bool]) -> tuple[str, Any]:
        while True:
            has_ended = process.popen.poll() is not None  # a fork of it may hold the pipe open
            try:
                if reply := process.replies.get(timeout=_POLL_SECONDS):
                    return reply
                has_ended = True
            except queue.Empty:
                pass
            if has_ended:
                raise process.crash(who)
            if budget.over or stopped():
                raise OverBudget(f"{who} did not finish in {budget.seconds - GRACE_SECONDS:g} s")
            if process.memory and process.memory.is_passed():
                raise OverMemory(f"{who} passed its {process.memory.megabytes} MB")

    def discard(self) -> None:
        """Kill the process. The next call gets a new one."""
        with self._lock:
            process, self._process = self._process, None
            if process:
                process.kill()

    def close(self) -> None:
        """Kill the process. A call that is under way, and any later one, raises `CancelledError`."""
        self._closed = True
        self.discard()
