"""The words that a channel makes of a codeword, on bytes and without their bursts. Tested against the definition."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from codes.channels.definition import Burst, Channel, replacements
from verify.harness.calling.spelling import spelling_of

_FEW_REPLACEMENTS = 4096

Step = tuple[int, Callable[[bytes], list[bytes]]]
"""How many symbols a burst deletes, and what it may write in their place."""


class Order(NamedTuple):
    """Bursts from left to right."""

    bursts: tuple[Burst, ...]
    steps: Sequence[Step]
    deleted: int
    has_few_replacements: bool


def _has_few_replacements(burst: Burst, channel: Channel) -> bool:
    return burst.rule is not None or channel.q**burst.t2 <= _FEW_REPLACEMENTS


def _step(burst: Burst, channel: Channel) -> Step:
    spelling = spelling_of(channel.alphabet)

    @lru_cache(maxsize=256 if _has_few_replacements(burst, channel) else 1)
    def written(deleted: bytes) -> list[bytes]:
        return list(map(spelling.values, replacements(burst, spelling.word(deleted), channel)))

    return burst.t1, written


@lru_cache(maxsize=4)
def orders_of(channel: Channel) -> list[Order]:
    steps = {burst: _step(burst, channel) for burst in channel.alternatives}
    orders = []
    for bursts in channel.orders():
        are_few = all(_has_few_replacements(burst, channel) for burst in bursts)
        orders.append(Order(bursts, [steps[burst] for burst in bursts], sum(burst.t1 for burst in bursts), are_few))
    return orders


def _continued(head: bytes, rest: bytes, steps: Sequence[Step]) -> Iterator[bytes]:
    """Every way for `steps` to act on the `rest` of a codeword, after the `head` that has been received."""
    (t1, written), later = steps[0], steps[1:]
    for at in range(len(rest) - t1 + 1):
        before, after = head + rest[:at], rest[at + t1 :]
        for inserted in written(rest[at : at + t1]):
            if later:
                yield from _continued(before + inserted, after, later)
            else:
                yield before + inserted + after


def received_words(x: bytes, channel: Channel) -> Iterator[bytes]:
    """A word comes once for each pattern of bursts that makes it."""
    for order in orders_of(channel):
        yield from _continued(b"", x, order.steps) if order.steps else [x]
