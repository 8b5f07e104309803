"""The running totals S1 .. SL of a chain's height: exactly up to a size `exact`, and past it only by sign. Trusted.

A *reading* holds those totals for each chain of a stage, and last 1 if some height has left 0. A total of
``exact + 1`` stands for all from there up, and likewise downward. So there are finitely many readings.

A chain may instead have one weight of any degree, whose steps keep their sign. Its one total is then that of the
height times the size of the step, which ends at 0 too. Only the sign of what it gains is known.
"""

import math
from collections.abc import Mapping, Sequence
from functools import cache

from verify.trusted.automata.checker import require
from verify.trusted.sketches.graph import Vector
from verify.trusted.sketches.moments.chains import Chain, Heights

Readings = frozenset[Vector]
NO_READINGS: Readings = frozenset()


class Totals:
    """The steps from one reading to the next."""

    def __init__(self, chains: Sequence[Chain], exact: int) -> None:
        self.shapes, self.beyond = [(len(chain.moments), chain.is_graded) for chain in chains], exact + 1
        require(exact == 0 or all(chain.is_graded for chain in chains), "only the sign of a total is known")
        zeros = tuple(0 for chain in chains for _ in chain.moments)
        self.start, self.hit = (*zeros, 0), (*zeros, 1)
        self.after = cache(self._after)

    def _range(self, total: int) -> tuple[float, float]:
        """The least and the greatest of the numbers that a total stands for."""
        return -math.inf if total == -self.beyond else total, math.inf if total == self.beyond else total

    def _kept(self, number: float) -> int:
        return int(max(-self.beyond, min(number, self.beyond)))

    def _chain_after(self, totals: Vector, added: tuple[float, float]) -> list[Vector]:
        """The first total gains a number in the range `added`. Each other gains the new value of the one before."""
        if not totals:
            return [()]
        low, high = self._range(totals[0])
        firsts = range(self._kept(low + added[0]), self._kept(high + added[1]) + 1)
        return [(first, *rest) for first in firsts for rest in self._chain_after(totals[1:], self._range(first))]

    def _after(self, reading: Vector, heights: Vector) -> Readings:
        """Every reading that may follow, at a position with these heights."""
        following: list[Vector] = [()]
        for (order, is_graded), height in zip(self.shapes, heights):
            gain = (height, height) if is_graded else self._range(self._kept(height))
            own = self._chain_after(reading[:order], gain)
            following = [earlier + totals for earlier in following for totals in own]
            reading = reading[order:]
        has_moved = 1 if any(heights) else reading[0]
        return frozenset((*totals, has_moved) for totals in following)

    def after_any(self, held: Readings, heights: Vector) -> Readings:
        """Every reading that may follow one of these."""
        return NO_READINGS.union(*(self.after(reading, heights) for reading in held))


def check_readings(heights: Heights, totals: Totals, readings: Mapping[int, Readings]) -> None:
    """The readings hold the start, are closed under steps, and never end with all totals 0 after a height has moved."""
    after = cache(totals.after_any)
    for node, held in readings.items():
        require(0 <= node < len(heights.states), f"there is no state {node}")
        require(all(len(reading) == len(totals.start) for reading in held), f"a reading at state {node} is malformed")
    for start in heights.starts:
        require(totals.start in readings.get(start, NO_READINGS), f"the start {start} is not listed")
    for node, held in readings.items():
        for _, target in heights.edges[node]:
            is_closed = after(held, heights.states[target][1]) <= readings.get(target, NO_READINGS)
            require(is_closed, f"the step from state {node} to state {target} leads to a reading that is not listed")
    for end in heights.ends:
        require(totals.hit not in readings.get(end, NO_READINGS), f"every total may end at 0, at state {end}")
