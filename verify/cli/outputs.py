"""One guard for the outputs of every command, applied before the command starts."""

import os
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import nullcontext, suppress
from functools import wraps
from pathlib import Path
from typing import Any

from codes.errors import InputError
from codes.files.atomic import STANDARD_OUTPUT, check_writable, reserving_standard_output

INPUTS = ("source", "file", "folder", "claims_file", "vectors")
FILES = ("target", "save", "markdown", "freeze", "pairs")
"""Parameters by name. ``out`` is a folder of evidence, except that for `report` it is a file."""
RESUMED = ("start",)
"""Inputs that the command may replace, since it goes on from them."""


def _inputs(arguments: Mapping[str, Any]) -> Iterator[str]:
    yield from (str(arguments[name]) for name in INPUTS if arguments.get(name))
    codec_file, _, _ = arguments.get("name", "").rpartition(":")
    if codec_file:
        yield codec_file


def _is_same(target: Path, source: str) -> bool:
    """Links count, and so does a file that is piped in."""
    with suppress(OSError, ValueError):
        return os.path.samestat(target.stat(), os.fstat(sys.stdin.fileno()) if source == "-" else os.stat(source))
    return False


def _check_file(target: Path, arguments: Mapping[str, Any]) -> None:
    from verify.evidence.protection import refuse_evidence

    check_writable(target)
    if any(_is_same(target, source) for source in _inputs(arguments)):
        what = "codebook" if "pairs" in arguments else "input"
        raise InputError(f"cannot write {target}: it is the {what} itself; name another file")
    if not arguments.get("freeze"):  # which replaces no file at all, and says so
        refuse_evidence(target)


def _check_folder(command: str, folder: Path) -> None:
    if folder == STANDARD_OUTPUT:
        raise InputError("--out names a folder, which cannot be standard output; --json prints the results there")
    check_writable(folder, folder=True)
    if command == "audit":
        from verify.report.targets import check_targets

        check_targets(folder)


def _check(command: str, arguments: Mapping[str, Any]) -> bool:
    """Raise `InputError` if an output could not be written, or would destroy something. True if one is ``-``."""
    if sys.stdin is None and "-" in _inputs(arguments):
        raise InputError("cannot read -: standard input is closed")
    names = (*FILES, "out") if command == "report" else FILES
    targets = [Path(arguments[name]) for name in names if arguments.get(name) is not None]
    for target in targets:
        if target != STANDARD_OUTPUT:
            _check_file(target, arguments)
    if "out" not in names and arguments.get("out"):
        _check_folder(command, arguments["out"])
    streamed = targets.count(STANDARD_OUTPUT)
    if streamed > 1 or (streamed and arguments.get("as_json")):
        other = "another -" if streamed > 1 else "--json"
        raise InputError(f"the output - and {other} would both write to standard output; name a file")
    return bool(streamed)


def guarded(command: Callable[..., int | None]) -> Callable[..., int | None]:
    """The command, with its outputs checked first. If one is ``-``, its messages go to standard error."""

    @wraps(command)
    def run(**arguments: Any) -> int | None:
        streamed = _check(command.__name__, arguments)
        self_served = "pairs" in arguments  # `code` prints each pair as it is found
        with reserving_standard_output() if streamed and not self_served else nullcontext():
            return command(**arguments)

    return run
