"""Test words for confusability pair by pair, in compiled code. Linear in the length of the words."""

import numpy as np
from numba import njit
from numpy.typing import NDArray

from codes.channels.channel import Channel
from codes.channels.layout import layout

Ints = NDArray[np.int64]
Words = NDArray[np.uint8]


def _tables(channel: Channel, n: int) -> tuple[Ints, Ints, NDArray[np.bool_]]:
    """`codes.channels.layout` as arrays: where each state's moves begin, the moves, and where each state may stop.

    A move is its target, the offset to equal, two offsets to differ from, and how many of each kind count.
    """
    plan = layout(channel)
    begins = np.cumsum([0, *map(len, plan.moves)])
    moves = [
        [move.target, move.equal or 0, *(*move.differ, 0, 0)[:2], move.equal is not None, len(move.differ)]
        for row in plan.moves
        for move in row
    ]
    stops = np.zeros((len(plan.moves), max(plan.lengths(n)) + 1), bool)
    for state, endings in enumerate(plan.endings):
        stops[state, [n - end.shift for end in endings if end.shift <= n]] = True
    return begins, np.array(moves, np.int64), stops


@njit(cache=True, nogil=True, inline="always")
def _open_symbols(words: Words, w: int, at: int, moves: Ints, m: int, everything: int) -> int:
    """The symbols that move m may write, as a bit mask."""
    n = words.shape[1]
    if moves[m, 4]:
        return 1 << int(words[w, at + moves[m, 1]]) if at + moves[m, 1] < n else 0
    for k in range(moves[m, 5]):
        if at + moves[m, 2 + k] >= n:
            return 0
        everything &= ~(1 << int(words[w, at + moves[m, 2 + k]]))
    return everything


@njit(cache=True, nogil=True)
def _test(
    words: Words, q: int, firsts: Ints, seconds: Ints, begins: Ints, moves: Ints, stops: NDArray[np.bool_]
) -> NDArray[np.bool_]:
    states = len(stops)
    seen = np.zeros((states, states), np.int64)
    live = np.empty((2, states * states, 2), np.int64)
    result, stamp = np.zeros(len(firsts), np.bool_), 0
    for p in range(len(firsts)):
        live[0, 0, 0] = live[0, 0, 1] = 0
        count = 1
        for at in range(stops.shape[1]):
            now, later, following = at & 1, ~at & 1, 0
            stamp += 1
            for i in range(count):
                a, b = live[now, i, 0], live[now, i, 1]
                result[p] |= stops[a, at] and stops[b, at]
                for one in range(begins[a], begins[a + 1]):
                    symbols = _open_symbols(words, firsts[p], at, moves, one, (1 << q) - 1)
                    for other in range(begins[b], begins[b + 1]):
                        c, d = moves[one, 0], moves[other, 0]
                        if (
                            seen[c, d] != stamp
                            and _open_symbols(words, seconds[p], at, moves, other, (1 << q) - 1) & symbols
                        ):
                            seen[c, d] = stamp
                            live[later, following, 0], live[later, following, 1] = c, d
                            following += 1
            count = following
            if count == 0 or result[p]:
                break
    return result


class PairTest:
    """Decides pairs of rows of `words`, whose symbols are 0..q-1."""

    def __init__(self, words: Words, q: int, channel: Channel) -> None:
        self._words, self._q, self._tables = words, q, _tables(channel, words.shape[1])

    def __call__(self, firsts: Ints, seconds: Ints) -> NDArray[np.bool_]:
        return _test(self._words, self._q, firsts, seconds, *self._tables)
