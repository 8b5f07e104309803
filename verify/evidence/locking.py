"""One writer at a time in an evidence folder."""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from codes.errors import InputError

LOCK_SECONDS = 60


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Hold the folder's lock. Its file is removed; filelock notices if a waiter locks that one, and retries."""
    file = folder / ".lock"
    lock = FileLock(file, timeout=LOCK_SECONDS)
    try:
        lock.acquire()
    except Timeout:
        raise InputError(
            f"cannot write to {folder}: another process has held {file} for {LOCK_SECONDS} s; end it, and run again"
        ) from None
    try:
        yield
    finally:
        with suppress(OSError):
            file.unlink()
        lock.release()
