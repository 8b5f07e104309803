from itertools import combinations
from random import Random

import numpy as np
import pytest
from support import balls, random_channel

from codes import Channel, Rule
from codes.running.budget import Budget, Spent
from verify.engines.code_search import covering, graphs, highs, walk
from verify.engines.code_search.annealing import Annealer, Cooling
from verify.engines.code_search.balls import list_all_balls
from verify.engines.code_search.groups import Group, random_group
from verify.engines.code_search.optimum import find_optimum
from verify.engines.code_search.packing import pack_greedily, scattered
from verify.engines.code_search.portfolio import Portfolio, _Arm
from verify.engines.code_search.sharing import Best, run_together
from verify.engines.code_search.space import Space
from verify.trusted.covering import covering_bound
from verify.trusted.replay import is_code
from verify.trusted.requirements import Requirements

TWO_DELETIONS = Channel.parse("del,del")
CHANNELS = [
    *(random_channel(seed) for seed in range(25)),
    *(Channel.parse(spec, model=model) for spec in ("sub", "2:2", "3:1", "2:0") for model in ("free", "strict")),
    Channel.parse("2:2", model="leading", alphabet="012"),
]


def length_for(channel):
    return max({2: 6, 3: 4, 4: 3}[channel.q], channel.shortest_n)


def neighbours(graph, vertex):
    starts, listed, planes = graph.edges
    if not planes.size:
        return set(listed[starts[vertex] : starts[vertex + 1]].tolist())
    return set(np.flatnonzero([planes[vertex] >> bit & 1 for bit in range(16)]).tolist())


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_a_graph_of_orbits_has_the_conflicts_of_the_plain_definition(channel):
    n, random = length_for(channel), Random(0)
    space, plain = Space(n, Requirements(channel)), balls(n, channel)
    for _ in range(8):
        group = random_group(space, random)
        leaders = group.leaders(space.word_count)
        orbits = {
            leader: [space.numbering.text(w) for w in np.flatnonzero(leaders == leader)] for leader in set(leaders)
        }
        codes = {k for k, words in orbits.items() if not any(plain[x] & plain[y] for x, y in combinations(words, 2))}
        graph = graphs.build_graph(space, group, np.ones(space.word_count), Budget())
        assert (set(graph.leaders) if graph else set()) == codes
        reached = [set().union(*map(plain.get, orbits[leader])) for leader in graph.leaders] if graph else []
        for v, own in enumerate(reached):
            assert neighbours(graph, v) == {u for u, other in enumerate(reached) if u != v and own & other}


def test_a_graph_too_large_keeps_its_cheapest_words(monkeypatch):
    monkeypatch.setattr(graphs, "MAX_BYTES", 5000)
    graph = graphs.build_graph(Space(10, Requirements(TWO_DELETIONS)), Group(), -np.arange(1024), Budget())
    assert 100 < len(graph.words) <= 200
    assert graph.words.tolist() == list(reversed(range(1024)))[: len(graph.words)]


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_greedy_packing_leaves_no_word_free(channel):
    n, best = length_for(channel), Best()
    space, plain = Space(n, Requirements(channel)), balls(n, channel)
    pack_greedily(space, scattered(space.word_count), space.word_count, best, Budget())
    code = [space.numbering.text(word) for word in best.words]
    taken = set().union(*map(plain.get, code))
    assert is_code(code, n, channel) and all(word in code or plain[word] & taken for word in plain)


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_scaled_weights_are_a_certificate(channel):
    n = length_for(channel)
    space = Space(n, Requirements(channel))
    listed = list_all_balls(space, Budget())
    cover = covering.scaled_cover(listed, Budget())
    assert covering_bound(cover.certificate(space.packed, listed), n, channel) == cover.bound


