"""What a user's claim has read, so that its answer is never reused, or taken from a cluster, if that differs here."""

import hashlib
import importlib
import os
import stat
import sysconfig
from functools import cache
from importlib.machinery import PathFinder

from verify.evidence.documents import digest
from verify.running.release import PACKAGES

Inputs = dict[str, str | None]
"""From ``file:PATH``, ``folder:PATH``, ``exists:PATH``, ``module:NAME`` or ``variable:NAME`` to its state, or None."""
UNKNOWN_INPUT = "unknown:"
"""Stands for what another process, a device or a connection gave the claim. It never counts as unchanged."""

_FOUND_AT = " at "
"""What follows this in a state may differ between machines, but not between runs."""
_OURS = tuple(f"{package}{os.sep}" for package in PACKAGES)
_INSTALLED = tuple(
    {f"{os.path.realpath(sysconfig.get_path(name))}{os.sep}" for name in ("stdlib", "platstdlib", "purelib", "platlib")}
)


@cache
def owner(file: str) -> str:
    """Whose a file is: ``ours``, a ``library``'s or the ``user``'s."""
    if file.startswith("<"):
        return "library"
    path = os.path.realpath(file)
    if path.startswith(_OURS):
        return "ours"
    return "library" if path.startswith(_INSTALLED) else "user"


def _content(path: str) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _entry(path: str) -> str:
    """What can be learnt of a path without opening it, times aside."""
    link = f"a link to {os.readlink(path)}, " if os.path.islink(path) else ""
    if link and not os.path.exists(path):
        return link
    status = os.stat(path)
    return f"{link}a folder" if stat.S_ISDIR(status.st_mode) else f"{link}{status.st_size} bytes"


def _module(name: str) -> str | None:
    """What an import of this name would find now."""
    spec = PathFinder.find_spec(name)
    if spec is None:
        return None
    if spec.origin is None:
        return digest(list(spec.submodule_search_locations or ()))
    if owner(spec.origin) != "user":
        return "installed"
    if spec.submodule_search_locations is None and os.path.isfile(spec.origin):
        return f"{_content(spec.origin)}{_FOUND_AT}{digest(spec.origin)}"
    return digest(spec.origin)  # a package's files are known by their paths


def fingerprint(name: str) -> str | None:
    """The present state of one input."""
    kind, _, place = name.partition(":")
    try:
        if kind == "variable":
            return digest(os.environ[place])
        if kind == "exists":
            return _entry(place)
        if kind == "module":
            return _module(place)
        if kind == "folder":
            names = set(os.listdir(place)) - {"__pycache__"}
            return digest({name: _entry(os.path.join(place, name)) for name in names})
        return _content(place) if kind == "file" else None
    except (OSError, KeyError):
        return None


class Present:
    """The inputs as they are during one sweep. Each is looked at once."""

    def __init__(self) -> None:
        importlib.invalidate_caches()
        self._fingerprint = cache(fingerprint)

    def matches(self, inputs: Inputs) -> bool:
        return UNKNOWN_INPUT not in inputs and all(self._fingerprint(name) == state for name, state in inputs.items())

    def first_conflict(self, inputs: Inputs) -> str | None:
        """An input that is here too, and differed on another machine. What only that one has is no conflict."""
        for name, there in inputs.items():
            here = self._fingerprint(name)
            if here is not None and here.partition(_FOUND_AT)[0] != (there or "").partition(_FOUND_AT)[0]:
                return name
        return None
