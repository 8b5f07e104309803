"""Hold a block of Python to a budget in this process, with no signal handler and on any thread.

This serves what cannot be sent to a worker, such as a function in a user's session. A timer thread raises `OutOfTime`
in the block. That takes effect at the next line of Python, so a call into C is not cut short; `overrun` lets a command
notice that. The clock stands still during an import, since one that is broken off leaves a library half loaded.
"""

import ctypes
import sys
import threading
import time
from collections.abc import Callable
from types import FrameType
from typing import TypeVar

from codes.running.budget import Budget
from codes.running.collecting import collector_paused

Value = TypeVar("Value")
_POLL_SECONDS = 0.05
_pausing_collector = threading.Lock()
_enforced: set[Budget] = set()


class OutOfTime(BaseException):
    """Not an `Exception`, so that it never passes for a failure of the code under test."""


class _Timer(threading.Thread):
    """Watches the frames above `base` in the thread that makes it."""

    _REPEAT_SECONDS = 0.5  # the job may swallow the exception, so it is raised again and again
    _STARTING_POLL_SECONDS, _MOST_STARTING_SECONDS = 0.001, 1.0

    def __init__(self, budget: Budget, base: FrameType) -> None:
        super().__init__(daemon=True)
        self._budget, self._base, self._job_thread = budget, base, threading.get_ident()
        self.armed, self.fired = True, False
        self.firing, self.finished = threading.Lock(), threading.Event()

    def _is_importing(self) -> bool:
        frame = sys._current_frames().get(self._job_thread)
        while frame is not None and frame is not self._base:
            if frame.f_code.co_filename.startswith("<frozen importlib"):
                return True
            frame = frame.f_back
        return False

    def _wait_out_imports(self) -> None:
        while not self.finished.is_set():
            # In Python 3.11, a collection while another thread's frame is being read lets that thread free the frame.
            with _pausing_collector, collector_paused():
                if not self._is_importing():
                    return
            self._budget.clock.pause()
            self.finished.wait(_POLL_SECONDS)
            self._budget.clock.resume()

    def _wait_out_thread_starts(self) -> None:
        """In Python 3.11 a new thread has its parent's id until it runs.

        It would take the exception and die, and the parent would wait for it for ever.
        """
        patience = time.monotonic() + self._MOST_STARTING_SECONDS  # a start that was broken off stays listed
        while any(thread.ident is None for thread in threading.enumerate()) and time.monotonic() < patience:
            time.sleep(self._STARTING_POLL_SECONDS)

    def run(self) -> None:
        pause = _POLL_SECONDS
        while not self.finished.wait(pause):
            self._wait_out_imports()
            with self.firing:
                if self.armed and self._budget.over and not self._budget.clock.paused:
                    self.fired, pause = True, self._REPEAT_SECONDS
                    thread, exception = ctypes.c_ulong(self._job_thread), ctypes.py_object(OutOfTime)
                    self._wait_out_thread_starts()
                    ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, exception)


def run_within(budget: Budget, job: Callable[[], Value]) -> Value:
    """The job's value. Raises `OutOfTime` if it was told to stop, whatever it made of that."""
    timer = _Timer(budget, sys._getframe())
    try:
        try:
            _enforced.add(budget)
            timer.start()
            value = job()
        finally:
            timer.armed = False  # first, since an exception may arrive at any later line
            with timer.firing:  # wait for a timer that is about to raise, so that nothing arrives after the return
                pass
            time.sleep(0)
    except Exception:
        if not timer.fired:
            raise
    finally:
        timer.finished.set()
        _enforced.discard(budget)
    if timer.fired:
        raise OutOfTime
    return value


def overrun() -> float:
    """The most seconds by which any running job is past its budget."""
    return max((budget.seconds_spent - budget.seconds for budget in list(_enforced)), default=0.0)
