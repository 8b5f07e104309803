"""How many words two balls can share. One more distinct read than that always singles out the sent word."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.families import CheckedFamily, Family, checked_code
from verify.trusted.kinds.base import Measured, show
from verify.trusted.replay import plain_ball
from verify.trusted.results import Json, channel_json
from verify.trusted.shapes import Field, Figure, Number, OneOf, Shapes, Word, demand


@dataclass(frozen=True)
class Pairs:
    """The pairs of distinct words that `among` does not confuse and that lie in one code, where those are given."""

    channel: Channel
    among: Channel | None = None
    build_code: Callable[[int], Family] | None = None

    def __post_init__(self) -> None:
        if self.among is not None and self.among.alphabet != self.channel.alphabet:
            symbols = f"the channel's symbols {self.channel.alphabet}"
            raise InputError(f"among must be over {symbols}, got {self.among.alphabet}")
        if self.build_code is not None and not callable(self.build_code):
            raise InputError(f"code must be a function from n to a Code, got {type(self.build_code).__name__}")

    @property
    def channels(self) -> list[Channel]:
        return [self.channel] if self.among is None else [self.channel, self.among]

    def code(self, n: int) -> CheckedFamily | None:
        return None if self.build_code is None else checked_code(self.build_code, n, self.channel.alphabet)

    def include(self, x: str, y: str) -> bool:
        if x == y:
            return False
        code = self.code(len(x))
        if code is not None and not (set(x + y) <= set(code.alphabet) and code.together(x, y)):
            return False
        return self.among is None or plain_ball(x, self.among).isdisjoint(plain_ball(y, self.among))

    def shared(self, x: str, y: str) -> set[str]:
        return plain_ball(x, self.channel) & plain_ball(y, self.channel)

    def channels_json(self) -> Json:
        separated = {} if self.among is None else {"disjoint_under": channel_json(self.among)}
        return {"channel": channel_json(self.channel), **separated}


@dataclass(frozen=True, init=False)
class OverlapAtMost(Measured):
    """The balls of two distinct words share at most `formula` words.

    With `among`, this is claimed only of pairs which that channel does not confuse.
    With `code`, a function from n to a `Code`, only of pairs within one of its codes.
    """

    pairs: Pairs
    exact: ClassVar[bool] = False

    def __init__(
        self,
        channel: Channel | str,
        formula: str,
        *,
        among: Channel | str | None = None,
        code: Callable[[int], Family] | None = None,
    ) -> None:
        super().__init__(channel, formula)
        object.__setattr__(self, "pairs", Pairs(self.channel, None if among is None else as_channel(among), code))

    @property
    def least_n(self) -> int:
        return max(channel.least_n for channel in self.pairs.channels)

    def fails(self, largest: int, n: int) -> bool:
        return largest != self.formula(n) if self.exact else largest > self.formula(n)

    def witness(self, x: str, y: str, shared: int) -> Json:
        claimed = self.formula(len(x))
        support = {"by": "search"} if shared < claimed else {}
        return {"x": x, "y": y, "shared": shared, "claimed": show(claimed), **support, **self.pairs.channels_json()}

    def describe(self, witness: Json) -> str:
        if self.rests_on_search(witness):
            return (
                f"the search finds no overlap above {witness['shared']}, where the formula gives {witness['claimed']}"
            )
        return f"two balls share {witness['shared']} words, where the formula allows {witness['claimed']}"

    def shape(self, n: int) -> Shapes:
        word = Word(n, self.channel.alphabet)
        too_large: dict[str, Field] = {"x": word, "y": word, "shared": Number(), "claimed": Figure()}
        too_large |= {key: OneOf(value) for key, value in self.pairs.channels_json().items()}
        if not self.exact:
            return too_large
        return [too_large, {**too_large, "by": OneOf("search")}]

    def check_premises(self, witness: Json, n: int) -> None:
        demand(self.pairs.include(witness["x"], witness["y"]), "the statement does not speak of this pair")

    def rests_on_search(self, witness: Json) -> bool:
        return "by" in witness

    def refutes(self, witness: Json, n: int) -> bool:
        x, y = witness["x"], witness["y"]
        shared = len(self.pairs.shared(x, y))
        return self.fails(shared, n) and witness == self.witness(x, y, shared)


class LargestOverlap(OverlapAtMost):
    """As `OverlapAtMost`, and some pair shares exactly `formula` words.

    No single pair shows that all share fewer: such a witness is a pair with the largest overlap, marked
    ``"by": "search"``, and stands only if a rerun of the search finds none larger.
    """

    exact = True
