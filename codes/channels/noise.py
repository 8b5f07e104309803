"""A seeded random channel."""

import random
from collections.abc import Callable, Sequence

from codes.channels.channel import Burst, Channel, Event, apply, check_word
from codes.errors import InputError

Chooser = Callable[[int], int]
"""Picks a number below its argument."""


def _symbols(model: str, deleted: str, t2: int, alphabet: str) -> list[list[str]]:
    """For each inserted place, the symbols that the model leaves open."""
    banned: list[set[str]] = [set() for _ in range(t2)]
    if deleted and t2 and model != "free":
        banned[0].add(deleted[0])
        if model == "strict":
            banned[-1].add(deleted[-1])
    return [[symbol for symbol in alphabet if symbol not in ban] for ban in banned]


def place(
    word: str, order: Sequence[Burst], wanted: Sequence[int], model: str, choose: Chooser, alphabet: str = "01"
) -> tuple[Event, ...] | None:
    """Put each burst as near its `wanted` 0-based start as overlaps and the model allow; None if they cannot fit."""

    def fits(burst: Burst, i: int) -> bool:
        return all(_symbols(model, word[i : i + burst.t1], burst.t2, alphabet))

    latest = [len(word)]
    for burst in reversed(order):
        last = next((i for i in range(latest[0] - burst.t1, -1, -1) if fits(burst, i)), None)
        if last is None:
            return None
        latest.insert(0, last)
    events, free_from = [], 0
    for burst, want, last in zip(order, wanted, latest):
        i = next(i for i in range(min(max(want, free_from), last), last + 1) if fits(burst, i))
        deleted = word[i : i + burst.t1]
        options = _symbols(model, deleted, burst.t2, alphabet)
        events.append(Event(i + 1, deleted, "".join(symbols[choose(len(symbols))] for symbols in options)))
        free_from = i + burst.t1
    return tuple(events)


def corrupt(word: str, channel: Channel, *, seed: int | str, alphabet: str = "01") -> tuple[str, tuple[Event, ...]]:
    """Send `word` through the channel once, and return the received word and the bursts.

    The same seed gives the same bursts. In the free model every placement is equally likely.

    >>> received, bursts = corrupt("00000000", Channel.parse("2:1,2:1"), seed=1)
    >>> len(received), len(bursts)
    (6, 2)
    """
    check_word(word, alphabet)
    channel.check_length(len(word))
    rng = random.Random(seed)
    orders = channel.orders()
    rng.shuffle(orders)
    for order in orders:
        if (spare := len(word) - sum(burst.t1 for burst in order)) < 0:
            continue
        slots = sorted(rng.sample(range(spare + len(order)), len(order)))
        wanted = [slot - k + sum(burst.t1 for burst in order[:k]) for k, slot in enumerate(slots)]
        if (events := place(word, order, wanted, channel.model, rng.randrange, alphabet)) is not None:
            return apply(word, events, channel), events
    raise InputError(f"the channel {channel} cannot act on this word: its ball is empty")
