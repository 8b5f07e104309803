"""Codecs over more than two symbols."""

import shlex
from types import SimpleNamespace

import numpy as np
import pytest

from codes import Channel, DecodeError, InputError, codec
from verify import check_codec, check_vectors, freeze_vectors, replay_codec

ONE_SUBSTITUTION = Channel.parse("sub")


class Repeat:
    """Each symbol three times, decoded by majority."""

    def __init__(self, k):
        self.k, self.n = k, 3 * k

    def encode(self, message):
        return np.repeat(message, 3)

    def decode(self, word):
        return np.sort(word.reshape(-1, 3))[:, 1]


class Averaging(Repeat):
    """Right on bits, and wrong on a third symbol."""

    def decode(self, word):
        return np.rint(word.reshape(-1, 3).mean(axis=1))


class Bases:
    """Two bits to a base, written three times, as text."""

    alphabet = "ACGT"
    message_alphabet = "01"
    k, n = 2, 3

    def encode(self, bits):
        return self.alphabet[[(0, 0), (0, 1), (1, 0), (1, 1)].index(tuple(bits))] * 3

    def decode(self, word):
        return divmod(self.alphabet.index(max(word, key=word.count)), 2)


@pytest.mark.parametrize("engine", ["exhaustive", "patterns", "fuzz"])
def test_a_codec_is_tested_on_its_own_symbols(engine):
    code = Averaging(2)
    assert check_codec(code, ONE_SUBSTITUTION, engine=engine)[0].verdict in ("holds", "tested")
    code.alphabet = "012"
    (result,) = check_codec(code, ONE_SUBSTITUTION, engine=engine)
    assert (result.verdict, result.params["alphabet"]) == ("refuted", "012")
    again = replay_codec(code, result.witness["message"], result.witness["received"], ONE_SUBSTITUTION)
    assert again.verdict == "refuted"


def test_the_channel_may_give_the_alphabet():
    (result,) = check_codec(Repeat(2), Channel.parse("sub", alphabet="ACGT"), engine="exhaustive")
    assert result.detail == "all 16 messages decode from all 304 received words"


def test_bits_may_be_encoded_as_text_over_named_symbols():
    assert check_codec(Bases(), ONE_SUBSTITUTION)[0].detail == "all 4 messages decode from all 40 received words"
    assert check_codec(Bases(), Channel.parse("sub,sub"))[0].verdict == "refuted"


def test_a_codec_that_takes_only_bits_is_told_how_to_say_so(monkeypatch):
    monkeypatch.delattr(Bases, "message_alphabet")
    assert "message_alphabet" in check_codec(Bases(), ONE_SUBSTITUTION, engine="patterns")[0].detail


def test_alphabets_that_clash_are_refused():
    with pytest.raises(InputError, match="the codec's symbols are ACGT"):
        check_codec(Bases(), Channel.parse("sub", alphabet="012"))


def test_an_attribute_q_is_not_guessed_at():
    code = Averaging(2)
    code.q = 3
    with pytest.raises(InputError, match="give q=3"):
        check_codec(code, ONE_SUBSTITUTION)
    code.alphabet = "01"
    assert check_codec(code, ONE_SUBSTITUTION)[0].verdict == "holds"


def test_a_binary_codec_may_call_its_modulus_q():
    code = codec("vt", k=4)
    mine = SimpleNamespace(k=code.k, n=code.n, q=code.n + 1, encode=code.encode, decode=code.decode)
    assert check_codec(mine, Channel.parse("del"))[0].verdict == "holds"


def test_a_length_may_be_a_numpy_integer():
    assert check_codec(Repeat(np.int64(3)), ONE_SUBSTITUTION, engine="patterns")[0].verdict == "tested"


def test_a_decoder_that_returns_nothing_declares_failure():
    code = Repeat(1)
    code.decode = lambda word: None
    assert check_codec(code, ONE_SUBSTITUTION)[0].witness["failure"] == "declared"


def test_vectors_keep_their_alphabet(tmp_path):
    freeze_vectors(Repeat(4), file := tmp_path / "vectors.json", alphabet="ACGT")
    changed = Repeat(4)
    assert check_vectors(changed, file).verdict == "tested"
    changed.encode = lambda message: np.repeat(np.minimum(message, 2), 3)
    assert check_vectors(changed, file).verdict == "refuted"


def test_tenengolts_is_not_taken_for_more_than_it_is():
    code = codec("tenengolts", k=2, q=3)
    assert [result.verdict for result in check_codec(code)] == ["holds", "holds"]
    assert check_codec(code, Channel.parse("edit"))[0].verdict == "refuted"
    with pytest.raises(DecodeError):
        code.decode([0])


def test_the_command_takes_an_alphabet_and_replays_on_it(cli):
    assert cli("codec tenengolts --k 2 --alphabet ACGT").code == 0
    run = cli("codec tenengolts --k 2 --alphabet ACGT --bursts swap")
    assert run.code == 1
    assert cli(*shlex.split(run.out.split("Replay: burstcheck")[1])).code == 1
    assert "is binary" in cli("codec vt --k 2 --q 4").err


def test_a_file_of_codecs_may_import_its_neighbours(cli, tmp_path, monkeypatch):
    monkeypatch.syspath_prepend(tmp_path.parent)  # so that the path is put back afterwards
    (tmp_path / "majority_vote.py").write_text("def vote(word): return [sorted(word)[1]]\n")
    (tmp_path / "mine.py").write_text(
        "from majority_vote import vote\n"
        "class Repeat:\n"
        "    def __init__(self, k, q): self.k, self.n, self.q = 1, 3, q\n"
        "    def encode(self, message): return list(message) * 3\n"
        "    def decode(self, word): return vote(word)\n"
    )
    run = cli("codec", f"{tmp_path / 'mine.py'}:Repeat", "--k 1 --q 5 --bursts sub")
    assert run.code == 0 and "all 5 messages" in run.out
