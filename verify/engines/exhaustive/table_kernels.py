"""Compiled loops for any alphabet and any rule. A word is a number in base q, first symbol highest.

What a burst may insert is looked up in a `Plan`. Each burst then adds one term to the word's number,
so no received word is spelled out. Received words carry a leading 1, so that different lengths differ.
"""

from typing import Any, NamedTuple

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy.typing import NDArray

Ints = NDArray[np.int64]
NOTHING, ENDS, WHOLE = range(3)
"""What a burst's insertions depend on: none of the deleted symbols, the first and last, or all."""
ANY_LENGTH = -1
_variable: Any = np.int64
"""Wraps a constant argument, for which numba would otherwise compile the callee a second time."""


class Plan(NamedTuple):
    """A channel, or its inverse, as arrays."""

    orders: Ints
    """A row per order: its number of bursts, the symbols it deletes, its gain in length, then its rows of `shapes`."""
    shapes: Ints
    """A row per kind of burst: t1, t2, what its insertions depend on, and its first row of `spans`."""
    spans: Ints
    """A row per burst and deleted stretch: where its part of `inserted` begins and ends."""
    inserted: Ints
    powers: Ints
    """The powers of q."""


class Scratch(NamedTuple):
    """The working space of one thread. `table` and `marks` start as zeros."""

    rooms: Ints
    """Two rows, for a ball and a reverse ball. Each has results in its first half and drafts in its second."""
    places: Ints
    """Three rows, each with an entry per position of a word."""
    table: Ints
    marks: NDArray[np.uint8]
    found: Ints


@register_jitable
def _list_received(word: int, n: int, length: int, plan: Plan, room: Ints, places: Ints) -> int:
    """Write what `word` can become, perhaps with repeats, to the start of `room`, and return how many words that is.

    `word` has its leading 1. Only results of `length` are listed, unless that is `ANY_LENGTH`.
    Each round lists its drafts by where their last burst ends, so those with space for the next are a prefix.
    """
    orders, shapes, spans, inserted, powers = plan
    prefix, reach, next_reach = places[0], places[1], places[2]
    q = powers[1]
    prefix[n] = word
    for i in range(n, 0, -1):
        prefix[i - 1] = prefix[i] // q
    total = 0
    for row in range(len(orders)):
        bursts, owed, gain = orders[row, 0], orders[row, 1], orders[row, 2]
        if owed > n or (length != ANY_LENGTH and n + gain != length):
            continue
        if bursts == 0:
            room[total] = word
            total += 1
        low = len(room) // 2
        high, earliest = low + 1, 0
        room[low] = word
        for at in range(n + 1):
            reach[at] = high  # the end of the drafts that leave everything from `at` on untouched
        for k in range(bursts):
            shape = orders[row, 3 + k]
            t1, t2, depends = shapes[shape, 0], shapes[shape, 1], shapes[shape, 2]
            owed -= t1
            gain -= t2 - t1
            last = k == bursts - 1
            end = total if last else high
            for at in range(earliest, n - owed - t1 + 1):
                span = shapes[shape, 3]
                if depends == WHOLE:
                    span += prefix[at + t1] - prefix[at] * powers[t1]
                elif depends == ENDS:
                    first_symbol = prefix[at + 1] - prefix[at] * q
                    last_symbol = prefix[at + t1] - prefix[at + t1 - 1] * q
                    span += first_symbol * q + last_symbol
                emptied = prefix[at] * powers[t2] - prefix[at + t1]
                unit = powers[n - at - t1 + gain]
                drafts = reach[at] - low
                for entry in range(spans[span, 0], spans[span, 1]):
                    term = (emptied + inserted[entry]) * unit
                    for i in range(drafts):  # unsigned, to spare the test for negative indices
                        room[np.uint64(end + i)] = room[np.uint64(low + i)] + term
                    end += drafts
                next_reach[at + t1] = end
            if last:
                total = end
            earliest += t1
            for at in range(earliest, n - owed + 1):
                reach[at] = next_reach[at]
            low, high = high, end
    return total


