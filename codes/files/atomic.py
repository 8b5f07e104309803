"""Write a file beside its target and rename it, so that a failure never leaves half a file."""

import errno
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout, suppress
from pathlib import Path
from typing import BinaryIO, TextIO

from codes.errors import InputError

STANDARD_OUTPUT = Path("-")

_drafts: set[Path] = set()
_reserved: list[TextIO] = []


def file_path(name: str | os.PathLike[str]) -> Path:
    """The path of a file to write. `Path` alone would drop the slash that says a folder is meant."""
    if os.path.basename(name) in ("", ".", ".."):
        raise InputError(f"cannot write {os.fspath(name)!r}: it names a folder, and the output is a file; add its name")
    return Path(name)


def _loops(target: Path) -> bool:
    try:
        target.stat()
    except OSError as error:
        return error.errno == errno.ELOOP
    return False


def check_writable(target: Path, *, folder: bool = False) -> None:
    """Raise `InputError` if the file or folder `target` could not be written. This creates nothing."""
    if _loops(target):
        raise InputError(f"cannot write {target}: its symbolic links form a loop")
    if target.exists():
        if folder and not target.is_dir():
            raise InputError(f"cannot write to {target}: it exists and is not a folder")
        if not folder and not target.is_file():
            raise InputError(f"cannot write {target}: it exists and is not a plain file")
        if not os.access(target, os.W_OK):
            raise InputError(f"cannot write {target}: it is read-only")
        if folder:
            return
    nearest = next(parent for parent in Path(os.path.realpath(target)).parents if parent.exists())
    if not nearest.is_dir():
        raise InputError(f"cannot write {target}: {nearest} is not a folder")
    if not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write {target}: the folder {nearest} is read-only")


@contextmanager
def reserving_standard_output() -> Iterator[None]:
    """Keep standard output for the file ``-``. All that is printed meanwhile goes to standard error."""
    _reserved.append(sys.stdout)
    try:
        with redirect_stdout(sys.stderr):
            yield
    finally:
        _reserved.pop()


@contextmanager
def _spooling(stream: TextIO) -> Iterator[BinaryIO]:
    """Hold the bytes back until they are whole, so that a failure prints none."""
    from shutil import copyfileobj
    from tempfile import TemporaryFile

    with TemporaryFile() as spool:
        yield spool
        spool.seek(0)
        stream.flush()
        copyfileobj(spool, stream.buffer)
        stream.buffer.flush()


@contextmanager
def _drafting(target: Path) -> Iterator[BinaryIO]:
    check_writable(target)
    place = target.resolve()
    draft = place.with_name(f".{place.name[:50]}.{os.urandom(4).hex()}.part")
    _drafts.add(draft)
    try:
        place.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if place.exists():
            draft.chmod(place.stat().st_mode)
        draft.replace(place)
    except OSError as error:
        if error.filename in (None, str(draft)):  # the user knows nothing of the draft
            error.filename, error.filename2 = str(target), None
        raise
    finally:
        with suppress(OSError):
            draft.unlink()
        _drafts.discard(draft)


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `target` only if the block ends without an exception."""
    to_stream = bool(_reserved) and target == STANDARD_OUTPUT
    with _spooling(_reserved[-1]) if to_stream else _drafting(target) as file:
        yield file


def write_text(target: Path, text: str) -> None:
    """Replace `target` by `text`, in UTF-8 with the line ends as given."""
    with replacing(target) as file:
        file.write(text.encode())


def remove_drafts() -> None:
    """Delete the files being written, for a process that is about to end without unwinding."""
    for draft in list(_drafts):
        with suppress(OSError):
            draft.unlink()
