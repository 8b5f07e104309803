"""Compiled loops that pack words and build graphs. Indices are unsigned, which spares the test for negative ones."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Small = NDArray[np.int32]
Vertices = NDArray[np.uint16]
Flags = NDArray[np.bool_]


@njit(cache=True, nogil=True)
def label_orbits(images: Ints, labels: Ints, queue: Ints) -> None:
    """Label each word by the least word of its orbit. Each row of `images` is a generator. `labels` starts as -1."""
    for leader in range(len(labels)):
        if labels[leader] >= 0:
            continue
        labels[leader] = queue[0] = leader
        waiting = 1
        while waiting:
            waiting -= 1
            word = queue[waiting]
            for generator in range(len(images)):
                image = images[generator, word]
                if labels[image] < 0:
                    labels[image] = leader
                    queue[waiting] = image
                    waiting += 1


@njit(cache=True, nogil=True)
def take_disjoint(starts: Ints, members: Ints, table: Ints, taken: Flags) -> None:
    """Take each ball that meets none taken before. `table` is a hash set of their members, with 0 for empty."""
    mask = len(table) - 1
    for ball in range(len(taken)):
        taken[ball] = True
        for storing in range(2):
            for i in range(starts[ball], starts[ball + 1]):
                slot = members[i] * 0x2545F4914F6CDD1D >> 32 & mask
                while table[slot] != 0 and table[slot] != members[i]:
                    slot = (slot + 1) & mask
                if storing:
                    table[slot] = members[i]
                elif table[slot] != 0:
                    taken[ball] = False
                    break
            if not taken[ball]:
                break


@njit(cache=True, nogil=True)
def find_repeats(starts: Ints, members: Small, seen: Small, repeats: Flags) -> None:
    """Mark each list that holds some member twice. `seen` starts as zeros."""
    for row in range(len(repeats)):
        repeats[row] = False
        for i in range(starts[row], starts[row + 1]):
            if seen[members[i]] == row + 1:
                repeats[row] = True
                break
            seen[members[i]] = row + 1


@njit(cache=True, nogil=True)
def list_sources(starts: Ints, members: Small, places: Ints, sources: Vertices) -> None:
    """For each received word, list the vertices that reach it, from its entry of `places` on."""
    for vertex in range(len(starts) - 1):
        for i in range(starts[vertex], starts[vertex + 1]):
            sources[places[members[i]]] = vertex
            places[members[i]] += 1


@njit(cache=True, nogil=True)
def mark_sharing(
    vertices: Ints, starts: Ints, ends: Ints, members: Small, source_starts: Ints, sources: Vertices, marks: Flags
) -> int:
    """In a row for each vertex, mark all that reach any of its `members`. Returns the steps taken."""
    steps = 0
    for row in range(len(vertices)):
        vertex, row_marks = vertices[row], marks[row]
        for i in range(starts[vertex], ends[vertex]):
            low, high = source_starts[members[i]], source_starts[members[i] + 1]
            steps += high - low
            for j in range(low, high):
                row_marks[sources[np.uint64(j)]] = True
    return steps
