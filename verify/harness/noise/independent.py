"""Errors that strike each symbol by itself."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from itertools import pairwise
from numbers import Real
from typing import NamedTuple

import numpy as np

from codes.channels.definition import Event
from codes.errors import InputError
from verify.harness.noise.base import LENGTHS_KEPT, Noise
from verify.harness.randomness import Blocks, block_rows, generator
from verify.trusted.results import Json

INDEPENDENT = "independent"
"""The model of a result about errors at given rates."""
KINDS = ("sub", "del", "ins")
_SUBSTITUTION, _DELETION, _INSERTION = range(3)
_SYMBOL_STREAM = 101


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
            if kind.strip() not in KINDS or kind.strip() in chances:
                raise InputError(
                    f"--rates takes sub, del and ins once each, as in sub=0.01,del=0.005, and is repeated for a curve; "
                    f"got {given!r}"
                )
            chances[kind.strip()] = _chance(kind.strip(), chance)
        if round(sum(chances.values()), 12) > 1:
            raise InputError(f"a symbol has at most one error, so --rates must add up to at most 1; got {given!r}")
        return cls(*(chances.get(kind, 0.0) for kind in KINDS))

    @property
    def total(self) -> float:
        return min(sum(self), 1.0)

    def __str__(self) -> str:
        return ",".join(f"{kind}={chance!r}" for kind, chance in zip(KINDS, self) if chance) or "sub=0.0"


def _chance(kind: str, given: object) -> float:
    try:
        chance = float(given) if isinstance(given, str | Real) else float("nan")
    except ValueError:
        chance = float("nan")
    if not 0 <= chance <= 1:
        raise InputError(f"the rate of {kind} must be a number from 0 to 1, such as 0.01; got {given!r}")
    return chance


SymbolError = tuple[int, int, int]
"""A position from 0, a kind, and the symbol to insert or the amount to add."""


def _symbol_errors(rates: Rates, q: int, seed: int, n: int, block: int) -> list[list[SymbolError]]:
    """For each row of a block, the errors of a word of `n` symbols, from left to right."""
    rng, rows = generator(seed, _SYMBOL_STREAM, n, block), block_rows(n)
    cells = np.sort(rng.choice(rows * n, rng.binomial(rows * n, rates.total), replace=False, shuffle=False))
    kinds = rng.choice(len(rates), len(cells), p=np.array(rates) / sum(rates)) if len(cells) else cells
    symbols = np.where(kinds == _SUBSTITUTION, rng.integers(1, q, len(cells)), rng.integers(0, q, len(cells)))
    errors = list(zip((cells % n).tolist(), kinds.tolist(), symbols.tolist()))
    ends = np.searchsorted(cells, n * np.arange(rows + 1)).tolist()
    return [errors[start:stop] for start, stop in pairwise(ends)]


@dataclass(frozen=True)
class IndependentNoise(Noise):
    rates: Rates
    alphabet: str
    seed: int = 0

    @cached_property
    def _errors_for(self) -> Callable[[int], Blocks[list[SymbolError]]]:
        """By the length of the codeword."""
        drawn = partial(_symbol_errors, self.rates, len(self.alphabet), self.seed)
        return lru_cache(LENGTHS_KEPT)(lambda n: Blocks(block_rows(n), partial(drawn, n)))

    def __reduce__(self) -> tuple[object, ...]:
        return IndependentNoise, (self.rates, self.alphabet, self.seed)

    def hit(self, x: bytes, number: int) -> bytes:
        errors = self._errors_for(len(x)).item(number)
        if not errors:
            return x
        received = bytearray(x)
        for at, kind, symbol in reversed(errors):
            if kind == _SUBSTITUTION:
                received[at] = (x[at] + symbol) % len(self.alphabet)
            elif kind == _DELETION:
                del received[at]
            else:
                received.insert(at, symbol)
        return bytes(received)

    def frequent_enough_for(self, n: int) -> Noise:
        factor = max(1 / (n * self.rates.total), 1) if self.rates.total else 1
        return replace(self, rates=Rates(*(factor * chance for chance in self.rates)))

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
        for at, kind, symbol in self._errors_for(len(x)).item(number):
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
