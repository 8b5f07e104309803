from itertools import islice

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import random_word, words

from benchmarks.brute_force import first_modulus
from codes import Channel, DecodeError, EncodeError, LimitError, Separator, Sketcher, ball, explain
from codes.channels.neighbours import neighbours
from codes.constructions.residue_search import BallSearch, primes_of_width, with_inverses
from codes.constructions.separators import moment_separator
from codes.constructions.subset_sum import powers_of_two
from codes.words.bits import as_bits, to_text
from verify import strategies

ANY_CHANNEL = [
    Channel.parse("2:1,2:1"),
    Channel.parse("2:1"),
    Channel.parse("2:1,2:1", model="leading"),
    Channel.parse("3:1,1:2", model="strict"),
    Channel.parse("1:0,1:0"),
    Channel.parse("2:1,1:0", up_to=True),
    Channel.parse("1:1,1:1,1:1", model="strict"),
]


@pytest.mark.parametrize("spec", ["2:1", "2:1,1:2", "2:1,2:1,1:2", "2:1,2:1,1:2,1:2", "1:1,1:1,1:1,2:1,1:1"])
@pytest.mark.parametrize("x", ["00000000000", "01010101010", "01100010111"])
def test_meet_in_the_middle_finds_exactly_the_words_of_a_residue(spec, x):
    channel = Channel.parse(spec)
    reached = ball(x, channel)
    weights = powers_of_two(len(min(reached)), 13)
    found = BallSearch(11, channel.bursts).words(as_bits(x), weights, 13, 5, most=10**6, tally=[])
    assert sorted(map(to_text, found)) == sorted(word for word in reached if int(word, 2) % 13 == 5)


@pytest.mark.parametrize("spec", ["2:1,2:1", "3:1,3:1", "1:0,1:0", "2:2"])
def test_neighbours_are_the_ball_of_the_bursts_and_their_inverses(spec):
    channel, x = Channel.parse(spec), "0110001011"
    assert neighbours(x, channel) | {x} == ball(x, Channel(with_inverses(channel.bursts)))


@given(st.data(), st.integers(0, 10), st.integers(1, 10), st.booleans())
def test_that_ball_holds_every_neighbour_of_long_words_too(data, t1, t2, swap):
    channel = Channel([(t2, t1) if swap else (t1, t2)] * 2)
    x, y = data.draw(strategies.confusable_pairs(60, channel))
    assert explain(x, y, Channel(with_inverses(channel.bursts))) is not None
    assert BallSearch(60, with_inverses(channel.bursts)).holds(as_bits(x), as_bits(y))


@pytest.mark.parametrize("channel", [*ANY_CHANNEL[:2], Channel.parse("1:0,0:2"), Channel.parse("3:1,1:2")], ids=str)
def test_the_greedy_test_of_membership_agrees_with_the_definition(channel):
    search = BallSearch(7, channel.bursts)
    for x in words(7)[::5]:
        reached = ball(x, channel)
        assert {z for z in words(len(min(reached))) if search.holds(as_bits(x), as_bits(z))} == reached


@pytest.mark.parametrize("h", ["word", "moments"])
@pytest.mark.parametrize("channel", ANY_CHANNEL, ids=str)
def test_each_modulus_gets_the_same_answer_as_by_brute_force(channel, h):
    sketcher, answers = Sketcher(11, channel, h=h), set()
    for x in "00000000000", "01101000111":
        differences = [sketcher.h(as_bits(y)) - sketcher.h(as_bits(x)) for y in neighbours(x, channel)]
        for modulus in range(101, 2100, 74):
            answers.add(expected := all(difference % modulus for difference in differences))
            assert sketcher.separates(x, modulus) == expected
    assert answers == {True, False}


def test_the_sketch_takes_the_modulus_that_brute_force_does():
    channel = Channel.parse("2:1")
    sketcher, skipped = Sketcher(24, channel), 0
    moduli = list(islice(primes_of_width(sketcher.bits // 2), 50))
    for x in (random_word(24, seed) for seed in range(40)):
        modulus = sketcher.sketch(x) >> sketcher.bits // 2
        assert modulus == first_modulus(x, channel, moduli)
        skipped += modulus != moduli[0]
    assert skipped


@pytest.mark.parametrize("h", ["word", "moments"])
@pytest.mark.parametrize("channel", ANY_CHANNEL, ids=str)
@pytest.mark.parametrize("n", [4, 26])
def test_recovery_after_every_pattern(channel, h, n):
    sketcher = Sketcher(n, channel, h=h)
    for x in "0" * n, random_word(n, 1):
        sketch = sketcher.sketch(x)
        assert {to_text(sketcher.recover(z, sketch)) for z in sorted(ball(x, channel))[:: n // 4]} <= {x}


def test_moments_take_logarithmically_many_bits():
    channel = Channel.parse("2:1,2:1")
    small, large = (sum(moment_separator(n, channel).weights).bit_length() for n in (2**6, 2**12))
    assert large < 2.2 * small  # squaring n about doubles the bits


def test_an_h_that_does_not_separate_is_caught():
    weight = Separator((1,) * 8)
    with pytest.raises(EncodeError, match="does not separate"):
        Sketcher(8, Channel.parse("2:1"), h=weight).sketch("00110100")


def test_a_wrong_sketch_or_length_is_refused():
    sketcher, x = Sketcher(40, Channel.parse("2:1,2:1")), random_word(40, 2)
    for received, sketch in (x[2:], sketcher.sketch(x) ^ 1), (x[2:], 0), (x[3:], sketcher.sketch(x)):
        with pytest.raises(DecodeError):
            sketcher.recover(received, sketch)


def test_a_search_that_is_too_large_is_refused_with_its_estimate():
    with pytest.raises(LimitError, match=r"about 2\^\d+ partial sums"):
        Sketcher(1024, Channel.parse("10:8,10:8")).sketch(np.zeros(1024))


def test_short_words_all_get_different_sketches():
    sketcher = Sketcher(5, Channel.parse("2:1,2:1"))
    assert len({sketcher.sketch(x) for x in words(5)}) == 32
