"""Two channels confuse the same pairs."""

from __future__ import annotations

from dataclasses import dataclass, field

from codes.channels.alignment import confusion
from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.automata.statements import Count, Inclusion
from verify.trusted.kinds.base import Property
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json, pair_witness
from verify.trusted.shapes import (
    OneOf,
    Shapes,
    demand,
    pair_shape,
)


@dataclass(frozen=True, init=False)
class SameConfusion(Property):
    """Two channels confuse the same pairs of distinct words, so a code corrects one iff it corrects the other.

    With `one_way`, only: every pair that `first` confuses, `second` confuses.
    A code for `second` then corrects `first`.
    """

    first: Channel
    second: Channel
    one_way: bool = field(default=False, kw_only=True)

    def __init__(self, first: Channel | str, second: Channel | str, *, one_way: bool = False) -> None:
        object.__setattr__(self, "first", as_channel(first))
        object.__setattr__(self, "second", as_channel(second))
        object.__setattr__(self, "one_way", one_way)
        if self.first.alphabet != self.second.alphabet:
            alphabets = f"{self.first.alphabet} and {self.second.alphabet}"
            raise InputError(f"the two channels must have one alphabet, got {alphabets}")

    @property
    def least_n(self) -> int:
        return max(self.first.least_n, self.second.least_n)

    @property
    def vacuous_because(self) -> str | None:
        return "both sides are the same channel, so nothing could fail" if self.first == self.second else None

    @property
    def directions(self) -> list[tuple[Channel, Channel]]:
        """Each (a, b) such that b is said to confuse every pair that a does."""
        if self.one_way:
            return [(self.first, self.second)]
        return [(self.first, self.second), (self.second, self.first)]

    def statements(self, least: int) -> list[Inclusion | Count]:
        return [Inclusion(first, second, least) for first, second in self.directions]

    def witness(self, x: str, y: str) -> Json | None:
        """The witness that this pair gives, if it breaks a direction."""
        if x == y:
            return None
        meetings = {channel: confusion(x, y, channel) for channel in (self.first, self.second)}
        for confusing, separating in self.directions:
            meeting = meetings[confusing]
            if meeting and not meetings[separating]:
                return {**pair_witness(x, y, meeting, confusing), "disjoint_under": channel_json(separating)}
        return None

    def _direction(self, witness: Json) -> tuple[Channel, Channel]:
        if witness["channel"] == channel_json(self.first):
            return self.first, self.second
        return self.second, self.first

    def describe(self, witness: Json) -> str:
        confusing, separating = self._direction(witness)
        return f"a code that corrects {separating} need not correct {confusing}"

    def shape(self, n: int) -> Shapes:
        return [
            {**pair_shape(n, confusing), "disjoint_under": OneOf(channel_json(separating))}
            for confusing, separating in self.directions
        ]

    def check_premises(self, witness: Json, n: int) -> None:
        demand(witness["x"] != witness["y"], "the two words must differ")

    def refutes(self, witness: Json, n: int) -> bool:
        _, separating = self._direction(witness)
        return plain_ball(witness["x"], separating).isdisjoint(plain_ball(witness["y"], separating))
