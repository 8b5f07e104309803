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
_PLANES = 16
_PADDING = 256
_STEPS_PER_BLOCK = 6
_STEPS_PER_MOVE = 100


class Edges(NamedTuple):
    """Vertex v has ``neighbours[starts[v] : starts[v + 1]]``, and in a dense graph the bits of ``planes[v]`` instead.

    Bit b of entry j there is the vertex ``b * width + j``, so that vector instructions spread it over the losses.
    """

    starts: Ints
    neighbours: Vertices
    planes: Shorts


def listed_edges(starts: Ints, neighbours: Vertices) -> Edges:
    return Edges(starts, neighbours, np.zeros((0, 0), np.int16))


def dense_edges(planes: Shorts) -> Edges:
    return Edges(np.zeros(0, np.int64), np.zeros(0, np.uint16), planes)


def as_planes(marks: Flags) -> Shorts:
    """Rows of a dense graph, from rows that mark the neighbours."""
    strips = np.pad(marks, ((0, 0), (0, -marks.shape[1] % _PADDING))).reshape(len(marks), _PLANES, -1)
    planes = np.zeros((len(marks), strips.shape[2]), np.int16)
    for bit in range(_PLANES):
        planes |= strips[:, bit].astype(np.int16) << bit
    return planes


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
    losses = np.pad(-values, (0, -len(values) % _PADDING), constant_values=_BARRED)
    return Walk(values, losses, np.zeros(len(values), bool), np.zeros(len(values), bool), np.zeros(2, np.int64))


@njit(cache=True, nogil=True, inline="always")
def _spread(planes: Shorts, vertex: int, amount: int, losses: Shorts) -> None:
    """In a dense graph, add to the loss of each neighbour."""
    width, change = planes.shape[1], np.int16(amount)
    for bit in range(_PLANES):
        mask = np.int16(1 << bit)
        for j in range(width):
            losses[np.uint64(bit * width + j)] += change if planes[np.uint64(vertex), np.uint64(j)] & mask else 0


@njit(cache=True, nogil=True)
def sweep(edges: Edges, weights: Ints, walk: Walk, limits: Shorts, offsets: Ints, steps: int) -> int:
    """Pass over the vertices, once for each of `offsets` or until `steps` are used. Returns the steps taken.

    A vertex enters the code, and evicts its neighbours, if its loss is below its entry of `limits`.
    Each pass reads those from another offset.
    """
    starts, neighbours, planes = edges
    values, losses, chosen, best, sizes = walk
    width, taken = planes.shape[1], 0
    evicted, code, code_size = np.empty(len(weights), np.int64), np.empty(len(weights), np.int64), 0
    for vertex in range(len(weights)):  # only a dense graph keeps this list up to date
        code[code_size] = vertex
        code_size += 1 if chosen[vertex] else 0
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
                if width:
                    _spread(planes, vertex, value, losses)
                    for i in range(code_size):
                        other = code[np.uint64(i)]
                        code[np.uint64(i - leaving)] = evicted[np.uint64(leaving)] = other
                        leaving += 1 if losses[np.uint64(other)] != _BARRED - values[np.uint64(other)] else 0
                    code[code_size - leaving] = vertex
                    code_size += 1 - leaving
                    taken += _STEPS_PER_MOVE + code_size + (1 + leaving) * width // 2
                else:
                    for i in range(starts[vertex], starts[vertex + 1]):
                        other = neighbours[np.uint64(i)]
                        loss = losses[other] + value
                        losses[other] = loss
                        if loss > MOST_LIMIT and chosen[other]:
                            evicted[leaving] = other
                            leaving += 1
                    taken += _STEPS_PER_MOVE + starts[vertex + 1] - starts[vertex]
                losses[vertex] += _BARRED
                chosen[vertex] = True
                sizes[SIZE] += weights[vertex]
                for k in range(leaving):
                    gone = evicted[k]
                    value = values[gone]
                    if width:
                        _spread(planes, gone, -value, losses)
                    else:
                        for i in range(starts[gone], starts[gone + 1]):
                            losses[neighbours[np.uint64(i)]] -= value
                        taken += starts[gone + 1] - starts[gone]
                    losses[gone] -= _BARRED
                    chosen[gone] = False
                    sizes[SIZE] -= weights[gone]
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
