"""Thermal cycling: warm a code until part of it melts, cool it, and go on from the result unless that is worse.

It keeps what luck gave, which one slow cooling forgets. The method is described in arXiv 2012.09801.
"""

from math import exp, log

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search.annealing import Annealer, Cooling
from verify.engines.code_search.appeal import Preference, appeal_of
from verify.engines.code_search.graphs import Graph
from verify.engines.code_search.sharing import Best
from verify.engines.exhaustive.orbits import Ints

_LOG_STEPS_PER_VERTEX = log(5000), log(30_000)
_LEAST_STEPS = 10**6
_WARMEST = 0.6, 1.3
"""The range of the coldness at which a cycle begins. About a tenth of a good code then melts."""
_COLDEST = 2.3
_TOLERATED_LOSS = 1
"""In words, against the largest code of all the cycles."""


def cycle(
    graph: Graph,
    start: Ints,
    preference: Preference,
    steps: float,
    random: np.random.Generator,
    best: Best,
    budget: Budget,
) -> Ints:
    """Improve on `start` for about `steps`. Returns the largest code met, which is made of orbits of the graph."""
    code = largest = graph.code(graph.within(start))
    while steps >= _LEAST_STEPS:
        steps_per_vertex = exp(random.uniform(*_LOG_STEPS_PER_VERTEX))
        cycle_steps = min(max(steps_per_vertex * len(graph.weights), _LEAST_STEPS), steps)
        annealer = Annealer(graph, appeal_of(graph, preference.draw(random, boldly=False)), code, random)
        annealer.run(Cooling(random.uniform(*_WARMEST), _COLDEST), cycle_steps, best, budget)
        if annealer.record >= len(largest) - _TOLERATED_LOSS:
            code = annealer.code
            largest = max(code, largest, key=len)
        steps -= cycle_steps
    return largest
