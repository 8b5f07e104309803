"""The balls of all the words of a space, as one table."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from codes.errors import LimitError
from codes.running.budget import Budget
from verify.engines.code_search.kernels import Small
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.packed import TablePacked

if TYPE_CHECKING:
    from scipy.sparse import csr_array

MAX_MEMBERS = 2**25
STEPS_PER_MEMBER = 10
"""The cost of listing one member of a ball."""
_MOST_LISTED = 2**29
_MOST_MARKED = 2**25
_MOST_SORTED = 2**22
_HOPELESS = 4
"""Listing stops early if the words so far point to this many times the limit."""


class Balls(NamedTuple):
    """Word number w of the space has ``received[members[starts[w] : starts[w + 1]]]``, each with a leading 1."""

    starts: Ints
    members: Small
    received: Ints

    @property
    def sizes(self) -> Ints:
        return np.diff(self.starts)

    def matrix(self, dtype: type) -> "csr_array":
        """A row per word and a column per received word."""
        from scipy import sparse

        ones: np.ndarray = np.ones(len(self.members), dtype)
        entries = ones, self.members, self.starts.astype(np.int32)
        return sparse.csr_array(entries, (len(self.starts) - 1, len(self.received)))


def starts_of(sizes: Ints) -> Ints:
    """Where each of some lists begins if they lie end to end, and where the last ends."""
    return np.append(0, np.cumsum(sizes))


def member_range(packed: TablePacked) -> int:
    """A number above every member of a ball."""
    return 2 * packed.q ** max(packed.received_lengths, default=0)


def list_all_balls(space: Space, budget: Budget) -> Balls:
    """Raises `LimitError` if they do not fit."""
    packed = space.packed
    dense = member_range(packed) <= _MOST_MARKED
    most = MAX_MEMBERS if dense else _MOST_SORTED
    too_many = LimitError(f"the balls of all words pass the limit of {most} members")
    if len(space.words) * packed.ball_steps > _MOST_LISTED:
        raise too_many
    size_blocks, total, listed = [], 0, 0
    blocks: list[np.ndarray] = []
    for sizes, members in packed.ball_batches(space.words):
        size_blocks.append(sizes)
        blocks.append(members.astype(np.int32 if dense else np.int64))
        total += len(members)
        listed += len(sizes)
        if total > most or total * len(space.words) > _HOPELESS * most * listed:
            raise too_many
        budget.spend(STEPS_PER_MEMBER * len(sizes) * packed.ball_steps)
    starts = starts_of(np.concatenate(size_blocks))
    if not dense:
        received, numbers = np.unique(np.concatenate(blocks), return_inverse=True)
        return Balls(starts, numbers.astype(np.int32), received)
    reached = np.zeros(member_range(packed), bool)
    for block in blocks:
        reached[block] = True
    places = np.cumsum(reached, dtype=np.int32) - 1
    for block in blocks:
        block[:] = places[block]
    return Balls(starts, np.concatenate(blocks), np.flatnonzero(reached))
