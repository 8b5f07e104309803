"""Hypothesis strategies for long words and for bursts. Public: use them in your own tests.

Uniformly random words and positions almost never hit the cases where burst codes go wrong,
so these also draw long runs, short periods, the two ends, and bursts that touch.
"""

from collections.abc import Sequence
from functools import lru_cache

from hypothesis import reject
from hypothesis import strategies as st

from codes.channels.alphabets import BINARY, Word, spelled
from codes.channels.channel import as_channel
from codes.channels.definition import Burst, Channel, Event, apply, net_loss
from codes.channels.noise import place
from codes.errors import InputError

__all__ = ["PLACEMENTS", "bursts", "confusable_pairs", "periodic_words", "random_words", "run_words", "words"]

PLACEMENTS = ("anywhere", "ends", "touching", "close", "far")


def _bits_per_symbol(alphabet: str) -> int:
    return (len(alphabet) - 1).bit_length()


def _spell(data: bytes, n: int, alphabet: str) -> str:
    """The word whose symbols are the first `n` groups of bits in `data`."""
    bits = format(int.from_bytes(data), f"0{8 * len(data)}b")
    if alphabet == BINARY:
        return bits[:n]
    width = _bits_per_symbol(alphabet)
    return "".join(alphabet[int(bits[at : at + width], 2) % len(alphabet)] for at in range(0, n * width, width))


def random_words(n: int, *, alphabet: str = BINARY) -> st.SearchStrategy[str]:
    """Arbitrary words of length `n`. They shrink towards a run of the first symbol."""
    size = n * _bits_per_symbol(alphabet) // 8 + 1
    return st.binary(min_size=size, max_size=size).map(lambda data: _spell(data, n, alphabet))


def _other_symbol(draw: st.DrawFn, symbol: str, alphabet: str) -> str:
    others = alphabet.replace(symbol, "")
    return others if len(others) == 1 else draw(st.sampled_from(others))


@st.composite
def run_words(draw: st.DrawFn, n: int, *, alphabet: str = BINARY) -> str:
    """Words made of a few long runs."""
    cuts = sorted(draw(st.lists(st.integers(0, n), max_size=8)))
    word, symbol = "", alphabet[0]
    for stop in [*cuts, n]:
        word = word.ljust(stop, symbol)
        symbol = _other_symbol(draw, symbol, alphabet)
    return word


@st.composite
def periodic_words(draw: st.DrawFn, n: int, *, alphabet: str = BINARY) -> str:
    """Words of a period up to 8, with up to three symbols changed."""
    period = draw(st.text(alphabet, min_size=1, max_size=8))
    word = [period[i % len(period)] for i in range(n)]
    for at in draw(st.sets(st.integers(0, n - 1), max_size=3)):
        word[at] = _other_symbol(draw, word[at], alphabet)
    return "".join(word)


@lru_cache(maxsize=128)  # Hypothesis takes longer to validate a new strategy than to draw from it
def words(n: int, *, alphabet: str = BINARY) -> st.SearchStrategy[str]:
    """Words of all three kinds."""
    return st.one_of([kind(n, alphabet=alphabet) for kind in (run_words, periodic_words, random_words)])


def _far_apart(draw: st.DrawFn, n: int, count: int) -> list[int]:
    """One position in each of `count` equal parts: early in the first, past the middle of the others."""
    positions = []
    for part in range(count):
        start = n * part // count
        if part:
            start += n // (2 * count)
        positions.append(start + draw(st.integers(0, n // (4 * count))))
    return positions


@st.composite
def bursts(
    draw: st.DrawFn, word: Word, channel: Channel | str, *, placement: str | None = None, near: Sequence[int] = ()
) -> tuple[Event, ...]:
    """Bursts of the channel on `word`, ready for `codes.apply`.

    `placement` is one of `PLACEMENTS`, by default any. With `near`, the bursts fall close to those positions instead.
    """
    channel = as_channel(channel)
    word = spelled(word, channel.alphabet)
    if placement not in (None, *PLACEMENTS):
        raise InputError(f"placement must be one of {', '.join(PLACEMENTS)}, got {placement!r}")
    order, n = draw(st.sampled_from(channel.orders())), len(word)
    anywhere, reach = st.integers(0, n), 2 * channel.longest + 2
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
            wanted = _far_apart(draw, n, len(order))
        case _:
            wanted = [draw(anywhere) for _ in order]

    def choose(count: int) -> int:
        return draw(st.integers(0, count - 1))

    events = place(word, order, sorted(wanted), channel.model, choose, channel.alphabet)
    return reject() if events is None else events


@st.composite
def confusable_pairs(draw: st.DrawFn, n: int, channel: Channel | str) -> tuple[str, str]:
    """Distinct words of length `n` whose balls meet: a word, and a received word of its with bursts undone."""
    channel = as_channel(channel)
    x = draw(words(n, alphabet=channel.alphabet))
    events = draw(bursts(x, channel))
    received = apply(x, events, channel)
    restoring = [part for part in channel.inverse().lists() if len(received) - net_loss(part) == n]
    undoing = draw(st.sampled_from(restoring)) or [Burst(0, 0)]
    undo = Channel(undoing, channel.model, alphabet=channel.alphabet)
    near = [event.position for event in events] if draw(st.booleans()) else []
    y = apply(received, draw(bursts(received, undo, near=near)), undo)
    return reject() if y == x else (x, y)
