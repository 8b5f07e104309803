"""Tell stored evidence from other files, so that no output takes its place."""

import re
from pathlib import Path

from codes.errors import InputError

_DOCUMENTS = ("results.json", "optima.json")
_SUBFOLDERS = ("certificates", "smt", "pieces")
_FORMAT = re.compile(rb'\s*\{\s*"format":\s*"burstcheck-')


def _holds_evidence(folder: Path) -> bool:
    return any(_is_document(folder / name) for name in _DOCUMENTS)


def _is_document(file: Path) -> bool:
    if not file.is_file():
        return False
    with file.open("rb") as stream:
        return _FORMAT.match(stream.read(200).removeprefix(b"\xef\xbb\xbf")) is not None


def refuse_evidence(target: Path) -> None:
    """Raise `InputError` if `target` is evidence, or would be taken for some."""
    place = target.resolve()
    beside_evidence = place.name in _DOCUMENTS and _holds_evidence(place.parent)
    in_subfolder = place.parent.name in _SUBFOLDERS and _holds_evidence(place.parent.parent)
    if _is_document(place) or beside_evidence or in_subfolder:
        raise InputError(f"cannot write {target}: that would replace or damage stored evidence; name another file")
