"""Search a free ball for the words of one residue, and say beforehand what that costs."""

from collections.abc import Iterable, Iterator
from functools import cached_property, partial
from itertools import permutations
from math import factorial, log2, prod

import numpy as np

from codes.channels.counting import free_ball_bound
from codes.channels.definition import Burst
from codes.constructions import subset_sum
from codes.constructions.primes import next_prime
from codes.errors import LimitError
from codes.running.aside import run_aside
from codes.words.bits import Bits

_LONG_WORK = 2**24  # past this, one call of the kernel would keep Ctrl-C or a time limit waiting
MAX_SUMS = 2**32
"""The most partial sums that one search may list: about a minute."""
MAX_TERMS = 2**24
"""The most rows in one list of terms, which bounds memory."""


class Overflow(Exception):
    """More words share the residue than the caller agreed to look at."""


class BallSearch:
    """The free ball of `bursts` around any word of length `n`.

    A burst with a zero length is widened by one symbol on each side of the colon, so `words`
    may yield more than the ball. `n` must be at least `least_n`.
    """

    def __init__(self, n: int, bursts: Iterable[Burst]) -> None:
        self.n = n
        self.bursts = tuple(bursts)
        self._wide = [burst if min(burst) else Burst(burst.t1 + 1, burst.t2 + 1) for burst in self.bursts]
        self._orders = sorted(set(permutations(self._wide)))
        self.least_n = sum(burst.t1 for burst in self._wide)

    @cached_property
    def _exact_orders(self) -> subset_sum.Ints:
        orders = sorted(set(permutations(self.bursts)))
        return np.array(orders, np.int64).reshape(len(orders), len(self.bursts), 2)

    @cached_property
    def _arrays(self) -> list[subset_sum.Ints]:
        return [np.array(order, np.int64).reshape(len(order), 2) for order in self._orders]

    @property
    def size(self) -> int:
        """A bound on the number of words searched."""
        return len(self._orders) * free_ball_bound(self.n, self._wide)

    def _terms(self, part: tuple[Burst, ...]) -> int:
        return prod((self.n - self.least_n + 2) * 2 ** (burst.t2 - 1) for burst in part)

    @cached_property
    def work(self) -> int:
        """About how many partial sums one search lists."""
        middle = (len(self._wide) + 1) // 2
        halves = [half for order in self._orders for half in (order[:middle], order[middle:])]
        return sum(self._terms(half) // factorial(len(half)) for half in halves)

    def check_cost(self, job: str, advice: str, modulus_bits: int) -> None:
        """Raise `LimitError`, with the estimate, if a search would take too long, or too much memory or precision."""
        quarter = (len(self._wide) + 3) // 4
        terms = max(self._terms(order[:quarter]) for order in self._orders)
        for amount, unit, limit in (self.work, "partial sums", MAX_SUMS), (terms, "stored terms", MAX_TERMS):
            if amount > limit:
                raise LimitError(
                    f"{job} needs about 2^{log2(amount):.0f} {unit} per search, "
                    f"past the limit of 2^{log2(limit):.0f}; {advice}"
                )
        if modulus_bits > (most := subset_sum.MAX_MODULUS_BITS):
            raise LimitError(f"{job} needs a {modulus_bits}-bit modulus, past the limit of {most}; {advice}")

    def words(
        self, source: Bits, weights: subset_sum.Ints, modulus: int, residue: int, *, most: int, tally: list[int]
    ) -> Iterator[Bits]:
        """Yield each word of the ball with that residue once, and append the sums listed to `tally`.

        Raises `Overflow`, after yielding what it found, if one order alone has `most` such words.
        """
        seen = set()
        for order in self._arrays:
            solve = partial(subset_sum.solve, source, order, weights, modulus, residue, most)
            words, listed = run_aside(solve) if self.work > _LONG_WORK else solve()
            tally.append(listed)
            for word in words:
                if (key := word.tobytes()) not in seen:
                    seen.add(key)
                    yield word
            if len(words) == most:
                raise Overflow

    def holds(self, source: Bits, target: Bits) -> bool:
        """Whether the ball of `source`, not widened, holds a word that matches `target`."""
        return subset_sum.reaches(source, target, self._exact_orders)


def with_inverses(bursts: Iterable[Burst]) -> tuple[Burst, ...]:
    """Each burst and its inverse. Their free ball around x holds every word confusable with x.

    If x and y both reach z, then y is x after the bursts and their inverses. Where two of
    these overlap in z they leave a smaller gap than they would side by side, and a free
    gap can always grow over its neighbours.
    """
    return tuple(shape for t1, t2 in bursts for shape in (Burst(t1, t2), Burst(t2, t1)))


def primes_of_width(bits: int) -> Iterator[int]:
    """The primes below 2**bits, upward from 2**bits times (1 + sqrt 5) / 4 = 0.809...

    A prime near a power of two differs from it in few bits, so most words would have a
    neighbour of equal residue. This start has no such pattern. Stored codewords depend on it.
    """
    prime = 0xCF1BBCDCBFA53E0A >> (64 - bits)
    while (prime := next_prime(prime)) < 2**bits:
        yield prime
