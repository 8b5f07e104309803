"""The kinds of property that engines decide. A claim is a function from parameters to one of these.

Each kind can `replay` a witness against itself, using the plain definition alone.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import ceil
from typing import TYPE_CHECKING, Any

from codes.channels.alignment import confusion
from codes.channels.channel import Channel, apply, ball, check_word, net_loss
from codes.channels.counting import pattern_count
from codes.constructions.brute_force import neighbours
from codes.errors import InputError, LimitError
from verify.trusted.formula import Formula
from verify.trusted.results import Json, channel_from, channel_json, events_from, pair_witness

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from verify.trusted.families import Code

MAX_REPLAY_PATTERNS = 2 * 10**7


def _afford(patterns: int) -> None:
    if patterns > MAX_REPLAY_PATTERNS:
        raise LimitError(f"replaying this takes {patterns} burst patterns, past the limit of {MAX_REPLAY_PATTERNS}")


def _ball(word: str, channel: Channel) -> set[str]:
    _afford(pattern_count(len(word), channel))
    return ball(word, channel)


def meets(witness: Json, channel: Channel) -> bool:
    """Whether the witness's bursts take both of its words to its received word."""
    try:
        reached = {apply(witness[side], events_from(witness[f"{side}_bursts"]), channel) for side in "xy"}
    except InputError:
        return False
    return reached == {witness["received"]} and channel_from(witness["channel"]) == channel


def is_code(words: Sequence[str], n: int, channel: Channel) -> bool:
    """Whether the words are distinct, of length n, and have disjoint balls."""
    _afford(len(words) * pattern_count(n, channel))
    balls = [ball(word, channel) for word in words]
    apart = sum(map(len, balls)) == len(set().union(*balls))
    return apart and len(set(words)) == len(words) and all(len(word) == n for word in words)


def show(value: Fraction) -> int | str:
    """An exact number for JSON: an integer, or a string such as ``16/7``."""
    return int(value) if value.denominator == 1 else str(value)


class Property(ABC):
    """Something that is true or false at each length n from `least_n` on."""

    premises: tuple[BallSize, ...] = ()
    """Ball sizes from which the property follows at every length, if there are any."""

    @property
    @abstractmethod
    def least_n(self) -> int: ...

    @abstractmethod
    def replay(self, witness: Json, n: int) -> bool:
        """Whether `witness` refutes the property at length `n`."""

    @abstractmethod
    def describe(self, witness: Json) -> str:
        """What the witness shows, in a few words."""


@dataclass(frozen=True)
class SameConfusion(Property):
    """Two channels confuse the same pairs of distinct words, so a code corrects one iff it corrects the other."""

    first: Channel
    second: Channel

    @property
    def least_n(self) -> int:
        return max(self.first.least_n, self.second.least_n)

    def witness(self, x: str, y: str) -> Json | None:
        """The witness that this pair gives, if only one of the channels confuses it."""
        under = [confusion(x, y, channel) if x != y else None for channel in (self.first, self.second)]
        for meeting, other, order in (under[0], under[1], 1), (under[1], under[0], -1):
            if meeting and not other:
                confusing, separating = (self.first, self.second)[::order]
                return {**pair_witness(x, y, meeting, confusing), "disjoint_under": channel_json(separating)}
        return None

    def describe(self, witness: Json) -> str:
        confusing, separating = channel_from(witness["channel"]), channel_from(witness["disjoint_under"])
        return f"a code that corrects {separating} need not correct {confusing}"

    def replay(self, witness: Json, n: int) -> bool:
        x, y, separating = witness["x"], witness["y"], channel_from(witness["disjoint_under"])
        confusing = channel_from(witness["channel"])
        if {confusing, separating} != {self.first, self.second} or x == y or not len(x) == len(y) == n:
            return False
        return meets(witness, confusing) and _ball(x, separating).isdisjoint(_ball(y, separating))


@dataclass(frozen=True, init=False)
class _Measured(Property):
    """A channel, and a formula in n that something is held against."""

    channel: Channel
    formula: Formula

    def __init__(self, channel: Channel, formula: str) -> None:
        object.__setattr__(self, "channel", channel)
        object.__setattr__(self, "formula", Formula(formula))

    @property
    def least_n(self) -> int:
        return self.channel.least_n


