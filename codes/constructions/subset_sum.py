"""Meet in the middle: which words of a free ball have a given weighted sum?

Apply bursts to a source word, and weigh the result with one weight per position. That
sum splits into one term per burst, each depending only on the burst's own position and
inserted bits. Undoing two bursts is therefore a 2-SUM, and looking through the
neighbours of a word (two bursts and two inverse bursts) is a 4-SUM.

A burst whose first inserted bit equals the bit under it gives the same word one step
further right. Only bursts that cannot slide like that are listed, so each word appears
once per order. This needs every burst to insert at least one bit.

The kernels stay in one file, since numba's cache does not see changes in other files.
"""

import numpy as np
from numba import njit
from numba.extending import register_jitable
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Bits = NDArray[np.uint8]

MAX_MODULUS_BITS = 61
"""Three residues must add up inside an int64."""
UNKNOWN = 2
"""A symbol that matches both bits in `reaches`."""

_VALUE, _START, _END, _CODE = range(4)
_LOW = 0xFFFFFFFF
_MIX = 0x2545F4914F6CDD1D  # sums of powers of two have far from random low bits
_SUMS_PER_POINTER = 32  # per window: enough to repay visiting each pointer, few enough to stay in cache


@register_jitable
def _add(a: int, b: int, modulus: int) -> int:
    total = a + b
    return total - modulus if total >= modulus else total


@njit(cache=True, nogil=True)
def powers_of_two(length: int, modulus: int) -> Ints:
    """The weights that read a word as an integer."""
    weights = np.empty(length, np.int64)
    weight = 1 % modulus
    for i in range(length - 1, -1, -1):
        weights[i] = weight
        weight = _add(weight, weight, modulus)
    return weights


@register_jitable
def _prefix_sums(source: Bits, weights: Ints, shift: int, modulus: int) -> Ints:
    sums = np.empty(len(source) + 1, np.int64)
    sums[0] = 0
    for i in range(len(source)):
        inside = 0 <= i + shift < len(weights)
        sums[i + 1] = _add(sums[i], weights[i + shift] * source[i] if inside else 0, modulus)
    return sums


@register_jitable
def _terms(source: Bits, weights: Ints, modulus: int, order: Ints, k: int) -> Ints:
    """One row per placement of burst k: its term, its start and end in the source, and start and bits as a code."""
    t1, t2 = order[k, 0], order[k, 1]
    first, last, shift = 0, len(source), 0
    for j in range(len(order)):
        if j < k:
            first += order[j, 0]
            shift += order[j, 1] - order[j, 0]
        else:
            last -= order[j, 0]
    before = _prefix_sums(source, weights, shift, modulus)
    after = _prefix_sums(source, weights, shift + t2 - t1, modulus)
    half = 1 << (t2 - 1)
    rows = np.empty(((last - first + 2) * half, 4), np.int64)
    count = 0
    for start in range(first, last + 1):
        base = _add(before[start], modulus - after[start + t1], modulus)
        low = 0 if start == last or source[start] else half
        for bits in range(low, 2 * half if start == last else low + half):
            value = base
            for i in range(t2):
                value = _add(value, weights[start + shift + i] * (bits >> (t2 - 1 - i) & 1), modulus)
            rows[count, _VALUE], rows[count, _START], rows[count, _END] = value, start, start + t1
            rows[count, _CODE] = start << t2 | bits
            count += 1
    return rows


@register_jitable
def _group(source: Bits, weights: Ints, modulus: int, order: Ints, low: int, high: int) -> Ints:
    """The joint placements of bursts low..high-1. With no burst, one row that overlaps nothing."""
    if low == high:
        rows = np.empty((1, 4), np.int64)
        rows[0, _VALUE] = rows[0, _END] = rows[0, _CODE] = 0
        rows[0, _START] = len(source)
        return rows
    rows = _terms(source, weights, modulus, order, low)
    for k in range(low + 1, high):
        terms = _terms(source, weights, modulus, order, k)
        joined = np.empty((len(rows) * len(terms), 4), np.int64)
        count = 0
        for i in range(len(rows)):
            for j in range(len(terms)):
                if rows[i, _END] <= terms[j, _START]:
                    joined[count, _VALUE] = _add(rows[i, _VALUE], terms[j, _VALUE], modulus)
                    joined[count, _START], joined[count, _END] = rows[i, _START], terms[j, _END]
                    joined[count, _CODE] = rows[i, _CODE] * ((len(source) + 1) << order[k, 1]) + terms[j, _CODE]
                    count += 1
        rows = joined[:count]
    return rows


