import random
from itertools import combinations

import pytest
from support import CHANNELS, random_channel, random_word, words

from codes import Channel, InputError, LimitError, ball, confusion
from verify import VTCode, check_code
from verify.engines.exhaustive import collisions
from verify.engines.exhaustive.collisions import find_collisions

ONE = Channel.parse("1:0")


def plain_pairs(code, channel):
    balls = [ball(word, channel) for word in code]
    return [(i, j) for i, j in combinations(range(len(code)), 2) if balls[i] & balls[j] or code[i] == code[j]]


def listed_pairs(code, channel, method):
    pairs = []
    found = find_collisions(code, channel.alphabet, channel, method=method, on_pairs=lambda *ij: pairs.extend(zip(*ij)))
    assert (found.pairs, found.first) == (len(pairs), min(pairs, default=None))
    return pairs


@pytest.mark.parametrize("seed", range(120))
def test_random_channels_on_mixed_lengths_agree_with_the_definition(seed):
    channel, rng = random_channel(seed), random.Random(seed)
    longest = {2: 8, 3: 6, 4: 5}[channel.q]
    code = ["".join(rng.choices(channel.alphabet, k=longest - rng.choice([0, 0, 0, 1, 3]))) for _ in range(9)]
    for method in "hashing", "pairwise":
        assert listed_pairs(code, channel, method) == plain_pairs(code, channel)


@pytest.mark.parametrize("spec", ["swap", "dup2", "2in4", "undo-dup1", "edit/swap"])
def test_rules_on_words_too_long_for_exact_hashes(spec):
    channel = Channel.parse(spec, alphabet="ACGT", up_to=True)
    stem = random_word(40, 0, "ACGT")
    code = [stem + random_word(3 + seed % 3, seed, "AC") for seed in range(20)]
    assert listed_pairs(code, channel, "hashing") == plain_pairs(code, channel) != []


@pytest.mark.parametrize("up_to", [False, True])
@pytest.mark.parametrize("spec", ["edit", "edit,edit"])
def test_edits_are_decided_by_distance(spec, up_to):
    channel = Channel.parse(spec, alphabet="012", up_to=up_to)
    code = [random_word(2 + seed % 6, seed, "012") for seed in range(30)]
    assert find_collisions(code, "012", channel).method == "distance"
    assert listed_pairs(code, channel, "distance") == plain_pairs(code, channel)
    with pytest.raises(InputError, match="only free edits"):
        find_collisions(code, "012", channel.replace(model="strict"), method="distance")


def test_a_symbol_outside_the_alphabet_is_refused():
    with pytest.raises(InputError, match="got '2'"):
        find_collisions(["01", "02"], "01", ONE)


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
@pytest.mark.parametrize("alphabet", ["01", "ACG"])
def test_both_methods_agree_with_the_definition(channel, alphabet):
    code = [random_word(7, seed, alphabet) for seed in (*range(10), 3)]
    balls = [ball(word, channel, alphabet=alphabet) for word in code]
    pairs = [(i, j) for i, j in combinations(range(11), 2) if balls[i] & balls[j] or code[i] == code[j]]
    for method in "hashing", "pairwise":
        found = find_collisions(code, alphabet, channel, method=method)
        assert (found.first, found.pairs, found.complete) == (pairs[0], len(pairs), True)


@pytest.mark.parametrize("method", ["hashing", "pairwise"])
def test_long_words(method):
    code = [random_word(60, 0, "ACGT") + random_word(3, seed, "ACGT") for seed in range(15)]
    expected = sum(bool(confusion(x, y, ONE, alphabet="ACGT")) for x, y in combinations(code, 2))
    assert 0 < find_collisions(code, "ACGT", ONE, method=method).pairs == expected < 105


def test_equal_hashes_of_different_words_are_no_collision():
    thue_morse = "".join(str(i.bit_count() % 2) for i in range(2048))  # collides with its complement modulo 2**64
    code = [thue_morse, thue_morse.translate(str.maketrans("01", "10"))]
    assert find_collisions(code, "01", Channel.parse("1:1"), method="hashing").pairs == 0


def test_the_cheaper_method_is_chosen():
    assert check_code(VTCode(12).classes()[0], ONE).method == "hashing"
    assert check_code([random_word(900, seed) for seed in range(9)], Channel.parse("1:0,1:0,1:0")).method == "pairwise"
    with pytest.raises(LimitError, match="both limits"):
        collisions.choose_method(10**6, 100, 4, Channel.parse("1:0,1:0"))


def test_counting_stops_at_its_limit_and_says_so(monkeypatch):
    assert check_code(words(10), ONE).pairs == 24063
    monkeypatch.setattr(collisions, "MAX_COUNTED", 1000)
    monkeypatch.setattr(collisions, "_BLOCK", 500)
    result = check_code(words(10), ONE)
    assert not result.complete and 0 < result.pairs < 24063 and "at least" in result.detail


def test_duplicates_collide_and_trivial_codes_do_not_pass():
    strict = Channel.parse("2:1", model="strict")
    assert check_code(["0101", "0101"], strict).witness["duplicate"]
    assert [check_code(code, strict).verdict for code in ([], ["0000"], ["0101", "1010"])] == ["vacuous"] * 3
