"""Where the bursts that explain a received row can start.

A (1, t - 1)-DS burst deletes one symbol and substitutes at most t - 1 more. So it is ``s:s-1`` for some
s from 1 to t, which we call a short burst. Example 1 and the proof of Lemma 9 both read it that way.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator

from codes.channels.definition import Channel, allowed


def two_short_bursts(model: str, t: int) -> Channel:
    sizes = [(size, size - 1) for size in range(1, t + 1)]
    return Channel([sizes, sizes], model)


def common_prefix(first: str, second: str) -> int:
    """The length of the common prefix."""
    for i, (a, b) in enumerate(zip(first, second)):
        if a != b:
            return i
    return min(len(first), len(second))


def _bursts(x: str, z: str, model: str, starts: range, sizes: Iterable[int], lost: int) -> Iterator[tuple[int, int]]:
    """The start and stop of each short burst on x that the model lets write its part of z, `lost` places earlier."""
    for size in sizes:
        for start in starts:
            stop = start + size
            if stop <= len(x) and allowed(model, x[start:stop], z[start - lost : stop - lost - 1]):
                yield start, stop


def starts_of_one(x: str, z: str, model: str, sizes: Iterable[int]) -> list[int]:
    """Each position, from 1, at which one short burst of one of these sizes turns x into z.

    >>> starts_of_one("0110", "010", "leading", [1, 2])
    [2, 3]
    """
    last_start = common_prefix(x, z)
    first_stop = len(x) - common_prefix(x[::-1], z[::-1])
    bursts = _bursts(x, z, model, range(last_start + 1), sizes, lost=0)
    return sorted({start + 1 for start, stop in bursts if stop >= first_stop})


def starts_of_two(x: str, z: str, model: str, t: int) -> tuple[list[int], list[int]]:
    """The positions, from 1, of the first burst and of the second, over all pairs that turn x into z.

    >>> starts_of_two("001100", "0110", "leading", 1)
    ([1, 2], [5, 6])
    """
    sizes = range(1, t + 1)
    first_stop = len(x) - common_prefix(x[::-1], z[::-1])
    endings = _bursts(x, z, model, range(max(first_stop - t, 1), len(x)), sizes, lost=1)
    candidates = sorted({start for start, stop in endings if stop >= first_stop})

    # Between the bursts z copies x one place earlier. From index i on, it does so up to copied_until[i].
    copied_until = list(range(len(x) + 1))
    for i in reversed(range(1, len(x) - 1)):
        if x[i] == z[i - 1]:
            copied_until[i] = copied_until[i + 1]

    firsts: set[int] = set()
    seconds: set[int] = set()
    for start, stop in _bursts(x, z, model, range(common_prefix(x, z) + 1), sizes, lost=0):
        partners = candidates[bisect_left(candidates, stop) : bisect_right(candidates, copied_until[stop])]
        if partners:
            firsts.add(start + 1)
            seconds.update(partner + 1 for partner in partners)
    return sorted(firsts), sorted(seconds)
