"""Whether a refutation may come from our convention that errors do not overlap.

Some sources let each error act on what the others wrote. Balls then only grow. So that cannot mend a collision, or a
ball that is too large. It may mend a witness that rests on a ball being small, or on two balls not meeting.
"""

from collections.abc import Iterator
from fractions import Fraction
from itertools import islice, product

from codes.channels.channel import without
from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, ball, reads
from codes.errors import InputError, LimitError
from verify.papers.catalogue import paper_of
from verify.trusted.results import Json, Result, channel_from

_MOST_SYMBOLS = 10**6
_PROBED_WORDS = 32
_PROBED_LENGTHS = 3
_CONVENTION = "Errors never overlap here. If one could act on what another wrote,"
_MAY_DIFFER = f"{_CONVENTION} balls could be larger, and the verdict might change."


def ball_in_turn(word: str, channel: Channel) -> set[str]:
    """What the errors make of a word if they come one after another, in any order. Raises `LimitError` if too much."""
    stage = {(word, channel.errors)}
    reached = {word}
    for _ in channel.errors:
        following = set()
        work = 0
        for written, waiting in stage:
            for error, others in without(waiting):
                single = Channel([error], channel.model, up_to=channel.up_to, alphabet=channel.alphabet)
                work += pattern_count(len(written), single) * (len(written) + 1)
                if work > _MOST_SYMBOLS:
                    raise LimitError(f"the errors in turn pass the limit of {_MOST_SYMBOLS} symbols")
                following |= {(received, others) for received in ball(written, single)}
        stage = following
        reached = {written for written, _ in stage}
    return reached


def _as_read(word: str, stored: Json) -> set[str]:
    channel = channel_from(stored)
    words = ball_in_turn(word, channel)
    if not stored.get("fixed_window"):
        return words
    return {read for received in words for read in reads(received, len(word), channel.alphabet)}


def _short_words(channel: Channel) -> Iterator[str]:
    for n in range(channel.least_n, channel.least_n + _PROBED_LENGTHS):
        yield from islice(map("".join, product(channel.alphabet, repeat=n)), _PROBED_WORDS)


def _of_any_word(stored: Json) -> str | None:
    channel = channel_from(stored)
    differs = any(ball_in_turn(word, channel) != ball(word, channel) for word in _short_words(channel))
    return _MAY_DIFFER if differs else None


def _of_one_ball(witness: Json) -> str | None:
    size = len(_as_read(witness["x"], witness["channel"]))
    return f"{_CONVENTION} this ball would have size {size}." if size != witness["size"] else None


def _of_disjoint_balls(witness: Json) -> str | None:
    stored = witness["disjoint_under"]
    if _as_read(witness["x"], stored).isdisjoint(_as_read(witness["y"], stored)):
        return None
    return f"{_CONVENTION} {channel_from(stored).spec} would confuse these two words."


def _is_too_small(witness: Json) -> bool:
    claimed = witness.get("claimed", witness.get("at_least"))
    return claimed is not None and witness["size"] < Fraction(claimed)


def _note(witness: Json) -> str | None:
    if witness.get("by") == "search" and "x" in witness:  # a maximum that is not reached
        return _of_any_word(witness["channel"])
    if {"x", "y", "disjoint_under"} <= witness.keys():
        return _of_disjoint_balls(witness)
    if {"x", "size"} <= witness.keys():
        return _of_one_ball(witness) if _is_too_small(witness) else None
    is_large_code = {"size", "bound"} <= witness.keys()
    return _of_any_word(witness["channel"]) if is_large_code or "unreached" in witness else None


def convention_note(result: Result) -> str | None:
    """A sentence to stand under the witness; None if the convention cannot be what refutes the claim.

    A built-in paper that is not restated has the convention in its own definitions.
    """
    witness = result.witness or {}
    stored = witness.get("disjoint_under", witness.get("channel"))
    if not isinstance(stored, dict) or "," not in stored.get("bursts", ""):
        return None
    paper = paper_of(result.claim)
    if paper and not paper.restated:
        return None
    try:
        return _note(witness)
    except InputError:  # too large to try, or a rule of the user's, which evidence cannot make act
        return _MAY_DIFFER
