"""Every ball has the size that a formula gives."""

from __future__ import annotations

from dataclasses import dataclass

from codes.channels.definition import Channel
from verify.trusted.automata.statements import Count, Inclusion
from verify.trusted.kinds.base import Measured, Property, show
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import (
    Figure,
    Number,
    OneOf,
    Shapes,
    Word,
)


@dataclass(frozen=True, init=False)
class AboutBalls(Property):
    """`window` is True for the balls of a fixed window, and else None, which a fingerprint leaves out."""

    window: bool | None

    def __init__(self, fixed_window: bool) -> None:
        object.__setattr__(self, "window", True if fixed_window else None)

    @property
    def fixed_window(self) -> bool:
        return self.window is not None


@dataclass(frozen=True, init=False)
class MeasuredBalls(Measured, AboutBalls):
    def __init__(self, channel: Channel | str, formula: str, *, fixed_window: bool = False) -> None:
        Measured.__init__(self, channel, formula)
        AboutBalls.__init__(self, fixed_window)


class BallSize(MeasuredBalls):
    """Every ball has exactly `formula` words. The formula may read the word."""

    takes_word = True

    @property
    def takes_basis(self) -> bool:
        """Whether a proof is by a basis of words. A plain polynomial in n has a table of counts instead."""
        return not self.fixed_window and self.formula.degree() is None

    def statements(self, least: int) -> list[Inclusion | Count]:
        if self.formula.uses_word or self.fixed_window:
            return []
        return [Count(self.channel, self.formula)]

    def witness(self, x: str, size: int) -> Json:
        return {
            "x": x,
            "size": size,
            "claimed": show(self.value(x)),
            "channel": channel_json(self.channel, self.fixed_window),
        }

    def describe(self, witness: Json) -> str:
        return f"a ball has size {witness['size']} where the formula gives {witness['claimed']}"

    def shape(self, n: int) -> Shapes:
        channel = OneOf(channel_json(self.channel, self.fixed_window))
        return {"x": Word(n, self.channel.alphabet), "size": Number(), "claimed": Figure(), "channel": channel}

    def refutes(self, witness: Json, n: int) -> bool:
        x = witness["x"]
        size = len(plain_ball(x, self.channel, fixed_window=self.fixed_window))
        return size != self.value(x) and witness == self.witness(x, size)
