"""Random errors, drawn fast. Those of an item depend on the seed, its number and its codeword alone."""

from __future__ import annotations

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from numbers import Real
from typing import NamedTuple

import numpy as np

from codes.channels.alignment import explain
from codes.channels.definition import Burst, Channel, Event, apply, replacements
from codes.channels.noise import corrupt, place
from codes.errors import InputError, LimitError
from verify.harness.calling.spelling import Spelling, spelling_of
from verify.harness.messages import block_rows, generator
from verify.trusted.results import Json

INDEPENDENT = "independent"
"""The model of a result about errors at given rates."""
_KINDS = ("sub", "del", "ins")
_SUBSTITUTION, _DELETION, _INSERTION = range(3)
_BURST_STREAM, _SYMBOL_STREAM = 100, 101
_MOST_LISTED_REPLACEMENTS = 4096
_DRAWS_AT_A_TIME = 512


class Rates(NamedTuple):
    """The chances that a symbol is changed, is deleted, or has a random symbol put before it. At most one happens."""

    substitution: float
    deletion: float
    insertion: float

    @classmethod
    def parse(cls, given: str | Mapping[str, float]) -> Rates:
        """
        >>> str(Rates.parse("ins=5e-3, sub=0.01"))
        'sub=0.01,ins=0.005'
        """
        if not isinstance(given, str | Mapping):
            raise InputError(f"--rates must be such as sub=0.01,del=0.005, got {given!r}")
        pairs = [part.partition("=")[::2] for part in given.split(",")] if isinstance(given, str) else given.items()
        chances: dict[str, float] = {}
        for kind, chance in pairs:
            if kind.strip() not in _KINDS or kind.strip() in chances:
                raise InputError(
                    f"--rates takes sub, del and ins once each, as in sub=0.01,del=0.005, and is repeated for a curve; "
                    f"got {given!r}"
                )
            chances[kind.strip()] = _chance(kind.strip(), chance)
        if round(sum(chances.values()), 12) > 1:
            raise InputError(f"a symbol has at most one error, so --rates must add up to at most 1; got {given!r}")
        return cls(*(chances.get(kind, 0.0) for kind in _KINDS))

    @property
    def total(self) -> float:
        return min(sum(self), 1.0)

    def __str__(self) -> str:
        return ",".join(f"{kind}={chance!r}" for kind, chance in zip(_KINDS, self) if chance) or "sub=0.0"


def _chance(kind: str, given: object) -> float:
    try:
        chance = float(given) if isinstance(given, str | Real) else float("nan")
    except ValueError:
        chance = float("nan")
    if not 0 <= chance <= 1:
        raise InputError(f"the rate of {kind} must be a number from 0 to 1, such as 0.01; got {given!r}")
    return chance


class Noise(ABC):
    """What happens to a codeword."""

    alphabet: str
    seed: int

    @cached_property
    def spelling(self) -> Spelling:
        return spelling_of(self.alphabet)

    @abstractmethod
    def hit(self, x: bytes, number: int) -> bytes | None:
        """The received word, or None if the errors cannot happen to `x`."""

    @abstractmethod
    def can_make(self, x: bytes, received: bytes) -> bool: ...

    @abstractmethod
    def events(self, x: bytes, received: bytes, number: int) -> Sequence[Event] | None:
        """Errors that turn `x` into `received`, replayed on the plain definition. None if they are not known."""

    @property
    @abstractmethod
    def model(self) -> str: ...

    @property
    @abstractmethod
    def params(self) -> Json:
        """As a result names it."""

    @abstractmethod
    def to_json(self) -> Json:
        """As a witness names it."""


@lru_cache(maxsize=4)
def _uniform_rows(seed: int, width: int, block: int) -> list[list[float]]:
    return generator(seed, _BURST_STREAM, block).random((_DRAWS_AT_A_TIME, width)).tolist()


def _uniform_cuts(count: int, copied: int, draws: list[float]) -> list[int]:
    """How many copied symbols come before each burst, with every placement equally likely. This is Floyd's sample."""
    ranks: list[int] = []
    for top, draw in zip(range(copied, copied + count), draws):
        rank = int(draw * (top + 1))
        ranks.append(top if rank in ranks else rank)
    ranks.sort()
    return [rank - before for before, rank in enumerate(ranks)]


