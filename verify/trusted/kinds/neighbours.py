"""A bound on the words that one word is confusable with."""

from __future__ import annotations

from collections.abc import Callable

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, net_loss
from codes.channels.neighbours import neighbours
from codes.errors import InputError
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Measured, show
from verify.trusted.replay import afford, plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import (
    Figure,
    Number,
    OneOf,
    Shapes,
    Word,
)


class NeighboursAtMost(Measured):
    """No word is confusable with more than `formula` others."""

    def witness(self, x: str, count: int) -> Json:
        bound = show(self.value(x))
        return {"x": x, "neighbours": count, "bound": bound, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a word has {witness['neighbours']} neighbours against a bound of {witness['bound']}"

    def shape(self, n: int) -> Shapes:
        channel = OneOf(channel_json(self.channel))
        return {"x": Word(n, self.channel.alphabet), "neighbours": Number(), "bound": Figure(), "channel": channel}

    def refutes(self, witness: Json, n: int) -> bool:
        x = witness["x"]
        received = plain_ball(x, self.channel)
        afford(sum(pattern_count(len(z), self.channel.inverse()) for z in received))
        count = len(neighbours(x, self.channel))
        return count > self.value(x) and witness == self.witness(x, count)


class TwoStepBound(NeighboursAtMost):
    """Neighbours are at most the free ball size, times the free reverse ball size less the word itself.

    Every model's balls lie inside the free ones, so this follows in each from the two sizes.
    """

    def __init__(self, channel: Channel, size: Callable[[Channel, str], str]) -> None:
        """`size` gives the ball size of a channel, at a length written as a formula."""
        if channel.up_to:
            raise InputError(f"the two-step bound is for an exact list of bursts, got {channel}")
        free, net = channel.replace(model="free"), net_loss(channel.bursts)
        super().__init__(channel, f"({size(free, 'n')}) * ({size(free.inverse(), f'(n - {net})')} - 1)")
        sizes = tuple(BallSize(step, size(step, "n")) for step in dict.fromkeys((free, free.inverse())))
        object.__setattr__(self, "premises", sizes)
