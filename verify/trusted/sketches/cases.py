"""Check that no path of a sketch's graph brings every growing term to a target. No search and no solver. Trusted.

A case fixes the slope of some growing terms. Each then has a value along a path: the weight so far, plus the slope
for each step. The case must show that no path brings them all to their targets.
"""

import math
import operator
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import product

from verify.trusted.automata.checker import Rejected, require
from verify.trusted.sketches.graph import Graph, Vector

Slopes = tuple[int | None, ...]
"""A slope for each growing term, or None for one that the case leaves aside."""
Limits = tuple[float, ...]
Point = tuple[int, Vector]
"""A state, and the value of each counter."""


@dataclass
class Case:
    """Each of `rows` defines a counter, as the multiples of the terms that it adds up, and has one of `moduli`.

    `bounds` gives, for a state and the counters' residues, the least and greatest counters that might yet hit.
    Where it has no entry, none can. `reached` holds every point within the bounds that a path comes to.
    """

    slopes: Slopes
    rows: tuple[Vector, ...] = ()
    moduli: Vector = ()
    bounds: dict[Point, tuple[Limits, Limits]] = field(default_factory=dict)
    reached: set[Point] = field(default_factory=set)

    def residues(self, counters: Vector) -> Vector:
        return tuple(map(operator.mod, counters, self.moduli))

    def might_hit(self, state: int, counters: Vector) -> bool:
        limits = self.bounds.get((state, self.residues(counters)))
        return limits is not None and all(low <= value <= high for low, high, value in zip(*limits, counters))

    def _counters(self, terms: Sequence[int]) -> Vector:
        return tuple(sum(map(operator.mul, row, terms)) for row in self.rows)

    def steps(self, graph: Graph) -> dict[Vector, Vector]:
        """What an edge adds to the counters, by its weights."""
        slopes = [slope or 0 for slope in self.slopes]
        return {weights: self._counters(plus(weights, slopes)) for weights in graph.weights}

    def covers(self, slopes: Vector) -> bool:
        return all(own in (None, slope) for own, slope in zip(self.slopes, slopes))

    def hits(self, graph: Graph) -> Iterator[Point]:
        """The points at which a pair ends with every term of the case on a target."""
        for state, terms in graph.ends.items():
            options = [[0] if slope is None else targets.get(slope, []) for targets, slope in zip(terms, self.slopes)]
            yield from ((state, self._counters(values)) for values in product(*options))


def plus(first: Sequence[int], second: Sequence[int]) -> Vector:
    return tuple(map(operator.add, first, second))


def minus(first: Sequence[int], second: Sequence[int]) -> Vector:
    return tuple(map(operator.sub, first, second))


def all_slopes(graph: Graph) -> set[Vector]:
    """Every way in which all the growing terms could agree at once."""
    choices = {tuple(map(tuple, terms)) for terms in graph.ends.values()}
    return {slopes for choice in choices for slopes in product(*choice)}


def check_cases(lines: list[str], graph: Graph) -> None:
    """Check the lines of a certificate that hold its cases."""
    try:
        cases = _read_cases(lines, graph)
    except (ValueError, IndexError) as error:
        raise Rejected(f"it is malformed: {error}") from None
    for slopes in sorted(all_slopes(graph)):
        require(any(case.covers(slopes) for case in cases), f"no case covers the slopes {slopes}")
    for case in cases:
        try:
            _check_bounds(case, graph)
        except OverflowError:
            raise Rejected("a step is too large to add to an infinite bound") from None
        _check_reached(case, graph)


def _limit(text: str) -> float:
    return {"inf": math.inf, "-inf": -math.inf}.get(text) or int(text)


def _read_counter(case: Case, fields: list[str]) -> None:
    *row, modulus = map(int, fields)
    require(len(row) == len(case.slopes) and modulus >= 1, "a counter is malformed")
    require(not case.bounds and not case.reached, "a counter comes too late")
    aside = [multiple for multiple, slope in zip(row, case.slopes) if slope is None]
    require(not any(aside), "a counter uses a term that its case leaves aside")
    case.rows += (tuple(row),)
    case.moduli += (modulus,)


def _read_point(case: Case, label: str, fields: list[str], graph: Graph) -> None:
    count = len(case.rows)
    require(len(fields) - 1 == {"bound": 3 * count, "reach": count}.get(label), f"a {label!r} line is malformed")
    point = int(fields[0]), tuple(map(int, fields[1 : count + 1]))
    require(0 <= point[0] < len(graph.edges), f"there is no state {point[0]}")
    if label == "reach":
        case.reached.add(point)
    else:
        limits = tuple(map(_limit, fields[count + 1 :]))
        case.bounds[point] = limits[:count], limits[count:]


def _read_cases(lines: list[str], graph: Graph) -> list[Case]:
    cases: list[Case] = []
    for line in lines:
        label, *fields = line.split()
        if label == "case":
            require(len(fields) == graph.terms, "a case needs a slope for each growing term")
            cases.append(Case(tuple(None if text == "*" else int(text) for text in fields)))
        elif label == "counter":
            _read_counter(cases[-1], fields)
        else:
            _read_point(cases[-1], label, fields, graph)
    return cases


def _check_bounds(case: Case, graph: Graph) -> None:
    """The bounds hold every hit, and every point one step before a point that they hold."""
    for state, counters in case.hits(graph):
        require(case.might_hit(state, counters), f"the bounds at state {state} leave out a target")
    steps = case.steps(graph)
    for (state, residues), (lows, highs) in case.bounds.items():
        for source, weights in graph.sources[state]:
            step = steps[weights]
            earlier = case.bounds.get((source, case.residues(minus(residues, step))))
            if earlier is None or not all(
                earlier_low + added <= low and high <= earlier_high + added
                for earlier_low, earlier_high, low, high, added in zip(*earlier, lows, highs, step)
            ):
                raise Rejected(f"the bounds at state {source} are too narrow for its step to state {state}")


def _check_reached(case: Case, graph: Graph) -> None:
    """No path leaves the listed points without leaving the bounds, and no listed point is a hit."""

    def accounted_for(state: int, counters: Vector) -> bool:
        return (state, counters) in case.reached or not case.might_hit(state, counters)

    for state in graph.starts:
        require(accounted_for(state, (0,) * len(case.moduli)), f"the start {state} is not listed")
    steps = case.steps(graph)
    for state, counters in case.reached:
        for target, weights in graph.edges[state]:
            if not accounted_for(target, plus(counters, steps[weights])):
                raise Rejected(f"the step from state {state} to state {target} leads to a point that is not listed")
    require(case.reached.isdisjoint(case.hits(graph)), "a listed point is on a target")
