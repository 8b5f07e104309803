"""Upper bounds that are derived from another question: an included channel, Delsarte's program, a shorter length.

Each comes with its derivation, which `verify.trusted.upper_bounds` has checked as far as it can without an engine.
"""

from collections.abc import Iterator
from contextlib import suppress
from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from codes.channels.counting import pattern_count
from codes.errors import LimitError
from codes.running.budget import Budget, Spent
from verify.engines.code_search import covering
from verify.engines.code_search.balls import list_all_balls
from verify.engines.code_search.highs import HighsFailed
from verify.engines.code_search.optimum import LP as OWN_LP
from verify.engines.code_search.optimum import MAX_ANNEALED_WORDS, Optimum
from verify.engines.code_search.space import Space
from verify.engines.sizes import inclusions
from verify.engines.sizes.bound import Bound, Skipped
from verify.engines.sizes.delsarte import best_multipliers
from verify.engines.sizes.inclusions import Route, Unproved
from verify.engines.sizes.known import known_bracket
from verify.engines.sizes.settling import largest_size
from verify.trusted import delsarte
from verify.trusted.replay import MAX_REPLAY_PATTERNS
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json
from verify.trusted.upper_bounds import CLOSED_FORM, DELSARTE, INCLUDED, LP, SEARCH, SHORTER, basis_of, is_certified

_DELSARTE_ROW, _OPTIMUM_ROW = "Delsarte LP", "Optimum"
_MOST_ROUTES = 4
_ROUNDED_LENGTHS = 3
"""Delsarte's bound is also taken at so many shorter lengths, where rounding it down may gain."""
_SCALING_LOSS = Fraction(11, 10)
"""The LP seldom gains this factor on the scaled weights."""
_PROOF_SECONDS = 2.0
_FEW_WORDS = 2**6
"""The exact search settles so few sooner than an inclusion is proved."""
_SURELY_SETTLED_WORDS = 2**8
_SETTLING_STEPS = 8 * 10**9
"""For each shorter length, unless a twentieth of the budget is more."""


class Derived(NamedTuple):
    name: str
    value: Fraction
    derivation: Json

    def lengthened(self, m: int, n: int, q: int) -> "Derived":
        """This bound at length m, as one at length n."""
        upper = q ** (n - m) * floor(self.value)
        derivation = {"upper": upper, "by": SHORTER, "certificate": {"n": m, **self.derivation}}
        return Derived(f"{self.name} at n={m}, times {q}^{n - m}", Fraction(upper), derivation)

    def inherited(self, steps: list[Json]) -> "Derived":
        """This bound on the channel that the steps lead to, as one on the channel that they start from."""
        derivation = self.derivation
        for step in reversed(steps):
            derivation = {"upper": floor(self.value), "by": INCLUDED, "certificate": {**step, **derivation}}
        name = f"{self.name}, for {steps[-1]['bursts']}" if steps else self.name
        return Derived(name, self.value, derivation)


def _derived(name: str, value: Fraction, by: str, certificate: Json | None = None) -> Derived:
    return Derived(name, value, {"upper": floor(value), "by": by, "certificate": certificate})


def _delsarte_at(n: int, requirements: Requirements) -> Derived:
    multipliers = best_multipliers(n, requirements.channel.q, delsarte.excluded_distances(n, requirements))
    value = delsarte.delsarte_bound(multipliers, n, requirements)
    if value is None:
        raise AssertionError(f"the multipliers for {requirements} at n={n} prove no bound")
    return _derived(_DELSARTE_ROW, value, DELSARTE, {"multipliers": multipliers})


def _delsarte(n: int, requirements: Requirements) -> list[Derived]:
    """At length n, and from a length just before if that is better."""
    own, q = _delsarte_at(n, requirements), requirements.channel.q
    lengths = range(max(n - _ROUNDED_LENGTHS, 1), n)
    from_shorter = [_delsarte_at(m, requirements).lengthened(m, n, q) for m in reversed(lengths)]
    best = min([own, *from_shorter], key=lambda bound: floor(bound.value))
    return [own] if best is own else [own, best]


def _covering(space: Space, known_upper: int, budget: Budget) -> Derived:
    balls = list_all_balls(space, budget)
    cover = covering.scaled_cover(balls, budget.part(0.5))
    if cover.bound < _SCALING_LOSS * known_upper:
        with suppress(LimitError, Spent, HighsFailed):
            cover = min(cover, covering.least_cover_of(space, balls, budget), key=lambda cover: cover.bound)
    return _derived("Covering", cover.bound, LP, cover.certificate(space.packed, balls))


