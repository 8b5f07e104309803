"""Words that meet after several passes through a channel."""

from itertools import combinations, product

import pytest
from listing_support import decide
from support import random_channel, small_n

from codes import Channel, InputError, LimitError
from verify import ListedCode
from verify.families.sketch import Sketch
from verify.trusted.kinds.descendants import MeetWithinClasses

DOUBLING = Channel.parse("dup1")
SAME_RUNS = Sketch("x[1]", "r")


def test_doubled_symbols_join_the_words_with_the_same_runs():
    result = decide(MeetWithinClasses(DOUBLING, SAME_RUNS, "n"), 5)
    assert (result.verdict, result.data["pairs"]) == ("holds", 54)


def test_too_few_rounds_leave_two_words_of_a_class_apart():
    prop = MeetWithinClasses(DOUBLING, SAME_RUNS, "1")
    witness = decide(prop, 5).witness
    assert (witness["x"], witness["y"], witness["descendant"]) == ("00001", "00111", None)
    assert not MeetWithinClasses(DOUBLING, SAME_RUNS, "2").replay(witness, 5)


def test_words_of_two_classes_may_not_meet():
    prop = MeetWithinClasses(DOUBLING, Sketch("x[1]", "r", "sum(x[i])"), "1")
    witness = decide(prop, 3).witness
    assert (witness["x"], witness["y"], witness["descendant"]) == ("001", "011", "0011")
    assert prop.replay(witness, 3)
    for change in {"descendant": "0001"}, {"descendant": None}, {"y": "001"}, {"y": "110"}, {"y": "0011"}:
        assert not prop.replay({**witness, **change}, 3)
    assert not MeetWithinClasses(DOUBLING, SAME_RUNS, "1").replay(witness, 3)


@pytest.mark.parametrize("seed", range(30))
def test_the_engine_agrees_with_the_definition(seed):
    channel = random_channel(seed, alphabet="01", most_errors=1)
    n = max(channel.least_n, min(small_n(channel), 4))
    words = ["".join(symbols) for symbols in product("01", repeat=n)]
    code = ListedCode(words[: 1 + seed % len(words)])
    prop = MeetWithinClasses(channel, lambda n: code, "2")
    reached = {word: prop.descendants(word) for word in words}
    wrong = [(x, y) for x, y in combinations(words, 2) if bool(reached[x] & reached[y]) != code.together(x, y)]
    result = decide(prop, n)
    if not any(reached.values()):
        assert result.verdict == "vacuous"
    elif wrong:
        assert (result.witness["x"], result.witness["y"]) == wrong[0]
    else:
        assert result.verdict == "holds"


@pytest.mark.parametrize(
    ("rounds", "n", "error", "message"),
    [
        ("n / 2", 5, InputError, "a whole number from 1 to 64, got 5/2"),
        ("0", 5, InputError, "a whole number from 1"),
        ("1", 13, LimitError, "at most 4096 words"),
        ("n", 10, LimitError, r"one of 2\^20 words"),
    ],
)
def test_bad_requests(rounds, n, error, message):
    with pytest.raises(error, match=message):
        decide(MeetWithinClasses(DOUBLING, SAME_RUNS, rounds), n)
