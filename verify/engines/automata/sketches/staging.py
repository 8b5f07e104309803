"""Find stages that take the confusable pairs of a sketch off its track, one feature after another."""

from collections import deque
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import count, dropwhile, islice, takewhile

from verify.engines.automata.prover import Allowance
from verify.engines.automata.sketches.factoring import anchors, chains_by_feature
from verify.engines.automata.sketches.timing import on_fine_clocks
from verify.trusted.automata.checker import Rejected
from verify.trusted.automata.nfa import Automaton, TooLarge
from verify.trusted.sketches.checker import MAX_LISTED_WORDS
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.moments.chains import Chain, Heights, heights_along
from verify.trusted.sketches.moments.signs import NO_READINGS, Readings, Totals
from verify.trusted.sketches.moments.stages import Stage, level_part, term_bounds
from verify.trusted.sketches.moments.track import build_track
from verify.trusted.sketches.moments.wrapping import LONGEST_TRIED, wrapping_lengths
from verify.trusted.sketches.pairs import Watch
from verify.trusted.sketches.shares import Shares
from verify.trusted.sketches.terms import Term

MOST_EXACT = 2
MOST_READINGS = 2_000_000
_LENGTHS_NAMED = 3


@dataclass
class Failure:
    """Why some chains make no stage. `step` is ``features``, ``wrapping``, ``signs`` or ``remainder``."""

    step: str
    reason: str
    chains: Sequence[Chain] = ()
    heights: Heights | None = None
    wraps: dict[Term, list[int]] = field(default_factory=dict)
    """The first few lengths at which each modulus is in doubt."""


def closed_readings(heights: Heights, totals: Totals, watch: Watch) -> dict[int, Readings] | None:
    """Every reading that a path comes to at each state, or None if all totals may end at 0 after a height moved."""
    after = cache(totals.after_any)  # it is large, so it must not outlive this call
    ends, size = set(heights.ends), 0
    following = [dict.fromkeys(target for _, target in row) for row in heights.edges]
    readings = dict.fromkeys(heights.starts, frozenset([totals.start]))
    fresh, queue = dict(readings), deque(readings)
    while queue:
        node = queue.popleft()
        held = fresh.pop(node)
        for target in following[node]:
            known = readings.get(target, NO_READINGS)
            if new := after(held, heights.states[target][1]) - known:
                if target in ends and totals.hit in new:
                    return None
                if target not in fresh:
                    queue.append(target)
                readings[target], fresh[target] = known | new, fresh.get(target, NO_READINGS) | new
                size += len(new)
        if size > MOST_READINGS:
            raise TooLarge(size)
        watch(size)
    return readings


def _terms(chains: Sequence[Chain]) -> str:
    return ", ".join(repr(moment.term.text) for chain in chains for moment in chain.moments)


def _wrapping(wraps: dict[Term, list[int]]) -> str:
    term, lengths = min(wraps.items(), key=lambda item: item[1])
    if lengths[0] > LONGEST_TRIED:
        return f"the modulus of {term.text!r} is not shown to be large enough past n={LONGEST_TRIED}"
    named = ", ".join(map(str, lengths[:_LENGTHS_NAMED]))
    return f"the modulus of {term.text!r} may wrap at n={named}{' and more' if lengths[_LENGTHS_NAMED:] else ''}"