def _awkward_cuts(count: int, copied: int, draws: list[float], style: float) -> list[int]:
    """Half are uniform. The others lie at the ends, or touch, or are close together."""
    cuts = _uniform_cuts(count, copied, draws)
    if style < 0.5 or not cuts:
        return cuts
    if style < 0.6:
        return sorted(0 if draw < 0.5 else copied for draw in draws[:count])
    if style < 0.7:
        return [0, *cuts[1:]]
    if style < 0.8:
        return [*cuts[:-1], copied]
    if style < 0.9:
        return [cuts[0]] * count
    return sorted(min(cuts[0] + cut % 8, copied) for cut in cuts)


class _Order(NamedTuple):
    bursts: tuple[Burst, ...]
    deleted: int
    steps: Sequence[tuple[int, Callable[[str], list[str]]]] | None
    """For each burst, how many symbols it deletes and what it may write for them. None if that is too much to list."""


@lru_cache(maxsize=4)
def _orders(channel: Channel) -> list[_Order]:
    def is_listable(burst: Burst) -> bool:
        return burst.rule is not None or channel.q**burst.t2 <= _MOST_LISTED_REPLACEMENTS

    written = {burst: lru_cache(256)(partial(replacements, burst, channel=channel)) for burst in channel.alternatives}
    orders = []
    for bursts in channel.orders():
        steps = [(burst.t1, written[burst]) for burst in bursts] if all(map(is_listable, bursts)) else None
        orders.append(_Order(bursts, sum(burst.t1 for burst in bursts), steps))
    return orders


@dataclass(frozen=True)
class BurstNoise(Noise):
    """The bursts of a channel, as likely as `codes.corrupt` makes them. With `awkward`, many fall where codes fail."""

    channel: Channel
    seed: int = 0
    awkward: bool = False

    @property
    def alphabet(self) -> str:  # type: ignore[override]
        return self.channel.alphabet

    @cached_property
    def _orders(self) -> list[_Order]:
        return _orders(self.channel)

    @property
    def can_change_nothing(self) -> bool:
        bursts = self.channel.alternatives
        return self.model == "free" and any(burst.rule is None and burst.t1 == burst.t2 > 0 for burst in bursts)

    def __reduce__(self) -> tuple[object, ...]:
        return BurstNoise, (self.channel, self.seed, self.awkward)

    def _placed(self, x: str, order: _Order, cuts: list[int], seed: float) -> str | None:
        """The slow way, which moves a burst on to where it can happen."""
        wanted, deleted = [], 0
        for burst, cut in zip(order.bursts, cuts):
            wanted.append(cut + deleted)
            deleted += burst.t1
        events = place(x, order.bursts, wanted, self.channel.model, random.Random(seed).randrange, self.alphabet)
        return self._in_any_order(x, seed) if events is None else apply(x, events, self.channel)

    def _in_any_order(self, x: str, seed: float) -> str | None:
        try:
            return corrupt(x, self.channel, seed=str(seed))[0]
        except LimitError:
            raise
        except InputError:
            return None

    def _received(self, x: str, draws: list[float]) -> str | None:
        """`draws` has one number for each burst's place, one for what each writes, then the order's and the style's."""
        order = self._orders[int(draws[-1] * len(self._orders))]
        count, copied = len(order.bursts), len(x) - order.deleted
        if copied < 0:
            return self._in_any_order(x, draws[0])
        cuts = _awkward_cuts(count, copied, draws, draws[-2]) if self.awkward else _uniform_cuts(count, copied, draws)
        if order.steps is None:
            return self._placed(x, order, cuts, draws[count])
        received, copied_to, deleted = "", 0, 0
        for (t1, written), cut, draw in zip(order.steps, cuts, draws[count:]):
            start = cut + deleted
            options = written(x[start : start + t1])
            if not options:
                return self._placed(x, order, cuts, draw)
            received += x[copied_to:start] + options[int(draw * len(options))]
            copied_to, deleted = start + t1, deleted + t1
        return received + x[copied_to:]

    def hit(self, x: bytes, number: int) -> bytes | None:
        block, row = divmod(number, _DRAWS_AT_A_TIME)
        draws = _uniform_rows(self.seed, 2 * len(self.channel.errors) + 2, block)[row]
        received = self._received(self.spelling.word(x), draws)
        return None if received is None else self.spelling.values(received)

    def can_make(self, x: bytes, received: bytes) -> bool:
        return explain(self.spelling.word(x), self.spelling.word(received), self.channel) is not None

    def events(self, x: bytes, received: bytes, number: int) -> Sequence[Event] | None:
        word, hit = self.spelling.word(x), self.spelling.word(received)
        try:
            events = explain(word, hit, self.channel)
        except LimitError:
            return None
        if events is None or apply(word, events, self.channel) != hit:
            raise AssertionError("the bursts of a witness do not replay")
        return events

    @property
    def model(self) -> str:
        return self.channel.model

    @property
    def params(self) -> Json:
        return {"bursts": self.channel.spec, "up_to": self.channel.up_to}

    def to_json(self) -> Json:
        named = {key: value for key, value in self.channel.to_json().items() if key != "alphabet"}
        return named | self.spelling.to_json()


