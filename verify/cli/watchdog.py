"""A thread that watches over a whole command: it hears signals, holds memory to a cap, and turns the spinner.

Python runs a signal handler only between lines of the main thread, which may be deep in a solver. The thread
hears the signal at once, gives the command a moment to unwind and save, and then ends the process itself.
"""

import _thread
import os
import signal
import socket
import sys
import threading
import time
from contextlib import suppress
from typing import NamedTuple, NoReturn

from codes.files.atomic import remove_drafts
from codes.running.machine import kill_descendants
from codes.running.memory import MEMORY_VARIABLE, MemoryCap, own_megabytes
from verify.cli.streams import Spinner

_POLL_SECONDS = 0.1
_UNWATCHED_SECONDS = 0.5  # a command that is over by then never imports psutil
_UNWIND_SECONDS = 0.6  # given twice: before the children are killed, and after
_STUCK_SECONDS = 5.0
_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]


class Ending(NamedTuple):
    """Why a command was stopped."""

    message: str
    code: int


INTERRUPTED = Ending("interrupted", 130)


class Watchdog:
    """Owns the process's signals, so only `main` may start one. `ending` is set once the command must stop."""

    def __init__(self, spinner: Spinner) -> None:
        self._spinner = spinner
        self._memory: MemoryCap | None = None
        self.ending: Ending | None = None
        self._unwinding = False
        self._farewell = threading.Lock()
        self._listener, self._wakeup = socket.socketpair()
        self._signals = [number for number in _SIGNALS if signal.getsignal(number) != signal.SIG_IGN]

    def start(self) -> None:
        self._listener.settimeout(_POLL_SECONDS)
        self._wakeup.setblocking(False)
        signal.set_wakeup_fd(self._wakeup.fileno(), warn_on_full_buffer=False)
        for number in self._signals:
            signal.signal(number, self._unwind)
        threading.Thread(target=self._watch, name="watchdog", daemon=True).start()
        if hasattr(os, "register_at_fork"):
            os.register_at_fork(after_in_child=self._leave)

    def _leave(self) -> None:
        """A fork must not report its own signals here: a pool ends its workers with SIGTERM."""
        signal.set_wakeup_fd(-1)
        for number in self._signals:
            signal.signal(number, signal.SIG_DFL)
        self._spinner.forked()

    def _unwind(self, *_: object) -> None:
        """Raise only once, so that a second Ctrl-C cannot break off the saving."""
        self.ending = self.ending or INTERRUPTED
        if not self._unwinding:
            self._unwinding = True
            raise KeyboardInterrupt

    def _signalled(self) -> bool:
        try:
            return any(number in self._signals for number in self._listener.recv(64))
        except TimeoutError:
            return False

    def _past_a_limit(self) -> Ending | None:
        from codes.running.interrupting import overrun

        self._memory = self._memory or MemoryCap(own_megabytes())
        if self._memory.is_passed():
            advice = f"make it smaller, or set {MEMORY_VARIABLE} to more"
            return Ending(f"the job passed the limit of {self._memory.megabytes} MB of memory; {advice}", 2)
        if overrun() > _STUCK_SECONDS:
            return Ending("unknown: one call that cannot be interrupted outlasted the time limit; raise --budget", 3)
        return None

    def _watch(self) -> None:
        started = time.monotonic()
        while self.ending is None:
            if self._signalled():
                self.ending = self.ending or INTERRUPTED
            elif time.monotonic() - started > _UNWATCHED_SECONDS and (ending := self._past_a_limit()):
                self.ending = ending
                if self._signals:
                    _thread.interrupt_main(self._signals[0])
            self._spinner.turn()
        time.sleep(_UNWIND_SECONDS)
        kill_descendants(os.getpid())  # the command may be waiting for one
        time.sleep(_UNWIND_SECONDS)
        self._exit_now(self.ending)

    def _clean_up(self, ending: Ending) -> None:
        self._spinner.stop()
        kill_descendants(os.getpid())
        remove_drafts()
        if self._farewell.acquire(blocking=False):
            with suppress(OSError):
                fresh_line = "\r\x1b[2K\x1b[?25h" if os.isatty(2) else ""  # a progress bar hides the cursor
                os.write(2, f"{fresh_line}burstcheck: {ending.message}\n".encode())

    def _exit_now(self, ending: Ending) -> NoReturn:
        try:
            self._clean_up(ending)
        finally:
            os._exit(ending.code)

    def exit(self, code: int) -> NoReturn:
        """End the process, with `code` unless the command was stopped."""
        self._unwinding = True
        self._spinner.stop()
        if code == INTERRUPTED.code:  # Z3 takes Ctrl-C for itself
            self.ending = self.ending or INTERRUPTED
        if self.ending:
            self._clean_up(self.ending)
            code = self.ending.code
        sys.exit(code)
