"""A seeded random channel."""

import random
from collections.abc import Callable, Sequence

from codes.channels.alphabets import Word, as_word
from codes.channels.channel import over
from codes.channels.definition import Burst, Channel, Event, apply
from codes.errors import InputError

Chooser = Callable[[int], int]
"""Picks a number below its argument."""


def _options(burst: Burst, deleted: str, model: str, alphabet: str) -> list[list[str]]:
    """The inserted word in pieces, each with its options: one piece under a rule, else one per symbol."""
    if burst.rule is not None:
        return [sorted(burst.rule.replacements(deleted, alphabet))]
    banned: list[set[str]] = [set() for _ in range(burst.t2)]
    if deleted and burst.t2 and model != "free":
        banned[0].add(deleted[0])
        if model == "strict":
            banned[-1].add(deleted[-1])
    return [[symbol for symbol in alphabet if symbol not in ban] for ban in banned]


def place(
    word: str, order: Sequence[Burst], wanted: Sequence[int], model: str, choose: Chooser, alphabet: str = "01"
) -> tuple[Event, ...] | None:
    """Put each burst as near its `wanted` 0-based start as overlaps and the model allow; None if they cannot fit."""

    def fits(burst: Burst, i: int) -> bool:
        return all(_options(burst, word[i : i + burst.t1], model, alphabet))

    latest = [len(word)]
    for burst in reversed(order):
        last = next((i for i in range(latest[0] - burst.t1, -1, -1) if fits(burst, i)), None)
        if last is None:
            return None
        latest.insert(0, last)
    events, free_from = [], 0
    for burst, want, last in zip(order, wanted, latest):
        earliest = min(max(want, free_from), last)
        i = next(i for i in range(earliest, last + 1) if fits(burst, i))
        deleted = word[i : i + burst.t1]
        pieces = [options[choose(len(options))] for options in _options(burst, deleted, model, alphabet)]
        events.append(Event(i + 1, deleted, "".join(pieces)))
        free_from = i + burst.t1
    return tuple(events)


def _uniform_starts(order: Sequence[Burst], copied: int, rng: random.Random) -> list[int]:
    """Shuffle the bursts, kept in order, among the `copied` symbols, and say where each then starts."""
    ranks = sorted(rng.sample(range(copied + len(order)), len(order)))
    starts, deleted_before = [], 0
    for bursts_before, (burst, rank) in enumerate(zip(order, ranks)):
        starts.append(rank - bursts_before + deleted_before)
        deleted_before += burst.t1
    return starts


def corrupt(
    word: Word, channel: Channel | str, *, seed: int | str, alphabet: str | None = None
) -> tuple[str, tuple[Event, ...]]:
    """Send `word` through the channel once, and return the received word and the bursts.

    The same seed gives the same bursts. Each order of bursts that fits is equally likely, and so is each
    placement of free bursts with no rule.

    >>> received, bursts = corrupt("00000000", "2:1,2:1", seed=1)
    >>> len(received), len(bursts)
    (6, 2)
    """
    channel = over(channel, alphabet)
    word = as_word(word, channel.alphabet)
    channel.check_length(len(word))
    rng = random.Random(seed)
    orders = channel.orders()
    rng.shuffle(orders)
    for order in orders:
        copied = len(word) - sum(burst.t1 for burst in order)
        if copied < 0:
            continue
        wanted = _uniform_starts(order, copied, rng)
        events = place(word, order, wanted, channel.model, rng.randrange, channel.alphabet)
        if events is not None:
            return apply(word, events, channel), events
    raise InputError(f"the channel {channel} cannot act on this word: its ball is empty")
