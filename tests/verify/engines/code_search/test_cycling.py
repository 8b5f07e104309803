import numpy as np
import pytest

from codes import Channel
from codes.running.budget import Budget
from verify.engines.code_search.appeal import Preference
from verify.engines.code_search.cycling import cycle
from verify.engines.code_search.graphs import build_graph
from verify.engines.code_search.groups import Group, Map
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.packed import Spelled
from verify.trusted.requirements import Requirements

N = 10
COMPLEMENT = Group((Map(tuple(range(N)), ((1, 0),) * N, True),))


@pytest.fixture(scope="module")
def space():
    return Space(N, Requirements(Channel.parse("del,del")))


def cycled(space, group, start, steps):
    graph = build_graph(space, group, np.zeros(space.word_count), Budget())
    best = Best()
    return cycle(graph, np.array(start), Preference(), steps, np.random.default_rng(0), best, Budget()), best


def test_cycling_reaches_the_optimum_and_keeps_it(space):
    code, best = cycled(space, Group(), [0], 5e7)
    assert len(code) == best.size == 16
    assert space.requirements.are_met_by(list(Spelled(code, space.numbering)), N)
    assert len(cycled(space, Group(), code, 1e6)[0]) == 16


def test_cycling_keeps_only_whole_orbits_of_its_start(space):
    code, _ = cycled(space, COMPLEMENT, [0, 2**N - 1, 0b0000011111], 0)
    assert sorted(code) == [0, 2**N - 1]
