"""For every received word, the words that can have become it, and whether too many of those share a class.

Words are numbers in base q, with the first symbol the most significant.
"""

from collections.abc import Iterator
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from codes.channels.counting import most_replacements, pattern_count
from codes.channels.definition import Burst, Channel, net_loss, replacements
from codes.errors import LimitError
from verify.families.arrays import Array
from verify.families.sketch_code import NO_CLASS
from verify.running.settings import Counting

MAX_WORK = 10**10
MAX_CANDIDATES = 2**24
_BLOCK = 2**19
_NO_WORD = -1
_WORD_BITS = 32


class Crowd(NamedTuple):
    """Words of one class, and a word of length `length` that all of them reach."""

    words: list[int]
    received: int
    length: int


def work(n: int, channel: Channel, within: int | None) -> int:
    """About how many candidates a scan looks at."""
    if within is None:
        return channel.q**n * pattern_count(n, channel)
    return channel.q**n * pattern_count(within, channel) * (n - within + 1)


def check_scan(n: int, channel: Channel, within: int | None) -> None:
    longest = max(channel.received_lengths(n), default=0)
    if max(work(n, channel, within), channel.q**longest) > MAX_WORK:
        raise LimitError(
            f"listing {channel.spec} at n={n} passes the limit of {MAX_WORK:.0e} candidates; "
            "use a smaller n, --n all, or --engine z3 or fuzz"
        )
    if pattern_count(longest, channel.inverse()) > MAX_CANDIDATES:
        raise LimitError(f"undoing {channel.spec} at n={n} passes the limit of {MAX_CANDIDATES} words")
    for burst in [] if channel.unconstrained else channel.alternatives:
        if max(channel.q**burst.t1 * most_replacements(burst, channel.q), channel.q**burst.t2) > MAX_CANDIDATES:
            raise LimitError(f"the burst {burst} can act in more ways than the limit of {MAX_CANDIDATES}")


@lru_cache(maxsize=32)
def _sources(burst: Burst, channel: Channel) -> Array:
    """For each inserted word, the deleted words that it may replace, padded with `_NO_WORD`."""
    spelled = (map("".join, product(channel.alphabet, repeat=length)) for length in (burst.t1, burst.t2))
    deleted, inserted = spelled
    rows: dict[str, list[int]] = {word: [] for word in inserted}
    for number, word in enumerate(deleted):
        for replacement in replacements(burst, word, channel):
            rows[replacement].append(number)
    width = max(1, *map(len, rows.values()))
    return np.array([row + [_NO_WORD] * (width - len(row)) for row in rows.values()])


def _undo(words: Array, burst: Burst, rest: int, channel: Channel) -> Array:
    """Undo a burst that has `rest` symbols to its right, in every way. The ways multiply the first axis."""
    q = channel.q
    upper = words // q**rest
    head = upper // q**burst.t2
    frame = head * q ** (burst.t1 + rest) + (words - upper * q**rest)
    if channel.unconstrained:
        undone = frame + (np.arange(q**burst.t1) * q**rest)[:, None, None]
    else:
        deleted = np.moveaxis(_sources(burst, channel)[upper - head * q**burst.t2], -1, 0)
        undone = np.where((deleted == _NO_WORD) | (words == _NO_WORD), _NO_WORD, frame + deleted * q**rest)
    return undone.reshape(-1, words.shape[1])


def _undo_all(words: Array, order: tuple[Burst, ...], kept: int, reach: int, channel: Channel) -> Iterator[Array]:
    """Undo the bursts from left to right, within the last `reach` symbols and leaving the last `kept` alone."""
    if not order:
        yield words
        return
    for rest in range(kept + sum(burst.t2 for burst in order[1:]), reach - order[0].t2 + 1):
        yield from _undo_all(_undo(words, order[0], rest, channel), order[1:], kept, rest, channel)


def _candidates(
    n: int, channel: Channel, within: int | None, progress: Counting | None
) -> Iterator[tuple[int, int, Array]]:
    """Blocks of (first received word, its length, a row of candidates for each received word from there)."""
    span = within or n
    lengths = [n - span + length for length in channel.received_lengths(span)]
    total, done = sum(channel.q**length for length in lengths), 0
    for length in lengths:
        orders = [order for order in channel.orders() if net_loss(order) == n - length]
        stride = max(_BLOCK // max(pattern_count(length - n + span, channel.inverse()), 1), 1)
        for first in range(0, channel.q**length, stride):
            received = np.arange(first, min(first + stride, channel.q**length))[None, :]
            for kept in range(n - span + 1):
                reach = kept + span - (n - length)
                parts = [part for order in orders for part in _undo_all(received, order, kept, reach, channel)]
                yield first, length, np.ascontiguousarray(np.concatenate(parts).T)
            done += received.size
            if progress:
                progress(done, total)


def scan(
    labels: Array, n: int, channel: Channel, *, most: int, within: int | None, progress: Counting | None
) -> Crowd | int:
    """More than `most` words of one class that reach one word, or else the most that any word is reached by."""
    keys = labels.astype(np.int64) << _WORD_BITS | np.arange(len(labels))
    keys = np.append(np.where(labels == NO_CLASS, _NO_WORD, keys), _NO_WORD)  # the last is what _NO_WORD indexes
    longest = 0
    for first, length, words in _candidates(n, channel, within, progress):
        rows = keys[words]
        rows.sort(axis=1)
        longest = max(longest, int(rows.max() >= 0))
        gaps = rows[:, 1:] ^ rows[:, :-1]
        classmates = (gaps > 0) & (gaps < 1 << _WORD_BITS)
        shared = np.flatnonzero(classmates.any(axis=1))
        rows = rows[shared]
        rows[:, 1:][gaps[shared] == 0] = _NO_WORD
        rows.sort(axis=1)
        classes = rows >> _WORD_BITS
        while len(rows) and longest < rows.shape[1]:
            crowded = (classes[:, longest:] == classes[:, :-longest]) & (rows[:, :-longest] >= 0)
            if not crowded.any():
                break
            longest += 1
            if longest > most:
                row, column = np.argwhere(crowded)[0].tolist()
                crowd = rows[row, column : column + longest] % (1 << _WORD_BITS)
                return Crowd(crowd.tolist(), first + int(shared[row]), length)
    return longest
