"""The compiled search for the two balls that share the most words."""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

Indices = NDArray[np.int32]


class Incidence(NamedTuple):
    """The balls of numbered words, and for each received word its sources in rising order, as sparse rows."""

    ball_starts: Indices
    balls: Indices
    source_starts: Indices
    sources: Indices


@njit(cache=True, nogil=True)
def _count_shared(x: int, incidence: Incidence, shared: Indices, met: Indices) -> int:
    """Add to `shared[y]` the words that x shares with each later y. List those y in `met`, and count them."""
    ball_starts, balls, source_starts, sources = incidence
    count = 0
    for member in range(ball_starts[x], ball_starts[x + 1]):
        at = source_starts[balls[member] + 1] - 1
        while sources[np.uint64(at)] != x:
            y = np.uint64(sources[np.uint64(at)])  # unsigned, to spare the test for negative indices
            if shared[y] == 0:
                met[count] = y
                count += 1
            shared[y] += 1
            at -= 1
    return count


@njit(cache=True, nogil=True)
def largest_overlap(
    firsts: NDArray[np.int64],
    ends: NDArray[np.int64],
    floor: int,
    incidence: Incidence,
    among: Incidence,
    work: Indices,
) -> tuple[int, int, int]:
    """The first pair x < y whose balls share the most words, as (that number, x, y), if it beats `floor`.

    x is one of `firsts`, y lies below its entry of `ends`, and their balls in `among` are disjoint.
    If no pair beats `floor`, x and y are -1. `work` is four rows of zeros, with an entry for each word.
    """
    shared, met, barred, confused = work[0], work[1], work[2], work[3]
    best, best_x, best_y = floor, -1, -1
    for i in range(len(firsts)):
        x = firsts[i]
        if incidence.ball_starts[x + 1] - incidence.ball_starts[x] <= best:
            continue
        met_count = _count_shared(x, incidence, shared, met)
        confused_count = _count_shared(x, among, barred, confused)
        if best < 0:  # any pair will do, even one that shares nothing
            for y in range(x + 1, ends[i]):
                if not barred[y]:
                    best, best_x, best_y = 0, x, y
                    break
        for j in range(met_count):
            y = met[j]
            earlier_tie = shared[y] == best and best_x == x and y < best_y
            if not barred[y] and (shared[y] > best or earlier_tie):
                best, best_x, best_y = shared[y], x, y
            shared[y] = 0
        for j in range(confused_count):
            barred[confused[j]] = 0
    return best, best_x, best_y
