"""Codecs are taken as they are."""

from types import SimpleNamespace

import numpy as np
import pytest
from harness_support import named, only_result, replayed
from misbehaving import Bytes, Drawn, GivesUp, Good, Raises, TwoLengths, Unrecoverable
from reedsolo import ReedSolomonError, RSCodec
from support import ROOT

from codes import InputError
from verify import check_codec, check_vectors, freeze_vectors, measure_codec, replay_codec


def made(encode, decode, k=2, **more):
    return SimpleNamespace(k=k, encode=encode, decode=decode, **more)


def checked(code, channel="sub", **options):
    (result,) = check_codec(code, channel, in_process=True, **options)
    return result


def vote(word):
    return [max(word[at : at + 3], key=word[at : at + 3].count) for at in range(0, len(word), 3)]


def tripled(message):
    return [symbol for symbol in message for _ in range(3)]


GOOD = Good(2)
SOUND = {
    "bytes out": made(lambda message: bytes(GOOD.encode(message)), GOOD.decode),
    "bytes both ways": made(lambda message: bytes(tripled(message)), lambda word: bytes(vote(word))),
    "ascii": made(lambda m: "".join(map(str, tripled(m))).encode(), lambda word: "".join(vote(word.decode()))),
    "text": made(lambda message: "".join(tripled(message)), lambda word: "".join(vote(word))),
    "lists": made(tripled, vote),
    "floats": made(lambda message: GOOD.encode(message) / 1, lambda word: GOOD.decode(word) / 1),
    "truth values": made(lambda message: GOOD.encode(message) > 0, lambda word: tuple(GOOD.decode(word) > 0)),
    "a list of one": made(GOOD.encode, lambda word: [GOOD.decode(word)]),
    "two lengths": TwoLengths(2),
}


@pytest.mark.parametrize("form", SOUND)
def test_a_sound_codec_holds_in_any_form_and_no_further_than_it_should(form):
    assert [checked(SOUND[form], bursts).verdict for bursts in ("sub", "sub,sub")] == ["holds", "refuted"]


def test_a_form_that_had_to_be_found_is_named():
    assert "decode list" in checked(SOUND["lists"]).data["notes"][0]
    assert "notes" not in checked(SOUND["lists"], takes="list").data
    assert checked(TwoLengths(2)).data["lengths"] == [6, 7]


def test_a_form_that_is_asked_for_is_the_one_that_both_functions_get():
    assert checked(SOUND["lists"], takes="uint8").verdict == "refuted"


def test_a_codec_may_write_to_its_arguments():
    def encode(message):
        codeword = GOOD.encode(message)
        message[:] = 1
        return codeword

    assert checked(made(encode, GOOD.decode)).verdict == "holds"


class Checksum:
    """Right with Python's integers. On uint8 its sum wraps once 256 symbols are 1."""

    k = 300

    def encode(self, message):
        return [*message, sum(message) % 255 % 2]

    def decode(self, word):
        return word[:-1] if sum(map(int, word[:-1])) % 255 % 2 == word[-1] else None


@pytest.mark.filterwarnings("ignore:overflow")
def test_an_overflow_of_our_uint8_is_not_blamed_on_the_codec():
    results = [checked(Checksum(), "0:0", examples=9, takes=takes) for takes in (None, "int64", "uint8")]
    assert [result.verdict for result in results] == ["unknown", "tested", "refuted"]
    assert "give --takes int64" in results[0].detail


def test_nor_is_it_counted_in_a_rate():
    signs = made(GOOD.encode, lambda word: ((2 * word - 1).reshape(-1, 3).sum(axis=1) > 0).astype(int))
    verdicts = [measure_codec(signs, rates="sub=0.01", trials=99, takes=t)[0].verdict for t in (None, "int64")]
    assert verdicts == ["unknown", "measured"]


def test_a_crash_in_a_form_that_we_only_tried_is_no_witness(cli):
    assert (
        only_result(cli("codec", named("TakesOnlyUint8"), "--k 2 --rates sub=0.2 --trials 99 --json"))["verdict"]
        == "measured"
    )
    assert (
        only_result(cli("codec", named("TakesOnlyUint8"), "--k 2 --bursts sub,sub --json"))["witness"]["failure"]
        == "wrong"
    )


def test_none_and_a_named_exception_are_declared_failures():
    assert checked(GivesUp(2)).witness["failure"] == "declared"
    for names, failure in ((), "crash"), (Unrecoverable, "declared"), (["KeyError", "a.Unrecoverable"], "declared"):
        assert checked(Raises(2), fails_with=names).witness["failure"] == failure


