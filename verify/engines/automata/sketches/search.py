"""Close every case of a sketch's graph, or find the shortest path that hits a target."""

import math
from dataclasses import dataclass, field
from functools import cached_property

from verify.engines.automata.sketches.bounds import Tick, fill_bounds
from verify.engines.automata.sketches.cycles import components, cycle_weights, with_combinations, with_residues
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.sketches.cases import Case, Point, Slopes, all_slopes, plus
from verify.trusted.sketches.graph import Graph, Vector

FIRST_POINTS_PER_STATE = 4
GROWTH = 4


@dataclass
class Walked:
    """How a search of one case came out: `closed`, or with the `letters` of a hit, or neither."""

    closed: bool = False
    letters: list[str] | None = None
    too_long: bool = False
    """It stopped at the length of a witness that is already known."""


def walk(case: Case, graph: Graph, most_points: int, shorter_than: float, tick: Tick) -> Walked:
    """Search the points within the bounds breadth first, so that the first hit is a shortest."""
    hits, steps = set(case.hits(graph)), case.steps(graph)
    zero = (0,) * len(case.moduli)
    layer = [(state, zero) for state in graph.starts if case.might_hit(state, zero)]
    came: dict[Point, tuple[Point, str] | None] = dict.fromkeys(layer)
    length = 0
    while layer:
        length += 1
        if length >= shorter_than:
            return Walked(too_long=True)
        if len(came) > most_points:
            return Walked()
        following = []
        for point in layer:
            tick(len(came))
            state, counters = point
            for (target, weights), letter in zip(graph.edges[state], graph.letters[state]):
                after = target, plus(counters, steps[weights])
                if after not in came and case.might_hit(*after):
                    came[after] = point, letter
                    following.append(after)
                    if after in hits:
                        return Walked(letters=_letters(after, came))
        layer = following
    case.reached = set(came)
    return Walked(closed=True)


def _letters(point: Point, came: dict[Point, tuple[Point, str] | None]) -> list[str]:
    letters = []
    while step := came[point]:
        point, letter = step
        letters.append(letter)
    return letters[::-1]


@dataclass
class Search:
    """`cases` are closed, and `letters` spell the shortest witness so far. If `run` returns, nothing is left open."""

    graph: Graph
    tick: Tick
    cases: list[Case] = field(default_factory=list)
    letters: list[str] | None = None
    _prepared: dict[tuple[Slopes, bool], Case] = field(default_factory=dict)
    _hit: set[Slopes] = field(default_factory=set)
    _too_long: set[Slopes] = field(default_factory=set)

    def run(self) -> None:
        """Give every open case a turn with more room each round, as a witness in one bounds the search of the rest."""
        if sum(math.prod(map(len, terms)) for terms in self.graph.ends.values()) > 10**7:
            raise TooLarge(len(self.graph.edges))
        unsettled = sorted(all_slopes(self.graph), key=lambda slopes: (sum(map(abs, slopes)), slopes))
        room, first_round = FIRST_POINTS_PER_STATE * len(self.graph.edges) + 1000, True
        while unsettled:
            tried: set[Slopes] = set()
            unsettled = [slopes for slopes in unsettled if not self._settle(slopes, room, first_round, tried)]
            room, first_round = room * GROWTH, False

    @cached_property
    def _component(self) -> list[int]:
        return components(self.graph)

    def _case(self, slopes: Slopes, sharp: bool) -> Case:
        """A case with its bounds: a counter for each of its terms, and if `sharp`, what the cycles suggest."""
        if (slopes, sharp) not in self._prepared:
            if sharp:
                plain = self._case(slopes, sharp=False)
                cycles = cycle_weights(plain, self.graph, self._component)
                case = with_combinations(with_residues(plain, cycles), cycles)
            else:
                terms = range(len(slopes))
                rows = tuple(tuple(int(term == kept) for term in terms) for kept in terms if slopes[kept] is not None)
                case = Case(slopes, rows, (1,) * len(rows))
            fill_bounds(case, self.graph, self.tick)
            self._prepared[slopes, sharp] = case
        return self._prepared[slopes, sharp]

    def _settle(self, slopes: Vector, room: int, first_round: bool, tried: set[Slopes]) -> bool:
        """Try each growing term alone, which may dispose of many slopes at once, and then all together."""
        if any(case.covers(slopes) for case in self.cases):
            return True
        terms = range(len(slopes))
        alone = [tuple(slopes[term] if term == kept else None for term in terms) for kept in terms]
        for chosen in dict.fromkeys([*alone, slopes]):
            if chosen in self._too_long:
                return True
            if chosen in tried or chosen in self._hit:
                continue
            tried.add(chosen)
            case = self._case(chosen, sharp=not first_round and self.letters is None)
            walked = walk(case, self.graph, room, len(self.letters) if self.letters else math.inf, self.tick)
            if walked.closed:
                self.cases.append(case)
                return True
            if walked.too_long:
                self._too_long.add(chosen)
                return True
            if walked.letters and chosen == slopes:
                self.letters = walked.letters
                return True
            if walked.letters:
                self._hit.add(chosen)
        return False
