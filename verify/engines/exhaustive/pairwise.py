"""Test words for confusability pair by pair, in compiled code. Linear in the length of the words."""

from collections.abc import Sequence

import numpy as np
from numba import njit
from numpy.typing import NDArray

from codes.channels.alignment import confusion
from codes.channels.automaton import Layout, layout
from codes.channels.definition import Channel

Ints = NDArray[np.int64]
Symbols = NDArray[np.uint8]
Mask = NDArray[np.bool_]
_TARGET, _SAME_COUNT, _SAME, _DIFFER_COUNT, _DIFFER = 0, 1, 2, 4, 5
"""The columns of a move. It has room for two offsets to equal and two to differ from."""


def _compiles(plan: Layout) -> bool:
    """Whether offsets say everything. A user's rule also names symbols."""
    moves = [move for row in plan.moves for move in row]
    if any(end.needs for ends in plan.endings for end in ends):
        return False
    return not any(move.needs or move.symbol or len(move.same) > 2 or len(move.differ) > 2 for move in moves)


def _tables(plan: Layout) -> tuple[Ints, Ints, Mask, int]:
    """The automaton as arrays: where each state's moves begin, the moves, and at which shifts each state may stop.

    The shifts are counted from the least one, which comes last.
    """
    begins = np.cumsum([0, *map(len, plan.moves)])
    moves = [
        [move.target, len(move.same), *(*move.same, 0, 0)[:2], len(move.differ), *(*move.differ, 0, 0)[:2]]
        for row in plan.moves
        for move in row
    ]
    shifts = [end.shift for ends in plan.endings for end in ends] or [0]
    stops = np.zeros((len(plan.moves), max(shifts) - min(shifts) + 1), bool)
    for state, endings in enumerate(plan.endings):
        stops[state, [end.shift - min(shifts) for end in endings]] = True
    return begins, np.array(moves, np.int64), stops, min(shifts)


@njit(cache=True, nogil=True, inline="always")
def _open_symbols(symbols: Symbols, at: int, end: int, moves: Ints, m: int, mask: int) -> int:
    """The symbols of `mask` that move m may write, if the word stands at `at` and stops before `end`."""
    for k in range(moves[m, _SAME_COUNT]):
        if at + moves[m, _SAME + k] >= end:
            return 0
        mask &= 1 << int(symbols[at + moves[m, _SAME + k]])
    for k in range(moves[m, _DIFFER_COUNT]):
        if at + moves[m, _DIFFER + k] >= end:
            return 0
        mask &= ~(1 << int(symbols[at + moves[m, _DIFFER + k]]))
    return mask


@njit(cache=True, nogil=True)
def _test(
    symbols: Symbols,
    bounds: Ints,
    q: int,
    firsts: Ints,
    seconds: Ints,
    begins: Ints,
    moves: Ints,
    stops: Mask,
    least_shift: int,
) -> Mask:
    """Walk the automata of both words in step, keeping the pairs of states that some received word reaches."""
    states, shifts = stops.shape
    seen = np.zeros((states, states), np.int64)
    live = np.empty((2, states * states, 2), np.int64)
    result, stamp = np.zeros(len(firsts), np.bool_), 0
    for p in range(len(firsts)):
        x, x_end = bounds[firsts[p]], bounds[firsts[p] + 1]
        y, y_end = bounds[seconds[p]], bounds[seconds[p] + 1]
        live[0, 0, 0] = live[0, 0, 1] = 0
        count = 1
        for at in range(min(x_end - x, y_end - y) - least_shift + 1):
            now, later, following = at % 2, (at + 1) % 2, 0
            x_shift, y_shift = x_end - x - at - least_shift, y_end - y - at - least_shift
            may_stop = x_shift < shifts and y_shift < shifts
            stamp += 1
            for i in range(count):
                a, b = live[now, i, 0], live[now, i, 1]
                if may_stop and stops[a, x_shift] and stops[b, y_shift]:
                    result[p] = True
                for one in range(begins[a], begins[a + 1]):
                    mask = _open_symbols(symbols, x + at, x_end, moves, one, (1 << q) - 1)
                    for other in range(begins[b], begins[b + 1]):
                        c, d = moves[one, _TARGET], moves[other, _TARGET]
                        if seen[c, d] != stamp and _open_symbols(symbols, y + at, y_end, moves, other, mask):
                            seen[c, d] = stamp
                            live[later, following, 0], live[later, following, 1] = c, d
                            following += 1
            count = following
            if count == 0 or result[p]:
                break
    return result


class PairTest:
    """Decides pairs of `words`. `symbols` holds them end to end, as numbers below the channel's q."""

    def __init__(self, words: Sequence[str], symbols: Symbols, channel: Channel) -> None:
        self._words, self._symbols, self._channel = words, symbols, channel
        self._bounds = np.cumsum([0, *map(len, words)])
        self._tables = _tables(layout(channel)) if _compiles(layout(channel)) else None

    def __call__(self, firsts: Ints, seconds: Ints) -> Mask:
        if self._tables is not None:
            return _test(self._symbols, self._bounds, self._channel.q, firsts, seconds, *self._tables)
        meetings = (confusion(self._words[i], self._words[j], self._channel) for i, j in zip(firsts, seconds))
        return np.array([meeting is not None for meeting in meetings], bool)