@pytest.mark.parametrize(("spec", "n", "size"), [("del,del", 12, 36), ("sub,sub", 12, 32), ("del,del,del", 13, 16)])
def test_annealing_reaches_published_sizes(spec, n, size):
    channel = Channel.parse(spec)
    found = find_optimum(n, Requirements(channel), Budget(steps=4e9), threshold=size, proof_steps=0, threads=1)
    assert len(found.code) >= size and is_code(found.code, n, channel)


def test_one_thread_limited_by_steps_repeats_itself():
    first, second = (
        find_optimum(11, Requirements(TWO_DELETIONS), Budget(steps=1e8), proof_steps=0, threads=1) for _ in range(2)
    )
    assert first == second and "raise --budget" in first.skipped["Exact search"]


def test_a_large_lp_runs_in_a_process_that_can_be_stopped(monkeypatch):
    space = Space(7, Requirements(TWO_DELETIONS))
    listed = list_all_balls(space, Budget())
    here = covering.least_cover_of(space, listed, Budget()).bound
    monkeypatch.setattr(highs, "_MOST_ENTRIES_IN_PROCESS", 0)
    assert covering.least_cover_of(space, listed, Budget()).bound == here
    stopped = Budget()
    stopped.stop()
    with pytest.raises(Spent):
        covering.least_cover_of(space, listed, stopped)


def test_a_fault_in_one_thread_stops_the_others_and_is_raised():
    budget = Budget()

    def work():
        while True:
            budget.spend(1)

    with pytest.raises(ZeroDivisionError):
        run_together([work, lambda: 1 / 0], budget)


def test_losses_that_overflow_never_let_two_neighbours_in():
    """The centre of a star has far more chosen neighbours than a loss can count."""
    leaves = 3000
    starts = np.append(0, np.arange(leaves, 2 * leaves + 1))
    edges = np.append(np.arange(1, leaves + 1), np.zeros(leaves)).astype(np.uint16)
    weights = np.ones(leaves + 1, np.int64)
    star = graphs.Graph(np.arange(leaves + 1), weights, np.diff(starts), walk.listed_edges(starts, edges))
    annealer, best = Annealer(star, np.ones(leaves + 1), np.arange(1, leaves + 1), np.random.default_rng(0)), Best()
    annealer.run(Cooling(1, 3), 10**7, best, Budget())
    assert best.words.tolist() == list(range(1, leaves + 1))
    chosen = annealer.walk.chosen
    assert chosen.sum() == annealer.walk.sizes[0] and not (chosen[0] and chosen[1:].any())


def test_the_twins_of_a_group_have_graphs_of_its_shape():
    channel = Channel.parse("del/ins", alphabet="0123")
    space = Space(4, Requirements(channel))

    def shape(group):
        graph = graphs.build_graph(space, group, np.ones(space.word_count), Budget())
        return sorted(zip(graph.weights, graph.degrees)) if graph else None

    groups = [random_group(space, Random(seed)) for seed in range(6)]
    pairs = [(group, twin) for group in groups for twin in group.twins(space)]
    assert len(pairs) > 20 and all(shape(twin) == shape(group) for group, twin in pairs)


def test_a_channel_that_tells_symbols_apart_has_no_twin_groups():
    fade = Rule("fade", 1, 1, lambda deleted, inserted: inserted == "0")
    space = Space(4, Requirements(Channel.parse("fade", alphabet="012", rules=[fade])))
    assert not any(random_group(space, Random(seed)).twins(space) for seed in range(10))


def test_exploring_gets_less_time_once_it_has_long_found_nothing():
    space = Space(6, Requirements(TWO_DELETIONS))
    portfolio = Portfolio(space, Best())
    portfolio.explored = 1000 * portfolio.first_steps
    portfolio.arms.append(_Arm(Group(), np.arange(4), steps=4 * portfolio.explored))
    portfolio.explored_at_last_find = portfolio.explored / 2
    assert portfolio._next_job(Budget()).func == portfolio._explore
    portfolio.explored_at_last_find = 0
    assert portfolio._next_job(Budget()).func != portfolio._explore
