"""The shares of a sketch's terms in the form that its graph takes: residues, and lines in j and n - j. Trusted."""

import math
from collections.abc import Sequence
from functools import cache
from itertools import product
from typing import NamedTuple

from verify.trusted.sketches.clocks import Outside, Place, common_period
from verify.trusted.sketches.local_sums import J, Window, about
from verify.trusted.sketches.polynomials import (
    Value,
    add,
    added,
    coefficients,
    degree,
    multiply,
    polynomial,
    substitute,
    unknown,
)
from verify.trusted.sketches.shares import Shares, Spot, Table
from verify.trusted.sketches.terms import Term

M = unknown("m")
"""The distance n - j to the end."""


class Line(NamedTuple):
    """``rising * j + falling * m + constant + curve``, where `curve` is all that has a higher degree."""

    rising: int
    falling: int
    constant: int
    curve: Value = 0

    @classmethod
    def of(cls, value: Value) -> "Line":
        parts = coefficients(value)
        rising, falling, constant = (parts.pop(monomial, 0) for monomial in [("j",), ("m",), ()])
        if not (isinstance(rising, int) and isinstance(falling, int) and isinstance(constant, int)):
            raise Outside("its weight leaves a fraction")
        return cls(rising, falling, constant, polynomial(parts))

    def plus(self, other: "Line", times: int = 1) -> "Line":
        return Line(
            self.rising + times * other.rising,
            self.falling + times * other.falling,
            self.constant + times * other.constant,
            add(self.curve, other.curve, times),
        )


class Share(NamedTuple):
    """What is added to each term with a constant modulus, and, times the scale, to each growing term."""

    residues: tuple[int, ...]
    lines: tuple[Line, ...]


class Weights:
    """The terms with a constant modulus, and the `growing` ones among the rest. The others are left aside.

    `inside[before, after][window]` is the share of a position. `beyond[before][window]` is that of all positions
    past the end, given the class of n and the last symbols. `moduli[before]` are those of the growing terms.
    At the end of the word j is n.
    """

    def __init__(self, shares: Shares, growing: Sequence[Term]) -> None:
        self.shares, self.growing = shares, growing
        self.fixed_moduli = [max(term.modulus_at(shares.least, shares.q) or 1, 1) for term in shares.fixed]
        inside = {spot: self._at(spot) for spot in shares.places if spot.after >= 0}
        beyond = {before: self._past_end(before) for before in shares.befores}
        values = [
            value for at in (*inside.values(), *beyond.values()) for term in growing for value in at[term].values()
        ]
        highest = max([1, *map(degree, values)])
        self.scale = common_period(shares.clocks.before, shares.clocks.after) ** highest * math.factorial(highest)
        self._line = cache(self._scaled)
        self.inside = {spot: self._shares(tables, spot) for spot, tables in inside.items()}
        self.beyond = {before: self._shares(tables, Spot(before, 0)) for before, tables in beyond.items()}
        self.moduli = {before: [self._modulus(term, before) for term in growing] for before in shares.befores}

    def _at(self, spot: Spot) -> dict[Term, Table]:
        return {term: tables[spot] for term, tables in self.shares.tables.items()}

    def _past_end(self, before: int) -> dict[Term, Table]:
        width = self.shares.width

        def together(tables: dict[Spot, Table], last: Window) -> Value:
            return added(tables[Spot(before, -past)][last[past - 1 :] + (0,) * past] for past in range(1, width))

        lasts = list(product(range(self.shares.q), repeat=width - 1))
        return {term: {last: together(tables, last) for last in lasts} for term, tables in self.shares.tables.items()}

    def _scaled(self, value: Value, spot: Spot) -> Line:
        """`value` is in the unknowns of the clocks."""
        before, after, _ = self.shares.clocks
        steps = {"before": before.steps(spot.before, J), "after": after.steps(spot.after, M)}
        return Line.of(multiply(substitute(value, steps), self.scale))

    def _shares(self, tables: dict[Term, Table], spot: Spot) -> dict[Window, Share]:
        def share(window: Window) -> Share:
            fixed = zip(self.shares.fixed, self.fixed_moduli)
            residues = (Place().divide(tables[term][window], modulus)[1] for term, modulus in fixed)
            return Share(tuple(residues), tuple(self._line(tables[term][window], spot) for term in self.growing))

        return {window: share(window) for window in next(iter(tables.values()))}

    def _modulus(self, term: Term, before: int) -> Line | None:
        if term.modulus is None:
            return None
        clocks = self.shares.clocks
        place = Place({"n": clocks.before.value(before, "before")})
        modulus = place.pinned(self.shares.modulus(term, place))
        with about(term):
            if degree(modulus) > 1:
                raise Outside("its modulus is not linear")
            line = self._line(modulus, Spot(before, 0))
            unending = [length for length in self.shares.admitted if length >= clocks.length.margin]
            if line.rising <= 0 and before in map(clocks.before.class_of, unending):
                raise Outside("its modulus depends on n but does not grow with it")
        return line
