"""The graph whose paths are the confusable pairs that agree on every term with a constant modulus. Trusted.

Let the shares of a growing term differ, between the two words, by ``a[j] * j + b[j] * (n - j) + c[j]``, and let A and
B be the running totals of a and b. Summing by parts, the term differs by

    A[n] * n + the sum over j of (c[j] + B[j-1] - A[j-1]).

A and B are kept in the state, so the last sum is the weight of the path. The term agrees on the two words exactly
if that weight, plus n times some slope, is one of finitely many targets.

Parts of a higher degree are kept in the state too, as a polynomial in j and m = n - j. Each step rewrites it for the
next j, and hands what is then linear to a, b and c. That is finite if such parts soon cancel, or come last. It is also
finite if they come first: one that has lasted, at a j that is known exactly, is rewritten in n = j + m alone.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

from verify.trusted.automata.nfa import MAX_STATES, Automaton, TooLarge
from verify.trusted.automata.symbols import letters
from verify.trusted.sketches.clocks import Outside
from verify.trusted.sketches.local_sums import J, N, OutsideMethod, Window, about
from verify.trusted.sketches.pairs import Watch, unwatched
from verify.trusted.sketches.polynomials import (
    Monomial,
    Number,
    Value,
    add,
    coefficients,
    degree,
    multiply,
    polynomial,
    substitute,
    subtract,
)
from verify.trusted.sketches.shares import Spot
from verify.trusted.sketches.weights import Line, M, Share, Weights

MAX_MULTIPLES = 100_000
LASTING = 6
_ONE_BACK = subtract(J, 1)

Vector = tuple[int, ...]
Targets = dict[int, list[int]]
"""For each slope, the values of weight + slope * n at which a growing term agrees."""
Curves = tuple[tuple[int, Monomial, Number], ...]
"""The parts of a higher degree, each with the number of its term and its coefficient."""


class State(NamedTuple):
    """What is known after j symbols of each word. `after` is the class of n - j, guessed at the start."""

    length: int
    after: int
    pair: int
    differ: bool
    x_last: Window
    y_last: Window
    residues: Vector
    rising: Vector
    falling: Vector
    curves: Curves = ()
    age: int = 0
    """For how many steps there have been curves, up to `LASTING`."""


class Edge(NamedTuple):
    target: int
    weights: Vector


@dataclass
class Graph:
    """Only states on a path from a start to an end are kept. `letters` gives one letter for each edge."""

    starts: list[int]
    edges: list[list[Edge]]
    letters: list[list[str]]
    ends: dict[int, list[Targets]]
    terms: int
    """How many growing terms there are."""

    @cached_property
    def weights(self) -> set[Vector]:
        return {edge.weights for row in self.edges for edge in row}

    @cached_property
    def sources(self) -> list[list[Edge]]:
        """The edges, turned round."""
        turned: list[list[Edge]] = [[] for _ in self.edges]
        for state, row in enumerate(self.edges):
            for target, weights in row:
                turned[target].append(Edge(state, weights))
        return turned


def _difference(x: Share, y: Share) -> Share:
    residues = tuple(a - b for a, b in zip(x.residues, y.residues))
    return Share(residues, tuple(first.plus(second, -1) for first, second in zip(x.lines, y.lines)))


def _with_curves(lines: tuple[Line, ...], curves: Curves, **given: Value) -> tuple[Line, ...]:
    """Add each curve to the line of its term, with the `given` values for j and m."""
    if not curves:
        return lines
    kept = [{monomial: number for owner, monomial, number in curves if owner == term} for term in range(len(lines))]
    return tuple(line.plus(Line.of(substitute(polynomial(curve), given))) for line, curve in zip(lines, kept))


def _curves(lines: tuple[Line, ...]) -> Curves:
    curved = [(term, line.curve) for term, line in enumerate(lines) if line.curve]
    return tuple(sorted((term, *part) for term, curve in curved for part in coefficients(curve).items()))


class Walk:
    """The moves and the ends of the states."""

    def __init__(self, pairs: Automaton, weights: Weights) -> None:
        self.pairs, self.weights, self.shares = pairs, weights, weights.shares
        alphabet = self.shares.sketch.alphabet
        numbered = [(letter, alphabet.index(letter[0]), alphabet.index(letter[1])) for letter in letters(alphabet)]
        self.moves = [
            [(*letter, sorted(targets)) for letter in numbered if (targets := self.pairs.after([pair], letter[0]))]
            for pair in range(len(self.pairs.moves))
        ]
        _, after, length = self.shares.clocks
        self.one_less = {count: after.one_less(count) for count in after.classes}
        longest = max(self.shares.admitted, default=0)
        self.longest = longest if longest < length.margin else math.inf
        self.gap = cache(self._gap)

    def starts(self) -> list[State]:
        shares = self.shares
        blank, totals = (0,) * (shares.width - 1), (0,) * len(self.weights.growing)
        return [
            State(0, after, pair, False, blank, blank, (0,) * len(shares.fixed), totals, totals)
            for after in shares.clocks.after.classes
            for pair in sorted(self.pairs.initial)
        ]

    def _gap(
        self, before: int, after: int, x: Window, y: Window, curves: Curves, previous: Value
    ) -> tuple[Vector, Vector, Vector, Vector, Curves]:
        """How the shares of a position differ: the residues, the a, b and c of each growing term, and the curves.

        `curves` are those of the `previous` position.
        """
        table = self.weights.inside[Spot(before, after)]
        residues, lines = _difference(table[x], table[y])
        lines = _with_curves(lines, curves, j=previous, m=subtract(add(J, M), previous))
        a = tuple(line.rising for line in lines)
        b = tuple(line.falling for line in lines)
        c = tuple(line.constant for line in lines)
        return residues, a, b, c, _curves(lines)

    def successors(self, state: State) -> Iterator[tuple[str, Vector, State]]:
        clocks, moduli = self.shares.clocks, self.weights.fixed_moduli
        length = clocks.length.class_of(state.length + 1)
        if length > self.longest:
            return
        before = clocks.before.class_of(length)
        previous = state.length if state.age == LASTING and state.length < clocks.length.margin else _ONE_BACK
        for after in self.one_less[state.after]:
            for letter, x_symbol, y_symbol, targets in self.moves[state.pair]:
                if x_symbol > y_symbol and not state.differ:  # of two words, call the earlier one x
                    continue
                x, y = (*state.x_last, x_symbol), (*state.y_last, y_symbol)
                added, a, b, c, curves = self.gap(before, after, x, y, state.curves, previous)
                residues = tuple([(old + new) % modulus for old, new, modulus in zip(state.residues, added, moduli)])
                rising = tuple([old + new for old, new in zip(state.rising, a)])
                falling = tuple([old + new for old, new in zip(state.falling, b)])
                weights = tuple([new + down - up for new, down, up in zip(c, state.falling, state.rising)])
                differ = state.differ or x_symbol != y_symbol
                age = min(state.age + 1, LASTING) if curves else 0
                known = differ, x[1:], y[1:], residues, rising, falling, curves, age
                for pair in targets:
                    yield letter, weights, State(length, after, pair, *known)

    def ending(self, state: State) -> tuple[Line, ...] | None:
        """If a pair may end here, how each growing term differs past the end of the words."""
        weights = self.weights
        complete = state.after == 0 and state.length in self.shares.admitted
        if not (complete and state.differ and state.pair in self.pairs.accepting):
            return None
        table = weights.beyond[self.shares.clocks.before.class_of(state.length)]
        added, lines = _difference(table[state.x_last], table[state.y_last])
        if any((old + new) % modulus for old, new, modulus in zip(state.residues, added, weights.fixed_moduli)):
            return None
        return _with_curves(lines, state.curves, m=0)


def _refuse_drift(state: State | None, parents: dict[State, State | None], weights: Weights) -> None:
    """Raise if the way to `state` has a loop that changes A or B, since the graph is then infinite."""
    met: dict[State, State] = {}
    while state is not None:
        later = met.setdefault(state._replace(residues=(), rising=(), falling=(), curves=()), state)
        for counter, term in enumerate(weights.growing):
            if (later.rising[counter], later.falling[counter]) != (state.rising[counter], state.falling[counter]):
                raise OutsideMethod(
                    f"{term.text!r} is outside the method under this channel, as an error shifts symbols out of step "
                    "with the period of its growing weight"
                )
        state = parents[state]


def _multiples(low: Line, high: Line, modulus: Line, shortest: int, exact: bool) -> range:
    """Every k for which k * modulus can lie between `low` and `high`, at n = `shortest` or, unless `exact`, later.

    A ratio of two linear functions is monotone while the divisor is positive, so its extremes are at the ends.
    """
    at_shortest = modulus.rising * shortest + modulus.constant
    assert at_shortest > 0 and (exact or modulus.rising > 0)
    ratios = [Fraction(line.rising * shortest + line.constant, at_shortest) for line in (low, high)]
    if not exact:
        ratios += [Fraction(line.rising, modulus.rising) for line in (low, high)]
    if max(ratios) - min(ratios) > MAX_MULTIPLES:
        raise TooLarge(MAX_MULTIPLES)
    return range(math.ceil(min(ratios)), math.floor(max(ratios)) + 1)


def _straightened(line: Line, modulus: Line | None, length: int, weights: Weights) -> Line:
    """A line with no curve that is congruent to `line` at the end of every word whose length is in this class."""
    place = weights.shares.length_place(length)
    value = add(substitute(line.curve, {"j": N}), polynomial({("n",): line.rising, (): line.constant}))
    if isinstance(at_one_length := place.pinned(value), int):
        return Line(0, 0, at_one_length)
    if modulus is None:
        raise Outside("its difference is not linear in n")
    divisor = polynomial({("n",): modulus.rising, (): modulus.constant})
    rest = value
    quotient: Value = 0
    while (highest := degree(rest)) > 1:
        leading = Fraction(coefficients(rest)[("n",) * highest], modulus.rising)
        part = polynomial({("n",) * (highest - 1): leading})
        quotient, rest = add(quotient, part), subtract(rest, multiply(part, divisor))
    denominator = math.lcm(*(number.denominator for number in coefficients(quotient).values()))
    whole, _ = place.divide(multiply(quotient, denominator), denominator)
    return Line.of(substitute(subtract(value, multiply(whole, divisor)), {"n": J}))


def _targets(state: State, counter: int, beyond: Line, steps: tuple[int, int], weights: Weights) -> Targets:
    """The term differs by weight + slope * n + constant, and each of the n edges weighs between the two `steps`."""
    clocks = weights.shares.clocks
    modulus = weights.moduli[clocks.before.class_of(state.length)][counter]
    if beyond.curve:
        with about(weights.growing[counter]):
            beyond = _straightened(beyond, modulus, state.length, weights)
    slope, constant = state.rising[counter] + beyond.rising, beyond.constant
    if modulus is None:
        return {slope: [-constant]}
    exact = state.length < clocks.length.margin
    low, high = (Line(slope + step, 0, constant) for step in steps)
    targets: Targets = {}
    for k in _multiples(low, high, modulus, state.length, exact):
        targets.setdefault(slope - k * modulus.rising, []).append(k * modulus.constant - constant)
    return targets


def build_graph(pairs: Automaton, weights: Weights, watch: Watch = unwatched) -> Graph:
    """Explore from the starts, drop what leads to no end, and number the rest in sorted order."""
    walk = Walk(pairs, weights)
    queue = walk.starts()
    parents: dict[State, State | None] = dict.fromkeys(queue)
    sources: dict[State, list[State]] = {state: [] for state in queue}
    moves: dict[State, dict[tuple[State, Vector], str]] = {}
    for done, state in enumerate(queue, 1):
        row = moves[state] = {}
        for letter, weight, target in walk.successors(state):
            row.setdefault((target, weight), letter)
            if target not in parents:
                parents[target], sources[target] = state, []
                queue.append(target)
            sources[target].append(state)
        if done % 256 == 0:
            watch(len(queue))
            _refuse_drift(state, parents, weights)
        if len(queue) > MAX_STATES:
            raise TooLarge(len(queue))

    endings = {state: lines for state in queue if (lines := walk.ending(state)) is not None}
    live, pending = set(endings), list(endings)
    while pending:
        fresh = set(sources[pending.pop()]) - live
        live |= fresh
        pending += fresh
    number = {state: i for i, state in enumerate(sorted(live))}
    edges = [[Edge(number[to], weight) for to, weight in moves[state] if to in number] for state in number]
    labels = [[letter for (to, _), letter in moves[state].items() if to in number] for state in number]
    steps = [(min(column), max(column)) for column in zip(*{edge.weights for row in edges for edge in row})]
    ends = {
        number[state]: [_targets(state, counter, line, steps[counter], weights) for counter, line in enumerate(lines)]
        for state, lines in endings.items()
    }
    starts = [number[state] for state in walk.starts() if state in number]
    return Graph(starts, edges, labels, ends, len(weights.growing))
