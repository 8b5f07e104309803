import shlex

import numpy as np
import pytest

from codes import Channel, DecodeError, InputError, LimitError, codec, explain
from codes.words.bits import to_text
from verify import assert_codec, check_codec, check_vectors, freeze_vectors, replay_codec
from verify.trusted.language.exact import count_runs

TWO = Channel.parse("2:1,2:1")


class Flawed:
    """A sound codec that misbehaves on the received words that `when` picks out."""

    def __init__(self, k, when, how):
        self.inner, self.when, self.how = codec("certified", k=k), when, how
        self.k, self.n, self.encode = k, self.inner.n, self.inner.encode

    def decode(self, word):
        message = self.inner.decode(word)
        first, second = explain(to_text(self.encode(message)), to_text(word), TWO)
        if not self.when(first.position, second.position, self.n):
            return message
        if self.how == "wrong":
            return 1 - message
        raise (DecodeError if self.how == "declared" else IndexError)("no")


class SmallModulus:
    """A VT code with modulus n, one too small."""

    channels = (Channel.parse("1:0"),)

    def __init__(self, k):
        self.k, self.n = k, k + 3
        words = (np.array(list(f"{i:0{self.n}b}"), np.uint8) for i in range(2**self.n))
        self.words = [word for word in words if (word @ np.arange(1, self.n + 1)) % self.n == 0][: 2**k]

    def encode(self, bits):
        return self.words[int(to_text(bits), 2)]

    def decode(self, word):
        fits = (explain(to_text(x), to_text(word), self.channels[0]) is not None for x in self.words)
        return np.array(list(f"{list(fits).index(True):0{self.k}b}"), np.uint8)


FLAWS = {
    "last position": lambda first, second, n: second == n - 1 and first < n - 9,
    "touching": lambda first, second, n: second == first + 2 and first < n - 9,
}


@pytest.mark.parametrize(("engine", "k"), [("exhaustive", 2), ("patterns", 12), ("fuzz", 60)])
@pytest.mark.parametrize("flaw", FLAWS)
def test_subtle_flaws_are_caught_and_the_witness_replays(flaw, engine, k):
    code = Flawed(k, FLAWS[flaw], "wrong")
    (result,) = check_codec(code, TWO, engine=engine)
    assert (result.verdict, result.witness["failure"]) == ("refuted", "wrong")
    assert replay_codec(code, result.witness["message"], result.witness["received"], TWO).verdict == "refuted"
    assert replay_codec(code.inner, result.witness["message"], result.witness["received"]).verdict == "tested"
    assert engine != "fuzz" or count_runs(result.witness["message"]) < 8  # it was shrunk


@pytest.mark.parametrize("engine", ["exhaustive", "patterns", "fuzz"])
def test_a_modulus_one_too_small_is_caught(engine):
    assert check_codec(SmallModulus(4), engine=engine, seed=1)[0].verdict == "refuted"


@pytest.mark.parametrize("how", ["wrong", "declared", "crash"])
def test_kinds_of_failure_are_told_apart(how):
    assert check_codec(Flawed(2, FLAWS["touching"], how), TWO)[0].witness["failure"] == how


def test_a_length_that_no_codeword_has_is_a_failure_of_the_encoder():
    code = Flawed(2, FLAWS["touching"], "wrong")
    code.n += 1
    assert check_codec(code, TWO)[0].witness["failure"] == "encode"


def test_assert_codec_draws_the_witness():
    with pytest.raises(AssertionError, match=r"(?s)wrong message.*bursts at"):
        assert_codec(Flawed(2, FLAWS["touching"], "wrong"), TWO)


def test_the_engine_follows_the_size():
    engines = [check_codec(codec("vt", k=k), "del", budget=12, examples=5)[0].engine for k in (3, 40, 100_000)]
    assert engines == ["exhaustive", "patterns", "fuzz"]


def test_limits_and_non_codecs_are_refused():
    with pytest.raises(LimitError):
        check_codec(codec("vt", k=64), engine="exhaustive")
    with pytest.raises(InputError, match="has no k"):
        check_codec(object(), TWO)


def test_frozen_vectors_catch_a_changed_encoding(tmp_path):
    freeze_vectors(codec("certified", k=8), file := tmp_path / "vectors.json")
    assert check_vectors(codec("certified", k=8), file).verdict == "tested"
    assert check_vectors(codec("syndrome", k=8), file).witness["failure"] == "changed"
    with pytest.raises(InputError, match="exists"):
        freeze_vectors(codec("syndrome", k=8), file)


def test_the_command_loads_a_users_factory_and_prints_a_replay(cli, tmp_path, monkeypatch):
    (tmp_path / "uncoded.py").write_text(
        "class Codec:\n"
        "    def __init__(self, k, t1, t2): self.k = self.n = k\n"
        "    def encode(self, bits): return bits\n"
        "    def decode(self, word): return word\n"
    )
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path.parent)  # so that the path is put back afterwards
    run = cli("codec uncoded:Codec --k 4 --t1 1 --t2 1")
    assert run.code == 1
    again = cli(*shlex.split(run.out.split("Replay: burstcheck")[1]), "--json")
    assert again.code == 1 and again.json["results"][0]["engine"] == "replay"
    assert cli("codec uncoded.py:Missing --k 4").code == 2
