"""Compiled loops for binary channels without rules. Words are bit-packed, first symbol in the highest bit.

A *plan* lists a channel's orders: a row per order, holding its number of bursts and then
each burst's two lengths. The kernels and their constants stay in one file, since numba's cache
does not see changes in other files. They use int64 alone, since mixing in uint64 loses bits.
"""

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy.typing import NDArray

from codes.channels.definition import Channel

Ints = NDArray[np.int64]
Marks = NDArray[np.uint8]
BATCH = 128
"""Received words are undone this many at a time."""
_FREE, _STRICT, _LEADING = range(3)
_MODEL_NUMBERS = {"free": _FREE, "strict": _STRICT, "leading": _LEADING}


def pack_channel(channel: Channel) -> tuple[Ints, int]:
    """The plan of the channel, and the number of its model."""
    orders = channel.orders()
    plan = np.zeros((len(orders), 1 + 2 * len(channel.errors)), np.int64)
    for row, order in zip(plan, orders):
        lengths = [length for burst in order for length in (burst.t1, burst.t2)]
        row[: 1 + len(lengths)] = [len(order), *lengths]
    return plan, _MODEL_NUMBERS[channel.model]


@register_jitable
def _net(order: Ints) -> int:
    """How much longer the bursts of one row of a plan make a word."""
    net = 0
    for k in range(order[0]):
        net += order[2 + 2 * k] - order[1 + 2 * k]
    return net


@register_jitable
def _expand(room: Ints, count: int, n: int, order: Ints, model: int, marks: Marks) -> tuple[int, int]:
    """Apply the bursts of `order` in every way to the words `room[:count]`, each of length `n`.

    Returns the range of `room` that holds the results, perhaps with repeats. If `marks` is not
    empty, the results are set there instead. Each round lists its words with the burst furthest
    left first, so those with space for the next burst are a prefix, and the inner loops are long.
    """
    owed = 0
    for k in range(order[0]):
        owed += order[1 + 2 * k]
    if owed > n:
        return 0, 0
    reach = np.full(n + 1, count)  # reach[r]: the end of the words whose last r bits are untouched
    low, high, rest = 0, count, n
    for k in range(order[0]):
        t1, t2 = order[1 + 2 * k], order[2 + 2 * k]
        owed -= t1
        marking = len(marks) > 0 and k == order[0] - 1
        # A free burst that starts with the bit under it gives the same word one step on. So it too
        # may be made to start with the other bit, except at its last place.
        guard = t2 > 0 and (t1 > 0 or model == _FREE)
        end = high
        for after in range(rest - t1, owed - 1, -1):
            flip = 1 if guard and not (model == _FREE and after == owed) else 0
            # Keep the bits above the burst, and the bit under it if that is to be flipped.
            down, up = after + t1 - flip, after + t2 - flip
            tail = (1 << after) - 1
            stop = reach[after + t1]
            for bits in range(1 << (t2 - flip)):
                change = (flip << (t2 - flip) | bits) << after
                if guard and model == _STRICT:
                    for i in range(low, stop):
                        word = (room[i] >> down << up | room[i] & tail) ^ change
                        legal = (word ^ room[i]) >> after & 1
                        if marking:
                            marks[word] |= legal
                        else:
                            room[end] = word
                            end += legal
                elif marking:
                    for j in range(np.uint64(low), np.uint64(stop)):  # unsigned, to spare the test for negative indices
                        marks[np.uint64((room[j] >> down << up | room[j] & tail) ^ change)] = 1
                else:
                    for j in range(np.uint64(low), np.uint64(stop)):
                        room[np.uint64(end - low) + j] = (room[j] >> down << up | room[j] & tail) ^ change
                    end += stop - low
            reach[after + t1] = end
        for r in range(rest - t1 + 1):  # only now, as the loop above read the old values
            reach[r] = reach[max(r, owed) + t1]
        low, high, rest = high, end, rest - t1
    if len(marks) and order[0] == 0:
        for i in range(count):
            marks[room[i]] = 1
    return low, high


@njit(cache=True, nogil=True)
def fill_ball(word: int, n: int, plan: Ints, model: int, out: Ints, room: Ints) -> int:
    """Write the ball of `word` to `out`, perhaps with repeats, and return how many words that is.

    They carry a leading 1, so that words of different lengths differ.
    """
    total = 0
    for row in range(len(plan)):
        room[0] = 1 << n | word
        low, high = _expand(room, 1, n, plan[row], model, np.empty(0, np.uint8))
        for i in range(low, high):
            out[total] = room[i]
            total += 1
    return total


