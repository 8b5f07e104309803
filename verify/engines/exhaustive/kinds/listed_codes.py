"""Decide what is claimed of a given code, from its listed words: its lists, its covering and its size."""

from collections.abc import Iterator, Sequence

import numpy as np

from verify.engines.exhaustive.incidence import Listing, check_entries, list_incidence
from verify.engines.exhaustive.packed import TablePacked
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.kinds.covers import Covers
from verify.trusted.kinds.exact_size import CodeSize
from verify.trusted.kinds.list_size import ListSizeAtMost
from verify.trusted.results import Outcome

_BATCH_ENTRIES = 4 * 10**6


def check_limits(prop: ListSizeAtMost | Covers, n: int) -> None:
    TablePacked(prop.channel, n, undo=False)


def _batches(classes: Sequence[Sequence[str]], packed: TablePacked) -> Iterator[list[Sequence[str]]]:
    """Whole codes, as many at a time as keep their balls small."""
    batch: list[Sequence[str]] = []
    entries = 0
    for words in classes:
        needed = len(words) * packed.ball_steps
        if batch and entries + needed > _BATCH_ENTRIES:
            yield batch
            batch, entries = [], 0
        batch.append(words)
        entries += needed
    yield batch


def _longest_list(classes: Sequence[Sequence[str]], packed: TablePacked) -> list[str]:
    """The most words of one code that can be received alike."""
    listing = Listing.of(classes, packed)
    incidence = list_incidence(packed, listing)
    received = int(np.diff(incidence.source_starts).argmax())
    sources = incidence.sources[incidence.source_starts[received] : incidence.source_starts[received + 1]]
    return [packed.text(word) for word in listing.words[sources].tolist()]


def decide_list_size(prop: ListSizeAtMost, n: int, settings: Settings) -> Outcome:
    classes = [words for words in prop.code(n).classes() if words]
    if max(map(len, classes), default=0) <= prop.most:
        return Outcome("vacuous", f"no code has {prop.most + 1} words")
    packed = TablePacked(prop.channel, n, undo=False)
    check_entries(packed, max(map(len, classes)))
    longest = max((_longest_list(batch, packed) for batch in _batches(classes, packed)), key=len)
    data = {"codes": len(classes), "words": sum(map(len, classes)), "longest_list": len(longest)}
    if len(longest) <= prop.most:
        detail = f"the longest list is {len(longest)}, over {data['words']} words in {data['codes']} code(s)"
        return Outcome("holds", detail, data=data)
    common = set.intersection(*(set(members.tolist()) for members in packed.balls(packed.numbers(longest).tolist())))
    witness = prop.witness(longest[: prop.most + 1], packed.received_text(min(common)))
    return Outcome("refuted", prop.describe(witness), witness, data)


def _first_unreached(reached: set[int], packed: TablePacked) -> int | None:
    """The first word of a received length, with its leading 1, that is not in `reached`."""
    for length in packed.channel.received_lengths(packed.n):
        for member in range(packed.q**length, 2 * packed.q**length):
            if member not in reached:
                return member
    return None


def decide_covers(prop: Covers, n: int, settings: Settings) -> Outcome:
    classes = [words for words in prop.code(n).classes() if words]
    if not classes:
        return Outcome("vacuous", "no code has a word")
    packed = TablePacked(prop.channel, n, undo=False)
    check_entries(packed, sum(map(len, classes)), len(classes))
    for words in classes:
        reached: set[int] = set()
        for _, members in packed.ball_batches(packed.numbers(words)):
            reached.update(members.tolist())
        unreached = _first_unreached(reached, packed)
        if unreached is not None:
            witness = prop.witness(words[0], packed.received_text(unreached))
            return Outcome("refuted", prop.describe(witness), witness)
    detail = f"each of {len(classes)} code(s) reaches all {len(reached)} received words"
    return Outcome("holds", detail, data={"codes": len(classes)})


def decide_size(prop: CodeSize, n: int, settings: Settings) -> Outcome:
    size = prop.count(n)
    if size == prop.claimed(n):
        return Outcome("holds", f"the code has {size} words", data={"size": size})
    witness = prop.witness(size, n)
    return Outcome("refuted", prop.describe(witness), witness, {"size": size})


METHODS = {
    ListSizeAtMost: Method(decide=decide_list_size, check_limits=check_limits),
    Covers: Method(decide=decide_covers, check_limits=check_limits),
    CodeSize: Method(decide=decide_size),
}
