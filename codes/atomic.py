"""Write a file beside its target and rename it, so that a failure never leaves half a file."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from codes.errors import InputError


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    """Yield a file that takes the place of `target` only if the block ends without an exception."""
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {target}: it exists and is not a plain file")
    target = target.resolve()
    target.parent.mkdir(parents=True, exist_ok=True)
    draft = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.part")
    try:
        with draft.open("xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def write_text(target: Path, text: str) -> None:
    """Replace `target` by `text`, in UTF-8 with the line ends as given."""
    with replacing(target) as file:
        file.write(text.encode())
