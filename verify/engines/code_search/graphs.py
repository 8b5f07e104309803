"""The conflicts among some orbits of a group, in bounded memory.

A vertex is an orbit whose own words do not collide, and weighs as many as it has words.
Where not all orbits fit, the cheapest are kept.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from math import sqrt
from typing import NamedTuple

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search import kernels
from verify.engines.code_search.balls import STEPS_PER_MEMBER, member_range, starts_of
from verify.engines.code_search.groups import Group
from verify.engines.code_search.kernels import Small, Vertices
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.packed import TablePacked

MAX_VERTICES = 2**16
MAX_EDGES = 2**25
"""Each takes two bytes, and is counted from both ends."""
MAX_MEMBERS = 2**23
"""Of the balls of all the vertices of a graph."""
_MOST_LISTED = 2**27
_MOST_LINKING_STEPS = 2**32
_BATCH_MEMBERS = 2**20
_RECEIVED_BITS = 22
_SAMPLED_ROWS = 32


@dataclass(frozen=True)
class Graph:
    """Vertex v has ``weights[v]`` of `words`, in order, and ``neighbours[starts[v] : starts[v + 1]]``."""

    words: Ints
    weights: Ints
    starts: Ints
    neighbours: Vertices

    @property
    def leaders(self) -> Ints:
        return self.words[starts_of(self.weights)[:-1]]

    def code(self, chosen: kernels.Flags) -> Ints:
        return self.words[np.repeat(chosen, self.weights)]

    def within(self, code: Ints) -> kernels.Flags:
        """The vertices whose words are all in the code."""
        return np.logical_and.reduceat(np.isin(self.words, code), starts_of(self.weights)[:-1])


class _Orbits(NamedTuple):
    """Some orbits, end to end: their words, the sizes of those words' balls, and the members of the balls."""

    weights: Ints
    words: Ints
    sizes: Ints
    members: Small

    @property
    def ball_starts(self) -> Ints:
        """Where the members of each orbit begin."""
        return starts_of(self.sizes)[starts_of(self.weights)]

    def keep(self, kept: kernels.Flags) -> "_Orbits":
        kept_words = np.repeat(kept, self.weights)
        members = self.members[np.repeat(kept_words, self.sizes)]
        return _Orbits(self.weights[kept], self.words[kept_words], self.sizes[kept_words], members)

    def first(self, count: int) -> "_Orbits":
        word_count = self.weights[:count].sum()
        sizes = self.sizes[:word_count]
        return _Orbits(self.weights[:count], self.words[:word_count], sizes, self.members[: sizes.sum()])


def _numbered(members: Ints, packed: TablePacked) -> Small:
    """Small numbers for received words. Long ones are hashed, which can add a conflict but never hide one."""
    if member_range(packed) <= 2**31:
        return members.astype(np.int32)
    return (members * 0x2545F4914F6CDD1D >> 32 & (2**31 - 1)).astype(np.int32)


def _compact(members: Small) -> tuple[Small, int]:
    """The members, renumbered if they are sparse, and a number above them all."""
    if members.max(initial=0) >= 2**_RECEIVED_BITS:
        members = np.unique(members, return_inverse=True)[1].astype(np.int32)
    return members, int(members.max(initial=0)) + 1


