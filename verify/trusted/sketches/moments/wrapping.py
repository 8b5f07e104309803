"""How far the terms of a chain can differ, and the lengths at which that may reach a modulus. Trusted.

A term differs by at most the sum over j of |w(j+1) - w(j)| * |E[j]|. Printed moduli leave no slack, so |E[j]| is
bounded for each of the first and the last few positions. From some n on, the sum is then a polynomial in n.
"""

import heapq
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import NamedTuple

from verify.trusted.sketches.clocks import is_never_negative
from verify.trusted.sketches.local_sums import N
from verify.trusted.sketches.moments.chains import Heights
from verify.trusted.sketches.polynomials import (
    Number,
    Value,
    add,
    added,
    coefficients,
    multiply,
    number_at,
    polynomial,
    size,
    substitute,
    subtract,
    summed,
    unknown,
)
from verify.trusted.sketches.shares import Shares
from verify.trusted.sketches.terms import Term

NEAR = 12
"""How many positions at each end have a bound of their own."""
LONG = 2 * NEAR
LONGEST_TRIED = 20_000

_U, _V = unknown("u"), unknown("v")


class Bound(NamedTuple):
    """The most that a term differs by: `short(n)` below `LONG`, and the polynomial `long` in n from there."""

    short: Callable[[int], Number]
    long: Value

    def at(self, n: int) -> Number:
        return self.short(n) if n < LONG else number_at(self.long, n=n)


@dataclass(frozen=True)
class Profile:
    """|E| is at most `early[j]` at position j, `late[k]` at k positions before the last, and `highest` anywhere."""

    early: list[int]
    late: list[int]
    highest: int
    width: int

    def at(self, j: int, n: int) -> int:
        to_last = n + self.width - j
        return min(self.early[j] if j < NEAR else self.highest, self.late[to_last] if to_last < NEAR else self.highest)

    def bound(self, rise: Value) -> Bound:
        """For a weight whose steps are `rise`, a polynomial in j and n."""

        def short(n: int) -> Number:
            return sum(size(number_at(rise, j=j, n=n)) * self.at(j, n) for j in range(n + self.width + 1))

        def size_at(position: Value) -> Value:
            from_long = substitute(substitute(rise, {"j": position}), {"n": add(_U, LONG)})
            return substitute(_at_least_as_large(from_long), {"u": subtract(N, LONG)})

        last = add(N, self.width)
        early = [multiply(size_at(j), height) for j, height in enumerate(self.early)]
        late = [multiply(size_at(subtract(last, k)), height) for k, height in enumerate(self.late)]
        spare = subtract(last, LONG - 1)  # how many positions are near neither end
        inside = _at_least_as_large(self._between(rise, NEAR, NEAR))
        middle = summed(substitute(inside, {"v": subtract(subtract(spare, 1), _U)}), "u", spare)
        return Bound(short, added([*early, *late, multiply(middle, self.highest)]))

    def _between(self, value: Value, leading: int, trailing: int) -> Value:
        """At a position with `leading` + u positions before it, and `trailing` + v after it."""
        position = add(_U, leading)
        return substitute(value, {"j": position, "n": added([position, _V, trailing - self.width])})

    def keeps_its_sign(self, rise: Value) -> bool:
        """Whether `rise` is above 0 wherever E may not be 0, or else below 0 there."""
        inside = self._between(rise, _leading_zeros(self.early), _leading_zeros(self.late))
        has_one_sign = is_never_negative(inside) or is_never_negative(multiply(inside, -1))
        return has_one_sign and number_at(inside, u=0, v=0) != 0


def _leading_zeros(heights: list[int]) -> int:
    return next((place for place, height in enumerate(heights) if height), len(heights))


def _at_least_as_large(value: Value) -> Value:
    """A bound on |value|, for unknowns from 0 up."""
    return polynomial({monomial: size(number) for monomial, number in coefficients(value).items()})


def profile(heights: Heights, chain: int, width: int) -> Profile:
    sizes = [abs(state[1][chain]) for state in heights.states]
    following = [{target for _, target in row} for row in heights.edges]
    early, late = [], []
    from_start, to_end = set(heights.starts), set(heights.ends)
    for _ in range(NEAR):
        from_start = set().union(*(following[node] for node in from_start))
        early.append(max((sizes[node] for node in from_start), default=0))
        late.append(max((sizes[node] for node in to_end), default=0))
        to_end = {node for node, targets in enumerate(following) if not targets.isdisjoint(to_end)}
    return Profile(early, late, max(sizes, default=0), width)


def wrapping_lengths(term: Term, bound: Bound, shares: Shares, first: int) -> Iterator[int]:
    """The lengths from `first` at which the term may differ by as much as its modulus, in rising order."""
    if term.modulus is None:
        return iter(())
    by_class = (_wrapping_in_class(term, bound, shares, length) for length in shares.admitted)
    return (n for n in heapq.merge(*by_class) if n >= first)


def _wrapping_in_class(term: Term, bound: Bound, shares: Shares, least: int) -> Iterator[int]:
    """They end only where the modulus is ahead for good. Past `LONGEST_TRIED`, every length is in doubt."""
    clock, modulus = shares.clocks.length, shares.modulus(term, shares.length_place(least))
    slack, next_look = subtract(modulus, bound.long), LONG
    for n in [least] if least < clock.margin else count(least, clock.period):
        if n >= next_look:
            if number_at(slack, n=n) > 0 and is_never_negative(substitute(slack, {"n": add(_U, n)})):
                return
            next_look = 2 * n
        if n > LONGEST_TRIED or bound.at(n) >= number_at(modulus, n=n):
            yield n
