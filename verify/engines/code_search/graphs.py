"""The conflicts among some orbits of a group, in bounded memory.

A vertex is an orbit whose own words do not collide, and weighs as many as it has words.
Where not all orbits fit, the cheapest are kept.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search import walk
from verify.engines.code_search.balls import starts_of
from verify.engines.code_search.groups import Group
from verify.engines.code_search.kernels import Flags
from verify.engines.code_search.linkers import Linker, linker_of
from verify.engines.code_search.pools import cheapest_orbits
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints

MAX_BYTES = 2**27
"""Of the edges of one graph."""
_DENSE_SHARE = 1 / 16
"""If a vertex has more of the others as neighbours, a bit for each takes less room and time than a list."""
_MOST_LINKING_STEPS = 2**33
_SAMPLED_ROWS = 32
_BATCH_STEPS = 2**23
_STEPS_PER_CELL = 0.3


@dataclass(frozen=True)
class Graph:
    """Vertex v has ``weights[v]`` of `words`, in order, and ``degrees[v]`` neighbours."""

    words: Ints
    weights: Ints
    degrees: Ints
    edges: walk.Edges

    @property
    def leaders(self) -> Ints:
        return self.words[starts_of(self.weights)[:-1]]

    @property
    def nbytes(self) -> int:
        return self.edges.neighbours.nbytes + self.edges.planes.nbytes + 4 * self.words.nbytes

    def code(self, chosen: Flags) -> Ints:
        return self.words[np.repeat(chosen, self.weights)]

    def within(self, code: Ints) -> Flags:
        """The vertices whose words are all in the code."""
        return np.logical_and.reduceat(np.isin(self.words, code), starts_of(self.weights)[:-1])


def _link(linker: Linker, count: int, dense: bool, row_steps: float, budget: Budget) -> tuple[Ints, walk.Edges]:
    degrees, blocks = np.empty(count, np.int64), []
    stride = max(int(_BATCH_STEPS / row_steps), _SAMPLED_ROWS)
    for low in range(0, count, stride):
        vertices = np.arange(low, min(low + stride, count))
        marks, steps = linker.rows(vertices)
        marks[vertices - low, vertices] = False
        degrees[vertices] = [np.count_nonzero(row) for row in marks]
        blocks.append(walk.as_planes(marks) if dense else (np.flatnonzero(marks) % count).astype(np.uint16))
        budget.spend(steps + _STEPS_PER_CELL * marks.size)
    if dense:
        return degrees, walk.dense_edges(np.concatenate(blocks))
    return degrees, walk.listed_edges(starts_of(degrees), np.concatenate(blocks))


def build_graph(
    space: Space, group: Group, costs: np.ndarray, budget: Budget, most_steps: float = np.inf
) -> Graph | None:
    """The graph of the orbits, or of those whose leaders have the least `costs`. None if no orbit is a code.

    Orbits are left out if it would pass the limits on memory, or take over `most_steps` to link.
    """
    pool = cheapest_orbits(space, group.leaders(space.word_count), costs, budget)
    if pool is None:
        return None
    while True:
        linker, count = linker_of(space, pool, group.keeps_conflicts), len(pool.weights)
        marks, steps = linker.rows(np.linspace(0, count - 1, min(_SAMPLED_ROWS, count)).astype(np.int64))
        budget.spend(steps + linker.preparing_steps)
        density = float(marks.mean())
        row_steps = steps / len(marks) + _STEPS_PER_CELL * count
        row_bytes = 2 * count * min(density, _DENSE_SHARE)
        excess = count * max(row_bytes / MAX_BYTES, row_steps / min(most_steps, _MOST_LINKING_STEPS))
        if excess <= 1 or count == 1:
            return Graph(pool.words, pool.weights, *_link(linker, count, density > _DENSE_SHARE, row_steps, budget))
        pool = pool.first(max(int(0.95 * count / sqrt(excess)), 1))  # both grow as the square of the count
