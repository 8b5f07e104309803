"""Bounds on the size of the largest code."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil, floor

from codes.channels.definition import Channel, net_loss
from verify.trusted.covering import covering_bound, covering_shape
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Measured, show
from verify.trusted.replay import is_code
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import (
    Either,
    Figure,
    ListOf,
    Number,
    OneOf,
    Record,
    Shapes,
    Word,
)

CLOSED_FORM, CONSTRUCTION = "closed form", "construction"
"""A witness that rests ``by`` one of these holds only a figure. As for a search, the engine derives it again."""


class CodeSizeAtMost(Measured):
    """No code for the channel has more than `formula` words."""

    def witness(self, code: Sequence[str]) -> Json:
        bound = show(self.formula(len(code[0])))
        return {"code": list(code), "size": len(code), "bound": bound, "channel": channel_json(self.channel)}

    def constructed_witness(self, n: int, size: int) -> Json:
        """For a code that is too large to list."""
        return {"by": CONSTRUCTION, "size": size, "bound": show(self.formula(n)), "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a code has {witness['size']} words against a bound of {witness['bound']}"

    def shape(self, n: int) -> Shapes:
        code = ListOf(Word(n, self.channel.alphabet), least=1)
        figures = {"size": Number(), "bound": Figure(), "channel": OneOf(channel_json(self.channel))}
        return [{"code": code, **figures}, {"by": OneOf(CONSTRUCTION), **figures}]

    def rests_on_search(self, witness: Json) -> bool:
        return "code" not in witness

    def refutes(self, witness: Json, n: int) -> bool:
        if "code" not in witness:
            return witness["size"] > self.formula(n) and witness == self.constructed_witness(n, witness["size"])
        code = witness["code"]
        return len(code) > self.formula(n) and witness == self.witness(code) and is_code(code, n, self.channel)


class SpherePacking(CodeSizeAtMost):
    """No code has more words than there are received words per ball, each ball having `size` words."""

    def __init__(self, channel: Channel, size: str) -> None:
        super().__init__(channel, f"{channel.q}**(n - {net_loss(channel.bursts)}) / ({size})")
        object.__setattr__(self, "premises", (BallSize(channel, size),))


class CodeSizeAtLeast(Measured):
    """Some code for the channel has at least `formula` words."""

    def needed(self, n: int) -> int:
        return ceil(self.formula(n))

    def witness(self, n: int, cover: Json) -> Json:
        """`cover` says why no code is that large: its ``upper`` bound, and what that rests ``by``."""
        return {"bound": show(self.formula(n)), **cover, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"no code has more than {witness['upper']} words, against a promised {witness['bound']}"

    def shape(self, n: int) -> Shapes:
        return {
            "bound": OneOf(show(self.formula(n))),
            "upper": Number(),
            "by": OneOf("counting", "lp", "search", CLOSED_FORM),
            "certificate": Either(OneOf(None), Record(covering_shape(self.channel))),
            "channel": OneOf(channel_json(self.channel)),
        }

    def rests_on_search(self, witness: Json) -> bool:
        return witness["by"] in ("search", CLOSED_FORM)

    def refutes(self, witness: Json, n: int) -> bool:
        upper = witness["upper"]
        if upper >= self.formula(n):
            return False
        if witness["by"] == "counting":
            return upper >= self.channel.q**n
        if witness["by"] == "lp":
            bound = covering_bound(witness["certificate"], n, self.channel)
            return bound is not None and floor(bound) <= upper
        return witness["by"] == "search" or witness["certificate"] is None  # the engine has derived it again
