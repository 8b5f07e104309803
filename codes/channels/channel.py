"""The error model, written for reading. Every faster method is tested against this file.

A burst ``t1:t2`` replaces t1 consecutive symbols by t2 symbols. Several bursts act on
non-overlapping stretches of the original word, may touch, and come in any order.
Words are strings, and positions are 1-based.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, permutations, product
from typing import NamedTuple

from codes.errors import InputError, LimitError

MODELS = ("free", "strict", "leading")
MAX_BURSTS = 8


def allowed(model: str, deleted: str, inserted: str) -> bool:
    """Whether `model` lets `inserted` take the place of `deleted`."""
    if model == "free" or not deleted or not inserted:
        return True
    if model == "leading":  # Liu and Duman, Definition 2
        return inserted[0] != deleted[0]
    return inserted[0] != deleted[0] and inserted[-1] != deleted[-1]  # Definition 1


def outcomes(word: str, channel: Channel, alphabet: str = "01") -> Iterator[tuple[str, tuple[Event, ...]]]:
    """Every way the channel can act on `word`, as (received word, the bursts that made it)."""

    def after(start: int, order: tuple[Burst, ...]) -> Iterator[tuple[str, tuple[Event, ...]]]:
        if not order:
            yield word[start:], ()
            return
        t1, t2 = order[0]
        for i in range(start, len(word) - t1 + 1):
            deleted = word[i : i + t1]
            tails = list(after(i + t1, order[1:]))
            for inserted in map("".join, product(alphabet, repeat=t2)):
                if allowed(channel.model, deleted, inserted):
                    head, event = word[start:i] + inserted, Event(i + 1, deleted, inserted)
                    for tail, events in tails:
                        yield head + tail, (event, *events)

    for order in channel.orders():
        yield from after(0, order)


def ball(word: str, channel: Channel, *, alphabet: str = "01") -> set[str]:
    """The words that the channel can turn `word` into.

    >>> sorted(ball("0110", Channel.parse("2:1", model="strict")))
    ['000']
    """
    check_word(word, alphabet)
    return {received for received, _ in outcomes(word, channel, alphabet)}


def reverse_ball(received: str, channel: Channel, *, alphabet: str = "01") -> set[str]:
    """The words whose ball holds `received`.

    Each model treats deleted and inserted symbols alike, so undoing ``t1:t2`` is applying ``t2:t1``.
    """
    return ball(received, channel.inverse(), alphabet=alphabet)


def apply(word: str, events: Iterable[Event], channel: Channel) -> str:
    """Apply `events`, given left to right. Raises `InputError` unless the channel permits exactly these."""
    received, start, order = "", 0, []
    for position, deleted, inserted in events:
        i = position - 1
        if not start <= i <= len(word) or word[i : i + len(deleted)] != deleted:
            raise InputError(f"the burst at position {position} overlaps another or does not match the word")
        if not allowed(channel.model, deleted, inserted):
            raise InputError(f"the {channel.model} model does not let {inserted} replace {deleted}")
        received += word[start:i] + inserted
        start = i + len(deleted)
        order.append(Burst(len(deleted), len(inserted)))
    if tuple(sorted(order)) not in channel.lists():
        raise InputError(f"bursts {','.join(map(str, order)) or '(none)'} are not those of the channel {channel}")
    return received + word[start:]


def check_word(word: str, alphabet: str = "01") -> None:
    """Raise `InputError` at the first symbol of `word` that is not in `alphabet`."""
    if not isinstance(word, str):
        raise InputError(f"a word must be a string such as '0110', got {type(word).__name__}")
    if stray := set(word) - set(alphabet):
        at = min(map(word.index, stray))
        raise InputError(f"a word must use only the symbols {alphabet}, got {word[at]!r} at position {at + 1}")


class Burst(NamedTuple):
    """The shape of a burst: exactly `t1` symbols out, exactly `t2` symbols in."""

    t1: int
    t2: int

    def __str__(self) -> str:
        return f"{self.t1}:{self.t2}"


def net_loss(bursts: Iterable[Burst]) -> int:
    """How much shorter the bursts make a word; negative if they lengthen it."""
    return sum(t1 - t2 for t1, t2 in bursts)


class Event(NamedTuple):
    """One burst as it happened. `position` is 1-based, in the original word."""

    position: int
    deleted: str
    inserted: str


@dataclass(frozen=True, init=False)
class Channel:
    """A list of bursts and a model. With `up_to`, every sub-list may occur too, the empty one included.

    >>> Channel.parse("2:1,2:1") == Channel([(2, 1), (2, 1)])
    True
    """

    bursts: tuple[Burst, ...]
    model: str
    up_to: bool

    def __init__(self, bursts: Iterable[tuple[int, int]], model: str = "free", *, up_to: bool = False) -> None:
        shapes = [Burst(*burst) for burst in bursts]
        if model not in MODELS:
            raise InputError(f"model must be one of {', '.join(MODELS)}, got {model!r}")
        if not shapes:
            raise InputError("a channel needs at least one burst, such as 2:1")
        if len(shapes) > MAX_BURSTS:
            raise LimitError(f"a channel may have at most {MAX_BURSTS} bursts, got {len(shapes)}")
        for shape in shapes:
            if not all(isinstance(t, int) and t >= 0 for t in shape):
                raise InputError(f"burst lengths must be whole numbers from 0 up, got {shape}")
        object.__setattr__(self, "bursts", tuple(sorted(shapes)))
        object.__setattr__(self, "model", model)
        object.__setattr__(self, "up_to", up_to)

    @classmethod
    def parse(cls, text: str, *, model: str = "free", up_to: bool = False) -> Channel:
        """Read a list of bursts such as ``2:1,2:1``."""
        found = [re.fullmatch(r"\s*([0-9]{1,6})\s*:\s*([0-9]{1,6})\s*", part) for part in text.split(",")]
        if not all(found):
            raise InputError(f"bursts must be written deleted:inserted with commas between, as 2:1,2:1; got {text!r}")
        return cls([(int(match[1]), int(match[2])) for match in found if match], model, up_to=up_to)

    @property
    def spec(self) -> str:
        """The bursts as `parse` reads them."""
        return ",".join(map(str, self.bursts))

    def __str__(self) -> str:
        return f"{'up to ' if self.up_to else ''}{self.spec} {self.model}"

    @property
    def least_n(self) -> int:
        """The least length, from 1, at which all the bursts fit."""
        return max(1, sum(burst.t1 for burst in self.bursts))

    @property
    def unconstrained(self) -> bool:
        """Whether the model rules nothing out, so that the channel acts as a free one."""
        return self.model == "free" or not any(map(min, self.bursts))

    def check_length(self, n: int) -> None:
        """Raise `InputError` if a word of length `n` is too short for the bursts."""
        if n < (least := 1 if self.up_to else self.least_n):
            raise InputError(f"n={n} is too short for the bursts {self.spec}; use n >= {least}")

    def inverse(self) -> Channel:
        """The channel that undoes this one."""
        return Channel([(t2, t1) for t1, t2 in self.bursts], self.model, up_to=self.up_to)

    def lists(self) -> list[tuple[Burst, ...]]:
        """The lists of bursts that may occur together, each sorted."""
        sizes = range(len(self.bursts) + 1) if self.up_to else [len(self.bursts)]
        return [part for size in sizes for part in sorted(set(combinations(self.bursts, size)))]

    def received_lengths(self, n: int) -> list[int]:
        """The lengths that a word of length `n` can come out with, in rising order."""
        return sorted({n - net_loss(part) for part in self.lists() if sum(burst.t1 for burst in part) <= n})

    def orders(self) -> list[tuple[Burst, ...]]:
        """The distinct left-to-right orders of each of `lists`."""
        return [order for part in self.lists() for order in sorted(set(permutations(part)))]
