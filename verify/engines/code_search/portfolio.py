"""Share the annealing among groups. No group is best everywhere, so each gets time by the rank of its best code.

Besides, a share goes to trying new groups, and another to polishing the best code, mostly under a smaller group.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from random import Random

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search.annealing import Annealer, Cooling
from verify.engines.code_search.appeal import EXPONENTS, Preference, appeal_of, varied_appeal
from verify.engines.code_search.cycling import cycle
from verify.engines.code_search.graphs import Graph, build_graph
from verify.engines.code_search.groups import Group, random_group
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints

_CACHED_BYTES = 2**29
_FIRST_STEPS_PER_WORD = 2000
_FIRST_STEPS = range(10**6, 3 * 10**8)
_EXPLORING_SHARE, _STALE_EXPLORING_SHARE = 0.3, 0.05
_PATIENCE = 4
"""Exploring is stale once it has had this many times the steps in which it last found a group as good as any."""
_LEAST_GROUPS = 50
"""As if a good group had been found after so many."""
_POLISHING_SHARE = 0.2
_RANK_EXPONENT = 1.5
_EXHAUSTING_REPEATS = 10
_UNEXHAUSTED_SHARE = 0.5
"""Of the runs, for which a group that keeps giving one size is ranked last. Even such a group can have a surprise."""
_GROWTH = 0.5
"""The length of a run, as a share of all that its group has had."""
_LONGEST_SHARE = 1 / 3
"""Of what is left of the budget, for one run. So the last gains can still be polished."""
_MOST_REPEATS = 200
"""After this many draws in a row that give no new group, none is sought."""
_TRIAL_SHARE = 0.02
"""Of the steps that a group is given, for the trial of each exponent."""
_RESTARTED_VERTICES = 2000
_LEAST_STEPS_PER_VERTEX = 8000
_COOLINGS = Cooling(0.4, 2.8), Cooling(1.1, 2.2)
"""The wide range suits any channel. Long runs for deletions and edits gain most in the narrow one."""
_SLOW_SHARES = 0.1, 1.0
"""The range of the share of a long run that is one slow cooling. The rest is cycling."""
_RESUMING_CHANCE = 1 / 3
"""That a long run only cycles, from the best code of its group."""
_NO_WORDS: Ints = np.zeros(0, np.int64)


@dataclass(eq=False)
class _Arm:
    group: Group
    code: Ints = field(default_factory=_NO_WORDS.copy)
    steps: float = 0
    repeats: int = 0
    """The runs that have ended at `size`, less those that fell short, since it was first reached."""
    preference: Preference = field(default_factory=Preference)

    @property
    def size(self) -> int:
        return len(self.code)

    def note(self, code: Ints) -> None:
        if len(code) > self.size:
            self.code, self.repeats = code, 0
        else:
            self.repeats += 1 if len(code) == self.size else -1

    @property
    def seems_exhausted(self) -> bool:
        return self.repeats >= _EXHAUSTING_REPEATS


def _steps_left(budget: Budget) -> float:
    return min(1e9 * budget.seconds_left, budget.steps)


def _run_count(steps: float, vertices: int, random: np.random.Generator) -> int:
    """A large graph repays one slow cooling. A small one then gives the same code each time, and repays restarts."""
    if random.random() > _RESTARTED_VERTICES / (_RESTARTED_VERTICES + vertices):
        return 1
    most = max(steps / max(_LEAST_STEPS_PER_VERTEX * vertices, _FIRST_STEPS.start), 1)
    return round(most ** random.uniform(0.3, 1))


class Portfolio:
    """Any number of threads may `work`. One alone, limited by steps, finds the same code every time."""

    def __init__(self, space: Space, best: Best, seed: int = 0) -> None:
        self.space, self.best = space, best
        self.random = Random(seed)
        self.first_steps = min(max(_FIRST_STEPS_PER_WORD * space.word_count, _FIRST_STEPS.start), _FIRST_STEPS.stop)
        self.arms: list[_Arm] = []
        self.graphs: OrderedDict[_Arm, Graph] = OrderedDict()
        self.partitions: set[int] = set()
        self.repeats = 0
        self.explored = self.explored_at_last_find = self.polished = 0.0
        self.lock = threading.Lock()

    def work(self, budget: Budget) -> None:
        """Search until the budget is spent."""
        while not budget.over:
            with self.lock:
                job = self._next_job(budget)
                random = np.random.default_rng(self.random.getrandbits(64))
            job(random, budget)

    def _next_job(self, budget: Budget) -> Callable[[np.random.Generator, Budget], None]:
        """Steps are booked before a job runs, so that other threads choose otherwise."""
        total = self.explored + self.polished + sum(arm.steps for arm in self.arms)
        ranked = sorted(self.arms, key=lambda arm: (-arm.size, arm.steps))
        stale = self.explored > _PATIENCE * max(self.explored_at_last_find, _LEAST_GROUPS * self.first_steps)
        share = _STALE_EXPLORING_SHARE if stale else _EXPLORING_SHARE
        if self.repeats < _MOST_REPEATS and (not ranked or self.explored <= share * total):
            group = random_group(self.space, self.random)
            return partial(self._explore, group)
        steps = self._next_steps(self.polished, budget)
        if not ranked or self.polished + steps / 2 <= _POLISHING_SHARE * total:
            self.polished += steps
            leading = ranked[0] if ranked else _Arm(Group())
            group = leading.group.subgroup(self.random) if leading.size == self.best.size else Group()
            return partial(self._polish, group, leading.preference, steps)
        if self.random.random() < _UNEXHAUSTED_SHARE:
            ranked.sort(key=lambda arm: arm.seems_exhausted)
        _, arm = min(enumerate(ranked, 1), key=lambda pair: pair[1].steps * pair[0] ** _RANK_EXPONENT)
        steps = self._next_steps(arm.steps, budget)
        arm.steps += steps
        return partial(self._revisit, arm, steps)

    def _next_steps(self, steps_so_far: float, budget: Budget) -> float:
        return max(min(_GROWTH * steps_so_far, _LONGEST_SHARE * _steps_left(budget)), 2 * self.first_steps)

    def _build(self, group: Group, first: Ints, random: np.random.Generator, budget: Budget) -> Graph | None:
        """Orbits are left out at random, and those of the words `first` last. Linking may take a tenth of what is left.

        Any ranking of the words, such as by the size of their balls, keeps some regions whole and others bare.
        """
        costs = random.random(self.space.word_count)
        costs[first] = 0
        return build_graph(self.space, group, costs, budget, _steps_left(budget) / 10 + 1e7)

    def _partition(self, group: Group, budget: Budget) -> int:
        """A hash of the orbits, by which a group is known again."""
        budget.spend(50 * self.space.word_count + 100_000)
        return hash(group.leaders(self.space.word_count).tobytes())

    def _explore(self, group: Group, random: np.random.Generator, budget: Budget) -> None:
        partition = self._partition(group, budget)
        with self.lock:
            if partition in self.partitions:
                self.repeats += 1
                self.explored += 50 * self.space.word_count
                return
            self.partitions.add(partition)
            self.repeats = 0
        twin_partitions = [self._partition(twin, budget) for twin in group.twins(self.space)]
        with self.lock:
            self.partitions.update(twin_partitions)
        arm, counted = _Arm(group), budget.part()
        if graph := self._graph(arm, random, counted):
            self._restart(arm, graph, min(self.first_steps, 20_000 * len(graph.weights)), 1, random, counted)
            arm.steps = self.first_steps
        with self.lock:
            self.explored += counted.used
            if graph:
                self.arms.append(arm)
            if arm.size >= self.best.size:
                self.explored_at_last_find = self.explored

    def _graph(self, arm: _Arm, random: np.random.Generator, budget: Budget) -> Graph | None:
        graph = self.graphs.get(arm) or self._build(arm.group, _NO_WORDS, random, budget)
        with self.lock:
            if graph:
                self.graphs[arm] = graph
                self.graphs.move_to_end(arm)
            while sum(kept.nbytes for kept in self.graphs.values()) > _CACHED_BYTES:
                self.graphs.popitem(last=False)
        return graph

    def _revisit(self, arm: _Arm, steps: float, random: np.random.Generator, budget: Budget) -> None:
        graph = self._graph(arm, random, budget)
        if not graph:
            return
        if _TRIAL_SHARE * steps >= _FIRST_STEPS.start:
            self._try_exponents(arm, graph, _TRIAL_SHARE * steps, random, budget)
            steps -= len(EXPONENTS) * _TRIAL_SHARE * steps
        runs = _run_count(steps, len(graph.weights), random)
        if runs > 1:
            return self._restart(arm, graph, steps, runs, random, budget)
        if random.random() < _RESUMING_CHANCE:
            start, slow_steps = arm.code, 0.0
        else:
            slow_steps = random.uniform(*_SLOW_SHARES) * steps
            start = self._cool(graph, arm.preference.draw(random, boldly=False), slow_steps, random, budget)
        arm.note(cycle(graph, start, arm.preference, steps - slow_steps, random, self.best, budget))

    def _cool(self, graph: Graph, exponent: float, steps: float, random: np.random.Generator, budget: Budget) -> Ints:
        annealer = Annealer(graph, varied_appeal(graph, exponent, random), _NO_WORDS, random)
        annealer.run(_COOLINGS[random.integers(len(_COOLINGS))], steps, self.best, budget)
        return annealer.code

    def _restart(
        self, arm: _Arm, graph: Graph, steps: float, runs: int, random: np.random.Generator, budget: Budget
    ) -> None:
        for _ in range(runs):
            arm.note(self._cool(graph, arm.preference.draw(random, boldly=True), steps / runs, random, budget))

    def _try_exponents(
        self, arm: _Arm, graph: Graph, steps: float, random: np.random.Generator, budget: Budget
    ) -> None:
        annealers = [Annealer(graph, appeal_of(graph, exponent), _NO_WORDS, random) for exponent in EXPONENTS]
        for annealer in annealers:
            annealer.run(_COOLINGS[0], steps, self.best, budget)
            if annealer.record > arm.size:
                arm.note(annealer.code)
        arm.preference.note([annealer.record for annealer in annealers])

    def _polish(
        self, group: Group, preference: Preference, steps: float, random: np.random.Generator, budget: Budget
    ) -> None:
        code = self.best.words
        if graph := self._build(group, code, random, budget):
            cycle(graph, code, preference, steps, random, self.best, budget)
