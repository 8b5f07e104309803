"""The covering LP: weigh received words so that every ball weighs at least 1. No code outnumbers the total weight.

Floating-point weights are only a hint. They are rounded to whole numbers, and the bound is recomputed from those
in exact arithmetic.
"""

from fractions import Fraction
from math import lcm
from typing import NamedTuple

import numpy as np

from codes.errors import LimitError
from codes.running.budget import Budget, Spent
from verify.engines.code_search.balls import Balls
from verify.engines.code_search.highs import least_cover
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints, Orbits
from verify.engines.exhaustive.packed import TablePacked
from verify.trusted.results import Json

MAX_ENTRIES = 4 * 10**6
MAX_RECEIVED = 2**18
"""The most weights that a certificate lists."""
_FINEST_UNIT = 10**7
_SCALED_UNIT = 10**4
_SCALING_POWERS = [8] * 6 + [16] * 14 + [32] * 20
_STEPS_PER_ENTRY_AND_ROW = 10
_BLOCK = 2**12


class Cover(NamedTuple):
    """Whole weights on the received words of some `Balls`, and the bound they prove."""

    weights: Ints
    bound: Fraction

    def certificate(self, packed: TablePacked, balls: Balls) -> Json:
        """In the form that `verify.trusted.covering` checks."""
        values, counts = np.unique(self.weights, return_counts=True)
        default = int(values[counts.argmax()]) if len(values) else 1
        listed = self.weights != default
        texts = packed.received_texts(balls.received[listed])
        return {"default": default, "weights": dict(zip(texts, self.weights[listed].tolist()))}


def weigh(balls: Balls, weights: Ints) -> Cover | None:
    """What the weights prove; None if some ball weighs nothing. A word with no ball fits in every code."""
    ball_weights = np.empty(len(balls.sizes), np.int64)
    for low in range(0, len(ball_weights), _BLOCK):
        starts = balls.starts[low : low + _BLOCK + 1]
        running = np.append(0, np.cumsum(weights[balls.members[starts[0] : starts[-1]]]))
        ball_weights[low : low + _BLOCK] = np.diff(running[starts - starts[0]])
    filled = ball_weights[balls.sizes > 0]
    if not len(filled):
        return Cover(weights, Fraction(len(ball_weights)))
    if not filled.min():
        return None
    empty_balls = len(ball_weights) - len(filled)
    return Cover(weights, empty_balls + Fraction(int(weights.sum()), int(filled.min())))


def _least(covers: list[Cover | None]) -> Cover:
    return min(filter(None, covers), key=lambda cover: cover.bound)


def even_cover(balls: Balls) -> Cover:
    return _least([weigh(balls, np.ones(len(balls.received), np.int64))])


def is_regular(balls: Balls) -> bool:
    """Whether all balls have one size, and all received words as many sources. Then equal weights are optimal."""
    sizes = balls.sizes[balls.sizes > 0]
    return not len(sizes) or not (np.ptp(sizes) or np.ptp(np.bincount(balls.members)))


def scaled_cover(balls: Balls, budget: Budget) -> Cover:
    """A cover near the least, and quick. Each round divides a weight by a soft minimum of the balls that hold it."""
    if len(balls.received) > MAX_RECEIVED:
        raise LimitError(f"it takes at most {MAX_RECEIVED} received words")
    matrix = balls.matrix(np.float64)
    sources = matrix.T @ np.ones(matrix.shape[0])
    weights = np.ones(matrix.shape[1])
    for power in _SCALING_POWERS:
        lightness = np.maximum(matrix @ weights, 1e-3) ** -power
        weights *= (matrix.T @ lightness / sources) ** (1 / power)
        budget.charge(2 * matrix.nnz)
        if budget.over:
            break
    shortfall = 1 / np.maximum(matrix @ weights, 1e-3)
    mended = weights * _most_over_sources(balls, shortfall)  # now no ball is light, at little cost to the rest
    return _least([even_cover(balls), weigh(balls, np.ceil(mended * _SCALED_UNIT).astype(np.int64))])


def _most_over_sources(balls: Balls, values: np.ndarray) -> np.ndarray:
    most = np.zeros(len(balls.received))
    for low in range(0, len(values), _BLOCK):
        starts = balls.starts[low : low + _BLOCK + 1]
        np.maximum.at(most, balls.members[starts[0] : starts[-1]], values[low : low + _BLOCK].repeat(np.diff(starts)))
    return most


def least_cover_of(space: Space, balls: Balls, budget: Budget) -> Cover:
    """The optimum of the LP, up to rounding. Raises `LimitError` or `Spent` if that is out of reach.

    Some optimum is symmetric, so there is one variable and one constraint to an orbit.
    """
    from scipy import sparse

    if is_regular(balls):
        return even_cover(balls)
    received = len(balls.received)
    if len(balls.members) > MAX_ENTRIES or received > MAX_RECEIVED:
        raise LimitError(f"it takes at most {MAX_ENTRIES} entries and {MAX_RECEIVED} received words")
    orbit = space.packed.orbit_labels(balls.received.tolist(), space.symmetry)
    orbits = Orbits(space.n, space.channel.q, space.symmetry)
    leaders = np.flatnonzero(np.isin(space.words, orbits.leaders(0, orbits.ranks)[0]))
    rows = balls.matrix(np.float64)[leaders[balls.sizes[leaders] > 0]]
    folded = rows @ sparse.csr_array((np.ones(received), (np.arange(received), orbit)))
    if _STEPS_PER_ENTRY_AND_ROW * folded.nnz * folded.shape[0] > budget.steps:
        raise Spent
    solution = least_cover(np.bincount(orbit), folded, budget)
    if solution is None:
        raise Spent
    fractions = [Fraction(value).limit_denominator(1000) for value in set(solution.round(9).tolist())]
    common_unit = lcm(*(fraction.denominator for fraction in fractions))
    units = [unit for unit in (common_unit, _FINEST_UNIT) if unit <= _FINEST_UNIT]
    roundings = [weigh(balls, np.rint(solution * unit).astype(np.int64)[orbit]) for unit in units]
    return _least([even_cover(balls), *roundings])