class Derivations:
    """Making one derives the quick bounds. `seek` adds the slow ones, while a search for codes runs beside it."""

    def __init__(self, n: int, requirements: Requirements, seconds: float) -> None:
        self.n, self.requirements, self.channel = n, requirements.relaxed, requirements.channel
        self.bounds: list[Derived] = []
        self.skipped: list[Skipped] = []
        self._proving = Budget(seconds)
        self._add_delsarte()
        self._routes = list(self._proved(inclusions.to_deletions(self.channel, n)))
        for route, steps in self._routes:
            if route.simpler not in (route.choice, route.choice.inverse()):  # the closed forms know those
                row = known_bracket(n, route.simpler).upper
                self._add(_derived(row.name, row.value, CLOSED_FORM).inherited(steps))

    @property
    def best(self) -> Derived | None:
        return min(self.bounds, key=lambda bound: floor(bound.value), default=None)

    @property
    def upper(self) -> int:
        return floor(self.best.value) if self.best else self.channel.q**self.n

    @property
    def rows(self) -> list[Bound | Skipped]:
        return [*(Bound(bound.name, "upper", bound.value) for bound in self.bounds), *self.skipped]

    def _add(self, bound: Derived) -> None:
        basis = basis_of(bound.derivation, self.n, self.requirements)
        if basis.by == DELSARTE and not is_certified(basis):
            raise AssertionError(f"the certificate of {bound.name} for {self.requirements} at n={self.n} fails")
        self.bounds.append(bound)

    def _proved(self, routes: list[Route]) -> Iterator[tuple[Route, list[Json]]]:
        if self.channel.q**self.n <= _FEW_WORDS:
            routes = [route for route in routes if route.simpler == route.choice]
        for route in routes[:_MOST_ROUTES]:
            with suppress(Unproved):
                yield route, route.steps(self.channel, min(max(self._proving.seconds_left, 0.1), _PROOF_SECONDS))

    def _add_delsarte(self) -> None:
        routes = inclusions.to_substitutions(self.channel, self.n)
        if self.n > delsarte.MAX_LENGTH:
            if routes or self.requirements.distance:
                self.skipped.append(Skipped(_DELSARTE_ROW, "upper", f"it takes n up to {delsarte.MAX_LENGTH}"))
        elif delsarte.excluded_distances(self.n, self.requirements):
            for bound in _delsarte(self.n, self.requirements):
                self._add(bound)
        elif proved := next(self._proved(routes), None):
            route, steps = proved
            for bound in _delsarte(self.n, Requirements(route.simpler)):
                self._add(bound.inherited(steps))

    def seek(self, found: Optimum, goal: int, budget: Budget) -> Iterator[None]:
        """The channel's own LP is as good as that of any choice among its alternatives, if it could be solved."""
        choices = [(route, steps) for route, steps in self._routes if route.simpler == route.choice]
        others = [(route, steps) for route, steps in self._routes if route.simpler != route.choice]
        yield from self._add_covers(others, found.upper, budget.part(0.5))
        if self.channel.q**self.n > _SURELY_SETTLED_WORDS:
            yield from self._add_settled(min(goal, found.upper), budget)
        if OWN_LP in found.skipped:
            yield from self._add_covers(choices, found.upper, budget.part(0.3))

    def _add_covers(self, routes: list[tuple[Route, list[Json]]], own_upper: int, budget: Budget) -> Iterator[None]:
        """Only where the plain definition could check the certificate."""
        word_count = self.channel.q**self.n
        if word_count > MAX_ANNEALED_WORDS:
            return
        for route, steps in routes:
            if word_count * pattern_count(self.n, route.simpler) <= MAX_REPLAY_PATTERNS:
                with suppress(LimitError, Spent):
                    budget.spend(0)
                    space = Space(self.n, Requirements(route.simpler))
                    self._add(_covering(space, min(own_upper, self.upper), budget).inherited(steps))
                    yield

    def _add_settled(self, goal: int, budget: Budget) -> Iterator[None]:
        """Climb through the lengths until one is too hard. One with a large code cannot help, and is passed over."""
        q, steps = self.channel.q, max(_SETTLING_STEPS, 1e9 * budget.seconds_left / 20)
        lengths = [m for m in range(self.channel.shortest_n, self.n) if q ** (m + 1) > _SURELY_SETTLED_WORDS]
        for m in lengths:
            useless_size = ceil(Fraction(min(goal, self.upper), q ** (self.n - m)))
            try:
                budget.spend(0)
                size = largest_size(Space(m, self.requirements), useless_size, budget.part(1, steps))
            except (LimitError, Spent):
                return
            if size < useless_size:
                self.bounds = [bound for bound in self.bounds if not bound.name.startswith(_OPTIMUM_ROW)]
                self._add(_derived(_OPTIMUM_ROW, Fraction(size), SEARCH).lengthened(m, self.n, q))
                yield