SymbolError = tuple[int, int, int]
"""A position from 0, a kind, and the symbol to insert or the amount to add."""


@lru_cache(maxsize=8)
def _symbol_errors(rates: Rates, q: int, seed: int, width: int, block: int) -> list[list[SymbolError]]:
    """For each row of a block, the errors of a word of `width` symbols, from left to right."""
    rng, rows = generator(seed, _SYMBOL_STREAM, width, block), block_rows(width)
    cells = np.sort(rng.choice(rows * width, rng.binomial(rows * width, rates.total), replace=False, shuffle=False))
    kinds = rng.choice(len(rates), len(cells), p=np.array(rates) / sum(rates)) if len(cells) else cells
    symbols = np.where(kinds == _SUBSTITUTION, rng.integers(1, q, len(cells)), rng.integers(0, q, len(cells)))
    errors = list(zip((cells % width).tolist(), kinds.tolist(), symbols.tolist()))
    ends = np.searchsorted(cells, width * np.arange(rows + 1)).tolist()
    return [errors[start:stop] for start, stop in pairwise(ends)]


@lru_cache(maxsize=256)
def _width_and_rows(n: int) -> tuple[int, int]:
    """Codewords of nearly one length share a block of errors, and each ignores those past its end."""
    step = 1 << max(n.bit_length() - 3, 0)
    width = (n // step + 1) * step
    return width, block_rows(width)


@dataclass(frozen=True)
class IndependentNoise(Noise):
    rates: Rates
    alphabet: str
    seed: int = 0

    def _errors(self, n: int, number: int) -> list[SymbolError]:
        width, rows = _width_and_rows(n)
        block, row = divmod(number, rows)
        return _symbol_errors(self.rates, len(self.alphabet), self.seed, width, block)[row]

    def hit(self, x: bytes, number: int) -> bytes:
        received, n = bytearray(x), len(x)
        for at, kind, symbol in reversed(self._errors(n, number)):
            if at >= n:
                continue
            if kind == _SUBSTITUTION:
                received[at] = (x[at] + symbol) % len(self.alphabet)
            elif kind == _DELETION:
                del received[at]
            else:
                received.insert(at, symbol)
        return bytes(received)

    def can_make(self, x: bytes, received: bytes) -> bool:
        """Judged by the lengths, and with no substitution by whether the shorter word lies within the longer."""
        shortest = 0 if self.rates.deletion else len(x)
        longest = 2 * len(x) if self.rates.insertion else len(x)
        if not shortest <= len(received) <= longest:
            return False
        if self.rates.substitution or (self.rates.deletion and self.rates.insertion):
            return True
        shorter, longer = sorted([x, received], key=len)
        rest = iter(longer)
        return all(symbol in rest for symbol in shorter)

    def events(self, x: bytes, received: bytes, number: int) -> Sequence[Event] | None:
        if self.hit(x, number) != received:  # it is being replayed, and has no number
            return None
        word, events = self.spelling.word(x), []
        for at, kind, symbol in self._errors(len(x), number):
            if at < len(x):
                changed = self.alphabet[(x[at] + symbol) % len(self.alphabet)]
                deleted, inserted = [(word[at], changed), (word[at], ""), ("", self.alphabet[symbol])][kind]
                events.append(Event(at + 1, deleted, inserted))
        return events

    @property
    def model(self) -> str:
        return INDEPENDENT

    @property
    def params(self) -> Json:
        return {"rates": str(self.rates)}

    def to_json(self) -> Json:
        return self.params | self.spelling.to_json()
