"""Compiled loops of the exact search. A set of words is a row of bits."""

from typing import Any

import numpy as np
from numba import boolean, njit
from numba.extending import intrinsic
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Small = NDArray[np.int32]
STEPS, STOP = 0, 1
"""The slots of a `control` array: steps left, each near a nanosecond, and a flag that another thread may raise."""


def _count_trailing_zeros(typing_context: Any, bits: Any) -> Any:
    """Numba's recipe for LLVM's instruction. The bits must not all be zero."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return builder.cttz(arguments[0], context.get_constant(boolean, True))

    return bits(bits), generate


trailing_zeros: Any = intrinsic(_count_trailing_zeros)
_SEED, _MULTIPLIER, _INCREMENT = 88172645463325252, 6364136223846793005, 1442695040888963407
"""A linear congruential generator, with the constants of Knuth's MMIX."""


@njit(cache=True, nogil=True)
def mark_sources(starts: Ints, members: Small, first: int, sources: Ints) -> None:
    """In the row of each received word, set a bit for each word that reaches it. Bit 0 is the word `first`."""
    for word in range(first, min(first + 64 * sources.shape[1], len(starts) - 1)):
        for i in range(starts[word], starts[word + 1]):
            sources[members[i], (word - first) >> 6] |= 1 << (word & 63)


@njit(cache=True, nogil=True)
def join_sources(starts: Ints, members: Small, sources: Ints, rows: Ints) -> None:
    """Add to each word's row the sources of every member of its ball."""
    for word in range(len(rows)):
        row = rows[word]
        for i in range(starts[word], starts[word + 1]):
            reached = sources[members[i]]
            for w in range(len(row)):
                row[w] |= reached[w]


@njit(cache=True, nogil=True)
def drop_dominated(closed: Ints, alive: Ints, low: int, high: int) -> int:
    """Clear from `alive` each word that has all the conflicts of a neighbour in the range. Returns the steps taken.

    Each row of `closed` has the word's own bit too.
    """
    width, steps = len(alive), 0
    for u in range(low, high):
        if not alive[u >> 6] >> (u & 63) & 1:
            continue
        telling = 0  # the part of the row that last told two words apart, and is likely to again
        for w in range(width):
            near = closed[u, w] & alive[w]
            while near:
                bit = trailing_zeros(near)
                near &= near - 1
                v, same = 64 * w + bit, 0
                while same < width and not closed[u, telling] & alive[telling] & ~closed[v, telling]:
                    telling = telling + 1 if telling + 1 < width else 0
                    same += 1
                steps += 4 + same
                if same == width and v != u:
                    alive[w] &= ~(1 << bit)
    return steps


@njit(cache=True, nogil=True)
def _cover(conflicts: Ints, candidates: Ints, skip: int, order: Ints, spare: Ints, control: Ints) -> int:
    """Take `skip` cliques greedily out of the candidates. List those that are left, and count them."""
    width = len(candidates)
    left, clique = spare[0], spare[1]
    for w in range(width):
        left[w] = candidates[w]
    taken = 0
    for _ in range(skip):
        for w in range(width):
            clique[w] = left[w]
        for w in range(width):
            while clique[np.uint64(w)]:
                bit = trailing_zeros(clique[np.uint64(w)])
                v = np.uint64(64 * w + bit)
                taken += 1
                left[np.uint64(w)] &= ~(1 << bit)
                for k in range(w, width):
                    clique[np.uint64(k)] &= conflicts[v, np.uint64(k)]
    count = 0
    for w in range(width):
        bits = left[w]
        while bits:
            order[count] = 64 * w + trailing_zeros(bits)
            bits &= bits - 1
            count += 1
    control[STEPS] -= taken * (8 + width // 4) + count + (skip + 2) * width
    return count


@njit(cache=True, nogil=True)
def find_independent(conflicts: Ints, candidates: Ints, wanted: int, found: Ints, control: Ints) -> int:
    """Branch and bound for `wanted` mutually free candidates: 1 with them in `found`, 0 if none exist, -1 if stopped.

    Sets are bit masks. A code holds at most one word of each clique, which gives the bound.
    """
    size, width = conflicts.shape
    sets, spare = np.empty((wanted + 1, width), np.int64), np.empty((2, width), np.int64)
    order, pending = np.empty((wanted + 1, size), np.int64), np.zeros(wanted + 1, np.int64)
    for w in range(width):
        sets[0, w] = candidates[w]
    depth = 0
    pending[0] = _cover(conflicts, sets[0], wanted - 1, order[0], spare, control)
    while depth < wanted:
        if pending[depth] == 0:
            if depth == 0:
                return 0
            depth -= 1
            continue
        if control[STEPS] <= 0 or control[STOP]:
            return -1
        pending[depth] -= 1
        v = found[depth] = order[depth, pending[depth]]
        sets[depth, v >> 6] &= ~(1 << (v & 63))
        for w in range(width):
            sets[depth + 1, w] = sets[depth, w] & ~conflicts[v, w]
        depth += 1
        pending[depth] = _cover(conflicts, sets[depth], wanted - depth - 1, order[depth], spare, control)
    return 1
