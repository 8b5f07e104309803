"""Hypothesis strategies for long words and for bursts. Public: use them in your own tests.

Uniformly random words and positions almost never hit the cases where burst codes go wrong,
so these also draw long runs, short periods, the two ends, and bursts that touch.
"""

from collections.abc import Sequence
from itertools import cycle

from hypothesis import reject
from hypothesis import strategies as st

from codes.channels.channel import Channel, Event, apply
from codes.channels.noise import place
from codes.errors import InputError

__all__ = ["PLACEMENTS", "bursts", "confusable_pairs", "periodic_words", "random_words", "run_words", "words"]

PLACEMENTS = ("anywhere", "ends", "touching", "close", "far")


def random_words(n: int) -> st.SearchStrategy[str]:
    """Arbitrary binary words of length `n`. They shrink towards all zeros."""
    size = n // 8 + 1
    return st.binary(min_size=size, max_size=size).map(lambda data: format(int.from_bytes(data), f"0{8 * size}b")[:n])


@st.composite
def run_words(draw: st.DrawFn, n: int) -> str:
    """Words made of a few long runs."""
    cuts = sorted(draw(st.lists(st.integers(0, n), max_size=8)))
    return "".join(bit * (stop - start) for bit, start, stop in zip(cycle("01"), [0, *cuts], [*cuts, n]))


@st.composite
def periodic_words(draw: st.DrawFn, n: int) -> str:
    """Words of a period up to 8, with up to three symbols flipped."""
    word = list((draw(st.text("01", min_size=1, max_size=8)) * n)[:n])
    for at in draw(st.sets(st.integers(0, n - 1), max_size=3)):
        word[at] = "10"[int(word[at])]
    return "".join(word)


def words(n: int) -> st.SearchStrategy[str]:
    """Words of all three kinds."""
    return st.one_of(run_words(n), periodic_words(n), random_words(n))


@st.composite
def bursts(
    draw: st.DrawFn, word: str, channel: Channel, *, placement: str | None = None, near: Sequence[int] = ()
) -> tuple[Event, ...]:
    """Bursts of the channel on `word`, ready for `codes.apply`.

    `placement` is one of `PLACEMENTS`, by default any. With `near`, the bursts fall close to those positions instead.
    """
    if placement not in (None, *PLACEMENTS):
        raise InputError(f"placement must be one of {', '.join(PLACEMENTS)}, got {placement!r}")
    order, n = draw(st.sampled_from(channel.orders())), len(word)
    anywhere, reach = st.integers(0, n), 2 * max(map(max, channel.bursts)) + 2
    match "near" if near else placement or draw(st.sampled_from(PLACEMENTS)):
        case "near":
            wanted = [draw(st.sampled_from(near)) + draw(st.integers(-reach, reach)) for _ in order]
        case "ends":
            wanted = [draw(st.sampled_from([0, n])) for _ in order]
        case "touching":
            wanted = [draw(anywhere)] * len(order)
        case "close":
            centre = draw(anywhere)
            wanted = [centre + draw(st.integers(0, 2 * reach)) for _ in order]
        case "far":
            wanted = [
                n * i // len(order) + n * (i > 0) // (2 * len(order)) + draw(st.integers(0, n // (4 * len(order))))
                for i in range(len(order))
            ]
        case _:
            wanted = [draw(anywhere) for _ in order]
    events = place(word, order, sorted(wanted), channel.model, lambda count: draw(st.integers(0, count - 1)))
    return reject() if events is None else events


@st.composite
def confusable_pairs(draw: st.DrawFn, n: int, channel: Channel) -> tuple[str, str]:
    """Distinct words of length `n` whose balls meet: a word, and a received word of its with bursts undone."""
    x = draw(words(n))
    events = draw(bursts(x, channel))
    received = apply(x, events, channel)
    undo = Channel([(len(event.inserted), len(event.deleted)) for event in events] or [(0, 0)], channel.model)
    near = [event.position for event in events] if draw(st.booleans()) else []
    y = apply(received, draw(bursts(received, undo, near=near)), undo)
    return reject() if y == x else (x, y)
