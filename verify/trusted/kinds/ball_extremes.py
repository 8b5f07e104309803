"""Inequalities on the size of each ball, and the size of the largest."""

from __future__ import annotations

from dataclasses import dataclass

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.formula import Formula
from verify.trusted.kinds.ball_size import AboutBalls, MeasuredBalls
from verify.trusted.kinds.base import show
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import Field, Figure, Number, OneOf, Shapes, Word


def _ball_shape(n: int, channel: Channel, fixed_window: bool) -> dict[str, Field]:
    return {"x": Word(n, channel.alphabet), "size": Number(), "channel": OneOf(channel_json(channel, fixed_window))}


@dataclass(frozen=True, init=False)
class BallSizeBetween(AboutBalls):
    """Every ball has from `at_least` to `at_most` words. Either may be left out, and each may read the word."""

    channel: Channel
    at_least: Formula | None
    at_most: Formula | None

    def __init__(
        self,
        channel: Channel | str,
        *,
        at_least: str | None = None,
        at_most: str | None = None,
        fixed_window: bool = False,
    ) -> None:
        super().__init__(fixed_window)
        channel = as_channel(channel)
        if at_least is None and at_most is None:
            raise InputError("BallSizeBetween needs a formula as at_least, at_most or both")
        object.__setattr__(self, "channel", channel)
        object.__setattr__(self, "at_least", None if at_least is None else Formula.under(channel, at_least))
        object.__setattr__(self, "at_most", None if at_most is None else Formula.under(channel, at_most))

    @property
    def least_n(self) -> int:
        return self.channel.least_n

    @property
    def formulas(self) -> list[Formula]:
        return [formula for formula in (self.at_least, self.at_most) if formula is not None]

    def could_not_fail(self, n: int) -> bool:
        """Whether it is plain that the bounds allow everything from no received word to all of them."""
        if any(formula.uses_word for formula in self.formulas):
            return False
        lengths = [n] if self.fixed_window else self.channel.received_lengths(n)
        received = sum(self.channel.q**length for length in lengths)
        any_word = self.channel.alphabet[0] * n
        return not self.fails(any_word, 0) and not self.fails(any_word, received)

    def _broken_bound(self, x: str, size: int) -> Json:
        if self.at_least is not None and size < (least := self.at_least(len(x), x)):
            return {"at_least": show(least)}
        if self.at_most is not None and size > (most := self.at_most(len(x), x)):
            return {"at_most": show(most)}
        return {}

    def fails(self, x: str, size: int) -> bool:
        return bool(self._broken_bound(x, size))

    def witness(self, x: str, size: int) -> Json:
        return {
            "x": x,
            "size": size,
            **self._broken_bound(x, size),
            "channel": channel_json(self.channel, self.fixed_window),
        }

    def describe(self, witness: Json) -> str:
        if "at_least" in witness:
            return f"a ball has size {witness['size']}, below the bound of {witness['at_least']}"
        return f"a ball has size {witness['size']}, above the bound of {witness['at_most']}"

    def shape(self, n: int) -> Shapes:
        return [{**_ball_shape(n, self.channel, self.fixed_window), side: Figure()} for side in ("at_least", "at_most")]

    def refutes(self, witness: Json, n: int) -> bool:
        x = witness["x"]
        size = len(plain_ball(x, self.channel, fixed_window=self.fixed_window))
        return self.fails(x, size) and witness == self.witness(x, size)


class LargestBall(MeasuredBalls):
    """The largest ball has exactly `formula` words.

    One larger ball refutes that. No single word shows that all balls are smaller: such a witness is a word with
    the largest ball, marked ``"by": "search"``, and stands only if a rerun of the search finds none larger.
    """

    def witness(self, x: str, size: int) -> Json:
        claimed = self.value(x)
        support = {"by": "search"} if size < claimed else {}
        return {
            "x": x,
            "size": size,
            "claimed": show(claimed),
            **support,
            "channel": channel_json(self.channel, self.fixed_window),
        }

    def describe(self, witness: Json) -> str:
        if self.rests_on_search(witness):
            return (
                f"the search finds no ball above size {witness['size']}, where the formula gives {witness['claimed']}"
            )
        return f"a ball has size {witness['size']}, above the claimed maximum of {witness['claimed']}"

    def shape(self, n: int) -> Shapes:
        too_large = {**_ball_shape(n, self.channel, self.fixed_window), "claimed": Figure()}
        return [too_large, {**too_large, "by": OneOf("search")}]

    def rests_on_search(self, witness: Json) -> bool:
        return "by" in witness

    def refutes(self, witness: Json, n: int) -> bool:
        x = witness["x"]
        size = len(plain_ball(x, self.channel, fixed_window=self.fixed_window))
        return size != self.formula(n) and witness == self.witness(x, size)
