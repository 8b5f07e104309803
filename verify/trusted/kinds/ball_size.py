"""Every ball has the size that a formula gives."""

from __future__ import annotations

from verify.trusted.automata.statements import Count, Inclusion
from verify.trusted.kinds.base import Measured, show
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import (
    Figure,
    Number,
    OneOf,
    Shapes,
    Word,
)


class BallSize(Measured):
    """Every ball has exactly `formula` words. The formula may use the runs of the word."""

    takes_word = True

    def statements(self, least: int) -> list[Inclusion | Count]:
        if self.formula.uses_word:
            return []
        return [Count(self.channel, self.formula)]

    def witness(self, x: str, size: int) -> Json:
        return {"x": x, "size": size, "claimed": show(self.value(x)), "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a ball has size {witness['size']} where the formula gives {witness['claimed']}"

    def shape(self, n: int) -> Shapes:
        channel = OneOf(channel_json(self.channel))
        return {"x": Word(n, self.channel.alphabet), "size": Number(), "claimed": Figure(), "channel": channel}

    def refutes(self, witness: Json, n: int) -> bool:
        x = witness["x"]
        size = len(plain_ball(x, self.channel))
        return size != self.value(x) and witness == self.witness(x, size)
