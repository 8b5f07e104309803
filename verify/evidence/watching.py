"""Watch what a user's claim reads in a worker: files, modules, folder listings and environment variables."""

import importlib
import os
import sys
from collections.abc import Callable, Iterable, Iterator, MutableMapping, Sequence
from contextlib import suppress
from functools import wraps
from importlib.util import source_from_cache
from types import FrameType
from typing import Any

from verify.evidence.inputs import UNKNOWN_INPUT, Inputs, fingerprint, owner

_EVER_CHANGING = ("/proc/", "/sys/")
_UNWATCHABLE = (
    "subprocess.Popen", "os.system", "os.exec", "os.fork", "os.posix_spawn", "socket.connect", "sqlite3.connect",
)  # fmt: skip
_HEARD = ("open", "os.listdir", "os.scandir", "variable", "exists", "module", *_UNWATCHABLE)


def _callers() -> Iterable[str]:
    """The source files of the running functions, the innermost first, without this one's."""
    frame: FrameType | None = sys._getframe()
    while frame:
        if frame.f_code.co_filename != __file__:
            yield frame.f_code.co_filename
        frame = frame.f_back


def _asked_by_user() -> bool:
    """Whether the user's code is behind this call, through libraries at most."""
    owners = (whose for whose in map(owner, _callers()) if whose != "library")
    return next(owners, None) == "user"


def _asked_by_user_directly() -> bool:
    """Whether only Python's own `os` or `importlib` stands between the user's code and this call."""
    outside = (file for file in _callers() if not file.startswith("<frozen") and file != importlib.__file__)
    return owner(next(outside, "<nobody>")) == "user"


def _searched(name: str, package_folders: Sequence[str] | None) -> list[str]:
    if package_folders is None:
        return [f"module:{name}"]
    folders = [folder for folder in package_folders if owner(folder) == "user"]
    stem = name.rpartition(".")[2]
    return [f"exists:{os.path.join(folder, entry)}" for folder in folders for entry in (stem, f"{stem}.py")]


def _opened(path: str) -> list[str]:
    importing = any(file.startswith("<frozen importlib") for file in _callers())
    if importing:
        with suppress(ValueError):
            path = source_from_cache(path)
    real = os.path.realpath(path)
    if owner(real) == "ours" or real == os.devnull:
        return []
    if real.startswith(_EVER_CHANGING) or (os.path.exists(real) and not os.path.isfile(real)):
        by_library_as_it_loads = importing and not _asked_by_user_directly()
        return [UNKNOWN_INPUT] if _asked_by_user() and not by_library_as_it_loads else []
    read_for_user = owner(real) == "user" and any(owner(file) == "user" for file in _callers())
    return [f"file:{path}"] if read_for_user or _asked_by_user() else []


class _WatchedEnvironment(MutableMapping[str, str]):
    """Stands in for `os.environ` or `os.environb`, and tells `hear` what is read."""

    def __init__(self, real: MutableMapping[str, str], hear: Callable[[str, tuple[Any, ...]], None]) -> None:
        self._real, self._hear = real, hear

    def __getitem__(self, name: str) -> str:
        self._hear("variable", (os.fsdecode(name),))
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
        self._working_folder = os.getcwd()
        sys.addaudithook(self._hear)
        # Python has no audit event for the rest.
        sys.meta_path.insert(0, self)
        for name in {"environ", "environb"} & vars(os).keys():
            setattr(os, name, _WatchedEnvironment(getattr(os, name), self._hear))
        for name in "stat", "lstat", "access", "readlink":
            setattr(os, name, self._watched(getattr(os, name)))

    def _watched(self, look: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(look)
        def look_and_tell(path: Any, *more: Any, **options: Any) -> Any:
            self._hear("exists", (path,))
            return look(path, *more, **options)

        return look_and_tell

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> None:
        """Hears of each search for a module, and leaves it to the other finders."""
        if name.startswith("multiprocessing.popen_"):  # not all its ways to start a process have an event
            self._hear("os.fork", ())
        self._hear("module", (name, path))

    def _hear(self, event: str, arguments: tuple[Any, ...]) -> None:
        if self._busy or event not in _HEARD:
            return
        self._busy = True
        try:
            for name in self._inputs(event, arguments):
                if name not in self.inputs:
                    self.inputs[name] = fingerprint(name)
        finally:
            self._busy = False

    def _inputs(self, event: str, arguments: tuple[Any, ...]) -> list[str]:
        if event in _UNWATCHABLE:
            return [UNKNOWN_INPUT] if _asked_by_user() else []
        if event == "variable":
            read = UNKNOWN_INPUT if arguments[0] is None else f"variable:{arguments[0]}"  # None is all of them
            return [read] if _asked_by_user_directly() else []
        if event == "module":
            return _searched(*arguments) if _asked_by_user_directly() else []
        if isinstance(arguments[0], int):  # a descriptor, whose opening was heard
            return []
        path = os.fsdecode(arguments[0] or ".")
        if os.getcwd() != self._working_folder:  # else a relative path stays so, to be read from the next run's folder
            path = os.path.abspath(path)
        if event == "exists":
            return [f"exists:{path}"] if owner(os.path.abspath(path)) == "user" and _asked_by_user() else []
        if event != "open":
            by_importer = next(iter(_callers())).startswith("<frozen importlib")
            return [f"folder:{path}"] if _asked_by_user() and not by_importer else []
        return [] if arguments[2] & os.O_WRONLY else _opened(path)
