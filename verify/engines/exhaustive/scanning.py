"""Go through every word of one length, in shards, visiting one word of each orbit."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from codes.channels.definition import Channel
from codes.errors import LimitError
from verify.engines.exhaustive.chunks import in_chunks
from verify.engines.exhaustive.orbits import Ints, Orbits
from verify.engines.exhaustive.packed import Packed, pack
from verify.engines.registry import Shard
from verify.running.settings import Counting
from verify.trusted.results import Json

MAX_N = 26
"""For binary words."""
MAX_WORDS = 2**28
"""For larger alphabets. A thread keeps a byte for each word."""
MAX_STEPS = 4 * 10**12
"""Words listed over a whole scan, about a nanosecond each."""
_NS_PER_HASHED_WORD = 5


def ball_steps(packed: Packed) -> int:
    """The nanoseconds to measure the ball of one word."""
    return packed.ball_steps * _NS_PER_HASHED_WORD


def other_engines(*channels: Channel) -> str:
    """What to advise for a job that is too large."""
    if any(channel.rules for channel in channels):
        return "--engine fuzz or --n all"
    return "--engine z3, --engine fuzz or --n all"


def longest_scanned(q: int) -> int:
    if q == 2:
        return MAX_N
    return max(n for n in range(MAX_N) if q**n <= MAX_WORDS)


def check_scan(n: int, q: int, estimate: Callable[[], int], instead: str = "a smaller n") -> None:
    """Raise `LimitError` if a scan is too large, and advise `instead`."""
    at_q = "" if q == 2 else f" at q={q}"
    if n > longest_scanned(q):
        raise LimitError(f"the exhaustive engine takes n up to {longest_scanned(q)}{at_q}, got {n}; use {instead}")
    steps = estimate()
    if steps > MAX_STEPS:
        raise LimitError(
            f"n={n}{at_q} takes about {steps:.0e} steps, past the exhaustive limit of {MAX_STEPS:.0e}; use {instead}"
        )


def estimate_measuring(channel: Channel, n: int, *, neighbours: bool) -> int:
    """The nanoseconds that `measure_words` takes."""
    packed = pack(channel, n, undo=neighbours)
    return packed.orbits.visited * _steps_per_word(packed, neighbours)


def _steps_per_word(packed: Packed, neighbours: bool) -> int:
    return packed.neighbourhood_steps if neighbours else ball_steps(packed)


def measured_rows(
    packed: Packed, orbits: Orbits, shard: Shard, progress: Counting | None, *, neighbours: bool
) -> Iterator[Ints]:
    """Blocks of the rows that `Packed.measure` gives, in rising order of their words."""

    def measure(low: int, high: int) -> Ints:
        return packed.measure(orbits, low, high, neighbours=neighbours)

    return in_chunks(measure, orbits.shard(shard), _steps_per_word(packed, neighbours), progress)


class Tally:
    """Each value that occurs, with the first word that has it and the number of such words."""

    def __init__(self) -> None:
        self._first_word: dict[int, int] = {}
        self._counts: Counter[int] = Counter()

    def add(self, rows: Ints) -> None:
        words, orbit_sizes, measured = rows.T
        distinct, first, which = np.unique(measured, return_index=True, return_inverse=True)
        totals = np.bincount(which, orbit_sizes)
        for value, word, total in zip(distinct.tolist(), words[first].tolist(), totals.tolist()):
            self._first_word.setdefault(value, word)
            self._counts[value] += int(total)

    def to_json(self) -> Json:
        return {"values": [[value, self._first_word[value], self._counts[value]] for value in sorted(self._counts)]}


def measure_words(channel: Channel, n: int, shard: Shard, progress: Counting | None, *, neighbours: bool) -> Json:
    """The `Tally` of ball sizes, or of neighbour counts."""
    packed = pack(channel, n, undo=neighbours)
    tally = Tally()
    for rows in measured_rows(packed, packed.orbits, shard, progress, neighbours=neighbours):
        tally.add(rows)
    return tally.to_json()


def join_measures(parts: Sequence[Json]) -> tuple[Counter[int], dict[int, int]]:
    """From the tallies of shards: how many words have each value, and the first that has it."""
    counts: Counter[int] = Counter()
    first_word: dict[int, int] = {}
    for part in parts:
        for value, word, count in part["values"]:
            counts[value] += count
            first_word.setdefault(value, word)
    return counts, first_word
