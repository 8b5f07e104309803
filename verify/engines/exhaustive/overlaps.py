"""Find the pair of words whose balls share the most words."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from codes.channels.counting import free_ball_bound
from codes.channels.definition import Channel, net_loss
from codes.errors import LimitError
from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.chunks import in_chunks
from verify.engines.exhaustive.incidence import Listing, check_entries, empty_incidence, list_incidence
from verify.engines.exhaustive.orbits import Orbits, Symmetry
from verify.engines.exhaustive.overlap_kernel import Incidence, largest_overlap
from verify.engines.exhaustive.packed import TablePacked
from verify.engines.registry import WHOLE, Shard
from verify.families.sketch_code import SketchCode
from verify.running.settings import Counting
from verify.trusted.families import Family
from verify.trusted.kinds.overlap import Pairs
from verify.trusted.sketches.definition import SketchDefinition

_NS_PER_ENTRY = 10


class Overlap(NamedTuple):
    """The first pair, in the alphabet's order, that shares the most words."""

    shared: int
    x: str
    y: str


def _packings(pairs: Pairs, n: int) -> list[TablePacked]:
    return [TablePacked(channel, n, undo=False) for channel in pairs.channels]


def _orbits(packings: list[TablePacked]) -> Orbits:
    """Every pair has an image whose lesser word leads its orbit, so only such words need come first."""
    symmetry = Symmetry(rename=True, reverse=True)
    for packed in packings:
        symmetry &= packed.symmetry
    return Orbits(packings[0].n, packings[0].q, symmetry)


def _most_sources(channel: Channel, n: int) -> int:
    """A rough bound on the words of length `n` that one received word comes from."""
    by_length: Counter[int] = Counter()
    for order in channel.orders():
        length = n - net_loss(order)
        by_length[length] += free_ball_bound(length, [burst.inverse() for burst in order], channel.q)
    return min(max(by_length.values()), channel.q**n)


def _steps_per_word(packings: list[TablePacked]) -> int:
    """Balls have repeats, and only later words are counted, so a quarter of the product is near the mark."""
    return sum(packed.ball_steps * _most_sources(packed.channel, packed.n) // 4 + 1 for packed in packings)


def estimate(pairs: Pairs, n: int) -> int:
    """In nanoseconds. The size of a code is not known before it is listed."""
    if pairs.build_code:
        return 0
    packings = _packings(pairs, n)
    listing = sum(packed.word_count * packed.ball_steps * _NS_PER_ENTRY for packed in packings)
    return listing + _orbits(packings).visited * _steps_per_word(packings)


def check_limits(pairs: Pairs, n: int) -> None:
    if pairs.build_code:
        _packings(pairs, n)
        if isinstance(pairs.build_code, SketchDefinition):
            SketchCode(pairs.build_code, n).check_listable()
        return
    scanning.check_scan(n, pairs.channel.q, lambda: estimate(pairs, n))
    for packed in _packings(pairs, n):
        check_entries(packed, packed.word_count)


def _check_listed_work(incidence: Incidence, n: int) -> None:
    """Each received word costs a step for each pair of its sources."""
    steps = np.square(np.diff(incidence.source_starts), dtype=float).sum() / 2
    if steps > scanning.MAX_STEPS:
        raise LimitError(
            f"the code at n={n} takes about {steps:.0e} steps, past the exhaustive limit of "
            f"{scanning.MAX_STEPS:.0e}; use a smaller n"
        )


def _code(pairs: Pairs, n: int) -> Family | None:
    """The code of the pairs. A sketch's classes are listed on arrays."""
    code = pairs.code(n)
    return SketchCode(pairs.build_code, n) if isinstance(pairs.build_code, SketchDefinition) else code


def find_overlap(pairs: Pairs, n: int, shard: Shard = WHOLE, progress: Counting | None = None) -> Overlap | None:
    """The largest overlap among the pairs whose first word is in `shard`; None if there is no such pair."""
    packings = _packings(pairs, n)
    packed = packings[0]
    code = _code(pairs, n)
    if code is None:
        listing = Listing(np.arange(packed.word_count), np.zeros(packed.word_count, np.int64))
        orbits = _orbits(packings)
        ranks = orbits.shard(shard)
    else:
        listing = Listing.of([words for words in code.classes() if len(words) > 1], packed)
        part, parts = shard
        ranks = range(len(listing.words) * part // parts, len(listing.words) * (part + 1) // parts)
    if not ranks:
        return None
    incidence = list_incidence(packed, listing)
    among = list_incidence(packings[1], listing) if pairs.among else empty_incidence(len(listing.words))
    if code is not None:
        _check_listed_work(incidence, n)
        _check_listed_work(among, n)
    best = (-1, -1, -1)

    def search(low: int, high: int) -> tuple[int, int, int]:
        """`best` comes from earlier words alone, so the result does not depend on how the threads interleave."""
        firsts = orbits.leaders(low, high)[0] if code is None else np.arange(low, high)
        code_ends = np.searchsorted(listing.codes, listing.codes[firsts], side="right")
        work = np.zeros((4, len(listing.words)), np.int32)
        return largest_overlap(firsts, code_ends, best[0], incidence, among, work)

    for found in in_chunks(search, ranks, _steps_per_word(packings), progress):
        if found[0] > best[0]:
            best = found
    shared, x, y = best
    if shared < 0:
        return None
    overlap = Overlap(shared, packed.text(int(listing.words[x])), packed.text(int(listing.words[y])))
    if not pairs.include(overlap.x, overlap.y) or len(pairs.shared(overlap.x, overlap.y)) != shared:
        raise AssertionError(f"{overlap} under {pairs.channel} does not replay")
    return overlap
