"""What a piece's answer depends on, so that it is never reused after any of that has changed.

Our own code is summed up in one digest. What a user's claim reads is watched as it runs: files,
imported modules, folder listings and environment variables.
"""

import hashlib
import os
import sys
import sysconfig
from collections.abc import Callable, Iterable, Iterator, MutableMapping
from contextlib import suppress
from functools import cache
from importlib.util import source_from_cache
from pathlib import Path
from types import FrameType
from typing import Any

from verify.evidence.documents import digest
from verify.running.release import PACKAGES

Inputs = dict[str, str | None]
"""From ``file:PATH``, ``folder:PATH``, ``exists:PATH`` or ``variable:NAME`` to its digest; None if absent."""

_OURS = tuple(f"{package}{os.sep}" for package in PACKAGES)
_INSTALLED = tuple(
    {f"{os.path.realpath(sysconfig.get_path(name))}{os.sep}" for name in ("stdlib", "platstdlib", "purelib", "platlib")}
)
_EVER_CHANGING = ("/proc/", "/sys/")
_UNWATCHABLE = ("subprocess.Popen", "os.system", "os.exec", "os.posix_spawn", "socket.connect", "sqlite3.connect")
UNKNOWN_INPUT = "unknown:"
"""Stands for what another program, a device or a connection gave the claim. It never counts as unchanged."""
WORKING_FOLDER = "working-folder:"
"""An input of any claim that found a file or a module through it."""


def fingerprint(name: str) -> str | None:
    """The present state of one input."""
    kind, _, place = name.partition(":")
    try:
        if name == WORKING_FOLDER:
            return digest(os.getcwd())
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


def _is_found_from_here(path: Any) -> bool:
    """Whether the path is relative, or that of a module or package in the working folder."""
    found = Path(os.fsdecode(path or "."))
    if found.suffix == ".pyc":
        found = found.parent.parent / found.name  # out of __pycache__
    home = found.parent.parent if found.name.startswith("__init__.") else found.parent
    return not found.is_absolute() or (found.suffix in (".py", ".pyc") and home == Path.cwd())


class _WatchedEnvironment(MutableMapping[str, str]):
    """Stands in for `os.environ`, and tells `hear` what is read."""

    def __init__(self, real: MutableMapping[str, str], hear: Callable[[str, tuple[Any, ...]], None]) -> None:
        self._real, self._hear = real, hear

    def __getitem__(self, name: str) -> str:
        self._hear("variable", (name,))
        return self._real[name]

    def __iter__(self) -> Iterator[str]:
        self._hear("variable", (None,))
        return iter(self._real)

    def __setitem__(self, name: str, value: str) -> None:
        self._real[name] = value

    def __delitem__(self, name: str) -> None:
        del self._real[name]

    def __len__(self) -> int:
        return len(self._real)

    def __or__(self, other: dict[str, str]) -> dict[str, str]:
        return {**self, **other}

    def copy(self) -> dict[str, str]:
        return dict(self)


class Watcher:
    """Records the inputs of this process, each as it was when first read. It cannot be switched off."""

    def __init__(self) -> None:
        self.inputs: Inputs = {}
        self._busy = False
        sys.addaudithook(self._hear)

        def watched_stat(path: Any, **options: Any) -> os.stat_result:
            self._hear("exists", (path,))
            return plain_stat(path, **options)

        # Python has no audit event for these two.
        os.environ = _WatchedEnvironment(os.environ, self._hear)  # type: ignore[assignment]  # noqa: B003
        plain_stat, os.stat = os.stat, watched_stat

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if self._busy or event not in ("open", "os.listdir", "os.scandir", "variable", "exists", *_UNWATCHABLE):
            return
        self._busy = True
        try:
            name = self._input(event, arguments)
            if name is None:
                return
            if name not in self.inputs:
                self.inputs[name] = None if name == UNKNOWN_INPUT else fingerprint(name)
            if name.startswith(("file:", "folder:", "exists:")) and _is_found_from_here(arguments[0]):
                self.inputs.setdefault(WORKING_FOLDER, fingerprint(WORKING_FOLDER))
        finally:
            self._busy = False

    def _input(self, event: str, arguments: tuple[Any, ...]) -> str | None:
        importing = any(file.startswith("<frozen importlib") for file in _callers())
        if event == "variable":
            direct = next(file for file in _callers() if not file.startswith("<frozen"))
            read = UNKNOWN_INPUT if arguments[0] is None else f"variable:{arguments[0]}"  # None is all of them
            return read if _owner(direct) == "user" else None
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
        if _owner(path) == "ours" or path == os.devnull:
            return None
        if path.startswith(_EVER_CHANGING) or (os.path.exists(path) and not os.path.isfile(path)):
            is_read = not importing and not os.path.isdir(path)  # a library may look at the machine as it loads
            return UNKNOWN_INPUT if is_read and _asked_by_user() else None
        read_for_user = _owner(path) == "user" and any(_owner(file) == "user" for file in _callers())
        return f"file:{path}" if read_for_user or _asked_by_user() else None
