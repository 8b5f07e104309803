"""Chains, their anchors and their heights, held against every path of a short length."""

from dataclasses import replace
from itertools import accumulate, product

import pytest

from codes import Channel
from verify.engines.automata.sketches.factoring import chains_by_feature
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.sketches.clocks import Clock
from verify.trusted.sketches.local_sums import J
from verify.trusted.sketches.moments import chains as module
from verify.trusted.sketches.moments.chains import Anchor, Chain, Moment, check_chain, heights_along
from verify.trusted.sketches.moments.stages import level_part
from verify.trusted.sketches.moments.track import build_track
from verify.trusted.sketches.pairs import pair_automaton, unwatched
from verify.trusted.sketches.shares import Clocks, Shares

CHANGES = "sum(i*(x[i]!=x[i-1]), 1, n+1)"
FINE = Clocks(Clock(4, 1), Clock(4, 1), Clock(4, 1))


def laid_out(bursts, *terms, clocks=FINE):
    """The tables, the track, and the longest chain of each feature."""
    prop = Sketch(*terms).corrects(Channel.parse(bursts))
    shares = Shares(prop.sketch, prop.least_n, clocks)
    track = build_track(pair_automaton(prop, unwatched), shares, unwatched)
    return shares, track, [chains[0] for chains in chains_by_feature(shares)]


def paths(graph, steps):
    """Each path of so many steps, as its steps with the states that they lead to."""
    found = [((), start) for start in graph.starts]
    for _ in range(steps):
        found = [((*path, (step, graph.states[to])), to) for path, node in found for step, to in graph.edges[node]]
    return [path for path, node in found if node in graph.ends]


def words(path):
    letters = "".join(step.letter for step, _ in path)
    return letters[::2], letters[1::2]


def positions_of(anchor, path):
    return tuple(j for j, (step, _) in enumerate(path) if anchor.is_at(step.spot))


def features(word):
    """The symbol and the change of symbol at each position from 0 to n + 2."""
    symbols = [0, *map(int, word), 0, 0]
    return symbols, [abs(symbol - before) for before, symbol in zip([0, *symbols], symbols)]


def differences(x, y):
    return [[own - other for own, other in zip(*pair)] for pair in zip(features(x), features(y))]


@pytest.mark.parametrize(
    ("anchor", "shortest"),
    [(Anchor(False, offset), offset) for offset in range(4)]
    + [(Anchor(True, offset), 1 - offset) for offset in range(-3, 3)],
)
def test_an_anchor_is_at_its_position_and_nowhere_else(anchor, shortest):
    shares, track, _ = laid_out("del", CHANGES)
    assert anchor.shortest_word(shares) == shortest
    for n in range(max(shortest, 1), 6):
        position = n + anchor.offset if anchor.from_end else anchor.offset
        assert {positions_of(anchor, path) for path in paths(track, n + 3)} == {(position,)}


def test_position_zero_is_told_apart_on_a_clock_without_a_margin():
    shares, track, _ = laid_out("del", "sum(i*x[i], 0, n)", clocks=Clocks(length=Clock(1, 1)))
    anchor = Anchor(False, 0)
    assert anchor.shortest_word(shares) == 0
    assert {positions_of(anchor, path) for path in paths(track, 4)} == {(0,)}


@pytest.mark.parametrize("anchors", [(None, None), (Anchor(False, 0), None), (Anchor(False, 2), Anchor(True, 2))])
def test_the_heights_are_the_running_totals_of_the_differences(anchors):
    _, track, plain = laid_out("edit", "sum(i*x[i])", CHANGES)
    chains = [replace(chain, anchor=anchor) for chain, anchor in zip(plain, anchors)]
    heights, largest = heights_along(track, chains, unwatched)
    assert largest == [2, 4]  # a substitution in each word, and each may make two changes
    n, expected = 4, set()
    for x, y in set(map(words, paths(track, n + 3))):
        rows = differences(x, y)
        for row, anchor in zip(rows, anchors):
            if anchor:
                row[n + anchor.offset if anchor.from_end else anchor.offset] -= sum(row)
        if not any(map(sum, rows)):
            expected.add(((x, y), tuple(zip(*map(accumulate, rows)))))
    assert {(words(path), tuple(state[1] for _, state in path)) for path in paths(heights, n + 3)} == expected


