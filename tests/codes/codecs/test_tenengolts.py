from itertools import pairwise, product

import pytest
from support import FROZEN, random_word

from codes import DecodeError, InputError, LimitError, apply, codec, corrupt, encode_file
from codes.words.symbols import to_word
from verify import check_vectors


def tenengolts_words(n, q):
    """The code as it is printed."""
    for word in product(range(q), repeat=n):
        ascents = sum(place for place, (a, b) in enumerate(pairwise(word), 1) if b >= a)
        if ascents % n == 0 and sum(word) % q == 0:
            yield word


@pytest.mark.parametrize(("k", "q"), [(1, 2), (5, 2), (3, 3), (3, 4), (2, 8)])
def test_the_codewords_are_the_first_words_of_the_shortest_code_that_is_large_enough(k, q):
    code = codec("tenengolts", k=k, q=q)
    made = [tuple(code.encode(message)) for message in product(range(q), repeat=k)]
    assert made == list(tenengolts_words(code.n, q))[: q**k]
    assert len(list(tenengolts_words(code.n - 1, q))) < q**k


@pytest.mark.parametrize(("name", "options"), [("tenengolts", {"alphabet": "ACGT"}), ("vt", {}), ("syndrome", {})])
def test_a_long_word_comes_back_with_the_bursts_that_were_undone(name, options):
    code = codec(name, k=60, **options)
    message = random_word(60, 1, code.alphabet)
    sent = to_word(code.encode(message), code.alphabet)
    for channel in code.channels:
        received, _ = corrupt(sent, channel.replace(up_to=False), seed=3)
        decoded, bursts = code.decode_with_bursts(received)
        assert to_word(decoded, code.alphabet) == message
        assert apply(sent, bursts, channel) == received


def test_it_does_not_guess():
    code = codec("tenengolts", k=3, q=4)
    with pytest.raises(DecodeError, match="no codeword"):
        code.decode([1] + [0] * (code.n - 1))
    with pytest.raises(DecodeError, match="no message"):
        code.decode(list(tenengolts_words(code.n, 4))[-1])
    with pytest.raises(InputError, match="only 0 to 3"):
        code.encode([0, 1, 4])


def test_its_limits_are_named(tmp_path):
    with pytest.raises(LimitError, match="k up to 275"):
        codec("tenengolts", k=276)
    (tmp_path / "in").write_text("text")
    with pytest.raises(InputError, match="not a binary codec"):
        encode_file(tmp_path / "in", tmp_path / "out", codec_name="tenengolts", k=8)


def test_its_frozen_vectors_are_unchanged():
    vectors = FROZEN.parent / "alphabets" / "tenengolts_12_ACGT.json"
    assert check_vectors(codec("tenengolts", k=12, alphabet="ACGT"), vectors).verdict == "tested"
