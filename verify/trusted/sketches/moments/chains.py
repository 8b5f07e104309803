"""A chain: terms that weigh one feature by polynomials of degree 1, 2 .. L in the position j. Trusted.

The *height* E[j] is the running total of the feature's difference between the two words. It must end at 0. Either
the track or the term `total` sees to that, or the height jumps by the right amount at an *anchor*: a position where
every weight is 0, so that no term notices. Summing by parts, a term with the weight w then differs by

    -(the sum over j of (w(j+1) - w(j)) * E[j]).

Those steps of w have the degrees 0 .. L-1. So if no term differs, E sums to 0 against every polynomial of a degree
below L. The running total S1 of E then ends at 0, as does the running total S2 of S1, and so on up to SL.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import product
from typing import NamedTuple

from verify.trusted.automata.checker import require
from verify.trusted.automata.nfa import Paths, explore
from verify.trusted.sketches.clocks import Coarse
from verify.trusted.sketches.graph import Vector
from verify.trusted.sketches.local_sums import J, N, Window
from verify.trusted.sketches.moments.track import POSITION_ZERO, Step, Track
from verify.trusted.sketches.pairs import Watch
from verify.trusted.sketches.polynomials import Value, add, coefficients, degree, multiply, substitute, subtract
from verify.trusted.sketches.shares import Shares, Spot
from verify.trusted.sketches.terms import Term

MAX_HEIGHT = 500

Feature = dict[tuple[Spot, Window], int]
"""A whole number for each window at each spot of the tables. Elsewhere it is 0."""
Heights = Paths[tuple[int, Vector], Step]
"""A track whose states also hold the height of each chain."""


class Moment(NamedTuple):
    """At each position, `term` gains `weight` times the feature. The weight is a polynomial in j and n."""

    term: Term
    weight: Value

    @property
    def rise(self) -> Value:
        return subtract(substitute(self.weight, {"j": add(J, 1)}), self.weight)


class Anchor(NamedTuple):
    """The position `offset`, or n + `offset` if it is counted `from_end`."""

    from_end: bool
    offset: int

    @property
    def position(self) -> Value:
        return add(N, self.offset) if self.from_end else self.offset

    def is_at(self, spot: Spot) -> bool:
        if spot == POSITION_ZERO:
            return self.position == 0
        if self.from_end:
            return spot.after == -self.offset
        return self.offset > 0 and spot.before == self.offset and spot.after >= 0

    def shortest_word(self, shares: Shares) -> int:
        """The length from which `is_at` holds at just one step of a path, the right one."""
        if not self.from_end:
            require(self.offset >= 0, "an anchor lies before position 0")
            if self.offset >= max(shares.clocks.before.margin, 1):
                raise Coarse({"before"}, steps=1)
            return self.offset
        require(self.offset <= shares.width, "an anchor lies too far past the end")
        if -self.offset >= shares.clocks.after.margin:
            raise Coarse({"after"}, steps=1)
        return 1 - self.offset


@dataclass(frozen=True, eq=False)
class Chain:
    feature: Feature
    moments: tuple[Moment, ...]
    anchor: Anchor | None = None
    total: Moment | None = None

    def difference(self, step: Step) -> int:
        return self.feature.get((step.spot, step.x), 0) - self.feature.get((step.spot, step.y), 0)

    def jumps_at(self, step: Step) -> bool:
        return self.anchor is not None and self.anchor.is_at(step.spot)

    def is_level(self, step: Step) -> bool:
        """Whether a path may take this step, if its height is 0 all along."""
        return self.difference(step) == 0 or self.jumps_at(step)

    @property
    def is_graded(self) -> bool:
        """Whether the weights have the degrees 1 .. L, with leading coefficients that are the same at every n."""
        return all(has_order(moment.weight, order) for order, moment in enumerate(self.moments, 1))


def has_order(weight: Value, order: int) -> bool:
    """Whether the only part of `weight` with as high a power of j as `order` is a constant times that power."""
    leading = [monomial for monomial in coefficients(weight) if monomial.count("j") >= order]
    return leading == [("j",) * order]


def feature_keys(shares: Shares) -> list[tuple[Spot, Window]]:
    return [(spot, window) for spot in sorted(shares.places) for window in shares.windows(spot)]


def check_chain(chain: Chain, shares: Shares, first: int) -> None:
    """The terms are what the chain says they are, at every length from `first`."""
    for term, weight in filter(None, [chain.total, *chain.moments]):
        pinned = {spot: place.pinned(weight) for spot, place in shares.places.items()}
        for spot, window in feature_keys(shares):
            share = multiply(pinned[spot], chain.feature[spot, window])
            require(shares.tables[term][spot][window] == share, f"{term.text!r} is not its weight times its feature")
    if chain.total:
        require(degree(chain.total.weight) == 0 and chain.total.weight != 0, "a total must have a constant weight")
    if chain.anchor:
        require(not chain.total, "a chain has both a total and an anchor")
        require(chain.anchor.shortest_word(shares) <= first, "an anchor lies outside the shortest word")
        at_anchor = [substitute(moment.weight, {"j": chain.anchor.position}) for moment in chain.moments]
        require(not any(at_anchor), "a weight is not 0 at its anchor")


def _climb(track: Track, chains: Sequence[Chain], jumps: Sequence[set[int]] | None, watch: Watch) -> Heights:
    """With `jumps`, a height may fall by any of them at its anchor, and must end at 0."""
    ends, level = set(track.ends), (0,) * len(chains)

    @cache
    def after(heights: Vector, step: Step) -> list[Vector]:
        options = []
        for number, chain in enumerate(chains):
            height = heights[number] + chain.difference(step)
            require(abs(height) <= MAX_HEIGHT, f"the running totals of a feature can differ by over {MAX_HEIGHT}")
            falls = jumps[number] if jumps and chain.jumps_at(step) else [0]
            options.append([height - fall for fall in falls])
        return list(product(*options))

    def successors(state: tuple[int, Vector]) -> Iterator[tuple[Step, tuple[int, Vector]]]:
        node, heights = state
        return ((step, (target, following)) for step, target in track.edges[node] for following in after(heights, step))

    def accepts(state: tuple[int, Vector]) -> bool:
        return state[0] in ends and (jumps is None or state[1] == level)

    return explore([(start, level) for start in track.starts], successors, accepts, watch)


def heights_along(track: Track, chains: Sequence[Chain], watch: Watch) -> tuple[Heights, list[int]]:
    """The paths whose heights end at 0, and for each chain how far from 0 its height could end without a jump."""
    plain = _climb(track, chains, None, watch)
    totals = [{plain.states[end][1][number] for end in plain.ends} for number in range(len(chains))]
    largest = [max(map(abs, found), default=0) for found in totals]
    return _climb(track, chains, totals, watch) if any(largest) else plain, largest
