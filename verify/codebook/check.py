"""Decide whether a list of words corrects a channel."""

from collections.abc import Callable, Iterable
from dataclasses import asdict, dataclass, field
from math import log2

from codes.channels.alignment import Confusion, confusion
from codes.channels.alphabets import DIGITS, Word, digits_of, spelled
from codes.channels.channel import as_channel, over
from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, apply
from codes.errors import InputError
from verify.codebook.distances import Distances, measure_code
from verify.codebook.entries import Codebook, finish
from verify.engines.exhaustive.collisions import Collisions, find_collisions
from verify.engines.exhaustive.hashing import Ints
from verify.running.settings import Progress
from verify.trusted.results import Json, channel_json, pair_witness

PROFILE = (
    "1:0", "1:0,1:0", "1:0,1:0,1:0", "1:0,1:0,1:0,1:0", "0:1", "1:0,0:1", "1:1", "1:1,1:1", "1:0,1:1",
    "2:0", "3:0", "2:1", "2:2", "3:1", "3:2", "2:0,2:0", "2:1,2:1",
)  # fmt: skip
"""The channels that `profile_code` tries."""
COUNTED_IN_FULL = 5000
"""For a code with more words than this, `profile_code` seeks the verdicts and does not count every pair."""
_PATTERNS_IN_A_SAMPLE = 200_000
_SAMPLE_GROWTH = (1, 6, 36)
"""A sample without a collision is tried larger, since all the balls of a large code may take gigabytes."""


@dataclass
class CodeResult:
    """`pairs` counts the colliding pairs; it is a lower bound if `complete` is false. `redundancy` is in symbols.

    If the words have several `lengths`, `n` is the greatest and `redundancy` is None.
    """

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
    lengths: list[int] = field(default_factory=list)

    def to_json(self) -> Json:
        return asdict(self)


def _codebook(code: Codebook | Iterable[Word], alphabet: str | None) -> Codebook:
    if isinstance(code, Codebook):
        return code
    if isinstance(code, str):
        raise InputError("a code must be a list of words, got one string")
    book = Codebook("")
    highest_number = 0
    for i, word in enumerate(code, 1):
        text = spelled(word, alphabet or DIGITS)
        book.add(text, f"word {i}")
        if alphabet is None and not isinstance(word, str):
            highest_number = max([highest_number, *map(DIGITS.index, text)])
    if highest_number > 9:  # spelled as letters, which a guess would take for an alphabet of their own
        alphabet = digits_of(highest_number + 1)
    if alphabet is None or not set("".join(book.words)) <= set(alphabet):
        book.words = [word.upper() for word in book.words]
        alphabet = alphabet and alphabet.upper()
    return finish(book, alphabet, mixed_lengths=True)


def _unchecked(book: Codebook, channel: Channel, lengths: list[int]) -> CodeResult:
    """The result for a code that is too small to collide, which a check then fills in."""
    size, n = len(book.words), max(lengths, default=0)
    detail = "one word cannot collide" if size else "the code is empty"
    result = CodeResult("vacuous", size, n, book.alphabet, channel_json(channel), detail, book.name)
    result.notes, result.lengths = book.notes, lengths
    if len(lengths) == 1:
        result.redundancy = n - log2(size) / log2(max(len(book.alphabet), 2))
    return result


def _witness(book: Codebook, pair: tuple[int, int], channel: Channel) -> Json:
    """The collision of two words, replayed on the plain definition."""
    x, y = (book.words[i] for i in pair)
    meeting = confusion(x, y, channel)
    if x != y:
        replayed = meeting and {apply(x, meeting.x_bursts, channel), apply(y, meeting.y_bursts, channel)}
        if meeting is None or replayed != {meeting.received}:
            raise AssertionError(f"the collision of {x} and {y} does not replay")
    witness = pair_witness(x, y, meeting or Confusion(x, (), ()), channel)
    return witness | {"x_place": book.places[pair[0]], "y_place": book.places[pair[1]], "duplicate": x == y}


def _conclude(result: CodeResult, book: Codebook, channel: Channel, found: Collisions) -> CodeResult:
    acting = over(channel, book.alphabet if len(book.alphabet) > 1 else book.alphabet + "0")
    result.pairs, result.complete, result.method = found.pairs, found.complete, found.method
    if found.first is not None:
        count = f"{found.pairs} colliding {'pair' if found.pairs == 1 else 'pairs'}"
        if not found.complete:
            count = f"at least {count}"
        result.verdict, result.detail = "refuted", f"does not correct {channel}: {count}"
        result.witness = _witness(book, found.first, acting)
    elif any(confusion(word, word, acting) for word in book.words):
        result.verdict, result.detail = "holds", f"corrects {channel}"
    else:
        result.verdict, result.detail = "vacuous", f"{channel} cannot act on any of the words"
    return result


