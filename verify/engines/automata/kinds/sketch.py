"""Prove that a sketch corrects a channel at every length, or find a shortest pair that shows it does not."""

from codes.errors import InputError, LimitError
from codes.running.collecting import collector_paused
from verify.engines.automata.prover import Allowance
from verify.engines.automata.proving import check_burst_length
from verify.engines.automata.sketches.outcomes import by_listing, proved, refuted, stopped
from verify.engines.automata.sketches.polynomial import decide_in_stages
from verify.engines.automata.sketches.search import Search
from verify.engines.automata.sketches.timing import tabulate
from verify.engines.automata.sketches.vacuity import speaks_of_a_pair
from verify.engines.automata.sketches.writing import case_lines, linear_certificate
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.results import Outcome
from verify.trusted.sketches.cases import check_cases
from verify.trusted.sketches.checker import statement
from verify.trusted.sketches.conditions import words_meeting
from verify.trusted.sketches.graph import Graph, build_graph
from verify.trusted.sketches.local_sums import OutsideMethod
from verify.trusted.sketches.pairs import pair_automaton
from verify.trusted.sketches.weights import Weights

_LISTS = "--list is outside the method, which follows two words only"
_FIRST_STATES = 20_000
_MOST_CROSS_CHECKED = 5000


def _prepare(prop: SketchCorrects, least: int) -> None:
    """Raise if the method cannot read the terms or the condition on the words."""
    tabulate(prop.sketch, least)
    if prop.sketch.only is not None:
        words_meeting(prop.sketch.only, prop.channel.alphabet)


def obstacle(prop: SketchCorrects) -> str | None:
    try:
        _prepare(prop, prop.least_n)
    except OutsideMethod as cause:
        return str(cause)
    except InputError:  # `check_limits` raises it again, if it stands from the length that is asked for
        return None
    return None


def check_limits(prop: SketchCorrects, least: int) -> None:
    check_burst_length(prop.channel)
    try:
        _prepare(prop, least)
    except LimitError as error:
        raise LimitError(f"{prop.sketch} cannot be decided for every n >= {least}: {error}") from None


def _proved(prop: SketchCorrects, least: int, weights: Weights, search: Search) -> Outcome:
    check_cases(case_lines(search.cases), search.graph)
    if listed := by_listing(prop, least, _MOST_CROSS_CHECKED):  # the prover and the checker share their tables
        raise AssertionError(f"the proof for {prop.sketch} is contradicted by listing: {listed.witness}")
    certificate = linear_certificate(statement(prop, least), weights.shares.clocks, search.cases)
    return proved(prop, least, certificate, len(search.graph.edges))


def _search(prop: SketchCorrects, least: int, weights: Weights, graph: Graph, allowance: Allowance) -> Outcome:
    search, finished = Search(graph, allowance), True
    try:
        search.run()
    except TooLarge:
        if search.letters is None:
            raise
        finished = False
    if search.letters is None:
        return _proved(prop, least, weights, search)
    x, y = map("".join, zip(*search.letters))
    is_shortest = finished or len(x) == least
    return refuted(prop, least, x, y, len(graph.edges), shortest=is_shortest, advice=" (raise --budget)")


def _graph(prop: SketchCorrects, weights: Weights, allowance: Allowance) -> Graph:
    return build_graph(pair_automaton(prop, allowance), weights, allowance)


def _attempt(prop: SketchCorrects, least: int, weights: Weights, allowance: Allowance) -> Outcome:
    """If the graph proves large, short lengths are listed before more is spent on it."""
    allowance.most_states = _FIRST_STATES
    try:
        graph = _graph(prop, weights, allowance)
    except TooLarge:
        graph = None
    allowance.most_states = None
    if graph is None and (outcome := by_listing(prop, least)):
        return outcome
    return _search(prop, least, weights, graph or _graph(prop, weights, allowance), allowance)


def decide(prop: SketchCorrects, least: int, settings: Settings) -> Outcome:
    weights, allowance = tabulate(prop.sketch, least), Allowance(settings.budget)
    if not weights.shares.admitted:
        return Outcome("vacuous", f"no n >= {least} meets {prop.sketch.where}", data={"least_n": least})
    try:
        if not speaks_of_a_pair(prop.sketch, weights.shares, allowance):
            lengths = f"n >= {least} with {prop.sketch.where}" if prop.sketch.where else f"n >= {least}"
            detail = f"at no {lengths} does the claim speak of two words with {prop.sketch.only}"
            return Outcome("vacuous", detail, data={"least_n": least})
        with collector_paused():  # the graph is many small tuples, and no garbage
            if weights.growing != weights.shares.growing:
                return decide_in_stages(prop, least, allowance)
            return _attempt(prop, least, weights, allowance)
    except TooLarge as stop:
        return by_listing(prop, least) or stopped(stop, allowance, least)
    except OutsideMethod as cause:
        if outcome := by_listing(prop, least):
            return outcome
        raise OutsideMethod(f"{cause}; give lengths, as in --n 4..16") from None


def _no_lists(prop: SketchLists, least: int, settings: Settings) -> Outcome:
    raise InputError(_LISTS)


METHODS = {
    SketchCorrects: Method(decide=decide, obstacle=obstacle, check_limits=check_limits),
    SketchLists: Method(decide=_no_lists, obstacle=lambda prop: _LISTS),
}
