"""Turn the prover round: find the cheapest moments of local features that it proves to correct a channel.

The moments 1 .. L of one feature cost L(L+1)/2 times log n bits. They force that feature to be equal in two
confusable words, or are no use. Features are forced one after another until no pair is left.
"""

import heapq
import math
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import count
from typing import NamedTuple

from codes.channels.definition import Channel
from codes.running.budget import Budget
from codes.running.collecting import collector_paused
from verify.engines.automata.prover import Allowance
from verify.engines.automata.proving import check_burst_length
from verify.engines.automata.sketches.cycles import components
from verify.engines.automata.sketches.menus import SYMBOL, Local, Menu, menus
from verify.engines.automata.sketches.staging import closed_readings
from verify.engines.automata.sketches.timing import on_fine_clocks
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.automata.nfa import Automaton, TooLarge
from verify.trusted.sketches.definition import SketchProblem
from verify.trusted.sketches.graph import Edge, Graph
from verify.trusted.sketches.local_sums import J
from verify.trusted.sketches.moments.chains import Chain, Feature, Heights, Moment, feature_keys, heights_along
from verify.trusted.sketches.moments.signs import Totals
from verify.trusted.sketches.moments.stages import level_part
from verify.trusted.sketches.moments.track import Track, build_track
from verify.trusted.sketches.pairs import Watch, pair_automaton, unwatched
from verify.trusted.sketches.polynomials import multiplied, number_at
from verify.trusted.sketches.shares import Shares
from verify.trusted.sketches.terms import Term

MOST_MOMENTS = 9
MOST_FEATURES = 4
_EXACT = 0, 1
_SHARE_OF_A_MENU = 0.75
_ROOMY = 1000
"""A modulus that no difference of totals reaches."""
_ANY_TERM = Term.parse(SYMBOL.term(0))
"""Readings depend on the weights alone."""


class Forced(NamedTuple):
    """The first `order` moments force the feature. Its running totals differ by `height` at most."""

    feature: Local
    order: int
    height: int