def _lengths(book: Codebook) -> list[int]:
    return sorted(set(map(len, book.words)))


def check_code(
    code: Codebook | Iterable[Word],
    channel: Channel | str,
    *,
    alphabet: str | None = None,
    method: str | None = None,
    progress: Progress | None = None,
    on_pairs: Callable[[Ints, Ints], None] | None = None,
) -> CodeResult:
    """Whether the words' balls are disjoint. `method` forces ``hashing``, ``pairwise`` or ``distance``.

    The symbols are `alphabet`, or else those of the channel if it is not binary, or else those of the words.
    `on_pairs` gets the positions of the colliding pairs, block by block.

    >>> check_code(["0000", "0110", "1001", "1111"], Channel.parse("1:0")).verdict
    'holds'
    """
    channel = as_channel(channel)
    own_alphabet = None if channel.alphabet == "01" else channel.alphabet
    book = _codebook(code, alphabet or own_alphabet)
    if own_alphabet and book.words and set(book.alphabet) != set(own_alphabet):
        if alphabet:
            raise InputError(f"the channel is over {own_alphabet}, but the alphabet given is {alphabet}")
        book = finish(Codebook(book.name, book.words, book.places, list(book.notes)), own_alphabet, mixed_lengths=True)
    result = _unchecked(book, channel, _lengths(book))
    if result.size:
        channel.check_length(result.lengths[0])
    if result.size < 2:
        return result
    found = find_collisions(book.words, book.alphabet, channel, method=method, progress=progress, on_pairs=on_pairs)
    return _conclude(result, book, channel, found)


def _follows_from(distances: Distances, channel: Channel) -> bool:
    """Whether the distances alone show that the code corrects a plain channel."""
    bursts = channel.bursts
    deleted, inserted = sum(burst.t1 for burst in bursts), sum(burst.t2 for burst in bursts)
    if distances.deletion.at_least > deleted + inserted:
        return True
    if all(burst.t1 == burst.t2 for burst in bursts):
        return distances.hamming is None or distances.hamming.at_least > 2 * deleted
    return distances.levenshtein.at_least > 2 * sum(max(burst.t1, burst.t2) for burst in bursts)


def _shortcut(book: Codebook, channel: Channel, n: int, distances: Distances) -> Collisions | None:
    """A verdict from the distances, or from a collision among the closest pairs and the first words."""
    if _follows_from(distances, channel):
        return Collisions(None, 0, True, "distance")
    patterns = pattern_count(n, channel, len(book.alphabet))
    closest = [least.pair for least in (distances.levenshtein, distances.hamming, distances.deletion) if least]
    for growth in _SAMPLE_GROWTH:
        count = max(_PATTERNS_IN_A_SAMPLE // patterns, 2) * growth
        if count >= len(book.words):
            break
        sample = sorted({*range(count), *(i for pair in closest for i in pair)})
        found = find_collisions([book.words[i] for i in sample], book.alphabet, channel)
        if found.first is not None:
            return Collisions((sample[found.first[0]], sample[found.first[1]]), found.pairs, False, found.method)
    return None


def profile_code(
    code: Codebook | Iterable[Word],
    *,
    model: str = "free",
    up_to: bool = False,
    alphabet: str | None = None,
    distances: Distances | None = None,
    progress: Progress | None = None,
) -> list[CodeResult]:
    """`check_code` for each channel of `PROFILE` that fits the words. One past a limit is ``unknown``.

    A large code is judged by its `distances` where they suffice; they are measured if not given.
    """
    book, results = _codebook(code, alphabet), []
    lengths = _lengths(book)
    if len(book.words) <= COUNTED_IN_FULL:
        distances = None
    elif distances is None:
        distances = measure_code(book, progress)
    for channel in (Channel.parse(spec, model=model, up_to=up_to) for spec in PROFILE):
        if lengths and channel.least_n > lengths[0]:
            continue
        result = _unchecked(book, channel, lengths)
        try:
            if distances and (found := _shortcut(book, channel, result.n, distances)):
                result = _conclude(result, book, channel, found)
            else:
                result = check_code(book, channel, progress=progress)
        except InputError as error:
            result.verdict, result.detail = "unknown", str(error)
        results.append(result)
    return results
