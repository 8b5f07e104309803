"""One run of simulated annealing on a graph of orbits.

A move puts an orbit in the code and evicts its neighbours. It is taken with a chance that falls exponentially with
the words lost. The loss of every move is kept up to date, so refusing one costs a single comparison.
"""

from math import log
from typing import NamedTuple

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search import walk
from verify.engines.code_search.graphs import Graph
from verify.engines.code_search.sharing import Best
from verify.engines.exhaustive.orbits import Ints

_UNIT = 128
"""The value of a typical orbit."""
_SWAP_CHANCE = 0.3
"""Of a move that loses nothing. Such moves are most of the work, and mostly undo each other."""
_WARMING_PER_SPREAD = 2
"""The more the appeal of the vertices varies, the sooner a walk freezes. So it is run warmer."""
_FEW_ORBITS = 100
"""A code of fewer is often found by chance more than by cooling. A warmer walk has more chances, so some runs are."""
_LEAST_STAGES = 24
_LONGEST_STAGE = 3 * 10**7
_MOST_LIMITS = 2**16
_QUENCH_SHARE = 0.06
_QUENCH_DEPTH = 4


class Cooling(NamedTuple):
    """The first and last coldness, or inverse temperature, above a base that suits the graph."""

    first: float
    last: float

    def at(self, progress: float) -> float:
        """A run ends with a quench, which settles the loose parts of its code."""
        quenched = max(progress - (1 - _QUENCH_SHARE), 0) / _QUENCH_SHARE
        return self.first + (self.last - self.first) * progress + _QUENCH_DEPTH * quenched


class Annealer:
    """`appeal` scales the worth of each vertex. The walk begins at `start`, as far as the graph has its orbits."""

    def __init__(self, graph: Graph, appeal: np.ndarray, start: Ints, random: np.random.Generator) -> None:
        self.graph, self.random = graph, random
        self.typical_weight = float(np.median(graph.weights))
        self.appeal_spread = float(np.log(appeal).std())
        self.restlessness = random.random()
        self.walk = walk.empty_walk(_UNIT * appeal * graph.weights / self.typical_weight)
        self._pass_once(np.where(graph.within(start), walk.MOST_LIMIT, -walk.MOST_LIMIT))
        self._pass_once(1 - self.walk.values)  # adds what is free

    @property
    def record(self) -> int:
        return int(self.walk.sizes[walk.RECORD])

    @property
    def code(self) -> Ints:
        """The words that gave `record`."""
        return self.graph.code(self.walk.best)

    def _forget_record(self) -> None:
        self.walk.sizes[walk.RECORD] = self.walk.sizes[walk.SIZE]
        self.walk.best[:] = self.walk.chosen

    def _sweep(self, limits: np.ndarray, offsets: Ints, steps: int) -> int:
        return walk.sweep(self.graph.edges, self.graph.weights, self.walk, limits.astype(np.int16), offsets, steps)

    def _pass_once(self, limits: np.ndarray) -> None:
        padding = len(self.walk.losses) - len(limits)
        self._sweep(np.pad(limits, (0, padding)), np.zeros(1, np.int64), 0)

    def _stage(self, coldness: float, steps: int) -> int:
        count = len(self.walk.losses)
        spare = min(steps // 100 + 1, _MOST_LIMITS)
        draws = self.random.standard_exponential(count + spare, np.float32)
        limits = np.ceil((draws + log(_SWAP_CHANCE)) * (_UNIT / coldness))
        offsets = self.random.integers(spare, size=steps // self.walk.steps_per_pass + 1)
        return self._sweep(limits, offsets, steps) + 10 * (len(draws) + len(offsets)) + 30_000

    def _base_coldness(self) -> float:
        orbits = self.record / self.typical_weight
        crowding = log(len(self.graph.weights) / orbits)
        smallness = log(max(_FEW_ORBITS / orbits, 1))
        return crowding - _WARMING_PER_SPREAD * self.appeal_spread - self.restlessness * smallness

    def run(self, cooling: Cooling, steps: float, best: Best, budget: Budget) -> None:
        """Cool over `steps`, or faster if the budget would end first.

        The first stage is left out of `record`, which would otherwise often be the start.
        """
        steps, seconds = max(min(steps, budget.steps), 1), max(budget.seconds_left, 1e-3)
        stage_steps = int(min(steps / _LEAST_STAGES, _LONGEST_STAGE))
        began, taken, progress = budget.clock.now(), 0, 0.0
        while progress < 1:
            stage = self._stage(max(self._base_coldness() + cooling.at(progress), 1), max(stage_steps, 1))
            if self.record > best.size:
                best.offer(self.code)
            if not taken:
                self._forget_record()
            budget.spend(stage)
            taken += stage
            progress = max(taken / steps, (budget.clock.now() - began) / seconds)
