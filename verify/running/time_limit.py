"""A time limit on any block of Python, with no signal handler and on any thread.

A timer thread raises `OutOfTime` in the block. That takes effect at the next line of Python, so a call into
C is not cut short; `overrun` lets a command notice that. Time spent importing or compiling kernels is not
counted, and neither is ever interrupted.
"""

import ctypes
import gc
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from types import FrameType
from typing import TypeVar

Value = TypeVar("Value")
_POLL_SECONDS = 0.05
_REPEAT_SECONDS = 0.5  # the job may swallow the exception, so it is raised again and again
_pausing_collector = threading.Lock()


class OutOfTime(BaseException):
    """Not an `Exception`, so that it never passes for a failure of the code under test."""


@contextmanager
def _collector_paused() -> Iterator[None]:
    """In Python 3.11, a collection while another thread's frame is being read lets that thread free the frame."""
    with _pausing_collector:
        was_enabled = gc.isenabled()
        gc.disable()
        try:
            yield
        finally:
            if was_enabled:
                gc.enable()


def _frames(frame: FrameType | None, base: FrameType | None = None) -> Iterator[FrameType]:
    while frame is not None and frame is not base:
        yield frame
        frame = frame.f_back


def _interrupt(thread: int) -> None:
    ctypes.pythonapi.PyThreadState_SetAsyncExc(ctypes.c_ulong(thread), ctypes.py_object(OutOfTime))


class TimeLimit:
    """`seconds` for one job, by `clock`. `expired` says whether the job has been told to stop."""

    def __init__(self, seconds: float, clock: Callable[[], float] = time.monotonic) -> None:
        self.seconds, self._clock = seconds, clock
        self._counted, self._last = 0.0, clock()
        self.expired = False
        self._running = False
        self._lock = threading.Lock()
        self._finished = threading.Event()

    @property
    def spent(self) -> float:
        return self._counted + self._clock() - self._last

    def _preparing(self, thread: int, base: FrameType) -> bool:
        """Whether the job is importing, or numba is compiling on any thread."""
        stacks = sys._current_frames()
        if any(frame.f_code.co_filename.startswith("<frozen importlib") for frame in _frames(stacks.get(thread), base)):
            return True
        modules = (str(frame.f_globals.get("__name__")) for top in stacks.values() for frame in _frames(top))
        return any(module.startswith("numba.") for module in modules)

    def _watch(self, thread: int, base: FrameType) -> None:
        due = self.seconds
        while not self._finished.wait(_POLL_SECONDS):
            last, self._last = self._last, self._clock()
            with _collector_paused():
                preparing = self._preparing(thread, base)
            if not preparing:
                self._counted += self._last - last
                with self._lock:
                    if self._running and self.spent > due:
                        self.expired, due = True, self.spent + _REPEAT_SECONDS
                        _interrupt(thread)

    def _settle(self) -> None:
        """Wait for a timer that is about to raise, so that its exception cannot arrive after `run` has ended."""
        with self._lock:
            pass
        time.sleep(0)

    def run(self, job: Callable[[], Value]) -> Value:
        """The job's value. Raises `OutOfTime` if it was told to stop, whatever it made of that."""
        thread = threading.get_ident()
        timer = threading.Thread(target=self._watch, args=(thread, sys._getframe()), daemon=True)
        try:
            try:
                self._running, self._last = True, self._clock()
                _active.add(self)
                timer.start()
                value = job()
            finally:
                self._running = False  # first, since an exception may arrive at any later line
                self._settle()
        except Exception:
            if not self.expired:
                raise
        finally:
            self._finished.set()
            _active.discard(self)
        if self.expired:
            raise OutOfTime
        return value


_active: set[TimeLimit] = set()


def overrun() -> float:
    """The most seconds by which any running job is past its limit."""
    return max((limit.spent - limit.seconds for limit in list(_active)), default=0.0)
