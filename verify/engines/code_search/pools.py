"""The orbits of a group that a code could hold: those that meet the condition, and whose own words do not conflict."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search import kernels
from verify.engines.code_search.balls import STEPS_PER_MEMBER, member_range, starts_of
from verify.engines.code_search.kernels import Flags, Small
from verify.engines.code_search.pairwise import Pairwise
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.packed import TablePacked

MAX_VERTICES = 2**16
MAX_MEMBERS = 3 * 2**22
"""Of the balls of all the vertices of a graph."""
_MOST_SIFTING_STEPS = 2**30
_BATCH_MEMBERS = 2**20
_BATCH_WORDS = 2**10
_RECEIVED_BITS = 22
_NO_MEMBERS: Small = np.zeros(0, np.int32)


class Pool(NamedTuple):
    """Some orbits, end to end: their words, the sizes of those words' balls, and the members of the balls.

    Where words are compared in pairs, the balls are left empty.
    """

    weights: Ints
    words: Ints
    sizes: Ints
    members: Small

    @property
    def leader_places(self) -> Ints:
        return starts_of(self.weights)[:-1]

    @property
    def ball_starts(self) -> Ints:
        """Where the members of each orbit begin."""
        return starts_of(self.sizes)[starts_of(self.weights)]

    def keep(self, kept: Flags) -> "Pool":
        kept_words = np.repeat(kept, self.weights)
        members = self.members[np.repeat(kept_words, self.sizes)]
        return Pool(self.weights[kept], self.words[kept_words], self.sizes[kept_words], members)

    def first(self, count: int) -> "Pool":
        word_count = self.weights[:count].sum()
        sizes = self.sizes[:word_count]
        return Pool(self.weights[:count], self.words[:word_count], sizes, self.members[: sizes.sum()])


def _numbered(members: Ints, packed: TablePacked) -> Small:
    """Small numbers for received words. Long ones are hashed, which can add a conflict but never hide one."""
    if member_range(packed) <= 2**31:
        return members.astype(np.int32)
    return (members * 0x2545F4914F6CDD1D >> 32 & (2**31 - 1)).astype(np.int32)


def compact(members: Small) -> tuple[Small, int]:
    """The members, renumbered if they are sparse, and a number above them all."""
    if members.max(initial=0) >= 2**_RECEIVED_BITS:
        members = np.unique(members, return_inverse=True)[1].astype(np.int32)
    return members, int(members.max(initial=0)) + 1


def _codes_by_balls(packed: TablePacked, words: Ints, weights: Ints) -> Pool:
    sizes, members = map(np.concatenate, zip(*packed.ball_batches(words)))
    orbits = Pool(weights, words, sizes, _numbered(members, packed))
    renumbered, received = compact(orbits.members)
    repeats = np.empty(len(weights), bool)
    kernels.find_repeats(orbits.ball_starts, renumbered, np.zeros(received, np.int32), repeats)
    return orbits.keep(~repeats)


def _codes_by_pairs(pairs: Pairwise, words: Ints, weights: Ints) -> Pool:
    orbits = Pool(weights, words, np.zeros(len(words), np.int64), _NO_MEMBERS)
    if len(words) == len(weights):
        return orbits
    orbit_of = np.repeat(np.arange(len(weights), dtype=np.int16), weights)
    within = pairs.against(words)(words) & np.equal.outer(orbit_of, orbit_of)
    np.fill_diagonal(within, False)
    return orbits.keep(~np.logical_or.reduceat(within.any(axis=1), orbits.leader_places))


def _cheapest_first(space: Space, leaders: Ints, costs: np.ndarray, stride: int) -> Iterator[tuple[Ints, Ints]]:
    """The orbits whose words all meet the condition, as words and weights, about `stride` words at a time."""
    words = np.flatnonzero(~np.isin(leaders, leaders[~space.admitted]))
    words = words[np.lexsort((leaders[words], costs[leaders[words]]))]
    if not len(words):
        return
    starts = np.flatnonzero(np.diff(leaders[words], prepend=-1, append=-1))
    stride = max(min(stride, len(words) // 8), 1)
    cuts = np.unique(np.searchsorted(starts, [*range(0, len(words), stride), len(words)]))
    for low, high in pairwise(cuts):
        yield words[starts[low] : starts[high]], np.diff(starts[low : high + 1])


def _batches(space: Space, leaders: Ints, costs: np.ndarray, budget: Budget) -> Iterator[Pool]:
    """The orbits that are codes by themselves, in the order of their leaders' `costs`."""
    pairs = space.pairwise
    steps_per_word = pairs.steps_per_word if pairs else STEPS_PER_MEMBER * max(space.conflict_balls.ball_steps, 1)
    stride = STEPS_PER_MEMBER * _BATCH_MEMBERS // steps_per_word
    most_words = max(STEPS_PER_MEMBER * MAX_MEMBERS // steps_per_word, 1)
    if pairs:
        stride, most_words = min(stride, _BATCH_WORDS // 4), min(most_words, 4 * _BATCH_WORDS)
    budget.spend(200 * space.word_count)
    steps_left = _MOST_SIFTING_STEPS
    for words, weights in _cheapest_first(space, leaders, costs, stride):
        if steps_left < 0:
            return
        if len(words) > most_words:
            continue
        yield _codes_by_pairs(pairs, words, weights) if pairs else _codes_by_balls(space.conflict_balls, words, weights)
        steps = len(words) * steps_per_word + 200_000
        steps_left -= steps
        budget.spend(steps)


def cheapest_orbits(space: Space, leaders: Ints, costs: np.ndarray, budget: Budget) -> Pool | None:
    """As many as fit. None if no orbit is a code."""
    batches: list[Pool] = []
    vertices = members = 0
    for batch in _batches(space, leaders, costs, budget):
        batches.append(batch)
        vertices += len(batch.weights)
        members += len(batch.members)
        if vertices >= MAX_VERTICES or members >= MAX_MEMBERS:
            break
    if not vertices:
        return None
    return Pool(*map(np.concatenate, zip(*batches))).first(MAX_VERTICES)