@register_jitable
def _by_value(rows: Ints) -> Ints:
    """The row numbers in order of value, by merge sort. numba takes seconds to compile `np.argsort`."""
    size = len(rows)
    rank, merged = np.empty(size, np.int64), np.empty(size, np.int64)
    for i in range(size):
        rank[i] = i
    run = 1
    while run < size:
        for low in range(0, size, 2 * run):
            middle, high = min(low + run, size), min(low + 2 * run, size)
            i, j = low, middle
            for at in range(low, high):
                if j == high or (i < middle and rows[rank[i], _VALUE] <= rows[rank[j], _VALUE]):
                    merged[at] = rank[i]
                    i += 1
                else:
                    merged[at] = rank[j]
                    j += 1
        rank, merged = merged, rank
        run *= 2
    return rank


@register_jitable
def _cycle(first: Ints, second: Ints, modulus: int) -> tuple[Ints, Ints]:
    """Lay out `second` so that each row of `first` meets its sums in rising order, and point at where they begin.

    The layout is a value and a tag per column: the rows sorted, twice over, the first time less the modulus.
    """
    size = len(second)
    ring = np.empty((2, 2 * size + 1), np.int64)
    rank = _by_value(second)
    for i in range(size):
        row = rank[i]
        ring[0, i], ring[0, i + size] = second[row, _VALUE] - modulus, second[row, _VALUE]
        ring[1, i] = ring[1, i + size] = second[row, _START] << 32 | row
    ring[0, 2 * size] = modulus  # a sentinel past every window
    pointers = np.empty(len(first), np.int64)
    for i in range(len(first)):
        low, high = 0, size
        while low < high:
            middle = (low + high) >> 1
            if first[i, _VALUE] + ring[0, middle] < 0:
                low = middle + 1
            else:
                high = middle
        pointers[i] = low
    return ring, pointers


@register_jitable
def _sums_below(first: Ints, ring: Ints, pointers: Ints, limit: int, sums: Ints, rows: Ints) -> int:
    """Advance the pointers to `limit`, listing the sum and both row numbers of each pair that is in order.

    Returns their number, or -1 with the pointers unmoved if `sums` is too short.
    Indices are unsigned only to spare numba's test for negative ones.
    """
    values, tags, moved = ring[0], ring[1], np.empty(len(pointers), np.int64)
    count = 0
    for i in range(len(first)):
        if count + len(values) > len(sums):
            return -1
        value, end, at = first[i, _VALUE], first[i, _END] << 32, pointers[i]
        while value + values[np.uint64(at)] < limit:
            tag = tags[np.uint64(at)]
            sums[np.uint64(count)], rows[np.uint64(count)] = value + values[np.uint64(at)], i << 32 | tag & _LOW
            count += end <= tag  # no branch: the outcome is a coin toss
            at += 1
        moved[i] = at
    for i in range(len(first)):
        pointers[i] = moved[i]
    return count


@register_jitable
def _window(first: Ints, ring: Ints, pointers: Ints, limit: int, room: Ints) -> tuple[Ints, int]:
    """`_sums_below` into the two rows of `room`, which grows as needed."""
    while True:
        count = _sums_below(first, ring, pointers, limit, room[0], room[1])
        if count >= 0:
            return room, count
        room = np.empty((2, 2 * room.shape[1]), np.int64)


@register_jitable
def _sift(sums: Ints, other: Ints, bits: int) -> Ints:
    """The indices of those `sums` that may be among `other`, by a filter of 2**bits bits."""
    seen = np.full(1 << (bits - 6), 0, np.int64)
    mask = (1 << bits) - 1
    for i in range(len(other)):
        slot = other[i] * _MIX >> 32 & mask
        seen[np.uint64(slot >> 6)] |= 1 << (slot & 63)
    kept = np.empty(len(sums) + 1, np.int64)
    count = 0
    for i in range(len(sums)):
        slot = sums[i] * _MIX >> 32 & mask
        kept[np.uint64(count)] = i
        count += seen[np.uint64(slot >> 6)] >> (slot & 63) & 1
    return kept[:count]


@register_jitable
def _join(left: Ints, right: Ints) -> list[tuple[int, int]]:
    """Every pair of indices at which `left` and `right` agree. Filters turn away nearly all others first."""
    bits = 10
    while 1 << bits < 16 * len(left) and bits < 30:
        bits += 1
    rights = _sift(right, left, bits)
    lefts = _sift(left, right[rights], bits)
    mask = (1 << (bits - 6)) - 1
    heads, chain = np.full(mask + 1, -1, np.int64), np.empty(len(lefts), np.int64)
    for s in range(len(lefts)):
        slot = left[lefts[s]] * _MIX >> 32 & mask
        chain[s], heads[slot] = heads[slot], s
    pairs = []
    for j in rights:
        s = heads[right[j] * _MIX >> 32 & mask]
        while s >= 0:
            if left[lefts[s]] == right[j]:
                pairs.append((lefts[s], j))
            s = chain[s]
    return pairs


