"""Simpler channels that a channel includes: it confuses every pair that they do, and so has their upper bounds."""

from collections.abc import Iterator
from typing import NamedTuple

from codes.channels.definition import Burst, Channel
from codes.errors import LimitError
from verify.engines.registry import load_engine
from verify.running.settings import Settings
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Json

_LONGEST_PROVED_BURST = 12
_MOST_PROVED_BURSTS = 3
_SUBSTITUTION = Burst(1, 1)


class Unproved(Exception):
    """An inclusion was not proved. The message says why."""


def prove_inclusion(inner: Channel, outer: Channel, seconds: float) -> str:
    """A checked certificate that `outer` confuses every pair that `inner` does, wherever both fit."""
    if outer.longest > _LONGEST_PROVED_BURST or len(outer.errors) > _MOST_PROVED_BURSTS:
        raise Unproved(
            f"an inclusion is proved for at most {_MOST_PROVED_BURSTS} bursts of {_LONGEST_PROVED_BURST} symbols"
        )
    included, automata = SameConfusion(inner, outer, one_way=True), load_engine("automata")
    if obstacle := automata.obstacle(included):
        raise Unproved(f"the automata engine cannot prove the inclusion: {obstacle}")
    method = automata.method(included)
    try:
        method.check_limits(included, included.least_n)
        outcome = method.decide(included, included.least_n, Settings(budget=seconds))
    except LimitError as limit:
        raise Unproved(str(limit)) from None
    if outcome.verdict == "refuted":
        raise Unproved(f"a code for {outer.spec} need not correct {inner.spec}")
    if outcome.verdict != "proved":
        raise Unproved("the inclusion was not proved in time")
    (certificate,) = outcome.files.values()
    return certificate


class Route(NamedTuple):
    """A channel includes its `choice` of one alternative for each error. That may include the `simpler` channel."""

    choice: Channel
    simpler: Channel

    def steps(self, channel: Channel, seconds: float) -> list[Json]:
        """From `channel` down to the simpler one, as `verify.trusted.upper_bounds` reads them. Raises `Unproved`."""
        steps = []
        if self.choice != channel:
            steps.append(_step(self.choice, None))
        if self.simpler != self.choice:
            steps.append(_step(self.simpler, prove_inclusion(self.simpler, self.choice, seconds)))
        return steps


def _step(inner: Channel, proof: str | None) -> Json:
    return {"bursts": inner.spec, "model": inner.model, "proof": proof}


def _choices(channel: Channel, n: int) -> Iterator[Channel]:
    """Those that fit the length. A certificate cannot name a user's rule."""
    for bursts in channel.lists():
        if bursts and not any(burst.rule and burst.rule.digest for burst in bursts):
            choice = Channel(bursts, channel.model, alphabet=channel.alphabet)
            if n >= choice.least_n:
                yield choice


def _distinct(routes: list[Route]) -> list[Route]:
    """One to each simpler channel, with no proof if that can be."""
    found: dict[Channel, Route] = {}
    for route in sorted(routes, key=lambda route: (route.simpler != route.choice, not route.choice.unconstrained)):
        found.setdefault(route.simpler, route)
    return list(found.values())


def to_substitutions(channel: Channel, n: int) -> list[Route]:
    """A burst that deletes and inserts may do what a substitution does. The most substitutions come first."""
    routes = []
    for choice in _choices(channel, n):
        if choice.alternatives == [_SUBSTITUTION]:
            routes.append(Route(choice, choice))
        elif count := sum(1 for (burst,) in choice.errors if burst.t1 and burst.t2 and not burst.rule):
            routes.append(Route(choice, Channel([_SUBSTITUTION] * count, alphabet=channel.alphabet)))
    return sorted(_distinct(routes), key=lambda route: -len(route.simpler.errors))


def _deleting(burst: Burst) -> Burst:
    """A burst that deletes as much as this one changes the length. Its balls are smaller, and so cover more tightly."""
    if burst.rule:
        return Burst(abs(burst.t1 - burst.t2), 0)
    return Burst(max(burst.t1, burst.t2), min(burst.t1, burst.t2))


def to_deletions(channel: Channel, n: int) -> list[Route]:
    """To channels that shorten a word, other than the channel itself. Those that delete the most come first."""
    routes = []
    for choice in _choices(channel, n):
        bursts = [_deleting(burst) for (burst,) in choice.errors if _deleting(burst).t1]
        if any(burst.t1 > burst.t2 for burst in bursts):
            simpler = Channel(bursts, "free" if choice.rules else choice.model, alphabet=channel.alphabet)
            if simpler != channel and n >= simpler.least_n:
                routes.append(Route(choice, simpler))
    return sorted(_distinct(routes), key=lambda route: -route.simpler.least_n)
