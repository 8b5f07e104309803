"""Find the conflicts among the orbits of a pool.

If the group keeps conflicts, an orbit has all those of its first word.
"""

from typing import Protocol

import numpy as np

from verify.engines.code_search import kernels
from verify.engines.code_search.balls import STEPS_PER_MEMBER, starts_of
from verify.engines.code_search.kernels import Flags
from verify.engines.code_search.pairwise import Pairwise
from verify.engines.code_search.pools import Pool, compact
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints


class Linker(Protocol):
    preparing_steps: int

    def rows(self, vertices: Ints) -> tuple[Flags, int]:
        """For each of these orbits a row that marks its conflicts, and perhaps itself. Also the steps taken."""


class _ByBalls:
    def __init__(self, pool: Pool, keeps_conflicts: bool) -> None:
        self.count = len(pool.weights)
        self.preparing_steps = STEPS_PER_MEMBER * len(pool.members)
        self.members, received = compact(pool.members)
        self.starts = pool.ball_starts
        self.ends = self.starts[:-1] + pool.sizes[pool.leader_places] if keeps_conflicts else self.starts[1:]
        self.source_starts = starts_of(np.bincount(self.members, minlength=received))
        self.sources = np.empty(len(self.members), np.uint16)
        kernels.list_sources(self.starts, self.members, self.source_starts.copy(), self.sources)

    def rows(self, vertices: Ints) -> tuple[Flags, int]:
        marks = np.zeros((len(vertices), self.count), bool)
        incidence = self.starts, self.ends, self.members, self.source_starts, self.sources
        return marks, kernels.mark_sharing(vertices, *incidence, marks)


class _ByPairs:
    def __init__(self, pool: Pool, keeps_conflicts: bool, pairs: Pairwise) -> None:
        slots = np.arange(pool.weights.max())[:, None] % pool.weights  # a small orbit repeats its words
        words = pool.words[pool.leader_places + slots]
        self.shape = words.shape
        self.compared = words[:1] if keeps_conflicts else words
        self.compare = pairs.against(words.ravel())
        self.preparing_steps = words.size * pairs.steps_per_word
        self.row_steps = len(self.compared) * (pairs.steps_per_word + words.size * pairs.steps_per_pair)

    def rows(self, vertices: Ints) -> tuple[Flags, int]:
        marks = np.zeros((len(vertices), self.shape[1]), bool)
        for words in self.compared:
            marks |= self.compare(words[vertices]).reshape(len(vertices), *self.shape).any(axis=1)
        return marks, int(len(vertices) * self.row_steps)


def linker_of(space: Space, pool: Pool, keeps_conflicts: bool) -> Linker:
    if space.pairwise:
        return _ByPairs(pool, keeps_conflicts, space.pairwise)
    return _ByBalls(pool, keeps_conflicts)