@register_jitable
def _rebuild(source: Bits, order: Ints, cuts: tuple[int, ...], codes: tuple[int, ...], word: Bits) -> None:
    """Write out the word that the four groups' codes describe, from right to left."""
    i, j = len(source), len(word)
    for group in range(3, -1, -1):
        code = codes[group]
        for k in range(cuts[group + 1] - 1, cuts[group] - 1, -1):
            code, own = divmod(code, (len(source) + 1) << order[k, 1])
            start = own >> order[k, 1]
            while i > start + order[k, 0]:
                i, j = i - 1, j - 1
                word[j] = source[i]
            for bit in range(order[k, 1]):
                j -= 1
                word[j] = own >> bit & 1
            i = start
    for j in range(i):
        word[j] = source[j]


@njit(cache=True, nogil=True)
def solve(source: Bits, order: Ints, weights: Ints, modulus: int, target: int, most: int) -> tuple[Bits, int]:
    """The words that bursts in `order` make of `source` and whose weighted sum is `target`, and the sums listed.

    Stops after `most` words. Sums are met one window of residues at a time, so memory stays linear.
    """
    middle = (len(order) + 1) // 2
    cuts = 0, (middle + 1) // 2, middle, (middle + len(order) + 1) // 2, len(order)
    a = _group(source, weights, modulus, order, cuts[0], cuts[1])
    b = _group(source, weights, modulus, order, cuts[1], cuts[2])
    c = _group(source, weights, modulus, order, cuts[2], cuts[3])
    d = _group(source, weights, modulus, order, cuts[3], cuts[4])
    shift = len(weights) - len(source)
    wanted = _add(target, modulus - _prefix_sums(source, weights, shift, modulus)[-1], modulus)
    for i in range(len(c)):  # a + b = wanted - c - d
        c[i, _VALUE] = _add(wanted, modulus - c[i, _VALUE], modulus)
    for i in range(len(d)):
        d[i, _VALUE] = (modulus - d[i, _VALUE]) % modulus
    left_ring, left_pointers = _cycle(a, b, modulus)
    right_ring, right_pointers = _cycle(c, d, modulus)
    left = np.empty((2, len(a) * min(len(b), _SUMS_PER_POINTER) + 2 * len(b) + 1), np.int64)
    right = np.empty((2, len(c) * min(len(d), _SUMS_PER_POINTER) + 2 * len(d) + 1), np.int64)
    words = np.empty((2, len(weights)), np.uint8)
    width = modulus // (max(len(b), len(d)) // _SUMS_PER_POINTER + 1) + 1
    found = listed = 0
    for low in range(0, modulus, width):
        limit = min(low + width, modulus)
        left, lefts = _window(a, left_ring, left_pointers, limit, left)
        right, rights = _window(c, right_ring, right_pointers, limit, right)
        listed += lefts + rights
        for p, q in _join(left[0, :lefts], right[0, :rights]):
            i, j, k, m = left[1, p] >> 32, left[1, p] & _LOW, right[1, q] >> 32, right[1, q] & _LOW
            if max(a[i, _END], b[j, _END]) <= c[k, _START]:
                if found == len(words):
                    words = np.concatenate((words, words))
                codes = a[i, _CODE], b[j, _CODE], c[k, _CODE], d[m, _CODE]
                _rebuild(source, order, cuts, codes, words[found])
                found += 1
                if found == most:
                    return words[:found], listed
    return words[:found], listed


@njit(cache=True, nogil=True)
def reaches(source: Bits, target: Bits, orders: Ints) -> bool:
    """Whether free bursts in one of `orders` turn `source` into `target`, which may hold `UNKNOWN` symbols.

    The lengths must suit the bursts. Putting off each burst until the first mismatch loses nothing.
    """
    for o in range(len(orders)):
        spare = len(source)
        for k in range(orders.shape[1]):
            spare -= orders[o, k, 0]
        i = j = 0
        for k in range(orders.shape[1] + 1):
            while spare > 0 and (target[j] == source[i] or target[j] == UNKNOWN):
                i, j, spare = i + 1, j + 1, spare - 1
            if k < orders.shape[1]:
                i, j = i + orders[o, k, 0], j + orders[o, k, 1]
        if spare == 0:
            return True
    return False
