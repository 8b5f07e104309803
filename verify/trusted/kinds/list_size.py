"""A code leaves a short list of candidates for each received word."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.families import CheckedFamily, Family, checked_code
from verify.trusted.kinds.base import Property
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import ListOf, OneOf, Shapes, Word, demand


@dataclass(frozen=True, init=False)
class CodeProperty(Property):
    """A channel, and a function from n to the code that something is claimed of."""

    channel: Channel
    build_code: Callable[[int], Family]

    def __init__(self, channel: Channel | str, code: Callable[[int], Family]) -> None:
        channel = as_channel(channel)
        if not callable(code):
            raise InputError(f"code must be a function from n to a Code, got {type(code).__name__}")
        object.__setattr__(self, "channel", channel)
        object.__setattr__(self, "build_code", code)

    @property
    def least_n(self) -> int:
        return self.channel.least_n

    def code(self, n: int) -> CheckedFamily:
        return checked_code(self.build_code, n, self.channel.alphabet)


@dataclass(frozen=True, init=False)
class ListSizeAtMost(CodeProperty):
    """No received word lies in the balls of more than `most` words of one code."""

    most: int

    def __init__(self, channel: Channel | str, code: Callable[[int], Family], most: int) -> None:
        super().__init__(channel, code)
        if type(most) is not int or most < 1:
            raise InputError(f"a list size must be a whole number from 1 up, got {most!r}")
        object.__setattr__(self, "most", most)

    def witness(self, words: Sequence[str], received: str) -> Json:
        return {"words": list(words), "received": received, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"{len(witness['words'])} codewords reach the same word, against a list size of {self.most}"

    def shape(self, n: int) -> Shapes:
        return {
            "words": ListOf(Word(n, self.code(n).alphabet), least=self.most + 1),
            "received": Word(None, self.channel.alphabet),
            "channel": OneOf(channel_json(self.channel)),
        }

    def check_premises(self, witness: Json, n: int) -> None:
        first, *others = words = witness["words"]
        code = self.code(n)
        demand(len(set(words)) == len(words), "the words must differ")
        demand(all(code.together(first, other) for other in others), "the words must lie in one code")

    def refutes(self, witness: Json, n: int) -> bool:
        return all(witness["received"] in plain_ball(word, self.channel) for word in witness["words"])
