"""What this machine offers: cores, memory and processes."""

import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from codes.errors import InputError

THREADS_VARIABLE = "BURSTCHECK_THREADS"
_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def core_count() -> int:
    """The cores to use: BURSTCHECK_THREADS if that is set, else all that this process may run on."""
    if wanted := os.environ.get(THREADS_VARIABLE):
        if not wanted.isdecimal():
            raise InputError(f"{THREADS_VARIABLE} must be a number of cores, such as 2, got {wanted!r}")
        return max(int(wanted), 1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _memory_limit_files() -> Iterator[Path]:
    """Where Linux states the limits of this process's control group and of those above it, in versions 2 and 1."""
    for line in _OWN_GROUPS.read_text().splitlines():
        _, controllers, group = line.split(":", 2)
        own = Path(group.lstrip("/"))
        for folder in own, *own.parents:
            if not controllers:
                yield _GROUPS / folder / "memory.max"
            elif "memory" in controllers.split(","):
                yield _GROUPS / "memory" / folder / "memory.limit_in_bytes"


def machine_bytes() -> int:
    """The memory of the machine, or of the container or batch job if that is less."""
    import psutil

    limits = [psutil.virtual_memory().total]
    with suppress(OSError):
        for file in _memory_limit_files():
            with suppress(OSError, ValueError):  # a group with no limit has no such file, or says "max"
                limits.append(int(file.read_text()))
    return min(limits)


def kill_descendants(pid: int) -> None:
    """Kill the children of a process, and theirs."""
    import psutil

    with suppress(psutil.Error):
        for child in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                child.kill()
