"""Cases of a word and the bursts that hit it, listed or sampled, for the claims about constructions."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import product
from typing import TYPE_CHECKING

import numpy as np

from codes.bits import Bits, to_text
from codes.channels.channel import Channel, apply, outcomes
from codes.constructions.regular import count_regular, is_regular
from codes.errors import DecodeError, EncodeError
from verify.trusted.results import Json, events_from, events_json

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy


def all_words(n: int) -> Iterator[str]:
    return map("".join, product("01", repeat=n))


def regular_words(n: int, window: int, wish: str | None = None) -> Iterator[str]:
    """Every regular word of length `n`, starting with one that follows `wish` as far as it can."""
    stack = [""]
    while stack:
        word = stack.pop()
        if is_regular(word[-window:], window):
            if len(word) == n:
                yield word
            else:
                stack += [word + bit for bit in ("01" if wish and wish[len(word)] == "1" else "10")]


def with_regular_row(word: str, rows: int, window: int) -> str:
    """`word` with its first row changed, where it must be, to a regular one."""
    symbols = list(word)
    symbols[::rows] = next(regular_words(len(word[::rows]), window, word[::rows]))
    return "".join(symbols)


def words_with_regular_row(n: int, rows: int, window: int) -> Iterator[str]:
    columns = -(-n // rows)
    for row in regular_words(columns, window):
        for rest in all_words(n - columns):
            others = iter(rest)
            yield "".join(next(others) if i % rows else row[i // rows] for i in range(n))


def count_with_regular_row(n: int, rows: int, window: int) -> int:
    columns = -(-n // rows)
    return (count_regular(columns, window) if columns <= 100 else 2**columns) << (n - columns)


def every_hit(words: Iterable[str], channel: Channel) -> Iterator[Json]:
    for x in words:
        for z, events in outcomes(x, channel):
            yield {"x": x, "received": z, "x_bursts": events_json(events)}


def sampled_words(n: int) -> SearchStrategy[str]:
    from verify import strategies

    return strategies.words(n)


def sampled_hits(words: SearchStrategy[str], channel: Channel) -> SearchStrategy[Json]:
    from verify import strategies

    def hits(x: str) -> SearchStrategy[Json]:
        return strategies.bursts(x, channel).map(
            lambda events: {"x": x, "received": apply(x, events, channel), "x_bursts": events_json(events)}
        )

    return words.flatmap(hits)


def received(case: Json, n: int, channel: Channel) -> str:
    """The case's received word, after checking on the plain definition that the case is a real one."""
    if len(case["x"]) != n or apply(case["x"], events_from(case["x_bursts"]), channel) != case["received"]:
        raise ValueError("the bursts do not lead from the word to the received word")
    return case["received"]


def round_trip(sent: str, recover: Callable[[], Bits]) -> str | None:
    """What is wrong with a decoder's answer, if anything."""
    try:
        return None if to_text(np.asarray(recover())) == sent else "the decoder returns another word"
    except EncodeError as error:
        return f"the encoder gives up: {error}"
    except DecodeError as error:
        return f"the decoder gives up: {error}"
