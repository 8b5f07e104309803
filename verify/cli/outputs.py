"""One guard for the files of every command, applied before the command starts."""

import os
import sys
from collections import defaultdict
from collections.abc import Callable, Mapping
from contextlib import nullcontext, suppress
from enum import Enum, auto
from functools import wraps
from pathlib import Path
from typing import Any, get_type_hints

from codes.errors import InputError
from codes.files.atomic import STANDARD_OUTPUT, check_writable, file_path, reserving_standard_output


class Role(Enum):
    """What a parameter means to the guard. It stands in the parameter's annotation."""

    INPUT = auto()
    RESUMED_INPUT = auto()
    """The command may replace it, since it goes on from it."""
    CODEC = auto()
    """A name, which may begin with an input file and a colon."""
    OUTPUT = auto()
    NEW_OUTPUT = auto()
    """The command itself refuses to replace any file."""
    STREAMED_OUTPUT = auto()
    """As ``-``, the command prints it piece by piece."""
    OUTPUT_FOLDER = auto()
    JSON = auto()


def parameter_roles(command: Callable[..., object]) -> dict[str, Role]:
    hints = get_type_hints(command, include_extras=True)
    marks = ((name, mark) for name, hint in hints.items() for mark in getattr(hint, "__metadata__", ()))
    return {name: mark for name, mark in marks if isinstance(mark, Role)}


def _is_same(target: Path, source: str) -> bool:
    """Links count, and so does a file that is piped in."""
    with suppress(OSError, ValueError):
        return os.path.samestat(target.stat(), os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source))
    return False


def _check_file(target: Path, inputs: list[str], *, is_new: bool) -> None:
    from verify.evidence.protection import refuse_evidence

    check_writable(target)
    if any(_is_same(target, source) for source in inputs):
        raise InputError(f"cannot write {target}: it is the input itself; name another file")
    if not is_new:
        refuse_evidence(target)


def _check(given: Mapping[Role, list[Any]]) -> None:
    """Raise `InputError` if an output could not be written, or would destroy something."""
    inputs = [*map(str, given[Role.INPUT]), *(name.rpartition(":")[0] for name in given[Role.CODEC])]
    if sys.stdin is None and "-" in inputs:
        raise InputError("cannot read -: standard input is closed")
    printed = ["--json"] if True in given[Role.JSON] else []
    for role in Role.OUTPUT, Role.NEW_OUTPUT, Role.STREAMED_OUTPUT:
        for target in map(file_path, given[role]):
            if target != STANDARD_OUTPUT:
                _check_file(target, inputs, is_new=role is Role.NEW_OUTPUT)
            elif printed:
                raise InputError(f"the output - and {printed[0]} would both write to standard output; name a file")
            else:
                printed.append("another -")
    for folder in given[Role.OUTPUT_FOLDER]:
        if folder == STANDARD_OUTPUT:
            raise InputError("--out names a folder, which cannot be standard output; --json prints the results there")
        check_writable(folder, folder=True)


def guarded(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """The command, with its outputs checked first. If one is ``-``, its messages go to standard error."""

    @wraps(command)
    def run(**arguments: Any) -> int | None:
        given: dict[Role, list[Any]] = defaultdict(list)
        for name, role in parameter_roles(command).items():
            if arguments[name] is not None:
                given[role].append(arguments[name])
        _check(given)
        is_printed = STANDARD_OUTPUT in map(Path, (*given[Role.OUTPUT], *given[Role.NEW_OUTPUT]))
        with reserving_standard_output() if is_printed else nullcontext():
            return command(**arguments)

    return run
