"""A code corrects a channel."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from codes.channels.alignment import confusion
from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.trusted.families import CheckedFamily, Family, checked_code
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json, pair_witness
from verify.trusted.shapes import Shapes, demand, pair_shape


@dataclass(frozen=True, init=False)
class Corrects(Property):
    """The balls of a code's words are disjoint. `code` builds the code of each length, up to `longest`."""

    channel: Channel
    build_code: Callable[[int], Family]
    longest: int | None

    def __init__(self, channel: Channel | str, code: Callable[[int], Family], longest: int | None = None) -> None:
        channel = as_channel(channel)
        if not callable(code):
            raise InputError(
                f"Corrects needs a function from n to a code, such as lambda n: ListedCode(...); "
                f"got {type(code).__name__}"
            )
        object.__setattr__(self, "channel", channel)
        object.__setattr__(self, "build_code", code)
        object.__setattr__(self, "longest", longest)

    @property
    def least_n(self) -> int:
        return self.channel.least_n

    def check_length(self, n: int) -> None:
        if self.longest and n > self.longest:
            raise LimitError(f"the claim's codes are listed up to n={self.longest}, got {n}; use a smaller n")

    def code(self, n: int) -> CheckedFamily:
        """The code of length `n`. Raises `InputError` if the claim gives anything else."""
        return checked_code(self.build_code, n, self.channel.alphabet)

    def witness(self, x: str, y: str) -> Json | None:
        meeting = confusion(x, y, self.channel)
        return pair_witness(x, y, meeting, self.channel) if meeting else None

    def describe(self, witness: Json) -> str:
        return f"two codewords reach the same word under {self.channel}"

    def shape(self, n: int) -> Shapes:
        return pair_shape(n, self.channel)

    def check_premises(self, witness: Json, n: int) -> None:
        demand(witness["x"] != witness["y"], "the two words must differ")

    def refutes(self, witness: Json, n: int) -> bool:
        """The shape has shown that the balls meet."""
        code = self.code(n)
        in_alphabet = set(witness["x"] + witness["y"]) <= set(code.alphabet)
        return in_alphabet and code.together(witness["x"], witness["y"])
