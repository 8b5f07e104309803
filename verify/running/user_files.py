"""Run a user's Python file, the same way from a command, a script and a worker."""

import pkgutil
import sys
from importlib.machinery import PathFinder
from importlib.util import decode_source
from os import PathLike
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple

_MODULE_NAME = "<run_path>"
_added_folders: list[str] = []


class UserFile(NamedTuple):
    """A file as it was when it was read. A worker runs this text, whatever the file holds by then."""

    path: str
    source: str

    @classmethod
    def read(cls, file: str | PathLike[str]) -> "UserFile":
        return cls(str(Path(file).absolute()), decode_source(Path(file).read_bytes()))

    def run(self) -> dict[str, Any]:
        """The names that the file defines. It may import modules beside it, or in the working folder."""
        make_importable(Path(self.path).resolve().parent)
        module = ModuleType(_MODULE_NAME)
        module.__file__ = self.path
        sys.modules[_MODULE_NAME] = module  # dataclasses look their module up
        exec(compile(self.source, self.path, "exec"), vars(module))
        return vars(module)


def _forget_namesakes(folder: str) -> None:
    """Two users' folders may each have a `helper.py`. The one that was imported first must not pass for the other."""
    earlier = [entry for entry in _added_folders if entry != folder]
    for beside in pkgutil.iter_modules([folder]):
        imported_from = getattr(sys.modules.get(beside.name), "__file__", None)
        namesake = imported_from and PathFinder.find_spec(beside.name, earlier)
        if namesake and namesake.origin == imported_from and beside.name not in ("codes", "verify"):
            for name in [name for name in sys.modules if name.partition(".")[0] == beside.name]:
                del sys.modules[name]


def make_importable(folder: Path) -> None:
    """Put `folder` and then the working folder on the path. They come after the libraries, and so hide none."""
    _forget_namesakes(str(folder))
    earlier = [entry for entry in _added_folders if entry in sys.path]
    sys.path[:] = [entry for entry in sys.path if entry not in earlier]
    wanted = dict.fromkeys([str(folder), str(Path.cwd()), *earlier])
    _added_folders[:] = [entry for entry in wanted if entry not in sys.path]
    sys.path += _added_folders
