"""Follow the paths on which a stage failed to a real pair: one length at a time, with every difference exact.

Only the most promising partial paths are kept. So a pair that is found is real, and finding none shows nothing.
"""

import heapq
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import accumulate
from typing import NamedTuple

from verify.engines.automata.sketches.factoring import share_of
from verify.engines.automata.sketches.staging import Staging
from verify.trusted.sketches.cases import plus
from verify.trusted.sketches.graph import Vector
from verify.trusted.sketches.moments.chains import Heights, heights_along
from verify.trusted.sketches.moments.track import Step
from verify.trusted.sketches.pairs import Watch
from verify.trusted.sketches.polynomials import Value, number_at, subtract
from verify.trusted.sketches.shares import Shares
from verify.trusted.sketches.terms import Term

LONGEST_FOLLOWED = 2000
_BEAMS = 100, 2000
_STRETCHES = 1, 1.5, 2, 4
"""The lengths that are tried, as multiples of the first."""

Span = tuple[Vector, Vector]
"""The least and the most that the rest of a path adds to each term."""


class Trail(NamedTuple):
    """A path so far. `totals` are the running totals of each chain's height. The least `rank` is the most promising."""

    rank: float
    letters: str
    totals: tuple[Vector, ...]


def _miss(low: int, high: int, modulus: int | None, must_wrap: bool) -> float | None:
    """How far off the middle of the range the nearest difference lies at which a term agrees. None, if outside it."""
    middle = (low + high) // 2
    if modulus is None:
        targets = [0]
    else:
        multiples = range(middle // modulus - 1, middle // modulus + 3)
        targets = [multiple * modulus for multiple in multiples if multiple or not must_wrap]
    misses = [abs(target - middle) / (high - low + 1) for target in targets if low <= target <= high]
    return min(misses, default=None)


class _Follower:
    """The pairs of length `n` on the paths. The term `wrapped`, if given, must differ by a multiple that is not 0."""

    def __init__(self, heights: Heights, shares: Shares, n: int, wrapped: Term | None, watch: Watch) -> None:
        self.heights, self.shares, self.n, self.wrapped, self.watch = heights, shares, n, wrapped, watch
        self.aims = [(term.modulus_at(n, shares.q), term == wrapped) for term in shares.growing]
        self.gaps, self.gain = cache(self._gaps), cache(self._gain)
        self.spans = self._spans()

    def _gaps(self, step: Step) -> list[Value]:
        def share(term: Term, window: Vector) -> Value:
            return share_of(term, step.spot, window, self.shares)

        return [subtract(share(term, step.x), share(term, step.y)) for term in self.shares.growing]

    def _gain(self, step: Step, j: int) -> Vector:
        return tuple(int(number_at(gap, j=j, n=self.n)) for gap in self.gaps(step))

    def _spans(self) -> list[dict[int, Span]]:
        """Before each position and after the last, for the states from which a path of the right length goes on."""
        edges, layers = self.heights.edges, [set(self.heights.starts)]
        for _ in range(self.n + self.shares.width + 1):
            layers.append({target for node in layers[-1] for _, target in edges[node]})
        zero = (0,) * len(self.aims)
        spans = [dict.fromkeys(layers.pop().intersection(self.heights.ends), (zero, zero))]
        for j in reversed(range(len(layers))):
            later, here = spans[-1], {}
            for node in layers[j]:
                ways = [(self.gain(step, j), later[target]) for step, target in edges[node] if target in later]
                if columns := list(zip(*(plus(gain, end) for gain, span in ways for end in span))):
                    here[node] = tuple(map(min, columns)), tuple(map(max, columns))
            spans.append(here)
            self.watch(len(self.heights.states))
        return spans[::-1]

    def _rank(self, differences: Vector, span: Span, totals: Sequence[Vector]) -> float | None:
        """A wrap needs room on both sides of its target. Otherwise the totals have to come back to 0."""
        rank = 0.0
        for difference, low, high, (modulus, must_wrap) in zip(differences, *span, self.aims):
            miss = _miss(difference + low, difference + high, modulus, must_wrap)
            if miss is None:
                return None
            rank += miss
        if self.wrapped or not totals:
            return rank
        return sum(total.bit_length() for chain in totals for total in chain)

    def pair(self, orders: Sequence[int], beam: int) -> tuple[str, str] | None:
        start = Trail(0, "", tuple((0,) * order for order in orders))
        trails = {(node, (0,) * len(self.aims)): start for node in self.heights.starts}
        for j, spans in enumerate(self.spans[1:]):
            longer: dict[tuple[int, Vector], Trail] = {}
            for (node, differences), trail in trails.items():
                for step, target in self.heights.edges[node]:
                    point = target, plus(differences, self.gain(step, j))
                    if target not in spans or point in longer:
                        continue
                    totals = tuple(map(_after, trail.totals, self.heights.states[target][1]))
                    if (rank := self._rank(point[1], spans[target], totals)) is not None:
                        longer[point] = Trail(rank, trail.letters + step.letter, totals)
            trails = dict(heapq.nsmallest(beam, longer.items(), key=lambda item: item[1].rank))
            self.watch(len(longer))
        return next(((trail.letters[::2], trail.letters[1::2]) for trail in trails.values()), None)


def _after(totals: Vector, height: int) -> Vector:
    return tuple(accumulate(totals, initial=height))[1:]


def _lengths(firsts: Sequence[int], shares: Shares) -> list[int]:
    wanted = [*firsts, *(int(firsts[0] * stretch) for stretch in _STRETCHES)]
    admitted = (next(filter(shares.sketch.admits, range(n, LONGEST_FOLLOWED + 1)), None) for n in wanted)
    return sorted(set(filter(None, admitted)))


def real_pairs(staging: Staging, unlisted: int, watch: Watch) -> Iterator[tuple[str, str]]:
    """Confusable pairs with one sketch, of lengths from `unlisted`. They are yet to be replayed."""
    shares, failures = staging.shares, staging.main_failures()
    for failure in [failure for failure in failures if failure.heights] or failures[:1]:
        heights = failure.heights or heights_along(staging.track, [], watch)[0]
        orders = [len(chain.moments) for chain in failure.chains] if failure.heights else []
        wraps = [(n, term) for term, firsts in failure.wraps.items() for n in _lengths(firsts, shares)]
        others = [(n, None) for n in _lengths([unlisted], shares) if failure.step != "wrapping"]
        for n, term in [*others, *sorted(wraps, key=lambda aim: aim[0])]:
            follower = _Follower(heights, shares, n, term, watch)
            yield from filter(None, (follower.pair(orders, beam) for beam in _BEAMS))