class Staging:
    """After `run`, the `stages` leave `track` of the pairs from the length `first`. `failures` say why no more.

    The lengths below `listed` are known to hold, and are short enough for the checker to list.
    """

    def __init__(self, pairs: Automaton, shares: Shares, listed: int, allowance: Allowance) -> None:
        self.shares, self.listed, self.allowance = shares, listed, allowance
        self.track = build_track(pairs, shares, allowance)
        self.first = shares.least
        self.stages: list[Stage] = []
        self.failures: list[Failure] = []
        self._by_feature = chains_by_feature(shares)

    def run(self) -> "Staging":
        unsettled = self._by_feature
        while self.track.states:
            self.failures = []
            found = next(filter(None, map(self._stage, self._choices(unsettled))), None)
            if found is None:
                break
            self.stages.append(found)
            self.track = level_part(self.track, found.chains, self.allowance)
            settled = [chain.feature for chain in found.chains]
            unsettled = [chains for chains in unsettled if chains[0].feature not in settled]
        return self

    def main_failures(self) -> list[Failure]:
        """That of the longest chain of each feature, and of all together. Then those of the terms in no chain."""
        first: dict[tuple[int, ...], Failure] = {}
        for failure in self.failures:
            first.setdefault(tuple(id(chain.feature) for chain in failure.chains), failure)
        every_chain = [chain for chains in self._by_feature for chain in chains]
        chained = {moment.term for chain in every_chain for moment in (chain.total, *chain.moments) if moment}
        unchained = [term for term in self.shares.growing if term not in chained]
        reasons = [f"{term.text!r} is not one polynomial in i times a feature" for term in unchained]
        failures = [*first.values(), *(Failure("features", reason) for reason in reasons)]
        return failures or [Failure("remainder", "two words may still differ where every feature is equal")]

    def _choices(self, unsettled: list[list[Chain]]) -> Iterator[list[Chain]]:
        """Each chain alone, and then the longest of every feature together, as far as they passed the first steps."""
        for chains in unsettled:
            yield from ([chain] for chain in chains if chain.moments)
        passed = [failure.chains[0] for failure in self.failures if failure.step == "signs" and not failure.wraps]
        passed += [chains[0] for chains in unsettled if not chains[0].moments]
        longest = {id(chain.feature): chain for chain in reversed(passed)}
        if len(longest) > 1:
            yield list(longest.values())

    def _stage(self, chains: list[Chain]) -> Stage | None:
        try:
            outcome = self._attempt(chains)
        except Rejected as problem:
            outcome = Failure("features", f"for {_terms(chains)}, {problem}", chains)
        except TooLarge as stop:
            self.allowance(0)  # raises again, if it is the budget that is spent
            outcome = Failure("features", f"for {_terms(chains)}, the search passed its limit at {stop} states", chains)
        if isinstance(outcome, Stage):
            return outcome
        self.failures.append(outcome)
        return None

    def _anchored(self, chain: Chain, largest: int) -> Chain:
        if not largest or chain.total or chain.anchor:
            return chain
        possible = anchors(chain.moments, self.shares.width)
        usable = (anchor for anchor in possible if anchor.shortest_word(self.shares) <= self.listed)
        return replace(chain, anchor=next(usable, None))

    def _attempt(self, chains: list[Chain]) -> Stage | Failure:
        heights, largest = heights_along(self.track, chains, self.allowance)
        anchored = list(map(self._anchored, chains, largest))
        if [chain.anchor for chain in anchored] != [chain.anchor for chain in chains]:
            heights, largest = heights_along(self.track, anchored, self.allowance)
        first, wraps = self._first_length(anchored, heights, largest)
        for exact in range(MOST_EXACT + 1) if all(chain.is_graded for chain in chains) else [0]:
            readings = closed_readings(heights, Totals(chains, exact), self.allowance)
            if readings is None:
                continue
            if wraps:
                return Failure("wrapping", _wrapping(wraps), anchored, heights, wraps)
            self.first = first
            return Stage(exact, anchored, readings)
        reason = f"by their signs, the differences in {_terms(chains)} may all be 0"
        return Failure("signs", reason, anchored, heights, wraps)

    def _first_length(
        self, chains: list[Chain], heights: Heights, largest: list[int]
    ) -> tuple[int, dict[Term, list[int]]]:
        """The length past those that must be listed, and the doubts that are too long for that."""
        first = max([self.first, *(chain.anchor.shortest_word(self.shares) for chain in chains if chain.anchor)])
        wraps = {}
        for number, chain in enumerate(chains):
            for term, bound in term_bounds(chain, number, heights, largest[number], self.shares.width):
                short = takewhile(self._is_listed, wrapping_lengths(term, bound, self.shares, first))
                first = max([first, *(n + 1 for n in short)])
                long = dropwhile(self._is_listed, wrapping_lengths(term, bound, self.shares, first))
                if lengths := list(islice(long, _LENGTHS_NAMED + 1)):
                    wraps[term] = lengths
        return first, wraps

    def _is_listed(self, n: int) -> bool:
        return n < self.listed


def find_stages(sketch: SketchDefinition, least: int, pairs: Automaton, unlisted: int, allowance: Allowance) -> Staging:
    """The lengths from `least` that are below `unlisted` must be known to hold."""
    listed = next(n for n in count(least) if n >= unlisted or sketch.q**n > MAX_LISTED_WORDS)
    return on_fine_clocks(lambda shares: Staging(pairs, shares, listed, allowance).run(), sketch, least)
