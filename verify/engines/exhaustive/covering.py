"""The covering LP: weigh received words so that every ball weighs at least 1. No code outnumbers the total weight.

The solver's floating-point answer is only a hint. It is rounded to whole numbers, and the
bound is recomputed from those in exact arithmetic.
"""

from fractions import Fraction
from itertools import product
from math import lcm

import numpy as np

from codes.channels.channel import Channel, ball
from verify.engines.exhaustive.packed import Packed
from verify.trusted.results import Json

MAX_ENTRIES = 4 * 10**6


def covering_bound(certificate: Json, n: int, channel: Channel) -> Fraction | None:
    """The bound that a certificate proves, on the plain definition; None if it proves none.

    A word's weight is in ``weights``, or else ``default``. Words with empty balls collide with none, so each adds 1.
    """
    weights, default = certificate["weights"], certificate["default"]
    if not all(type(weight) is int and weight >= 0 for weight in (default, *weights.values())):
        return None
    reached: set[str] = set()
    masses = []
    for word in product("01", repeat=n):
        if received := ball("".join(word), channel):
            masses.append(sum(weights.get(z, default) for z in received))
            reached |= received
    if 0 in masses:
        return None
    return 2**n - len(masses) + Fraction(sum(weights.get(z, default) for z in reached), min(masses, default=1))


def _orbit(word: str, reversible: bool) -> str:
    images = [word, word.translate(str.maketrans("01", "10"))]
    return min(images + [image[::-1] for image in images if reversible])


def solve_covering(packed: Packed, seconds: float | None) -> tuple[Fraction, Json] | None:
    """The LP bound and its certificate; None if the LP is too large or was not solved in time."""
    from scipy import sparse
    from scipy.optimize import linprog

    if 2**packed.n * packed.ball_steps > MAX_ENTRIES:
        return None
    balls = [received for received in packed.balls(range(2**packed.n)) if len(received)]
    if not balls:
        return Fraction(2**packed.n), {"default": 1, "weights": {}}
    outputs, columns = np.unique(np.concatenate(balls), return_inverse=True)
    starts = np.cumsum([0, *map(len, balls)])
    incidence = sparse.csr_array((np.ones(len(columns), np.int64), columns, starts))
    names = [bin(output)[3:] for output in outputs.tolist()]
    candidates = [np.ones(len(names), np.int64)]
    if np.ptp(np.diff(starts)) or np.ptp(np.bincount(columns)):  # if both are constant, equal weights are optimal
        # Some optimum is symmetric, so one variable serves each orbit of received words.
        orbit = np.unique([_orbit(name, packed.reversible) for name in names], return_inverse=True)[1]
        folded = incidence @ sparse.csr_array((np.ones(len(names)), (np.arange(len(names)), orbit)))
        options = {} if seconds is None else {"time_limit": seconds}
        answer = linprog(np.bincount(orbit), -folded, -np.ones(len(balls)), method="highs-ipm", options=options)
        if answer.status != 0:
            return None
        solution = np.clip(answer.x, 0, None)
        scale = lcm(*(Fraction(value).limit_denominator(1000).denominator for value in set(solution.round(9).tolist())))
        candidates += [np.rint(solution * unit).astype(np.int64)[orbit] for unit in (scale, 10**7) if unit <= 10**7]

    def bound(weights: np.ndarray) -> Fraction:
        lightest = int((incidence @ weights).min())
        return (
            2**packed.n - len(balls) + (Fraction(int(weights.sum()), lightest) if lightest else Fraction(2**packed.n))
        )

    best = min(candidates, key=bound)
    values, counts = np.unique(best, return_counts=True)
    default = int(values[counts.argmax()])
    return bound(best), {"default": default, "weights": {z: w for z, w in zip(names, best.tolist()) if w != default}}
