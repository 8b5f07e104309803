"""Compiled searches for large independent sets, that is, large codes. Both are deterministic."""

import numpy as np
from numba import njit
from numba.cpython.unsafe.numbers import trailing_zeros
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Matrix = NDArray[np.uint8]
STEPS, STOP = 0, 1
"""The slots of a `control` array: steps left, each near a nanosecond, and a flag that another thread may raise."""


@njit(cache=True, nogil=True)
def _toggle(graph: Matrix, v: int, sign: int, chosen: Matrix, blockers: NDArray[np.int32]) -> None:
    chosen[v] = sign > 0
    for u in range(len(graph)):
        blockers[u] += sign * graph[v, u]


@njit(cache=True, nogil=True)
def local_search(graph: Matrix, best: Matrix, enough: int, control: Ints) -> None:
    """Grow the independent set `best`: add a free word, else swap one in, and now and then force one in."""
    size = len(graph)
    chosen, blockers = np.zeros(size, np.uint8), np.zeros(size, np.int32)
    banned, options = np.zeros(size, np.int64), np.empty(size + 1, np.int64)
    held = step = 0
    for v in range(size):
        if best[v]:
            _toggle(graph, v, 1, chosen, blockers)
            held += 1
    record, state = held, 88172645463325252
    while record < enough and control[STEPS] > 0 and not control[STOP]:
        control[STEPS] -= 2 * size
        step += 1
        state = state * 6364136223846793005 + 1442695040888963407
        random = state >> 33 & 0x7FFFFFFF
        count = 0
        for level in range(2):
            for v in range(size):
                options[count] = v
                count += (blockers[v] == level) & (chosen[v] == 0) & (banned[v] < step)
            if count:
                break
        v = options[random % count] if count and (level == 0 or random >> 12 & 127) else random % size
        if chosen[v]:
            continue
        for u in range(size):
            if blockers[v] == 0:
                break
            if chosen[u] and graph[v, u]:
                _toggle(graph, u, -1, chosen, blockers)
                banned[u] = step + 2 + (random >> 20 & 7)
                held -= 1
        _toggle(graph, v, 1, chosen, blockers)
        held += 1
        if held > record:
            record = held
            for u in range(size):
                best[u] = chosen[u]


@njit(cache=True, nogil=True)
def _cover(conflicts: Ints, candidates: Ints, skip: int, order: Ints, spare: Ints, control: Ints) -> int:
    """Cover the candidates greedily by cliques. List those past the first `skip` cliques, and count them."""
    width = len(candidates)
    left, clique = spare[0], spare[1]
    for w in range(width):
        left[w] = candidates[w]
    count = number = start = 0
    while start < width:
        if left[start] == 0:
            start += 1
            continue
        number += 1
        for w in range(start, width):
            clique[w] = left[w]
        for w in range(start, width):
            while clique[w]:
                bit = trailing_zeros(clique[w])  # type: ignore[call-arg, var-annotated]
                v = 64 * w + bit
                control[STEPS] -= 8 + width // 4
                left[w] &= ~(1 << bit)
                for k in range(w, width):
                    clique[k] &= conflicts[v, k]
                if number > skip:
                    order[count] = v
                    count += 1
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
