from collections import Counter

import pytest
from support import random_word, words

from codes import (
    Channel,
    DecodeError,
    FirstRowEncoder,
    InputError,
    MatrixSketcher,
    RegularEncoder,
    ball,
    corrupt,
    count_regular,
    is_regular,
)
from codes.constructions.matrix import CASES
from codes.words.bits import to_text
from verify.papers.liu_duman.regular_words import with_regular_row


@pytest.mark.parametrize("window", [3, 4, 5, 7, 9, 13])
def test_the_count_of_regular_words_is_exact(window):
    assert count_regular(12, window) == sum(is_regular(word, window) for word in words(12))


def test_regularity_needs_both_pairs_in_every_window():
    assert is_regular("00110011", 5)
    assert not is_regular("00110101", 5) and not is_regular("00000011", 6)


@pytest.mark.parametrize(("n", "window"), [(13, 7), (13, 9), (12, 10), (6, 7)])
def test_the_regular_encoder_is_one_to_one(n, window):
    encoder = RegularEncoder(n, window=window)
    encoded = [encoder.encode(number) for number in range(encoder.size)]
    assert all(is_regular(word, window) and len(word) == n for word in encoded)
    assert [encoder.decode(word) for word in encoded] == list(range(encoder.size))


def test_the_regular_encoder_refuses_other_words():
    with pytest.raises(DecodeError):
        RegularEncoder(14, window=7).decode("0" * 14)


@pytest.mark.parametrize(("k", "rows"), [(1024, 1), (1024, 2), (1020, 3), (1021, 3), (5, 9)])
def test_the_first_row_map_costs_one_bit(k, rows):
    encoder = FirstRowEncoder(k, rows)
    word = encoder.encode("0" * k)
    assert len(word) == k + 1 and is_regular(to_text(word[::rows]), encoder.window)
    assert to_text(encoder.decode(encoder.encode(message := random_word(k, 0)))) == message


def cases_taken(x, sketcher, received_words):
    sketch, taken = sketcher.sketch(x), Counter()
    for z in received_words:
        word, case = sketcher.trace(z, sketch)
        assert to_text(word) == x
        taken[case] += 1
    return taken


def test_every_pattern_decodes_and_every_case_of_the_decoder_is_reached():
    x = "000001111111111000000000001110101010100011100110011001100110011001100110"  # long periodic stretches meet in it
    sketcher = MatrixSketcher(len(x), 2, 1, window=14)
    taken = cases_taken(x, sketcher, sorted(ball(x, Channel.parse("2:1,2:1", up_to=True))))
    assert set(taken) == set(CASES)


@pytest.mark.parametrize(("t1", "t2", "n"), [(3, 1, 121), (1, 3, 120), (1, 2, 64), (3, 2, 70), (4, 1, 140)])
def test_several_blocks_at_other_burst_lengths(t1, t2, n):
    x = with_regular_row(random_word(n, 3), abs(t1 - t2), 6)
    channel = Channel([(t1, t2)] * 2)
    received = [x, *(corrupt(x, channel, seed=seed)[0] for seed in range(250))]
    taken = cases_taken(x, MatrixSketcher(n, t1, t2, window=6), received)
    assert {"apart", "adjacent", "together"} <= set(taken)


def test_an_irregular_first_row_is_refused():
    with pytest.raises(InputError, match="first row"):
        MatrixSketcher(60, 2, 1, window=7).sketch("0" * 60)


def test_a_word_beyond_two_bursts_is_refused():
    x = with_regular_row(random_word(80, 0), 2, 7)
    sketcher = MatrixSketcher(80, 3, 1, window=7)
    flipped = "".join("10"[int(bit)] if i in (11, 37, 61) else bit for i, bit in enumerate(x))
    with pytest.raises(DecodeError):
        sketcher.recover(flipped[:-4], sketcher.sketch(x))