def test_a_height_ends_at_zero_though_another_needs_no_help():
    _, track, chains = laid_out("del", "sum(i*x[i])", CHANGES, "sum(x[i]) mod 2")
    heights, largest = heights_along(track, chains, unwatched)
    assert largest == [0, 2]
    assert {heights.states[end][1] for end in heights.ends} == {(0, 0)}


def test_an_empty_track_has_no_heights():
    _, track, chains = laid_out("sub", "sum(i*x[i])")
    assert heights_along(level_part(track, chains, unwatched), chains, unwatched)[1] == [0]


def test_a_height_may_reach_its_limit(monkeypatch):
    _, track, chains = laid_out("sub,sub", "sum(i*x[i])")
    monkeypatch.setattr(module, "MAX_HEIGHT", 4)
    assert heights_along(track, chains, unwatched)[1] == [4]
    monkeypatch.setattr(module, "MAX_HEIGHT", 3)
    with pytest.raises(Rejected, match="can differ by over 3"):
        heights_along(track, chains, unwatched)


@pytest.mark.parametrize("anchor", [None, Anchor(False, 2)])
def test_a_stage_leaves_the_pairs_whose_features_differ_only_at_an_anchor(anchor):
    _, track, chains = laid_out("sub", "sum(i*x[i]*x[i-1])", "sum(i*(x[i]<x[i-1]))")
    left = level_part(track, [replace(chain, anchor=anchor) for chain in chains], unwatched)

    def patterns(word):
        return [(j, word[j - 2 : j]) for j in range(2, 6) if word[j - 2] == "1" and not (anchor and j == 2)]

    every = set(map(words, paths(track, 8)))
    assert set(map(words, paths(left, 8))) == {(x, y) for x, y in every if patterns(x) == patterns(y)} != set()


def test_every_weight_of_a_graded_chain_has_its_degree():
    assert not Chain({}, (Moment(None, J), Moment(None, J))).is_graded


def test_every_term_of_a_chain_is_its_weight_times_the_feature():
    shares, _, (chain,) = laid_out("del", "sum(x[i])", "sum(i*x[i])", "sum(i*i*x[i])")
    check_chain(chain, shares, 1)
    first, second = chain.moments
    for wrong in (first._replace(weight=2), second), (first, second._replace(weight=J)):
        with pytest.raises(Rejected, match="not its weight times its feature"):
            check_chain(replace(chain, moments=wrong), shares, 1)


def test_a_total_of_weight_zero_counts_nothing():
    shares, _, (chain,) = laid_out("del", "sum(0*x[i])", "sum(-x[i])", "sum(i*x[i])")
    nothing, negative, _ = shares.growing
    ones = {key: abs(value) for key, value in chain.feature.items()}
    check_chain(Chain(ones, (), total=Moment(negative, -1)), shares, 1)
    with pytest.raises(Rejected, match="constant weight"):
        check_chain(Chain(ones, (), total=Moment(nothing, 0)), shares, 1)


def test_every_weight_is_zero_at_an_anchor():
    for first, second in product(["i", "(i+1)"], ["i*i", "(i*i+1)"]):
        shares, _, (chain,) = laid_out("del", f"sum({first}*x[i])", f"sum({second}*x[i])")
        anchored = replace(chain, anchor=Anchor(False, 0))
        if (first, second) == ("i", "i*i"):
            check_chain(anchored, shares, 1)
            continue
        with pytest.raises(Rejected, match="not 0 at its anchor"):
            check_chain(anchored, shares, 1)
