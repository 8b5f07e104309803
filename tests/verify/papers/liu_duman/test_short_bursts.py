from collections import defaultdict

import pytest
from support import MODELS, random_word

from codes import Channel
from codes.channels.definition import outcomes
from verify.papers.liu_duman.short_bursts import starts_of_one, starts_of_two, two_short_bursts

WORDS = ["000000000", "010101010", "000111000", *(random_word(9, seed) for seed in range(4))]


def explanations(x, channel):
    """By received word, the starts of each list of bursts that makes it, on the plain definition."""
    found = defaultdict(list)
    for z, events in outcomes(x, channel):
        found[z].append([event.position for event in events])
    return found


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("t", [1, 2, 4])
def test_the_starts_of_two_bursts_are_those_of_the_plain_definition(model, t):
    for x in WORDS:
        for z, starts in explanations(x, two_short_bursts(model, t)).items():
            firsts, seconds = zip(*starts)
            assert starts_of_two(x, z, model, t) == (sorted(set(firsts)), sorted(set(seconds)))


@pytest.mark.parametrize("model", MODELS)
@pytest.mark.parametrize("sizes", [[1], [3], [1, 2, 3]])
def test_the_starts_of_one_burst_are_those_of_the_plain_definition(model, sizes):
    for x in WORDS:
        for z, starts in explanations(x, Channel([[(size, size - 1) for size in sizes]], model)).items():
            assert starts_of_one(x, z, model, sizes) == sorted({start for (start,) in starts})


def test_a_word_that_no_burst_makes_has_no_starts():
    assert starts_of_one("00000", "1001", "free", [1, 2]) == []
    assert starts_of_two("0000000", "10101", "free", 2) == ([], [])
