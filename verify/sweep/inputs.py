"""What a piece's answer depends on, so that it is never reused after any of that has changed.

Our own code is summed up in one digest. What a user's claim reads is watched as it runs: files,
imported modules, folder listings and environment variables.
"""

import hashlib
import os
import sys
import sysconfig
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any

from verify.evidence.documents import digest

Inputs = dict[str, str | None]
"""From ``file:PATH``, ``folder:PATH``, ``exists:PATH`` or ``variable:NAME`` to its digest; None if absent."""

_OURS = tuple(f"{Path(__file__).resolve().parents[2] / package}{os.sep}" for package in ("codes", "verify"))
_INSTALLED = tuple(
    {f"{os.path.realpath(sysconfig.get_path(name))}{os.sep}" for name in ("stdlib", "platstdlib", "purelib", "platlib")}
)
_SYSTEM = ("/dev/", "/proc/", "/sys/", "/etc/", "/usr/lib/", "/usr/share/")
_UNWATCHABLE = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "socket.connect", "sqlite3.connect")
UNKNOWN_INPUT = "unknown:"
"""Stands for what another program or a connection gave the claim. It never counts as unchanged."""


@cache
def own_code_digest() -> str:
    """A digest of burstcheck's source, which holds the built-in claims and the engines."""
    sources = {}
    for root in map(Path, _OURS):
        for file in (*root.rglob("*.py"), *root.rglob("*.v")):
            sources[file.relative_to(root.parent).as_posix()] = file.read_text(encoding="utf-8")
    return digest(sources)[:32]


def fingerprint(name: str) -> str | None:
    """The present state of one input."""
    kind, _, place = name.partition(":")
    try:
        if kind == "variable":
            return digest(os.environ[place])
        if kind == "exists":
            return "yes" if os.access(place, os.F_OK) else None
        if kind == "folder":
            return digest(sorted(set(os.listdir(place)) - {"__pycache__"}))
        with open(place, "rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except (OSError, KeyError):
        return None


class Present:
    """The inputs as they are during one sweep. Each is looked at once."""

    def __init__(self) -> None:
        self._fingerprint = cache(fingerprint)

    def matches(self, inputs: Inputs) -> bool:
        return UNKNOWN_INPUT not in inputs and all(self._fingerprint(name) == state for name, state in inputs.items())


def _callers() -> Iterable[str]:
    """The source files of the running functions, the innermost first, without this one's."""
    frame: FrameType | None = sys._getframe()
    while frame:
        if frame.f_code.co_filename != __file__:
            yield frame.f_code.co_filename
        frame = frame.f_back


@cache
def _owner(file: str) -> str:
    if file.startswith("<"):
        return "library"
    path = os.path.realpath(file)
    if path.startswith(_OURS):
        return "ours"
    return "library" if path.startswith(_INSTALLED) else "user"


def _asked_by_user() -> bool:
    """Whether the user's code is behind this call, through libraries at most."""
    owners = (owner for owner in map(_owner, _callers()) if owner != "library")
    return next(owners, None) == "user"


class Watcher:
    """Records the inputs of this process, each as it was when first read. It cannot be switched off."""

    def __init__(self) -> None:
        self.inputs: Inputs = {}
        self._busy = False
        sys.addaudithook(self._hear)
        watcher = self

        class WatchedEnvironment(type(os.environ)):  # type: ignore[misc]
            def __getitem__(self, name: str) -> str:
                watcher._hear("variable", (name,))
                return super().__getitem__(name)

        def watched_stat(path: Any, **options: Any) -> os.stat_result:
            self._hear("exists", (path,))
            return plain_stat(path, **options)

        # Python has no audit event for these two.
        os.environ.__class__ = WatchedEnvironment
        plain_stat, os.stat = os.stat, watched_stat

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if self._busy or event not in ("open", "os.listdir", "os.scandir", "variable", "exists", *_UNWATCHABLE):
            return
        self._busy = True
        try:
            name = self._input(event, arguments)
            if name is not None and name not in self.inputs:
                self.inputs[name] = fingerprint(name)
        finally:
            self._busy = False

    def _input(self, event: str, arguments: tuple[Any, ...]) -> str | None:
        importing = any(file.startswith("<frozen importlib") for file in _callers())
        if event == "variable":
            direct = next(file for file in _callers() if not file.startswith("<frozen"))
            return f"variable:{arguments[0]}" if _owner(direct) == "user" else None
        if event in _UNWATCHABLE:
            return UNKNOWN_INPUT if _asked_by_user() else None
        if isinstance(arguments[0], int):  # a descriptor, whose opening was heard
            return None
        path = os.path.realpath(os.fsdecode(arguments[0] or "."))
        if event == "exists":
            return f"exists:{path}" if _owner(path) == "user" and _asked_by_user() else None
        if event != "open":
            by_importer = next(iter(_callers())).startswith("<frozen importlib")
            return f"folder:{path}" if _asked_by_user() and not by_importer else None
        if arguments[2] & os.O_WRONLY:
            return None
        if importing:
            with suppress(ValueError):
                path = source_from_cache(path)
        if _owner(path) == "ours" or path.startswith(_SYSTEM):
            return None
        read_for_user = _owner(path) == "user" and any(_owner(file) == "user" for file in _callers())
        return f"file:{path}" if read_for_user or _asked_by_user() else None
