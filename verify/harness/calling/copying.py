"""Whether a worker's copy of an object is the same codec.

A pickle names classes and functions, which the worker imports anew. So it misses a patch, a changed global, and a file
that was edited since the caller imported it. A verdict on such a copy would be about other code.
"""

import hashlib
import inspect
import pickle
import sys
from collections.abc import Iterator
from contextlib import suppress
from contextvars import ContextVar
from types import FunctionType, ModuleType
from typing import Any

from codes.channels.channel import Channel
from verify.evidence.inputs import owner

Marks = dict[str, str]
"""For each attribute of a module or of its classes, text that changes with its value."""
_PLAIN = bool, int, float, str, type(None)
_REWRITTEN = "rewritten by pytest"


def _attributes(module: ModuleType) -> Iterator[tuple[str, Any]]:
    for name, value in list(vars(module).items()):
        yield name, value
        if issubclass(type(value), type) and vars(value).get("__module__") == module.__name__:
            yield from ((f"{name}.{inner}", item) for inner, item in list(vars(value).items()))


def _function_in(value: Any) -> FunctionType | None:
    if type(value) is property:
        value = value.fget
    elif type(value) in (staticmethod, classmethod):
        value = value.__func__
    return value if type(value) is FunctionType else None


def _function_mark(function: FunctionType) -> str:
    code = function.__code__
    if "@pytest_ar" in code.co_names:
        return _REWRITTEN
    constants = [constant for constant in (*code.co_consts, *(function.__defaults__ or ())) if type(constant) in _PLAIN]
    with suppress(ValueError):  # a cell may be empty
        constants += [cell.cell_contents for cell in function.__closure__ or () if type(cell.cell_contents) in _PLAIN]
    return f"{code.co_qualname} {code.co_code.hex()} {code.co_names} {constants}"


def _data_mark(value: Any) -> str:
    if type(value) is Channel:  # its rules fill caches as they are used
        return value.stored_name
    if type(value) is ContextVar:
        return _data_mark(value.get(None))
    with suppress(Exception):
        return hashlib.sha256(pickle.dumps(value)).hexdigest()
    with suppress(Exception):
        if function := _function_in(inspect.unwrap(value)):
            return _function_mark(function)
    return type(value).__name__


def _marks(module: ModuleType, *, with_data: bool) -> Marks:
    marks = {}
    for name, value in _attributes(module):
        if function := _function_in(value):
            marks[name] = _function_mark(function)
        elif name.endswith("__") or type(value) is ModuleType:
            continue
        elif type(value) in _PLAIN:
            marks[name] = repr(value)
        elif with_data:
            marks[name] = _data_mark(value)
    return marks


def _is_users(module: ModuleType) -> bool:
    return owner(vars(module).get("__file__") or "<none>") == "user"


def loaded_marks(package: str) -> dict[str, Marks | None]:
    """On a worker: every loaded module, with marks if it is the user's or lies in the codec's `package`."""
    marks: dict[str, Marks | None] = {}
    for name, module in list(sys.modules.items()):
        if type(module) is ModuleType and name != "__main__":
            is_compared = _is_users(module) or name.partition(".")[0] == package
            marks[name] = _marks(module, with_data=_is_users(module)) if is_compared else None
    return marks


def _is_planted(value: Any) -> bool:
    if function := _function_in(value):
        return owner(function.__code__.co_filename) == "user"
    return any(kind.__name__ == "NonCallableMock" for kind in type(value).__mro__)


def _differs(module: ModuleType, there: Marks | None) -> bool:
    if not _is_users(module) and any(_is_planted(value) for _, value in _attributes(module)):
        return True
    if there is None:
        return False
    here = _marks(module, with_data=_is_users(module))
    names = here.keys() | there.keys() if _is_users(module) else there.keys()
    return any(here.get(name) not in (there.get(name), _REWRITTEN) for name in names)


def agrees_here(loaded: dict[str, Marks | None]) -> bool:
    """Whether this process has the modules of a worker as the worker has them."""
    for name, there in loaded.items():
        module = sys.modules.get(name)
        if type(module) is ModuleType and _differs(module, there):
            return False
    return True
