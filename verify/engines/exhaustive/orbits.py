"""The words of one length, up to symmetry. A scan visits the least word of each orbit, and counts it with its size.

Renaming the symbols, the least word is the one whose symbols first appear in the order 0, 1, 2 and so on.
Those words are numbered in rising order, and a scan is cut into ranges of these *ranks*.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numba import njit
from numpy.typing import NDArray

from verify.engines.registry import Shard

Ints = NDArray[np.int64]


@dataclass(frozen=True)
class Symmetry:
    """Whether a question keeps its answer when the symbols are permuted, and when all words are reversed."""

    rename: bool
    reverse: bool

    def __and__(self, other: "Symmetry") -> "Symmetry":
        return Symmetry(self.rename and other.rename, self.reverse and other.reverse)

    def least_image(self, digits: Sequence[int]) -> tuple[int, ...]:
        """The least word of the orbit.

        >>> Symmetry(rename=True, reverse=True).least_image([2, 1, 1])
        (0, 0, 1)
        """
        images = [tuple(digits)]
        if self.reverse:
            images.append(images[0][::-1])
        return min(map(_renamed, images)) if self.rename else min(images)


def _renamed(digits: tuple[int, ...]) -> tuple[int, ...]:
    names = {digit: name for name, digit in enumerate(dict.fromkeys(digits))}
    return tuple(names[digit] for digit in digits)


@njit(cache=True, nogil=True)
def _unrank(low: int, high: int, rename: bool, reverse: bool, endings: Ints, out: Ints) -> int:
    """Write the ranks in range that lead an orbit to `out`, as a row of words and one of sizes. Returns how many."""
    n, q = endings.shape[0] - 1, endings.shape[1] - 1
    digits, names = np.empty(n, np.int64), np.empty(q, np.int64)
    count = 0
    for rank in range(low, high):
        word, weight = 0, 1
        used = 0 if rename else q
        for i in range(n):
            per_symbol = endings[n - 1 - i, used]
            digits[i] = min(rank // per_symbol, used)
            rank -= digits[i] * per_symbol
            word = word * q + digits[i]
            if digits[i] == used:
                weight *= q - used
                used += 1
        if reverse:
            for symbol in range(q):
                names[symbol] = -1 if rename else symbol
            mirrored = named = 0
            for i in range(n - 1, -1, -1):
                if names[digits[i]] < 0:
                    names[digits[i]] = named
                    named += 1
                mirrored = mirrored * q + names[digits[i]]
            if mirrored < word:
                continue
            if mirrored > word:
                weight *= 2
        out[0, count], out[1, count] = word, weight
        count += 1
    return count


@dataclass(frozen=True)
class Orbits:
    """The orbits of the words of length `n` over `q` symbols. Words are numbers in base q."""

    n: int
    q: int
    symmetry: Symmetry

    @cached_property
    def _endings(self) -> Ints:
        """At [k, used]: the ways to write k more symbols of a least word, once `used` symbols have appeared."""
        endings = np.ones((self.n + 1, self.q + 1), np.int64)
        for k in range(1, self.n + 1):
            endings[k] = np.arange(self.q + 1) * endings[k - 1]
            endings[k, :-1] += endings[k - 1, 1:]
        return endings

    @property
    def ranks(self) -> int:
        return int(self._endings[self.n, 0]) if self.symmetry.rename else self.q**self.n

    @property
    def visited(self) -> int:
        """About how many words a scan visits."""
        return max(self.ranks // 2, 1) if self.symmetry.reverse else self.ranks

    def shard(self, shard: Shard) -> range:
        part, parts = shard
        return range(self.ranks * part // parts, self.ranks * (part + 1) // parts)

    def leaders(self, low: int, high: int) -> tuple[Ints, Ints]:
        """Among the ranks from `low` up to `high`: the least word of each orbit, and the size of that orbit."""
        out = np.empty((2, high - low), np.int64)
        count = _unrank(low, high, self.symmetry.rename, self.symmetry.reverse, self._endings, out)
        return out[0, :count], out[1, :count]
