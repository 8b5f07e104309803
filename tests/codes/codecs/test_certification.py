"""The encoder of `certified` takes a candidate only if none of its rows has a rival."""

import pytest

from codes import EncodeError, Event, apply, confusion
from codes.codecs import certified
from codes.codecs.certified import CertifiedCodec
from codes.words.bits import as_bits, to_int, to_text

MESSAGE = "1101010"
FIRST_CANDIDATE = "0000011010010011011110011100100100011001001101101010111111101"
RIVAL = "0101011010010011011110011100100100011001001101101111111111111"
"""It has the first row of the candidate, and another second row with the same residue."""


@pytest.fixture(scope="module")
def rows():
    return CertifiedCodec(7, 3, 1, form="rows")


def nonce(word):
    return to_int(word[: certified.NONCE_BITS])


def test_a_rival_in_the_second_row_alone_rules_a_candidate_out(rows):
    assert to_text(rows._candidate(as_bits(MESSAGE), 0)) == FIRST_CANDIDATE
    assert FIRST_CANDIDATE[::2] == RIVAL[::2] and confusion(FIRST_CANDIDATE, RIVAL, rows.channels[0])
    assert all(to_int(as_bits(RIVAL)[row.part]) % row.prime == row.residue for row in rows._rows)
    assert nonce(rows.encode(MESSAGE)) == 1


def test_the_codeword_survives_the_bursts_that_would_confuse_the_first_candidate(rows):
    sent = to_text(rows.encode(MESSAGE))
    events = [Event(4, sent[3:6], "1"), Event(50, sent[49:52], "1")]
    assert to_text(rows.decode(apply(sent, events, rows.channels[0]))) == MESSAGE


def test_rivals_that_do_not_fit_the_rows_before_cost_no_nonce(rows):
    assert [nonce(rows.encode(f"{message:07b}")) for message in range(4)] == [0] * 4


@pytest.mark.parametrize("position", [0, 1])
def test_a_word_one_bit_from_a_codeword_has_that_codeword_as_a_rival(rows, position):
    word = rows.encode(MESSAGE)
    word[position] ^= 1
    assert not rows._certify(word)


def test_a_search_that_overflows_certifies_nothing(rows, monkeypatch):
    monkeypatch.setattr(certified, "_MOST_MATCHES", 1)
    assert not rows._certify(rows._candidate(as_bits(MESSAGE), 1))


def test_every_nonce_is_tried_once_before_the_encoder_gives_up(rows, monkeypatch):
    tried = []
    monkeypatch.setattr(rows, "_certify", lambda word: tried.append(nonce(word)))
    with pytest.raises(EncodeError, match="all 32 nonces"):
        rows.encode(MESSAGE)
    assert tried == list(range(32))
