"""Closed-form counts of what a channel can do, used to size searches before they start."""

from collections.abc import Sequence
from math import comb

from codes.channels.channel import Burst, Channel


def placements(n: int, order: Sequence[Burst]) -> int:
    """The ways to place bursts, in the given order, on a word of length `n`."""
    spare = n - sum(burst.t1 for burst in order)
    return comb(spare + len(order), len(order)) if spare >= 0 else 0


def pattern_count(n: int, channel: Channel, q: int = 2) -> int:
    """The choices of positions and inserted symbols: at least the size of any ball, in any model."""
    return sum(placements(n, order) * q ** sum(burst.t2 for burst in order) for order in channel.orders())


def free_ball_bound(n: int, order: Sequence[Burst]) -> int:
    """A bound on the binary words that bursts in one order can reach. It is exact in the free model if each t2 >= 1.

    docs/ball-size-proof.md has the argument.
    """
    spare = n - sum(burst.t1 for burst in order)
    if spare < 0:
        return 0
    m = len(order)
    return 2 ** sum(max(burst.t2 - 1, 0) for burst in order) * sum(comb(spare + m, i) for i in range(m + 1))
