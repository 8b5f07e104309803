"""The replay of a code with a least distance, or a condition on its words."""

from itertools import permutations
from random import Random

import pytest
from rapidfuzz.distance import Levenshtein
from support import plain_conflict, words

from codes import LimitError
from verify.bounds.requests import requirements_of
from verify.trusted import requirements as trusted
from verify.trusted.requirements import Requirements, levenshtein


@pytest.mark.parametrize("fixed_window", [False, True])
@pytest.mark.parametrize("distance", [2, 3, 4, 5])
@pytest.mark.parametrize("cells", [1, 10**9], ids=["by balls", "by pairs"])
def test_the_replay_takes_exactly_the_pairs_that_are_apart(distance, fixed_window, cells, monkeypatch):
    monkeypatch.setattr(trusted, "_CELLS_PER_PATTERN", cells)
    if cells == 1:
        monkeypatch.setattr(Requirements, "_pair_patterns", lambda self, n: None)
    requirements = requirements_of(None, distance=distance, fixed_window=fixed_window)
    conflict, random = plain_conflict(distance, "01", fixed_window), Random(distance)
    pairs = [*(random.choices(words(6), k=2) for _ in range(40)), ["000000", "111111"], ["010101"] * 2]
    assert [requirements.are_met_by(pair, 6) for pair in pairs] == [not conflict(*pair) for pair in pairs]
    assert not requirements.are_met_by(["000000", "1111111"], 6)


def test_the_replay_holds_each_word_to_the_condition():
    requirements = requirements_of("del", only="x[1] == 0")
    assert requirements.are_met_by(["0000", "0111"], 4) and not requirements.are_met_by(["0000", "1111"], 4)


def test_the_plain_distance_is_the_librarys():
    pairs = [(x, y) for x in ["", *words(3, "012")] for y in ["", "0", *words(4)]]
    assert [levenshtein(*pair) for pair in pairs] == [Levenshtein.distance(*pair) for pair in pairs]


def test_the_condition_sees_the_whole_of_the_first_word_too():
    requirements = requirements_of("del", only="x[n] == 0")
    assert requirements.are_met_by(["1110", "0000"], 4) and not requirements.are_met_by(["0111", "0000"], 4)


def test_a_replay_past_the_limit_is_refused():
    with pytest.raises(LimitError):
        Requirements.of_distance(15, "01").are_met_by(["0" * 100] * 10**4, 100)


def test_few_words_are_measured_in_pairs_and_every_pair_counts(monkeypatch):
    monkeypatch.setattr(trusted, "is_code", None)
    requirements = Requirements.of_distance(3, "012")
    assert requirements.are_met_by(["0000", "1111", "2222"], 4)
    assert not requirements.are_met_by(["0000", "1111", "1112"], 4)
    assert not requirements.are_met_by(["0000"] * 20, 4)


def test_many_words_are_replayed_by_their_balls(monkeypatch):
    monkeypatch.setattr(trusted, "levenshtein", None)
    assert Requirements.of_distance(1, "01").are_met_by(words(6), 6)


@pytest.mark.parametrize("fixed_window", [False, True])
def test_no_word_at_all_is_a_code(fixed_window):
    assert requirements_of(None, distance=4, fixed_window=fixed_window).are_met_by([], 5)


@pytest.mark.parametrize("code", list(permutations("abc")))
def test_in_a_window_each_word_is_held_against_each_other_in_both_directions(code, monkeypatch):
    """Here the one clash is between a read that `a` corrects and the only read that `b` detects."""
    requirements = requirements_of(None, distance=4, fixed_window=True)
    near, far = {"a": {"1"}, "b": {"2"}, "c": {"3"}}, {"a": {"4"}, "b": {"1"}, "c": {"5"}}
    reads = {requirements.channel: near, requirements.detected: far}
    monkeypatch.setattr(trusted, "ball", lambda word, channel, fixed_window: reads[channel][word])
    assert not requirements._reads_stay_apart(code, requirements.detected)
