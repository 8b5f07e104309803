"""The size of a word's ball less a formula, as a weighted automaton. Trusted.

A word has a few *points*, each a control and a vector. The control is a state of the formula's reader, with the symbols
that the channel still needs. The vector holds the counts of received prefixes, and products of the formula's totals.
Given the control, the vector after one more symbol is linear in the vector before it, and so is the difference.
"""

from collections.abc import Hashable, Iterator
from functools import lru_cache
from typing import NamedTuple

from codes.channels.definition import Channel
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.counting.formulas import rational_form
from verify.trusted.counting.received import Counts, Received, last_symbols
from verify.trusted.counting.spans import Vector
from verify.trusted.formula import Formula
from verify.trusted.sketches.polynomials import Monomial, Number, Value, add, coefficients, multiply, substitute
from verify.trusted.sketches.reader import Gains, Reading, read

MAX_PRODUCTS = 2000

Totals = dict[str, Value]
"""The value of j and of each total. A total is a polynomial in n, which is not known until the word ends."""


class Prefix(NamedTuple):
    """A word, its counts, and the reader's state and totals on each path of it."""

    word: str
    counts: Counts
    paths: list[tuple[int, Totals]]


@lru_cache(maxsize=16)
def read_formula(formula: Formula, alphabet: str, least: int) -> Reading:
    """Raises `Outside`, `NoValue` or `TooLarge`."""
    return read(rational_form(formula), alphabet, least)


def _monomials_of_gains(reading: Reading) -> dict[str, set[Monomial]]:
    inside = {gains for edges in reading.paths.edges for (_, gains), _ in edges}
    beyond = {gains for ending in reading.endings.values() for gains in ending.beyond}
    monomials: dict[str, set[Monomial]] = {name: {()} for name in ("j", *reading.totals)}
    for gains in inside | beyond:
        for name, gain in zip(reading.totals, gains):
            monomials[name].update(coefficients(gain))
    return monomials


def _products(reading: Reading) -> list[Monomial]:
    """The products of j and the totals that a vector needs, the shortest first.

    A step puts total + gain for each total, so the set is closed under putting any monomial of a gain for a factor.
    At the end n is j, so a product whose value has degree d in n is needed with j^d beside it.
    """
    gained = _monomials_of_gains(reading)
    degrees = {"n": 1, "j": 0}

    def degree_in_n(monomial: Monomial) -> int:
        return sum(degrees[name] for name in monomial)

    def without_n(monomial: Monomial) -> Monomial:
        return tuple(sorted(name for name in monomial if name != "n"))

    for name in reading.totals:
        degrees[name] = max(map(degree_in_n, gained[name]))
    at_end = {monomial for ending in reading.endings.values() for monomial in coefficients(ending.value)}
    found = {without_n(monomial + ("j",) * degree_in_n(monomial)) for monomial in at_end} | {()}
    queue = list(found)
    for product in queue:
        for place, name in enumerate(product):
            fresh = {without_n(product[:place] + gain + product[place + 1 :]) for gain in gained[name]} - found
            found |= fresh
            queue += fresh
        if len(found) > MAX_PRODUCTS:
            raise TooLarge(len(found))
    return sorted(found, key=lambda product: (len(product), product))


class Difference:
    """It speaks of the words of length `least` or more."""

    def __init__(self, channel: Channel, formula: Formula, least: int) -> None:
        self._received = Received(channel, 1)
        self._reading = read_formula(formula, channel.alphabet, least)
        self._products = _products(self._reading)
        nothing: Totals = dict.fromkeys(["j", *self._reading.totals], 0)
        self.start = Prefix("", self._received.start, [(state, nothing) for state in self._reading.paths.starts])

    def _after(self, totals: Totals, gains: Gains) -> Totals:
        after = {"j": add(totals["j"], 1)}
        for name, gain in zip(self._reading.totals, gains):
            after[name] = add(totals[name], substitute(gain, after))
        return after

    def step(self, prefix: Prefix, symbol: str) -> Prefix:
        word = prefix.word + symbol
        paths = [
            (target, self._after(totals, gains))
            for state, totals in prefix.paths
            for (label, gains), target in self._reading.paths.edges[state]
            if label == symbol
        ]
        return Prefix(word, self._received.step(prefix.counts, (word,)), paths)

    def points(self, prefix: Prefix) -> Iterator[tuple[Hashable, Vector]]:
        for state, totals in prefix.paths:
            vector: dict[Hashable, Number] = {("prefixes", key): count for key, count in prefix.counts.items()}
            values: dict[Monomial, Value] = {}
            for product in self._products:
                values[product] = multiply(values[product[:-1]], totals[product[-1]]) if product else 1
                vector |= {(product, power): number for power, number in coefficients(values[product]).items()}
            yield (state, last_symbols(prefix.word, self._received.width)), vector

    def claimed(self, prefix: Prefix) -> Value | None:
        """The value of the formula. None if the word is too short."""
        for state, totals in prefix.paths:
            if ending := self._reading.endings.get(state):
                for gains in ending.beyond:
                    totals = self._after(totals, gains)
                return substitute(substitute(ending.value, totals), {"n": len(prefix.word)})
        return None

    def size(self, prefix: Prefix) -> int:
        return self._received.total(prefix.counts, (prefix.word,))

    def fails(self, prefix: Prefix) -> bool:
        return self.claimed(prefix) not in (None, self.size(prefix))
