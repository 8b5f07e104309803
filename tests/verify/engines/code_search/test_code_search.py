from itertools import combinations
from random import Random

import numpy as np
import pytest
from support import balls, random_channel

from codes import Channel, Rule
from codes.running.budget import Budget, Spent
from verify.engines.code_search import covering, graphs, highs
from verify.engines.code_search.annealing import Annealer, Cooling
from verify.engines.code_search.balls import list_all_balls
from verify.engines.code_search.groups import Group, random_group
from verify.engines.code_search.optimum import find_optimum
from verify.engines.code_search.packing import pack_greedily, scattered
from verify.engines.code_search.portfolio import Portfolio, _Arm
from verify.engines.code_search.sharing import Best, run_together
from verify.engines.exhaustive.packed import TablePacked
from verify.trusted.covering import covering_bound
from verify.trusted.replay import is_code

TWO_DELETIONS = Channel.parse("del,del")
CHANNELS = [
    *(random_channel(seed) for seed in range(25)),
    *(Channel.parse(spec, model=model) for spec in ("sub", "2:2", "3:1", "2:0") for model in ("free", "strict")),
    Channel.parse("2:2", model="leading", alphabet="012"),
]


def length_for(channel):
    return max({2: 6, 3: 4, 4: 3}[channel.q], channel.shortest_n)


def neighbours(graph, vertex):
    return set(graph.neighbours[graph.starts[vertex] : graph.starts[vertex + 1]].tolist())


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_a_graph_of_orbits_has_the_conflicts_of_the_plain_definition(channel):
    n, random = length_for(channel), Random(0)
    packed, plain = TablePacked(channel, n, undo=False), balls(n, channel)
    for _ in range(8):
        group = random_group(n, channel, random)
        leaders = group.leaders(packed.word_count)
        orbits = {leader: [packed.text(w) for w in np.flatnonzero(leaders == leader)] for leader in set(leaders)}
        codes = {k for k, words in orbits.items() if not any(plain[x] & plain[y] for x, y in combinations(words, 2))}
        graph = graphs.build_graph(packed, group, np.ones(packed.word_count), Budget())
        assert (set(graph.leaders) if graph else set()) == codes
        reached = [set().union(*map(plain.get, orbits[leader])) for leader in graph.leaders] if graph else []
        for v, own in enumerate(reached):
            assert neighbours(graph, v) == {u for u, other in enumerate(reached) if u != v and own & other}


def test_a_graph_too_large_keeps_its_cheapest_words(monkeypatch):
    monkeypatch.setattr(graphs, "MAX_EDGES", 5000)
    graph = graphs.build_graph(TablePacked(TWO_DELETIONS, 10), Group(), -np.arange(1024), Budget())
    assert 1000 < len(graph.neighbours) < 6000
    assert graph.words.tolist() == list(reversed(range(1024)))[: len(graph.words)]


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_greedy_packing_leaves_no_word_free(channel):
    n, best = length_for(channel), Best()
    packed, plain = TablePacked(channel, n, undo=False), balls(n, channel)
    pack_greedily(packed, scattered(packed.word_count), packed.word_count, best, Budget())
    code = [packed.text(word) for word in best.words]
    taken = set().union(*map(plain.get, code))
    assert is_code(code, n, channel) and all(word in code or plain[word] & taken for word in plain)


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_scaled_weights_are_a_certificate(channel):
    n = length_for(channel)
    packed = TablePacked(channel, n, undo=False)
    listed = list_all_balls(packed, Budget())
    cover = covering.scaled_cover(listed, Budget())
    assert covering_bound(cover.certificate(packed, listed), n, channel) == cover.bound


@pytest.mark.parametrize(("spec", "n", "size"), [("del,del", 12, 36), ("sub,sub", 12, 32), ("del,del,del", 13, 16)])
def test_annealing_reaches_published_sizes(spec, n, size):
    channel = Channel.parse(spec)
    found = find_optimum(n, channel, Budget(steps=4e9), threshold=size, proof_steps=0, threads=1)
    assert len(found.code) >= size and is_code(found.code, n, channel)


def test_one_thread_limited_by_steps_repeats_itself():
    first, second = (find_optimum(11, TWO_DELETIONS, Budget(steps=1e8), proof_steps=0, threads=1) for _ in range(2))
    assert first == second and "raise --budget" in first.skipped["Exact search"]


def test_a_large_lp_runs_in_a_process_that_can_be_stopped(monkeypatch):
    packed = TablePacked(TWO_DELETIONS, 7)
    listed = list_all_balls(packed, Budget())
    here = covering.least_cover_of(packed, listed, Budget()).bound
    monkeypatch.setattr(highs, "_MOST_ENTRIES_IN_PROCESS", 0)
    assert covering.least_cover_of(packed, listed, Budget()).bound == here
    stopped = Budget()
    stopped.stop()
    with pytest.raises(Spent):
        covering.least_cover_of(packed, listed, stopped)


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
    star = graphs.Graph(np.arange(leaves + 1), np.ones(leaves + 1, np.int64), starts, edges)
    annealer, best = Annealer(star, np.ones(leaves + 1), np.arange(1, leaves + 1), np.random.default_rng(0)), Best()
    annealer.run(Cooling(1, 3), 10**7, best, Budget())
    assert best.words.tolist() == list(range(1, leaves + 1))
    chosen = annealer.walk.chosen
    assert chosen.sum() == annealer.walk.sizes[0] and not (chosen[0] and chosen[1:].any())


def test_the_twins_of_a_group_have_graphs_of_its_shape():
    channel = Channel.parse("del/ins", alphabet="0123")
    packed = TablePacked(channel, 4, undo=False)

    def shape(group):
        graph = graphs.build_graph(packed, group, np.ones(packed.word_count), Budget())
        return sorted(zip(graph.weights, np.diff(graph.starts))) if graph else None

    groups = [random_group(4, channel, Random(seed)) for seed in range(6)]
    pairs = [(group, twin) for group in groups for twin in group.twins(channel)]
    assert len(pairs) > 20 and all(shape(twin) == shape(group) for group, twin in pairs)


def test_a_channel_that_tells_symbols_apart_has_no_twin_groups():
    fade = Rule("fade", 1, 1, lambda deleted, inserted: inserted == "0")
    channel = Channel.parse("fade", alphabet="012", rules=[fade])
    assert not any(random_group(4, channel, Random(seed)).twins(channel) for seed in range(10))


def test_exploring_gets_less_time_once_it_has_long_found_nothing():
    packed = TablePacked(TWO_DELETIONS, 6)
    portfolio = Portfolio(packed, np.ones(packed.word_count), Best())
    portfolio.explored = 1000 * portfolio.first_steps
    portfolio.arms.append(_Arm(Group(), size=4, steps=4 * portfolio.explored))
    portfolio.explored_at_last_find = portfolio.explored / 2
    assert portfolio._next_job().func == portfolio._explore
    portfolio.explored_at_last_find = 0
    assert portfolio._next_job().func != portfolio._explore
