"""Decide whether a list of words corrects a channel."""

from collections.abc import Iterable
from dataclasses import asdict, dataclass, field
from math import log2

from codes.channels.alignment import Confusion, confusion
from codes.channels.channel import Channel
from codes.errors import InputError
from verify.codebook.entries import Codebook, finish
from verify.engines.exhaustive.collisions import find_collisions
from verify.trusted.properties import meets
from verify.trusted.results import Json, channel_json, pair_witness

PROFILE = (
    "1:0", "1:0,1:0", "1:0,1:0,1:0", "1:0,1:0,1:0,1:0", "0:1", "1:0,0:1", "1:1", "1:1,1:1", "1:0,1:1",
    "2:0", "3:0", "2:1", "2:2", "3:1", "3:2", "2:0,2:0", "2:1,2:1",
)  # fmt: skip
"""The channels that `profile_code` tries."""


@dataclass
class CodeResult:
    """`pairs` counts the colliding pairs; it is a lower bound if `complete` is false. `redundancy` is in symbols."""

    verdict: str
    size: int
    n: int
    alphabet: str
    channel: Json
    detail: str
    group: str = ""
    redundancy: float | None = None
    pairs: int = 0
    complete: bool = True
    method: str | None = None
    witness: Json | None = None
    notes: list[str] = field(default_factory=list)

    def to_json(self) -> Json:
        return asdict(self)


def _codebook(code: Codebook | Iterable[str], alphabet: str | None) -> Codebook:
    if isinstance(code, Codebook):
        return code
    book = Codebook("")
    for i, word in enumerate(code, 1):
        if not isinstance(word, str) or isinstance(code, str):
            raise InputError(f"a code must be a list of strings, got {type(code).__name__} of {type(word).__name__}")
        book.add(word.upper(), f"word {i}")
    return finish(book, alphabet and alphabet.upper())


def _unchecked(book: Codebook, channel: Channel, verdict: str, detail: str) -> CodeResult:
    size, n = len(book.words), len(book.words[0]) if book.words else 0
    redundancy = n - log2(size) / log2(max(len(book.alphabet), 2)) if size else None
    return CodeResult(
        verdict, size, n, book.alphabet, channel_json(channel), detail, book.name, redundancy, notes=book.notes
    )


def check_code(
    code: Codebook | Iterable[str], channel: Channel, *, alphabet: str | None = None, method: str | None = None
) -> CodeResult:
    """Whether the words' balls are disjoint. `method` forces ``hashing`` or ``pairwise``.

    >>> check_code(["0000", "0110", "1001", "1111"], Channel.parse("1:0")).verdict
    'holds'
    """
    book = _codebook(code, alphabet)
    result = _unchecked(book, channel, "vacuous", "one word cannot collide" if book.words else "the code is empty")
    if result.size:
        channel.check_length(result.n)
    if result.size < 2:
        return result
    found = find_collisions(book.words, book.alphabet, channel, method=method)
    result.pairs, result.complete, result.method = found.pairs, found.complete, found.method
    if found.first is None:
        result.verdict, result.detail = "holds", f"corrects {channel}"
        if not any(confusion(word, word, channel, alphabet=book.alphabet) for word in book.words):
            result.verdict, result.detail = "vacuous", f"{channel} cannot act on any of the words"
        return result
    x, y = (book.words[i] for i in found.first)
    meeting = confusion(x, y, channel, alphabet=book.alphabet)
    result.witness = pair_witness(x, y, meeting or Confusion(x, (), ()), channel)
    if x != y and not meets(result.witness, channel):
        raise AssertionError(f"the collision of {x} and {y} does not replay")
    result.witness |= {
        "x_place": book.places[found.first[0]],
        "y_place": book.places[found.first[1]],
        "duplicate": x == y,
    }
    count = f"{'' if found.complete else 'at least '}{found.pairs} colliding pair{'s' * (found.pairs > 1)}"
    result.verdict, result.detail = "refuted", f"does not correct {channel}: {count}"
    return result


def profile_code(
    code: Codebook | Iterable[str], *, model: str = "free", up_to: bool = False, alphabet: str | None = None
) -> list[CodeResult]:
    """`check_code` for each channel of `PROFILE` that fits the words. One past a limit is ``unknown``."""
    book, results = _codebook(code, alphabet), []
    for channel in (Channel.parse(spec, model=model, up_to=up_to) for spec in PROFILE):
        if not book.words or channel.least_n <= len(book.words[0]):
            try:
                results.append(check_code(book, channel))
            except InputError as error:
                results.append(_unchecked(book, channel, "unknown", str(error)))
    return results
