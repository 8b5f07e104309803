"""What went wrong in one call of a codec, and where in its source."""

import os
import traceback
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from verify.evidence.inputs import owner

ENCODE, DECODE = "encode", "decode"
WRONG, DECLARED, CRASH, HANG, UNMET = "wrong", "declared", "crash", "hang", "require"
UNREADABLE = "unreadable"
"""The decoder's answer is not a message, nor any way that we know to say that there is none."""
UNTOUCHED = "untouched"
"""The channel cannot act on the codeword, so nothing was decoded."""
UNDECIDED = "undecided"
"""The cause may be a limit or a choice of ours, so it is no witness."""


class Place(NamedTuple):
    file: str
    line: int

    def __str__(self) -> str:
        return f"{Path(self.file).name}, line {self.line}"


@dataclass(slots=True)
class Finding:
    """`number` is that of the message or trial in its run. Words are None where the call did not get so far."""

    failure: str
    problem: str
    message: bytes = b""
    x: bytes | None = None
    received: bytes | None = None
    decoded: Sequence[bytes] = ()
    place: Place | None = None
    signal: int | None = None
    number: int = 0
    hint: str = ""
    """What to do if the failure was not meant as one."""


class EncodeFailed(Exception):
    def __init__(self, finding: Finding) -> None:
        self.finding = finding


def blamed_place(stack: Sequence[Place]) -> Place | None:
    """The innermost line of the user's own, or else the innermost of the codec. `stack` runs from the inside out."""
    harness = f"{Path(__file__).parents[1]}{os.sep}"
    inside = []
    for place in stack:
        if place.file.startswith(harness):
            break
        inside.append(place)
    own = [place for place in inside if owner(place.file) == "user"]
    return next(iter(own or inside), None)


def place_of(error: BaseException) -> Place | None:
    frames = traceback.walk_tb(error.__traceback__)
    return blamed_place([Place(frame.f_code.co_filename, line) for frame, line in frames][::-1])
