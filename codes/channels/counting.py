"""Closed-form counts of what a channel can do, used to size searches before they start."""

from collections.abc import Sequence
from math import comb, prod

from codes.channels.bursts import Burst
from codes.channels.channel import Channel, order_count


def placements(n: int, order: Sequence[Burst]) -> int:
    """The ways to place bursts, in the given order, on a word of length `n`."""
    spare = n - sum(burst.t1 for burst in order)
    return comb(spare + len(order), len(order)) if spare >= 0 else 0


def most_replacements(burst: Burst, q: int) -> int:
    """A bound on the words that a burst may write in one place."""
    return q**burst.t2 if burst.rule is None else burst.rule.most(q)


def pattern_count(n: int, channel: Channel, q: int | None = None) -> int:
    """The choices of positions and inserted symbols: at least the size of any ball, in any model.

    `q` is by default that of the channel.
    """
    most = {burst: most_replacements(burst, q or channel.q) for burst in channel.alternatives}
    return sum(
        order_count(part) * placements(n, part) * prod(most[burst] for burst in part) for part in channel.lists()
    )


def free_ball_bound(n: int, order: Sequence[Burst], q: int = 2) -> int:
    """A bound on the words over `q` symbols that bursts in one order can reach.

    It is exact for free bursts with no rule if each t2 >= 1. docs/reference/formal-proofs.md has the argument.
    """
    spare = n - sum(burst.t1 for burst in order)
    if spare < 0:
        return 0
    m = len(order)
    unchecked = sum(max(burst.t2 - 1, 0) for burst in order)
    return q**unchecked * sum(comb(spare + m, i) * (q - 1) ** i for i in range(m + 1))