@register_jitable
def _drop_repeats(room: Ints, count: int, table: Ints) -> int:
    """Keep the first copy of each word in `room[:count]`, and return how many are left."""
    slots = 4
    while slots < 2 * count:
        slots *= 2
    kept = 0
    for i in range(count):
        word = room[i]
        slot = word * 0x2545F4914F6CDD1D >> 32 & (slots - 1)
        while table[slot] != 0 and table[slot] != word:
            slot = (slot + 1) & (slots - 1)
        if table[slot] == 0:
            table[slot] = room[kept] = word
            kept += 1
    for slot in range(slots):
        table[slot] = 0
    return kept


@njit(cache=True, nogil=True)
def list_balls(words: Ints, n: int, plan: Plan, scratch: Scratch, sizes: Ints, members: Ints) -> int:
    """Write the size of each word's ball to `sizes`, and the balls end to end to `members`. Returns their total."""
    room, total = scratch.rooms[0], 0
    for i in range(len(words)):
        listed = _list_received(plan.powers[n] + words[i], n, _variable(ANY_LENGTH), plan, room, scratch.places)
        sizes[i] = _drop_repeats(room, listed, scratch.table)
        for j in range(sizes[i]):
            members[total + j] = room[j]
        total += sizes[i]
    return total


@njit(cache=True, nogil=True)
def list_neighbours(word: int, n: int, plan: Plan, inverse: Plan, scratch: Scratch, stale: int) -> int:
    """Put `word` and each word whose ball meets its ball in `scratch.found` and `scratch.marks`, and count them.

    `stale` is what the last call with this scratch returned.
    """
    ball, back, marks, found = scratch.rooms[0], scratch.rooms[1], scratch.marks, scratch.found
    for i in range(stale):
        marks[found[i]] = 0
    marks[word], found[0] = 1, word
    count, lead = 1, plan.powers[n]
    listed = _list_received(lead + word, n, _variable(ANY_LENGTH), plan, ball, scratch.places)
    for i in range(_drop_repeats(ball, listed, scratch.table)):
        length = 0
        while plan.powers[length + 1] <= ball[i]:
            length += 1
        for j in range(_list_received(ball[i], length, n, inverse, back, scratch.places)):
            other = back[j] - lead
            if not marks[np.uint64(other)]:
                marks[np.uint64(other)] = 1
                found[count] = other
                count += 1
    return count


@njit(cache=True, nogil=True)
def count_neighbours(words: Ints, n: int, plan: Plan, inverse: Plan, scratch: Scratch, counts: Ints) -> None:
    """Write the number of neighbours of each word to `counts`."""
    listed = _variable(0)
    for i in range(len(words)):
        listed = list_neighbours(words[i], n, plan, inverse, scratch, listed)
        counts[i] = listed - 1


@register_jitable
def _least_unmarked(found: Ints, count: int, marks: NDArray[np.uint8]) -> int:
    """The least of `found[:count]` without a mark, or else the number of marks."""
    least = len(marks)
    for i in range(count):
        if not marks[found[i]]:
            least = min(least, found[i])
    return least


@njit(cache=True, nogil=True)
def first_difference(
    words: Ints, weights: Ints, n: int, one_way: bool,
    a: Plan, a_inverse: Plan, a_scratch: Scratch, b: Plan, b_inverse: Plan, b_scratch: Scratch,
) -> tuple[int, int, int]:  # fmt: skip
    """The first x, and least y, that only one channel confuses (or -1, -1); and the neighbours seen under `a`.

    With `one_way`, pairs that only `b` confuses are passed over.
    """
    a_count = b_count = _variable(0)
    total = 0
    for i in range(len(words)):
        a_count = list_neighbours(words[i], n, a, a_inverse, a_scratch, a_count)
        b_count = list_neighbours(words[i], n, b, b_inverse, b_scratch, b_count)
        y = _least_unmarked(a_scratch.found, a_count, b_scratch.marks)
        if not one_way:
            y = min(y, _least_unmarked(b_scratch.found, b_count, a_scratch.marks))
        if y < len(a_scratch.marks):
            return words[i], y, total
        total += weights[i] * (a_count - 1)
    return -1, -1, total