@njit(cache=True, nogil=True)
def orbit_size(word: int, n: int, reversible: bool) -> int:
    """How many words complement and (if allowed) reversal make of `word`; 0 unless it is the least of them."""
    ones = (1 << n) - 1
    if word > word ^ ones:
        return 0
    if not reversible:
        return 2
    mirrored = 0
    for i in range(n):
        mirrored = mirrored << 1 | word >> i & 1
    mirrored = min(mirrored, mirrored ^ ones)
    if mirrored < word:
        return 0
    return 2 if mirrored == word else 4


@register_jitable
def _mark(word: int, n: int, plan: Ints, inverse: Ints, model: int, marks: Marks, room: Ints) -> None:
    """Set `marks` to 1 at `word` and at every word whose ball meets its ball, and to 0 elsewhere."""
    for y in range(len(marks)):
        marks[y] = 0
    ball, back = room[0], room[1]
    for row in range(len(plan)):
        order = plan[row]
        ball[0] = word
        low, high = _expand(ball, 1, n, order, model, marks[:0])
        for inverse_row in range(len(inverse)):
            undo = inverse[inverse_row]
            if _net(order) + _net(undo) == 0:
                for start in range(low, high, BATCH):
                    count = min(BATCH, high - start)
                    for i in range(count):
                        back[i] = ball[start + i]
                    _expand(back, count, n + _net(order), undo, model, marks)
    marks[word] = 1


@njit(cache=True, nogil=True)
def first_difference(
    low: int, high: int, n: int, reversible: bool, one_way: bool, a: Ints, a_inverse: Ints, a_model: int,
    b: Ints, b_inverse: Ints, b_model: int, size: int,
) -> tuple[int, int, int]:  # fmt: skip
    """The least x in range, and least y, that only one channel confuses (or -1, -1); and the neighbours under `a`.

    With `one_way`, pairs that only `b` confuses are passed over.
    """
    room = np.empty((2, size), np.int64)
    under_a, under_b = np.empty(1 << n, np.uint8), np.empty(1 << n, np.uint8)
    total = 0
    for x in range(low, high):
        weight = orbit_size(x, n, reversible)
        if weight:
            _mark(x, n, a, a_inverse, a_model, under_a, room)
            _mark(x, n, b, b_inverse, b_model, under_b, room)
            if one_way:
                for y in range(len(under_a)):
                    under_b[y] &= under_a[y]
            count = differ = 0
            for y in range(len(under_a)):
                count += int(under_a[y])
                differ |= int(under_a[y] ^ under_b[y])
            if differ:
                for y in range(1 << n):
                    if under_a[y] != under_b[y]:
                        return x, y, total
            total += weight * (count - 1)
    return -1, -1, total


@njit(cache=True, nogil=True)
def measure(
    low: int, high: int, n: int, reversible: bool, plan: Ints, inverse: Ints, model: int, neighbours: bool, size: int
) -> Ints:
    """A row (word, size of its orbit, its ball size or number of neighbours) for the least word of each orbit."""
    room = np.empty((2, size), np.int64)
    rows = np.empty((high - low, 3), np.int64)
    marks = np.empty(1 << n if neighbours else 1, np.uint8)
    slots = 4
    while slots < 2 * size and not neighbours:
        slots *= 2
    table = np.empty(slots, np.int64)
    owners = np.full(slots, -1, np.int64)  # a slot is taken only if its owner is the current word
    done = 0
    for x in range(low, high):
        weight = orbit_size(x, n, reversible)
        if not weight:
            continue
        count = 0
        if neighbours:
            _mark(x, n, plan, inverse, model, marks, room)
            for y in range(len(marks)):
                count += int(marks[y])
            count -= 1
        else:
            for i in range(fill_ball(x, n, plan, model, room[0], room[1])):
                slot = room[0, i] * 0x2545F4914F6CDD1D >> 32 & (slots - 1)
                while owners[slot] == x and table[slot] != room[0, i]:
                    slot = (slot + 1) & (slots - 1)
                count += 1 if owners[slot] != x else 0
                owners[slot], table[slot] = x, room[0, i]
        rows[done, 0], rows[done, 1], rows[done, 2] = x, weight, count
        done += 1
    return rows[:done]


@njit(cache=True, nogil=True)
def adjacency(n: int, plan: Ints, inverse: Ints, model: int, size: int) -> Marks:
    """The confusability graph as a matrix of 0 and 1."""
    room, matrix = np.empty((2, size), np.int64), np.empty((1 << n, 1 << n), np.uint8)
    for x in range(1 << n):
        _mark(x, n, plan, inverse, model, matrix[x], room)
        matrix[x, x] = 0
    return matrix