def _cost(forced: tuple[Forced, ...]) -> int:
    return sum(order * (order + 1) // 2 for _, order, _ in forced)


@dataclass
class Found:
    """The `terms` cost `cost` times log n bits, and a constant. If `is_complete`, no cheaper choice went untried."""

    terms: list[str] = field(default_factory=list)
    cost: float = math.inf
    is_complete: bool = True


@dataclass
class _Trial:
    """A feature to force on the `track` that the `earlier` ones leave."""

    track: Track
    earlier: tuple[Forced, ...]
    feature: Local
    chain: Chain
    allowance: Allowance

    @cached_property
    def heights(self) -> Heights:
        return heights_along(self.track, [self.chain], self.allowance)[0]

    @cached_property
    def height(self) -> int:
        return max((abs(height) for _, (height,) in self.heights.states), default=0)

    @cached_property
    def alternates(self) -> bool:
        """Whether a height can change its sign any number of times. No number of moments is then enough."""
        edges = [[Edge(target, ()) for _, target in row] for row in self.heights.edges]
        component = components(Graph(self.heights.starts, edges, [], {}, 0))
        placed = [(component[node], height) for node, (_, (height,)) in enumerate(self.heights.states)]
        above = {part for part, height in placed if height > 0}
        return any(part in above for part, height in placed if height < 0)

    def is_forced_by(self, order: int) -> bool:
        weights = [multiplied([J] * power) for power in range(1, order + 1)]
        chain = replace(self.chain, moments=tuple(Moment(_ANY_TERM, weight) for weight in weights))
        return any(
            closed_readings(self.heights, Totals([chain], exact), self.allowance) is not None for exact in _EXACT
        )


class _Finder:
    """It improves on what was `found` before."""

    def __init__(self, channel: Channel, found: Found, allowance: Allowance) -> None:
        self.channel, self.found, self.allowance = channel, found, allowance

    @cached_property
    def _pairs(self) -> Automaton:
        return pair_automaton(SketchProblem(self.channel, Sketch(SYMBOL.term(0))), self.allowance)

    def _prepared(self, features: list[Local], counts: list[Local], watch: Watch) -> tuple[Track, dict[Local, Chain]]:
        """The pairs that agree on the counts, and each feature as a chain without moments."""
        texts = [feature.term(0) for feature in features] + [counted.term(0, _ROOMY) for counted in counts]
        sketch = Sketch(*texts, alphabet=self.channel.alphabet)
        shares = on_fine_clocks(lambda shares: shares, sketch, self.channel.least_n)
        chains = [Chain(_values(term, shares), ()) for term in shares.growing]
        return build_track(self._pairs, shares, watch), dict(zip(features, chains))

    def _cheapest(self, menu: Menu, below: float) -> tuple[Forced, ...] | None:
        """Try one more moment or one more feature, whichever leaves the lowest cost."""
        track, chains = self._prepared(*menu, self.allowance)
        queue: list[tuple[int, int, int, _Trial]] = []
        turns, met = count(), set()

        def offer(track: Track, earlier: tuple[Forced, ...]) -> None:
            used = frozenset(forced.feature for forced in earlier)
            for feature, chain in chains.items() if used not in met and len(used) < MOST_FEATURES else []:
                if feature not in used:
                    trial = _Trial(track, earlier, feature, chain, self.allowance)
                    heapq.heappush(queue, (_cost(earlier) + 1, next(turns), 1, trial))
            met.add(used)

        if not track.states:
            return ()
        offer(track, ())
        while queue and queue[0][0] < below:
            cost, _, order, trial = heapq.heappop(queue)
            is_forced = self._answer(trial, order)
            if is_forced:
                forced = (*trial.earlier, Forced(trial.feature, order, trial.height))
                left = level_part(trial.track, [trial.chain], self.allowance)
                if not left.states:
                    return forced
                if _size(left) < _size(trial.track):
                    offer(left, forced)
            elif is_forced is not None and order < MOST_MOMENTS:
                heapq.heappush(queue, (cost + order + 1, next(turns), order + 1, trial))
        return None

    def _answer(self, trial: _Trial, order: int) -> bool | None:
        """None if more moments would be no use, or the search outgrows its limits."""
        try:
            return None if trial.alternates else trial.is_forced_by(order)
        except (TooLarge, Rejected):
            self.allowance(0)  # raises, if it is the budget that is spent
            self.found.is_complete = False
            return None

    def _total(self, feature: Local) -> list[str]:
        """The term that makes the feature's totals equal, if they can differ at all."""
        track, chains = self._prepared([feature], [], unwatched)
        (largest,) = heights_along(track, [chains[feature]], unwatched)[1]
        return [feature.term(0, largest + 1)] if largest else []

    def _keep(self, forced: tuple[Forced, ...], counts: list[Local]) -> None:
        terms = [
            feature.term(power, feature.modulus(power, height))
            for feature, order, height in forced
            for power in range(1, order + 1)
        ]
        counted = dict.fromkeys([*(feature for feature, _, _ in forced), *counts])
        terms += [term for feature in counted for term in self._total(feature)]
        self.found.terms, self.found.cost = terms or [SYMBOL.term(0, 1)], _cost(forced)

    def search(self, menu: Menu) -> None:
        """Keep a sketch from this menu if it is cheaper, and then drop each count that it can do without."""
        forced = self._cheapest(menu, below=self.found.cost)
        if forced is None:
            return
        self._keep(forced, menu.counts)
        for dropped in reversed(menu.counts):
            fewer = menu._replace(counts=[counted for counted in menu.counts if counted != dropped])
            if (forced := self._cheapest(fewer, below=self.found.cost + 1)) is not None:
                menu = fewer
                self._keep(forced, menu.counts)


def _values(term: Term, shares: Shares) -> Feature:
    return {(spot, window): int(number_at(shares.tables[term][spot][window])) for spot, window in feature_keys(shares)}


def _size(track: Track) -> int:
    return sum(map(len, track.edges))


def find_sketch(channel: Channel, seconds: float) -> Found:
    """Its terms are yet to be proved with a certificate. There are none if nothing was found."""
    check_burst_length(channel)
    found, budget = Found(), Budget(seconds)
    *earlier, last = menus(channel)
    for menu in *earlier, last:
        share = 1 if menu is last else _SHARE_OF_A_MENU
        try:
            with collector_paused():
                _Finder(channel, found, Allowance(share * budget.seconds_left)).search(menu)
        except TooLarge:
            found.is_complete = False
    return found
