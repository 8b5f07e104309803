"""The cap on memory, and how it is held against a process with all that it has started."""

import os
import time
from contextlib import suppress
from typing import TYPE_CHECKING

from codes.errors import InputError
from codes.running.machine import machine_bytes

if TYPE_CHECKING:
    pass

MEMORY_VARIABLE = "BURSTCHECK_MEMORY"
DEFAULT_MEGABYTES = 8192
MEGABYTE = 2**20
_SHARE_OF_MACHINE = 0.75
_LEAST_SECONDS_BETWEEN_LOOKS = 0.25
_SHARE_OF_TIME_FOR_LOOKING = 0.01  # finding the children means reading the table of all processes

capped_apart: set[int] = set()
"""The ids of this process's children that have a cap of their own, and so do not count towards its cap."""


def asked_megabytes() -> int | None:
    """The cap that the environment sets, if any."""
    text = os.environ.get(MEMORY_VARIABLE)
    if not text:
        return None
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"{MEMORY_VARIABLE} must be a number of MB, such as 8192, got {text!r}")
    return int(text)


def affordable(megabytes: int) -> int:
    """So many MB, but no more than three quarters of what the machine or its container has."""
    return min(megabytes, int(_SHARE_OF_MACHINE * machine_bytes() / MEGABYTE))


def own_megabytes() -> int:
    """The cap of this process."""
    return asked_megabytes() or affordable(DEFAULT_MEGABYTES)


class MemoryCap:
    """At most `megabytes` of resident memory for a process, by default this one, and its descendants."""

    def __init__(self, megabytes: int, pid: int | None = None) -> None:
        import psutil

        self.megabytes = megabytes
        self._process, self._gone = psutil.Process(pid), psutil.Error
        self._descendants: list[psutil.Process] = []
        self._next_look = time.monotonic() + _LEAST_SECONDS_BETWEEN_LOOKS

    def _find_descendants(self) -> None:
        started = time.monotonic()
        self._descendants = []
        with suppress(self._gone):
            for child in self._process.children():
                if child.pid not in capped_apart:
                    self._descendants += [child, *child.children(recursive=True)]
        pause = (time.monotonic() - started) / _SHARE_OF_TIME_FOR_LOOKING
        self._next_look = started + max(pause, _LEAST_SECONDS_BETWEEN_LOOKS)

    def used_megabytes(self) -> float:
        if time.monotonic() > self._next_look:
            self._find_descendants()
        resident = 0
        for process in self._process, *self._descendants:
            with suppress(self._gone):
                resident += process.memory_info().rss
        return resident / MEGABYTE

    def is_passed(self) -> bool:
        return self.used_megabytes() > self.megabytes
