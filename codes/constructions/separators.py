"""The function h of syndrome compression: anything that gives confusable words different values.

The paper cites its h (Lemma 3) from Sima, Gabrys and Bruck. The two here are our
substitutes. Each search checks that h separates the word at hand from its neighbours.
"""

from dataclasses import dataclass
from math import gcd

import numpy as np

from codes.channels.definition import Channel
from codes.constructions.rows import row_length
from codes.words.bits import Bits


@dataclass(frozen=True)
class Separator:
    """h(x) = the sum of `weights` over the ones of x.

    With `stride` s > 0 the sum runs over the n + s changes ``x[i] != x[i - s]`` instead,
    x being extended by zeros.
    """

    weights: tuple[int, ...]
    stride: int = 0

    def features(self, word: Bits) -> Bits:
        """The bits that the weights apply to."""
        if not self.stride:
            return word
        zeros = np.zeros(self.stride, np.uint8)
        return np.concatenate((word, zeros)) ^ np.concatenate((zeros, word))

    def word(self, features: Bits) -> Bits | None:
        """The word with these features, if there is one."""
        if not self.stride:
            return features
        word = np.empty_like(features)
        for row in range(self.stride):
            word[row :: self.stride] = np.bitwise_xor.accumulate(features[row :: self.stride])
        return None if word[-self.stride :].any() else word[: -self.stride]

    def __call__(self, word: Bits) -> int:
        return sum(self.weights[i] for i in np.flatnonzero(self.features(word)).tolist())


def word_separator(n: int) -> Separator:
    """The word itself, read as an integer. It separates everything, and has n bits."""
    return Separator(tuple(1 << i for i in reversed(range(n))))


def moment_shape(channel: Channel) -> tuple[int, int]:
    """The rows that `moment_separator` splits a word into, and the moments it takes of each."""
    rows = gcd(*(t1 - t2 for t1, t2 in channel.bursts)) or 1
    sign_changes = sum(2 * row_length(max(burst), rows) - 1 for burst in channel.bursts)
    return rows, sign_changes + 1


def moment_separator(n: int, channel: Channel) -> Separator:
    """An h of O(log n) bits: power moments of each row's running count of symbol changes.

    If the counts of two words differ and their difference changes sign at most s times,
    the moments 0..s cannot all agree. The claim ``lem3`` checks that premise.
    """
    rows, moments = moment_shape(channel)
    weights = [0] * (n + rows)
    base = 1
    for row in range(rows):
        places = range(row, n + rows, rows)
        for power in range(moments):
            tail = largest = 0
            for i in reversed(range(len(places))):  # a change at i adds one to every count from i on
                tail += (i + 1) ** power
                largest += tail
                weights[places[i]] += base * tail
            base *= largest + 1
    return Separator(tuple(weights), rows)