class BallSize(_Measured):
    """Every ball has exactly `formula` words."""

    def witness(self, x: str, size: int) -> Json:
        return {"x": x, "size": size, "claimed": show(self.formula(len(x))), "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a ball has size {witness['size']} where the formula gives {witness['claimed']}"

    def replay(self, witness: Json, n: int) -> bool:
        size = len(_ball(witness["x"], self.channel))
        return len(witness["x"]) == n and size != self.formula(n) and witness == self.witness(witness["x"], size)


class NeighboursAtMost(_Measured):
    """No word is confusable with more than `formula` others."""

    def witness(self, x: str, count: int) -> Json:
        bound = show(self.formula(len(x)))
        return {"x": x, "neighbours": count, "bound": bound, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a word has {witness['neighbours']} neighbours against a bound of {witness['bound']}"

    def replay(self, witness: Json, n: int) -> bool:
        x = witness["x"]
        received = _ball(x, self.channel)
        _afford(sum(pattern_count(len(z), self.channel.inverse()) for z in received))
        count = len(neighbours(x, self.channel))
        return len(x) == n and count > self.formula(n) and witness == self.witness(x, count)


class TwoStepBound(NeighboursAtMost):
    """Neighbours are at most the free ball size, times the free reverse ball size less the word itself.

    Every model's balls lie inside the free ones, so this follows in each from the two sizes.
    """

    def __init__(self, channel: Channel, size: Callable[[Channel, str], str]) -> None:
        """`size` gives the ball size of a channel, at a length written as a formula."""
        free, net = Channel(channel.bursts), net_loss(channel.bursts)
        super().__init__(channel, f"({size(free, 'n')}) * ({size(free.inverse(), f'(n - {net})')} - 1)")
        sizes = tuple(BallSize(step, size(step, "n")) for step in dict.fromkeys((free, free.inverse())))
        object.__setattr__(self, "premises", sizes)


class CodeSizeAtMost(_Measured):
    """No code for the channel has more than `formula` words."""

    def witness(self, code: Sequence[str]) -> Json:
        bound = show(self.formula(len(code[0])))
        return {"code": list(code), "size": len(code), "bound": bound, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a code has {witness['size']} words against a bound of {witness['bound']}"

    def replay(self, witness: Json, n: int) -> bool:
        code = witness["code"]
        return len(code) > self.formula(n) and witness == self.witness(code) and is_code(code, n, self.channel)


class SpherePacking(CodeSizeAtMost):
    """No code has more words than there are received words per ball, each ball having `size` words."""

    def __init__(self, channel: Channel, size: str) -> None:
        super().__init__(channel, f"2**(n - {net_loss(channel.bursts)}) / ({size})")
        object.__setattr__(self, "premises", (BallSize(channel, size),))


class CodeSizeAtLeast(_Measured):
    """Some code for the channel has at least `formula` words."""

    def needed(self, n: int) -> int:
        return ceil(self.formula(n))

    def witness(self, n: int, cover: Json) -> Json:
        """`cover` says why no code is that large; see `verify.engines.exhaustive.optimum.replay_upper`."""
        return {"bound": show(self.formula(n)), **cover, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"no code has more than {witness['upper']} words, against a promised {witness['bound']}"

    def replay(self, witness: Json, n: int) -> bool:
        from verify.engines.exhaustive.optimum import replay_upper

        stated = witness["bound"] == show(self.formula(n))
        return stated and witness["upper"] < self.formula(n) and replay_upper(witness, n, self.channel)


@dataclass(frozen=True)
class Corrects(Property):
    """The balls of a code's words are disjoint. `code` builds the code of each length, up to `longest`."""

    channel: Channel
    code: Callable[[int], Code]
    longest: int | None = None

    @property
    def least_n(self) -> int:
        return self.channel.least_n

    def witness(self, x: str, y: str) -> Json | None:
        meeting = confusion(x, y, self.channel)
        return pair_witness(x, y, meeting, self.channel) if meeting else None

    def describe(self, witness: Json) -> str:
        return f"two codewords reach the same word under {self.channel}"

    def replay(self, witness: Json, n: int) -> bool:
        x, y = witness["x"], witness["y"]
        check_word(x + y)
        return x != y and len(x) == len(y) == n and self.code(n).together(x, y) and meets(witness, self.channel)


@dataclass(frozen=True)
class ForAll(Property):
    """`test` passes on every case of each length: the kind for statements that fit no other.

    A case is a dictionary of JSON values. `test(n, case)` returns None if it passes, else one
    sentence on what is wrong. It raises `Inapplicable` if the case does not meet the premises.
    `cases(n)` lists every case, for the exhaustive engine, and `count(n)` bounds their cost
    in simple steps. `sample(n)` is a Hypothesis strategy of cases, for the fuzz engine.
    """

    test: Callable[[int, Json], str | None]
    cases: Callable[[int], Iterable[Json]] | None = None
    count: Callable[[int], int] = lambda n: 1
    sample: Callable[[int], SearchStrategy[Json]] | None = None
    least: int = 1
    facts: Callable[[int], dict[str, Any]] = lambda n: {}
    """Figures to store beside the verdict."""

    @property
    def least_n(self) -> int:
        return self.least

    def describe(self, witness: Json) -> str:
        return witness["problem"]

    def replay(self, witness: Json, n: int) -> bool:
        try:
            return self.test(n, {k: v for k, v in witness.items() if k != "problem"}) == witness["problem"] is not None
        except Inapplicable:
            return False


class Inapplicable(Exception):
    """A case does not meet the premises of its statement, or could not have failed."""
