"""List the balls of many words at once, and for each received word the words that it can come from."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from codes.errors import LimitError
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.overlap_kernel import Incidence
from verify.engines.exhaustive.packed import TablePacked

MAX_ENTRIES = 2 * 10**8
"""Members of all balls together, repeats included. They take about 10 bytes each."""
MAX_SORTED_ENTRIES = 4 * 10**7
"""The same where the members must be sorted to number them, at about 50 bytes each."""


class Listing(NamedTuple):
    """Words as numbers, code by code, and for each word the number of its code."""

    words: Ints
    codes: Ints

    @classmethod
    def of(cls, classes: Sequence[Sequence[str]], packed: TablePacked) -> "Listing":
        words = packed.numbers([word for words in classes for word in words])
        codes = np.repeat(np.arange(len(classes)), [len(words) for words in classes])
        return cls(words[np.lexsort((words, codes))], codes)


def _member_range(packed: TablePacked) -> int:
    """A number above every member of a ball, with its leading 1."""
    return 2 * packed.q ** max(packed.channel.received_lengths(packed.n), default=0)


def _needs_sorting(packed: TablePacked, word_count: int, code_count: int) -> bool:
    """Whether an array with an entry for each code and possible member would be mostly empty."""
    return code_count * _member_range(packed) > max(word_count * packed.ball_steps // 2, 2**20)


def check_entries(packed: TablePacked, word_count: int, code_count: int = 1) -> None:
    most = MAX_SORTED_ENTRIES if _needs_sorting(packed, word_count, code_count) else MAX_ENTRIES
    if word_count * packed.ball_steps > most:
        raise LimitError(
            f"the balls of {word_count} words under {packed.channel.spec} at n={packed.n} take "
            f"{word_count * packed.ball_steps:.0e} entries, past the limit of {most:.0e}; use a smaller n"
        )


def list_incidence(packed: TablePacked, listing: Listing) -> Incidence:
    """Words are numbered as `listing` has them. Each code has its own copy of every received word."""
    from scipy import sparse

    word_count, code_count = len(listing.words), int(listing.codes[-1]) + 1
    check_entries(packed, word_count, code_count)
    needs_sorting = _needs_sorting(packed, word_count, code_count)
    size_blocks = []
    member_blocks: list[np.ndarray] = []
    for block_sizes, block_members in packed.ball_batches(listing.words):
        size_blocks.append(block_sizes)
        member_blocks.append(block_members.astype(np.int64 if needs_sorting else np.int32))
    sizes, members = np.concatenate(size_blocks), np.concatenate(member_blocks)
    del member_blocks
    if needs_sorting:
        members = np.unique(members, return_inverse=True)[1]
    if code_count > 1:
        members += np.repeat(listing.codes.astype(members.dtype), sizes) * (members.max(initial=0) + 1)
        if needs_sorting:
            members = np.unique(members, return_inverse=True)[1]
    members = members.astype(np.int32, copy=False)
    starts = np.append(0, np.cumsum(sizes)).astype(np.int32)
    shape = word_count, int(members.max(initial=0)) + 1
    sources = sparse.csr_array((np.ones(len(members), bool), members, starts), shape).tocsc()
    return Incidence(
        starts, members, sources.indptr.astype(np.int32, copy=False), sources.indices.astype(np.int32, copy=False)
    )


def empty_incidence(word_count: int) -> Incidence:
    """Balls that meet no other."""
    nothing = np.zeros(0, np.int32)
    return Incidence(np.zeros(word_count + 1, np.int32), nothing, nothing, nothing)
