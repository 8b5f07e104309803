"""Check a certificate that two balls share at most so many words, or exactly so many. No search and no solver.

It lists pairs of prefixes, the shortest first. Each step from one leads to a situation that a listed one, no longer
than it, dominates. By induction that holds for every pair of words, so none shares more than the listed pairs do.
Prefixes that share nothing any more need no cover.

It also has whole pairs. The first reaches the largest overlap. For an exact claim they reach the formula at each
length: a stretch that leads from a situation to one that dominates it can be repeated, and the overlap does not fall.
"""

import math
from itertools import groupby
from typing import NamedTuple

from codes.errors import InputError
from verify.trusted.automata.checker import Rejected, entries_of, require
from verify.trusted.automata.statements import digest
from verify.trusted.counting.dominance import Dominance
from verify.trusted.counting.formulas import settling_length
from verify.trusted.counting.overlaps import Sharing, Situation
from verify.trusted.kinds.overlap import OverlapAtMost
from verify.trusted.sketches.definition import SketchDefinition

MAGIC = "burstcheck-overlap-certificate 1"
MAX_PERIOD = 10_000


class Family(NamedTuple):
    """A pair, and the longer ones in which the stretch of `period` symbols after the first `start` is repeated."""

    x: str
    y: str
    start: int = 0
    period: int = 0

    def has_length(self, n: int) -> bool:
        extra = n - len(self.x)
        if self.period == 0:
            return extra == 0
        return extra >= 0 and extra % self.period == 0


def statement(prop: OverlapAtMost, least: int) -> str:
    pairs, sketch = prop.pairs, prop.pairs.build_code
    words = [f"for n >= {least}, two balls of {prop.channel.stored_name} share at most {prop.formula} words"]
    if pairs.among:
        words.append(f"among pairs that {pairs.among.stored_name} does not confuse")
    if isinstance(sketch, SketchDefinition):
        words.append(f"in one class of {sketch}")
        words += [f"with {condition}" for condition in (sketch.where, sketch.only) if condition]
    if prop.exact:
        words.append("and at each length two share so many")
    return ", ".join(words)


def certificate_path(prop: OverlapAtMost, least: int) -> str:
    return f"certificates/overlap_{digest(statement(prop, least))[:16]}.txt"


def heading(text: str) -> tuple[int, Family]:
    """The largest overlap that a certificate states, and a shortest pair that has it."""
    largest, first = text.splitlines()[2:4]
    return int(largest.removeprefix("largest ")), _family(first)


def _family(line: str) -> Family:
    x, y, start, period = line.removeprefix("pair ").split(" ")
    return Family(x, y, int(start), int(period))


def lengths_to_cover(families: list[Family], least: int, horizon: int) -> range:
    """Past these, the families and the formula only repeat."""
    period = math.lcm(*(family.period for family in families if family.period))
    require(period <= MAX_PERIOD, f"its pairs repeat with a period of over {MAX_PERIOD}")
    return range(least, max([horizon, *(len(family.x) for family in families)]) + period + 1)


def check_certificate(text: str, prop: OverlapAtMost, least: int) -> None:
    """Return if the certificate proves `prop` for every n >= `least`; raise `Rejected` otherwise."""
    lines = entries_of(text, MAGIC, statement(prop, least))[1:]
    settled = settling_length(prop.formula)
    if settled is None:
        raise Rejected("the formula is not constant")
    try:
        largest, first = heading(text)
        families = [_family(line) for line in lines if line.startswith("pair ")]
        prefixes = [(x, y) for x, y in (line.split(" ") for line in lines[len(families) :])]
        require(largest >= 0, "its largest overlap is negative")
        checker = _Checker(prop, least, max(least, settled), largest)
        checker.check_largest(first)
        checker.check_prefixes(prefixes, len(first.x))
        if prop.exact:
            checker.check_every_length(families)
    except InputError as error:
        raise Rejected(f"its automaton cannot be built: {error}") from None
    except ValueError:
        raise Rejected("a line of it is malformed") from None


class _Checker:
    """The formula is constant from the length `horizon` on."""

    def __init__(self, prop: OverlapAtMost, least: int, horizon: int, largest: int) -> None:
        self._alphabet, self._least, self._horizon, self._largest = prop.channel.alphabet, least, horizon, largest
        self._claimed = {n: prop.formula(n) for n in range(least, horizon + 1)}
        require(min(self._claimed.values()) >= 0, "the formula is negative")
        self._sharing = Sharing(prop.pairs, largest + 1)

    def _claimed_at(self, n: int) -> int:
        return math.floor(self._claimed[min(n, self._horizon)])

    def _step(self, now: Situation, x_symbol: str, y_symbol: str) -> Situation:
        require({x_symbol, y_symbol} <= set(self._alphabet), "a word has a symbol outside the alphabet")
        following = self._sharing.step(now, x_symbol, y_symbol)
        if following is None:
            raise Rejected("a word is outside the code")
        return following

    def _shared_by(self, family: Family) -> int:
        """No pair of the family shares less."""
        require(len(family.x) == len(family.y) >= self._least, "a pair has the wrong length")
        path = [self._sharing.start]
        for letter in zip(family.x, family.y):
            path.append(self._step(path[-1], *letter))
        require(0 <= family.start <= family.start + family.period < len(path), "a stretch lies outside its pair")
        later = Dominance(self._sharing.cap, horizon=0)
        later.add(path[family.start + family.period])
        require(later.covers(path[family.start]), "a stretch cannot be repeated")
        shared = self._sharing.overlap(path[-1])
        if shared is None:
            raise Rejected("the statement does not speak of a pair in it")
        return shared

    def check_largest(self, first: Family) -> None:
        require(self._shared_by(first) == self._largest, "its first pair does not have its largest overlap")

    def _check_overlap(self, situation: Situation, first_length: int) -> None:
        n, shared = len(situation.x), self._sharing.overlap(situation)
        if n >= self._least and shared:
            require(shared <= self._claimed_at(n), f"{situation.x} and {situation.y} share too much")
            require(shared <= self._largest, "a pair shares more than its largest overlap")
            require(shared < self._largest or n >= first_length, "a shorter pair has its largest overlap")

    def _check_steps(self, layer: list[Situation], listed: Dominance) -> None:
        for situation in layer:
            for following in self._sharing.successors(situation):
                if following.counts and not listed.covers(following):
                    raise Rejected(f"the step to {following.x} and {following.y} is not covered")

    def check_prefixes(self, prefixes: list[tuple[str, str]], first_length: int) -> None:
        listed = Dominance(self._sharing.cap, self._horizon)
        shorter = {("", ""): self._sharing.start}
        for _, pairs in groupby(prefixes, key=lambda pair: len(pair[0])):
            layer = {}
            for x, y in pairs:
                require((x[:-1], y[:-1]) in shorter, f"{x[:60]} and {y[:60]} are not one step past a listed pair")
                layer[x, y] = situation = self._step(shorter[x[:-1], y[:-1]], x[-1:], y[-1:])
                self._check_overlap(situation, first_length)
                listed.add(situation)
            self._check_steps(list(shorter.values()), listed)
            shorter = layer
        self._check_steps(list(shorter.values()), listed)

    def check_every_length(self, families: list[Family]) -> None:
        shared = {family: self._shared_by(family) for family in families}
        for n in lengths_to_cover(families, self._least, self._horizon):
            reached = [shared[family] for family in families if family.has_length(n)]
            require(self._claimed[min(n, self._horizon)] in reached, f"no pair reaches the formula at n={n}")
