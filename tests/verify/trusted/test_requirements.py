"""The replay of a code with a least distance, or a condition on its words."""

from random import Random

import pytest
from rapidfuzz.distance import Levenshtein
from support import plain_conflict, words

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
