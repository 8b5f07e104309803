"""A file in which a worker notes each call of the codec before it is made. It outlives a crash, and shows a hang."""

import faulthandler
import mmap
import os
import re
import signal
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import NamedTuple

from codes.errors import LimitError
from codes.running.interrupting import OutOfTime
from verify.harness.calling.findings import DECODE, ENCODE, Place, blamed_place

MAX_WORD = 2**24
_ENCODES, _DECODES, _NUMBER, _PROCESS, _MESSAGE_END, _X_END, _RECEIVED_END = range(7)
"""The counters at the start of the file. The first two go up as a call starts and as it ends, so odd means running."""
_MESSAGE_AT = mmap.PAGESIZE
_X_AT = _MESSAGE_AT + MAX_WORD
_RECEIVED_AT = _X_AT + MAX_WORD
_SIZE = _RECEIVED_AT + 2 * MAX_WORD
"""The file is sparse. Python's own account of a crash is written after its end."""
_FRAME = re.compile(rb'File "(.*)", line (\d+) in ')
SHOW_STACK = getattr(signal, "SIGUSR2", None)


class Call(NamedTuple):
    """The last call that was started."""

    stage: str
    number: int
    message: bytes
    x: bytes | None
    received: bytes | None


class Trail:
    """On a file, or by default in memory."""

    def __init__(self, descriptor: int = -1) -> None:
        self._descriptor = descriptor
        self._memory = mmap.mmap(descriptor, _SIZE)
        if hasattr(mmap, "MADV_RANDOM"):  # else each first touch reads megabytes ahead
            self._memory.madvise(mmap.MADV_RANDOM)
        self._counters = memoryview(self._memory)[:_MESSAGE_AT].cast("q")
        self.is_abandoned = False
        """Set in the process of a codec that may swallow its interruption, so that it is not called again."""

    def start_item(self, number: int) -> None:
        self._counters[_NUMBER] = number

    def start_encoding(self, message: bytes) -> None:
        counters, end = self._counters, _MESSAGE_AT + len(message)
        self._memory[_MESSAGE_AT:end] = message
        counters[_MESSAGE_END] = end
        counters[_RECEIVED_END] = 0
        counters[_ENCODES] += 1

    def end_encoding(self) -> None:
        self._counters[_ENCODES] += 1
        if self.is_abandoned:
            raise OutOfTime

    def note_codeword(self, x: bytes) -> None:
        end = _X_AT + len(x)
        if end > _RECEIVED_AT:
            raise LimitError(f"a codeword may have at most {MAX_WORD} symbols, got {len(x)}")
        self._memory[_X_AT:end] = x
        self._counters[_X_END] = end

    def start_decoding(self, received: bytes) -> None:
        counters, end = self._counters, _RECEIVED_AT + len(received)
        self._memory[_RECEIVED_AT:end] = received
        counters[_RECEIVED_END] = end
        counters[_DECODES] += 1

    def end_decoding(self) -> None:
        self._counters[_DECODES] += 1
        if self.is_abandoned:
            raise OutOfTime

    def ticks(self) -> dict[str, int]:
        """For each stage, twice the calls that have ended, and one more while a call is running."""
        return {ENCODE: self._counters[_ENCODES], DECODE: self._counters[_DECODES]}

    @property
    def process(self) -> int:
        """The id of the worker, or 0 if the codec runs in this process."""
        return self._counters[_PROCESS]

    def _word(self, at: int, end_counter: int) -> bytes:
        return self._memory[at : self._counters[end_counter]]

    def last_call(self) -> Call | None:
        if not any(self.ticks().values()):
            return None
        number, message = self._counters[_NUMBER], self._word(_MESSAGE_AT, _MESSAGE_END)
        if not self._counters[_RECEIVED_END]:
            return Call(ENCODE, number, message, None, None)
        return Call(DECODE, number, message, self._word(_X_AT, _X_END), self._word(_RECEIVED_AT, _RECEIVED_END))

    def place(self) -> Place | None:
        """Where the codec was, if Python has written its stacks here. Each thread has a paragraph."""
        os.lseek(self._descriptor, _SIZE, os.SEEK_SET)
        threads = os.read(self._descriptor, 10**6).split(b"\n\n")
        for thread in threads:
            stack = [Place(file.decode("unicode_escape"), int(line)) for file, line in _FRAME.findall(thread)]
            if any(os.path.dirname(place.file) == os.path.dirname(__file__) for place in stack):
                return blamed_place(stack)
        return None

    def close(self) -> None:
        self._counters.release()
        self._memory.close()


@contextmanager
def new_trail() -> Iterator[tuple[Trail, str]]:
    """A trail to read, and the path at which a worker can join it."""
    descriptor, path = tempfile.mkstemp(prefix="burstcheck-")
    try:
        os.ftruncate(descriptor, _SIZE)
        trail = Trail(descriptor)
        yield trail, path
        trail.close()
    finally:
        os.close(descriptor)
        with suppress(OSError):
            os.unlink(path)


@contextmanager
def joined_trail(path: str) -> Iterator[Trail]:
    """A trail to write, on a worker. Its name is removed at once, so that no kill can leave the file behind."""
    with open(path, "a+b") as file:
        with suppress(OSError):
            os.unlink(path)
        trail = Trail(file.fileno())
        trail._counters[_PROCESS] = os.getpid()
        faulthandler.enable(file)
        if SHOW_STACK:
            faulthandler.register(SHOW_STACK, file)
        try:
            yield trail
        finally:
            faulthandler.disable()
            if SHOW_STACK:
                faulthandler.unregister(SHOW_STACK)
            trail.close()
