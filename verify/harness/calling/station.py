"""The inside of a worker that serves one codec."""

import os
import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TypeVar

from codes.errors import EncodeError, InputError
from codes.running.collecting import collect_seldom
from verify.evidence.inputs import Inputs, fingerprint, owner
from verify.evidence.watching import Watcher
from verify.harness.calling.conventions import Conventions
from verify.harness.calling.declarations import Declarations
from verify.harness.calling.program import Program
from verify.harness.calling.settling import probe_message
from verify.harness.calling.sources import Command, Source
from verify.harness.calling.subject import Subject
from verify.harness.calling.trail import joined_trail

Value = TypeVar("Value")
_LOADED_BY_US = ("numpy.", "psutil")


def _compiled_files(process: int) -> set[str]:
    """The programs and libraries that Linux has loaded into a process."""
    with suppress(OSError), open(f"/proc/{process}/maps") as maps:
        rows = [line.rstrip("\n").split(maxsplit=5) for line in maps]
        return {row[5] for row in rows if len(row) == 6 and "x" in row[1] and row[5].startswith("/")}
    return set()


def _loaded_files() -> set[str]:
    """Python's own modules are left out, and so are those that the harness goes on to load for itself."""
    files, left_out = _compiled_files(os.getpid()), set[str]()
    for name, module in list(sys.modules.items()):
        if file := getattr(module, "__dict__", {}).get("__file__"):
            is_given = name.partition(".")[0] in sys.stdlib_module_names or name.startswith(_LOADED_BY_US)
            (left_out if is_given else files).add(file)
    return files - left_out


@dataclass
class Station:
    """With `watches`, it records what the codec reads."""

    source: Source
    conventions: Conventions
    watches: bool = False

    def __post_init__(self) -> None:
        self._inputs: Inputs = {}
        self._loaded_before: set[str] | None = None

    @cached_property
    def subject(self) -> Subject:
        if self.watches and not self.source.is_built_in:
            self._loaded_before = _loaded_files()
            if not isinstance(self.source, Command):
                self._inputs = Watcher().inputs
        subject = Subject(self.source.build(), self.conventions, self.source.k)
        if isinstance(subject.code, Program):
            _greet(subject)
        return subject

    def inputs(self) -> Inputs:
        """All that the codec has read so far, its own code included."""
        if self._loaded_before is None:
            return {}
        if isinstance(self.subject.code, Program):
            files = _compiled_files(self.subject.code.process.pid)
        else:
            files = _loaded_files() - self._loaded_before
        names = [f"file:{file}" for file in files if owner(file) != "ours" and not self._is_its_text(file)]
        for name in {*names, *self.source.named_inputs()} - self._inputs.keys():
            self._inputs[name] = fingerprint(name)
        return dict(self._inputs)

    def _is_its_text(self, file: str) -> bool:
        """The user's file came with the source, and need not be on this machine."""
        sent = getattr(self.source, "file", None)
        return sent is not None and sent.path == file


def _greet(subject: Subject) -> None:
    """Wait for a program's first answer, so that its start counts towards no call."""
    message = subject.messages.shown(probe_message(subject.declared.k, subject.messages.q, 0))
    with suppress(EncodeError):
        answer = subject.code.encode(message)
        try:
            subject.words.read(answer or "an empty line")
        except InputError:
            raise InputError(
                f"the program's first answer is {answer!r:.60}, which is no word over {subject.words}; "
                "it must print nothing but its answers, and other symbols need --alphabet or --q"
            ) from None


_station: list[Station] = []
"""A worker has one, from its start."""


def occupy(station: Station) -> None:
    _station.append(station)
    collect_seldom()  # random errors are drawn as thousands of small lists


def build() -> Declarations:
    return _station[0].subject.declared


def perform(task: Callable[[Subject], Value], trail_path: str) -> tuple[Value, Inputs, bool]:
    """The task's value, what the codec has read, and whether this process should be replaced."""
    (station,) = _station
    with joined_trail(trail_path) as station.subject.trail:
        return task(station.subject), station.inputs(), station.subject.may_be_spoiled
