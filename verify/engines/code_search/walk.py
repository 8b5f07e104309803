"""The compiled inner loop of annealing. Indices are unsigned, which spares the test for negative ones.

Most of its time would go to refusing moves. So losses have 16 bits, and a few vector instructions refuse a whole
block of them. A loss that overflows can only let a poor move in: evictions go by `Walk.chosen`.
"""

from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray

from verify.engines.code_search.kernels import Flags, Ints, Vertices

Shorts = NDArray[np.int16]
MOST_VALUE = 2**12
MOST_LIMIT = 2**13
"""No limit is further from 0. The loss of a chosen vertex is always above it."""
SIZE, RECORD = range(2)
"""The slots of `Walk.sizes`."""
_BARRED = 2**14
"""Added to the loss of a vertex while it is in the code."""
_BLOCK = 64
_STEPS_PER_BLOCK = 6
_STEPS_PER_MOVE = 100


class Walk(NamedTuple):
    """The state of one annealing run."""

    values: Shorts
    """What each vertex is worth."""
    losses: Shorts
    """The worth of its chosen neighbours, less its own. They are padded to whole blocks."""
    chosen: Flags
    best: Flags
    """The vertices of the largest code so far."""
    sizes: Ints
    """The words in the present code and in the largest."""

    @property
    def steps_per_pass(self) -> int:
        """If no move is taken."""
        return len(self.losses) // _BLOCK * _STEPS_PER_BLOCK + _STEPS_PER_MOVE


def empty_walk(worths: np.ndarray) -> Walk:
    values = np.clip(worths, 1, MOST_VALUE).astype(np.int16)
    losses = np.pad(-values, (0, -len(values) % _BLOCK), constant_values=_BARRED)
    return Walk(values, losses, np.zeros(len(values), bool), np.zeros(len(values), bool), np.zeros(2, np.int64))


@njit(cache=True, nogil=True)
def sweep(
    starts: Ints, neighbours: Vertices, weights: Ints, walk: Walk, limits: Shorts, offsets: Ints, steps: int
) -> int:
    """Pass over the vertices, once for each of `offsets` or until `steps` are used. Returns the steps taken.

    A vertex enters the code, and evicts its neighbours, if its loss is below its entry of `limits`.
    Each pass reads those from another offset.
    """
    values, losses, chosen, best, sizes = walk
    taken = 0
    evicted = np.empty(len(weights), np.int64)
    for offset in offsets:
        for low in range(0, len(losses), _BLOCK):
            any_enters = False
            for j in range(_BLOCK):
                any_enters |= losses[np.uint64(low + j)] < limits[np.uint64(offset + low + j)]
            if not any_enters:
                continue
            for vertex in range(low, low + _BLOCK):
                if losses[np.uint64(vertex)] >= limits[np.uint64(offset + vertex)]:
                    continue
                value, leaving = values[vertex], 0
                for i in range(starts[vertex], starts[vertex + 1]):
                    other = neighbours[np.uint64(i)]
                    loss = losses[other] + value
                    losses[other] = loss
                    if loss > MOST_LIMIT and chosen[other]:
                        evicted[leaving] = other
                        leaving += 1
                losses[vertex] += _BARRED
                chosen[vertex] = True
                sizes[SIZE] += weights[vertex]
                taken += _STEPS_PER_MOVE + starts[vertex + 1] - starts[vertex]
                for k in range(leaving):
                    gone = evicted[k]
                    value = values[gone]
                    for i in range(starts[gone], starts[gone + 1]):
                        losses[neighbours[np.uint64(i)]] -= value
                    losses[gone] -= _BARRED
                    chosen[gone] = False
                    sizes[SIZE] -= weights[gone]
                    taken += starts[gone + 1] - starts[gone]
                if sizes[SIZE] > sizes[RECORD] and (leaving or offset != offsets[0]):
                    sizes[RECORD] = sizes[SIZE]
                    for other in range(len(best)):
                        best[other] = chosen[other]
        if sizes[SIZE] > sizes[RECORD]:  # the first pass may fill an empty code, and is recorded once
            sizes[RECORD] = sizes[SIZE]
            for other in range(len(best)):
                best[other] = chosen[other]
        taken += len(losses) // _BLOCK * _STEPS_PER_BLOCK + _STEPS_PER_MOVE
        if taken >= steps:
            break
    return taken
