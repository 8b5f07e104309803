"""The messages of a run. Each depends on the seed and its number alone."""

import random
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from verify.harness.randomness import Blocks, block_rows, generator

MOST_SHUFFLED = 2**22
"""So many messages can be put in a random order, and thus be tried once each."""
_PATTERNED_EVERY = 4


def _random_block(k: int, q: int, seed: int, stream: int, block: int) -> list[bytes]:
    symbols = generator(seed, stream, block).integers(0, q, block_rows(k) * k, dtype=np.uint8).tobytes()
    return [symbols[at : at + k] for at in range(0, len(symbols), k)]


@lru_cache(maxsize=2)
def _shuffled(total: int, left_out: tuple[int, ...], seed: int, stream: int) -> NDArray[np.uint32]:
    return generator(seed, stream).permutation(np.delete(np.arange(total, dtype=np.uint32), left_out))


@dataclass(frozen=True)
class Messages:
    """Of `k` symbols below `q`. Runs that are to be independent have different streams."""

    k: int
    q: int
    seed: int = 0
    stream: int = 0

    @cached_property
    def total(self) -> int:
        """How many there are, or a number past every limit."""
        return self.q ** min(self.k, 64)

    @property
    def are_few(self) -> bool:
        return self.total <= MOST_SHUFFLED

    @cached_property
    def uniform(self) -> Callable[[int], bytes]:
        """Gives an independent, uniformly random message for each number."""
        return Blocks(block_rows(self.k), partial(_random_block, self.k, self.q, self.seed, self.stream)).item

    def in_order(self, rank: int) -> bytes:
        """In dictionary order."""
        symbols = bytearray(self.k)
        for at in reversed(range(self.k)):
            rank, symbols[at] = divmod(rank, self.q)
        return bytes(symbols)

    def _rank(self, message: bytes) -> int:
        return sum(symbol * self.q**place for place, symbol in enumerate(reversed(message)))

    def _repeating(self, period: bytes) -> bytes:
        return (period * (self.k // len(period) + 1))[: self.k]

    @cached_property
    def extremes(self) -> list[bytes]:
        """The lowest message, the highest, and one that goes round the alphabet."""
        return [self._repeating(bytes(period)) for period in ([0], [self.q - 1], range(self.q))]

    @cached_property
    def awkward(self) -> list[bytes]:
        """Those, then one that goes round the other way, a single symbol at either end, and two long runs."""
        high, half = bytes([self.q - 1]), self.k // 2
        others = [
            self._repeating(bytes(reversed(range(self.q)))),
            high.ljust(self.k, b"\0"),
            high.rjust(self.k, b"\0"),
            bytes(half).ljust(self.k, high),
        ]
        return list(dict.fromkeys([*self.extremes, *others]))

    @cached_property
    def _awkward_ranks(self) -> tuple[int, ...]:
        return tuple(map(self._rank, self.awkward))

    def _patterned(self, number: int) -> bytes:
        """A few long runs, or a short period with a few symbols changed."""
        rng = random.Random(f"{self.seed} {self.stream} {number}")
        if rng.randrange(2):
            message = b""
            for stop in [*sorted(rng.randrange(self.k) for _ in range(rng.randint(1, 8))), self.k]:
                message = message.ljust(stop, bytes([rng.randrange(self.q)]))
            return message
        symbols = bytearray(self._repeating(bytes(rng.choices(range(self.q), k=rng.randint(1, 8)))))
        for _ in range(rng.randrange(4)):
            symbols[rng.randrange(self.k)] = rng.randrange(self.q)
        return bytes(symbols)

    def fresh(self, number: int) -> bytes:
        """The awkward ones first. Then few messages come in a random order, and many at random, some with a pattern."""
        if self.are_few:
            number %= self.total
        later = number - len(self.awkward)
        if later < 0:
            return self.awkward[number]
        if self.are_few:
            return self.in_order(int(_shuffled(self.total, self._awkward_ranks, self.seed, self.stream)[later]))
        return self._patterned(later) if (later + 1) % _PATTERNED_EVERY == 0 else self.uniform(later)

    def missed_share(self, done: int, confidence: float) -> float:
        """If a larger share were broken, the first `done` fresh messages would have met one, at that confidence."""
        later = max(done - len(self.awkward), 0)
        at_random = later if self.are_few else later - later // _PATTERNED_EVERY
        untried = max(self.total - done, 0) / self.total if self.are_few else 1.0
        return min(1 - (1 - confidence) ** (1 / at_random), untried) if at_random else untried
