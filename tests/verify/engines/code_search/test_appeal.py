import numpy as np
import pytest

from codes import Channel
from codes.running.budget import Budget
from verify.engines.code_search.appeal import EXPONENTS, Preference, appeal_of, varied_appeal
from verify.engines.code_search.graphs import build_graph
from verify.engines.code_search.groups import Group, Map
from verify.engines.code_search.portfolio import Portfolio, _Arm
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.trusted.requirements import Requirements


def draws(preference, *, boldly):
    random = np.random.default_rng(0)
    return np.array([preference.draw(random, boldly=boldly) for _ in range(500)])


def test_a_long_run_keeps_to_the_best_exponents_and_restarts_try_all():
    preference = Preference()
    preference.note([9, 10, 8, 7, 6, 5])
    careful, bold = draws(preference, boldly=False), draws(preference, boldly=True)
    assert EXPONENTS[0] <= careful.min() and careful.max() <= EXPONENTS[1]
    assert np.median(bold) < EXPONENTS[2] and bold.max() > EXPONENTS[-2]


def test_later_trials_outweigh_earlier_ones():
    preference = Preference()
    preference.note([9, 9, 5, 5, 5, 5])
    preference.note([5, 5, 5, 5, 9, 9])
    assert draws(preference, boldly=False).min() >= EXPONENTS[-2]


@pytest.mark.parametrize("exponent", [-0.3, 0.3, 50])
def test_appeal_follows_the_conflicts_within_a_bounded_spread(exponent):
    space = Space(8, Requirements(Channel.parse("del,del")))
    graph = build_graph(space, Group(), np.zeros(space.word_count), Budget())
    appeal = appeal_of(graph, exponent)
    assert (appeal[graph.degrees.argmin()] > appeal[graph.degrees.argmax()]) == (exponent > 0)
    assert np.log(appeal).std() < 0.301


def test_for_one_edit_the_search_learns_not_to_prefer_words_with_few_conflicts():
    """A fixed preference stopped at 180 words here, where none gives 182."""
    arm = _Arm(Group())
    portfolio = Portfolio(Space(12, Requirements(Channel.parse("edit"))), Best())
    random = np.random.default_rng(0)
    portfolio._try_exponents(arm, portfolio._graph(arm, random, Budget()), 4e7, random, Budget())
    assert draws(arm.preference, boldly=False).max() <= 0.3


def test_some_runs_favour_short_orbits_and_the_others_are_fair():
    space = Space(8, Requirements(Channel.parse("del")))
    reversal = Map(tuple(reversed(range(8))), ((0, 1),) * 8, keeps_conflicts=True)
    graph = build_graph(space, Group((reversal,)), np.zeros(space.word_count), Budget())
    random = np.random.default_rng(0)
    appeals = [varied_appeal(graph, 0, random) for _ in range(20)]
    favouring = [appeal[graph.weights == 1].min() > appeal[graph.weights == 2].max() for appeal in appeals]
    fair = [np.ptp(appeal) == 0 for appeal in appeals]
    assert any(favouring) and any(fair) and all(np.logical_xor(favouring, fair))


def test_restarts_reach_200_words_of_distance_4_by_short_orbits():
    """Fair runs of this length give about 190."""
    space = Space(8, Requirements.of_distance(4, "0123"))
    backwards = tuple(reversed(range(8)))
    mirrors = [Map(backwards, (renaming,) * 8, keeps_conflicts=True) for renaming in [(0, 1, 3, 2), (2, 3, 0, 1)]]
    arm, portfolio, random = _Arm(Group(tuple(mirrors))), Portfolio(space, Best()), np.random.default_rng(0)
    portfolio._restart(arm, portfolio._graph(arm, random, Budget()), 2e9, 16, random, Budget())
    assert arm.size >= 200
