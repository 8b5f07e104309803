"""Check a certificate of Delsarte's bound, in exact arithmetic.

Let A_i be the mean number of codewords at Hamming distance i from a codeword, and K_k a Krawtchouk polynomial. For
every code, the sum of A_i K_k(i) is at least 0 (Delsarte, 1973). The certificate gives multipliers f_k >= 0. If
f = sum of f_k K_k is at most 0 at each distance that two codewords can have, no code has more than f(0) / f_0 words.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import comb

from codes.channels.definition import Burst
from verify.trusted.requirements import Requirements

MAX_LENGTH = 40


@lru_cache(16)
def krawtchouk(n: int, q: int) -> list[list[int]]:
    """K_k(i), at [k][i]."""

    def value(k: int, i: int) -> int:
        return sum((-1) ** j * (q - 1) ** (k - j) * comb(i, j) * comb(n - i, k - j) for j in range(k + 1))

    return [[value(k, i) for i in range(n + 1)] for k in range(n + 1)]


def _can_meet(distance: int, first: int, second: int, n: int, q: int) -> bool:
    """Whether two words so far apart have a word at the distance `first` from one, and `second` from the other."""
    for like_first in range(distance + 1):  # among the places where the two differ
        like_second = like_first + first - second
        like_neither = distance - like_first - like_second
        changed_elsewhere = first - like_second - like_neither
        fits = like_second >= 0 and like_neither >= 0 and 0 <= changed_elsewhere <= n - distance
        if fits and (q > 2 or like_neither == 0):
            return True
    return False


def excluded_distances(n: int, requirements: Requirements) -> set[int]:
    """Hamming distances that no two codewords have. None are known but for substitutions, and for a least distance."""
    channel = requirements.channel
    if requirements.distance is not None:
        return set(range(1, requirements.distance))
    if channel.rules or channel.alternatives != [Burst(1, 1)] or n < channel.least_n:
        return set()
    count = len(channel.errors)
    changes = range(count + 1) if channel.model == "free" or channel.up_to else [count]
    return {
        distance
        for distance in range(1, n + 1)
        if any(_can_meet(distance, first, second, n, channel.q) for first in changes for second in changes)
    }


def delsarte_bound(multipliers: Sequence[int], n: int, requirements: Requirements) -> Fraction | None:
    """The bound that the multipliers prove; None if they prove none."""
    if n > MAX_LENGTH or len(multipliers) != n + 1 or multipliers[0] < 1 or min(multipliers) < 0:
        return None
    polynomials, excluded = krawtchouk(n, requirements.channel.q), excluded_distances(n, requirements)
    values = [sum(factor * row[i] for factor, row in zip(multipliers, polynomials)) for i in range(n + 1)]
    if any(values[distance] > 0 for distance in range(1, n + 1) if distance not in excluded):
        return None
    return Fraction(values[0], multipliers[0])
