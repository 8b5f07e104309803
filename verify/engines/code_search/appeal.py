"""How much annealing should prefer words with few conflicts, and short orbits.

A vertex is worth its words, over a power of its conflicts. No exponent suits every graph: one edit does best near 0,
two deletions near 0.7, and two edits often higher. So it is learnt from short trials.
"""

from collections.abc import Sequence

import numpy as np

from verify.engines.code_search.graphs import Graph

EXPONENTS = -0.3, 0.0, 0.3, 0.7, 1.2, 2.0
_MOST_SPREAD = 0.3
"""The deviation of the log of appeal. With more, a walk freezes before it has cooled."""
_UNTRIED_RANGE = 0.0, 1.2
_MEMORY = 0.7
"""How much earlier trials count beside the next. They were shorter, and short runs favour a high exponent."""
_RANK_DECAY = 0.5
_SHORTNESS_EXPONENT = 0.6
_SHORTNESS_CHANCE = 0.5


def appeal_of(graph: Graph, exponent: float) -> np.ndarray:
    conflicts = (graph.degrees + 1) / graph.weights
    spread = float(np.log(conflicts).std())
    if exponent * spread > _MOST_SPREAD:
        exponent = _MOST_SPREAD / spread
    return (conflicts / np.median(conflicts)) ** -exponent


def varied_appeal(graph: Graph, exponent: float, random: np.random.Generator) -> np.ndarray:
    """As `appeal_of`, and at times with a bonus for short orbits.

    They are so few that a fair walk seldom takes many, yet some of the largest codes are mostly made of them.
    """
    appeal = appeal_of(graph, exponent)
    if random.random() >= _SHORTNESS_CHANCE:
        return appeal
    shortness = np.median(graph.weights) / graph.weights
    return appeal * shortness**_SHORTNESS_EXPONENT


class Preference:
    """What trials on one graph say of the `EXPONENTS`."""

    def __init__(self) -> None:
        self.scores = np.zeros(len(EXPONENTS))

    def note(self, sizes: Sequence[int]) -> None:
        """Take the sizes from one trial of each exponent."""
        self.scores = _MEMORY * self.scores + sizes

    def draw(self, random: np.random.Generator, *, boldly: bool) -> float:
        """One long run stays between the best two. One of many restarts can afford any, the better the likelier."""
        if not self.scores.any():
            return random.uniform(*_UNTRIED_RANGE)
        shuffled = random.permutation(len(EXPONENTS))
        ranked = [EXPONENTS[index] for index in sorted(shuffled, key=lambda index: -self.scores[index])]
        other = ranked[min(random.geometric(_RANK_DECAY), len(ranked) - 1)] if boldly else ranked[1]
        return random.uniform(min(ranked[0], other), max(ranked[0], other))