def test_a_list_decoder_is_held_to_the_size_that_is_stated():
    both = made(lambda message: list(message) * 2, lambda word: [list(word[:2]), list(word[2:])])
    with pytest.raises(InputError, match="give `list_size`"):
        checked(both)
    result = checked(both, list_size=2)
    assert (result.verdict, result.params["list"]) == ("holds", 2)
    assert checked(both, list_size=1).witness["candidates"] == ["10", "00"]
    assert checked(both, "sub,sub", list_size=2).witness["failure"] == "wrong"
    assert checked(made(GOOD.encode, lambda word: []), list_size=2).witness["failure"] == "declared"


@pytest.mark.parametrize(
    ("code", "cause"),
    [
        (made(lambda message: (GOOD.encode(message), 6), GOOD.decode), "encode returns a ragged tuple"),
        (made(GOOD.encode, lambda word: object()), "neither a message nor None"),
        (made(lambda message: "GATC", GOOD.decode), "name its own with `alphabet` or `q`"),
        (made(lambda message: b"\xfe\x07", GOOD.decode), "256 for bytes"),
    ],
)
def test_what_we_cannot_read_is_refused_and_not_refuted(code, cause):
    with pytest.raises(InputError, match=cause):
        checked(code)


def test_a_symbol_outside_a_stated_alphabet_is_a_fault():
    assert checked(made(lambda message: [2] * 6, GOOD.decode, alphabet="01")).witness["failure"] == "encode"
    assert checked(made(GOOD.encode, lambda word: [2, 2])).witness["failure"] == "wrong"


def test_an_answer_that_cannot_be_counted_stops_a_measurement():
    unsure = made(GOOD.encode, lambda word: GOOD.decode(word) if len(word) == 6 else -1)
    with pytest.raises(InputError, match="returns -1"):
        measure_codec(unsure, rates="del=0.1", trials=99)


def test_bytes_are_shown_in_hexadecimal_and_replay(cli):
    assert cli("codec", named("Bytes"), "--k 1 --q 256 --bursts sub --examples 8").code == 0
    run = cli("codec", named("Bytes"), "--k 2 --q 256 --bursts sub,sub")
    assert run.code == 1 and "[00]" in run.out and run.out.isascii()
    witness = only_result(cli("codec", named("Bytes"), "--k 2 --q 256 --bursts sub,sub --json"))["witness"]
    assert len(witness["x"]) == 12 and witness["channel"]["q"] == 256
    assert replayed(cli, run).code == 1


class ReedSolomon:
    k = 8

    def __init__(self):
        self.inner = RSCodec(4)
        self.encode = self.inner.encode

    def decode(self, word):
        return self.inner.decode(word)[0]


def test_a_public_byte_codec_corrects_what_it_says_and_mostly_declares_the_rest():
    options = {"q": 256, "fails_with": ReedSolomonError, "in_process": True}
    assert check_codec(ReedSolomon(), "sub,sub", engine="fuzz", examples=50, **options)[0].verdict == "tested"
    (beyond,) = measure_codec(ReedSolomon(), "sub,sub,sub", max_wrong=0.05, **options)
    assert beyond.verdict == "tested" and beyond.data["declared"] > 0.9 * beyond.data["trials"]


def test_messages_may_be_bytes_and_codewords_bases():
    def encode(message):
        return "".join("ACGT"[byte >> shift & 3] * 3 for byte in message for shift in (0, 2, 4, 6))

    def decode(word):
        return bytes([sum("ACGT".index(base) << 2 * at for at, base in enumerate(vote(word)))])

    code = made(encode, decode, k=1, alphabet="ACGT")
    assert checked(code, message_q=256).detail.startswith("all 256 messages")
    assert replay_codec(code, "1b", "ATTGGGCCCAAA", "sub", message_q=256).verdict == "tested"


def test_vectors_of_bytes_are_stored_and_still_read(tmp_path):
    code = Bytes(3)
    code.k = 3
    freeze_vectors(code, file := tmp_path / "vectors.json", q=256)
    frozen = ROOT / "tests" / "frozen" / "vectors_v2.json"
    assert file.read_bytes() == frozen.read_bytes() and check_vectors(code, frozen).verdict == "tested"
    code.size = 4
    assert check_vectors(code, frozen).witness["now"] == "00000020" * 3


def test_an_encoder_that_draws_lots_never_holds():
    rng = np.random.default_rng(0)
    padded = made(lambda message: [*GOOD.encode(message), *rng.integers(0, 2, 9)], lambda word: GOOD.decode(word[:6]))
    assert checked(padded).verdict == "tested"
    assert checked(Drawn(2)).verdict == "holds"  # one process has one code


@pytest.mark.parametrize(
    ("given", "code"), [("False", 1), ("false", 1), ("0.0", 1), ("None", 1), ("True", 0), ("no", 2)]
)
def test_a_value_of_set_is_not_taken_for_text(cli, given, code):
    assert cli("codec", named("HasFlag"), f"--k 2 --bursts sub --set correct={given}").code == code
