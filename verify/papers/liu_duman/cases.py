"""Cases of a word and the bursts that hit it: listed, placed or sampled."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, product
from typing import TYPE_CHECKING

import numpy as np

from codes.channels.definition import Burst, Channel, Event, apply, outcomes, replacements
from codes.errors import DecodeError, EncodeError
from codes.words.bits import Bits, to_text
from verify.trusted.claim import require
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import Json, events_json

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

_MOST_INSERTIONS = 4


def shrinking_burst(t1: int, t2: int) -> Burst:
    require(t1 > t2 >= 1, "t1 > t2 >= 1", t1=t1, t2=t2)
    return Burst(t1, t2)


def row_channel(model: str, t1: int, t2: int) -> Channel:
    """Two (1,t)-DS bursts."""
    require(t1 == t2 + 1 >= 2, "t1 = t2 + 1 >= 2, a (1,t)-DS burst being t+1:t", t1=t1, t2=t2)
    return Channel([(t1, t2)] * 2, model)


def computation(
    problem: Callable[[int], str | None],
    *,
    steps: Callable[[int], int] = lambda n: 1,
    least: int = 1,
    summary: Callable[[int], str] | None = None,
) -> ForAll:
    """A statement with one case at each length, which `problem(n)` works out."""
    return ForAll(
        test=lambda n, case: problem(n),
        shape=lambda n: {},
        cases=lambda n: [{}],
        count=steps,
        least=least,
        summary=summary,
    )


def all_words(n: int) -> Iterator[str]:
    return map("".join, product("01", repeat=n))


def repeated(pattern: str, n: int) -> str:
    return (pattern * (n // len(pattern) + 1))[:n]


def _hit(x: str, events: Sequence[Event], channel: Channel) -> Json:
    return {"x": x, "received": apply(x, events, channel), "x_bursts": events_json(events)}


def every_hit(words: Iterable[str], channel: Channel) -> Iterator[Json]:
    for x in words:
        for z, events in outcomes(x, channel):
            yield {"x": x, "received": z, "x_bursts": events_json(events)}


def hits_at(x: str, channel: Channel, burst: Burst, positions: Sequence[int]) -> Iterator[Json]:
    """The hits with `burst` at each of these rising positions, if they fit. Long bursts get only a few insertions."""
    choices, first_unused = [], 1
    for position in positions:
        if not first_unused <= position <= len(x) - burst.t1 + 1:
            return
        first_unused = position + burst.t1
        deleted = x[position - 1 : first_unused - 1]
        insertions = islice(replacements(burst, deleted, channel), _MOST_INSERTIONS)
        choices.append([Event(position, deleted, inserted) for inserted in insertions])
    for events in product(*choices):
        yield _hit(x, events, channel)


def sampled_words(n: int) -> SearchStrategy[str]:
    from verify import strategies

    return strategies.words(n)


def sampled_hits(words: SearchStrategy[str], channel: Channel) -> SearchStrategy[Json]:
    from verify import strategies

    def hits(x: str) -> SearchStrategy[Json]:
        return strategies.bursts(x, channel).map(lambda events: _hit(x, events, channel))

    return words.flatmap(hits)


def round_trip(sent: str, recover: Callable[[], Bits]) -> str | None:
    """What is wrong with a decoder's answer, if anything."""
    try:
        return None if to_text(np.asarray(recover())) == sent else "the decoder returns another word"
    except EncodeError as error:
        return f"the encoder gives up: {error}"
    except DecodeError as error:
        return f"the decoder gives up: {error}"


def colliding_errors(syndromes: Sequence[int], channel: Channel) -> tuple[str, str] | None:
    """Two error patterns of t:t bursts with one syndrome, in the linear code that gives position i `syndromes[i]`."""
    seen: dict[int, str] = {}
    for error, events in outcomes("0" * len(syndromes), channel):
        syndrome = 0
        for event in events:
            for index, bit in enumerate(event.inserted, event.position - 1):
                if bit == "1":
                    syndrome ^= syndromes[index]
        if seen.setdefault(syndrome, error) != error:
            return seen[syndrome], error
    return None