def _batches(packed: TablePacked, leaders: Ints, costs: np.ndarray, budget: Budget) -> Iterator[_Orbits]:
    """The orbits that are codes by themselves, in the order of their leaders' `costs`."""
    words = np.lexsort((leaders, costs[leaders]))
    starts = np.flatnonzero(np.diff(leaders[words], prepend=-1, append=-1))
    budget.spend(200 * len(words))
    stride = max(min(_BATCH_MEMBERS // max(packed.ball_steps, 1), len(words) // 8), 1)
    cuts = np.unique(np.searchsorted(starts, [*range(0, len(words), stride), len(words)]))
    for low, high in pairwise(cuts):
        batch, weights = words[starts[low] : starts[high]], np.diff(starts[low : high + 1])
        if starts[low] * packed.ball_steps > _MOST_LISTED:
            return
        if len(batch) * packed.ball_steps > max(MAX_MEMBERS, packed.ball_steps):
            continue
        sizes, members = map(np.concatenate, zip(*packed.ball_batches(batch)))
        orbits = _Orbits(weights, batch, sizes, _numbered(members, packed))
        compact, received = _compact(orbits.members)
        repeats = np.empty(len(weights), bool)
        kernels.find_repeats(orbits.ball_starts, compact, np.zeros(received, np.int32), repeats)
        budget.spend(STEPS_PER_MEMBER * len(batch) * packed.ball_steps + 200_000)
        yield orbits.keep(~repeats)


def _pool(packed: TablePacked, leaders: Ints, costs: np.ndarray, budget: Budget) -> _Orbits | None:
    """The cheapest orbits, as many as fit. None if no orbit is a code."""
    batches: list[_Orbits] = []
    vertices = members = 0
    for batch in _batches(packed, leaders, costs, budget):
        batches.append(batch)
        vertices += len(batch.weights)
        members += len(batch.members)
        if vertices >= MAX_VERTICES or members >= MAX_MEMBERS:
            break
    if not vertices:
        return None
    pool = _Orbits(*map(np.concatenate, zip(*batches)))
    return pool.first(MAX_VERTICES)


class _Linker:
    """Lists the neighbours of the vertices of a pool."""

    def __init__(self, pool: _Orbits, group: Group) -> None:
        self.count = len(pool.weights)
        self.members, received = _compact(pool.members)
        self.starts = pool.ball_starts
        leader_sizes = pool.sizes[starts_of(pool.weights)[:-1]]
        self.ends = self.starts[:-1] + leader_sizes if group.keeps_conflicts else self.starts[1:]
        self.source_starts = starts_of(np.bincount(self.members, minlength=received))
        self.sources = np.empty(len(self.members), np.uint16)
        kernels.list_sources(self.starts, self.members, self.source_starts.copy(), self.sources)

    def rows(self, vertices: Ints) -> tuple[Ints, Vertices, int]:
        """The degrees of some vertices, their neighbours end to end, and the steps taken."""
        degrees, neighbours = np.empty(len(vertices), np.int64), np.empty(len(vertices) * self.count + 1, np.uint16)
        incidence = self.starts, self.ends, self.members, self.source_starts, self.sources
        steps = kernels.link(vertices, *incidence, np.zeros(self.count, np.uint8), degrees, neighbours)
        return degrees, neighbours[: degrees.sum()].copy(), steps


def build_graph(
    packed: TablePacked, group: Group, costs: np.ndarray, budget: Budget, most_steps: float = np.inf
) -> Graph | None:
    """The graph of the orbits, or of those whose leaders have the least `costs`. None if no orbit is a code.

    Orbits are left out if it would pass the limits on memory, or take over `most_steps` to link.
    """
    pool = _pool(packed, group.leaders(packed.word_count), costs, budget)
    if pool is None:
        return None
    while True:
        linker = _Linker(pool, group)
        sample = np.linspace(0, linker.count - 1, min(_SAMPLED_ROWS, linker.count)).astype(np.int64)
        degrees, _, steps = linker.rows(sample)
        budget.spend(steps + STEPS_PER_MEMBER * len(pool.members))
        row_steps = steps // len(sample)
        excess = linker.count * max(degrees.mean() / MAX_EDGES, row_steps / min(most_steps, _MOST_LINKING_STEPS))
        if excess <= 1 or linker.count == 1:
            break
        pool = pool.first(max(int(0.95 * linker.count / sqrt(excess)), 1))  # both grow as the square of the count
    degree_blocks, neighbour_blocks = [], []
    stride = max(2**23 // row_steps, 1)
    for low in range(0, linker.count, stride):
        degrees, neighbours, steps = linker.rows(np.arange(low, min(low + stride, linker.count)))
        degree_blocks.append(degrees)
        neighbour_blocks.append(neighbours)
        budget.spend(steps)
    starts = starts_of(np.concatenate(degree_blocks))
    return Graph(pool.words, pool.weights, starts, np.concatenate(neighbour_blocks))
