"""One contract for every codec, then what is particular to some."""

from math import log2

import numpy as np
import pytest
from support import FROZEN, random_word, words

import codes
from codes import Channel, DecodeError, EncodeError, InputError, LimitError, ReedSolomonCosets, apply, ball, codec
from codes.channels.neighbours import neighbours
from codes.codecs.certified import CertifiedCodec
from codes.words.bits import as_bits, to_text
from verify import Claim, Corrects, ListedCode, assert_codec, check, check_codec, check_vectors
from verify.papers.liu_duman.formulas import gamma
from verify.trusted.formula import Formula

CODECS = [
    ("vt", 11, 1, 0, {}),
    ("reed-solomon", 20, 1, 1, {}),
    ("reed-solomon", 33, 3, 3, {}),
    ("reed-solomon", 50, 30, 30, {}),
    ("syndrome", 1, 2, 1, {}),
    ("syndrome", 21, 3, 1, {}),
    ("syndrome", 21, 1, 3, {"h": "moments"}),
    ("syndrome", 20, 2, 2, {}),
    ("syndrome", 20, 2, 0, {}),
    ("matrix", 40, 2, 1, {"window": 7}),
    ("matrix", 9, 1, 3, {}),
    ("certified", 40, 2, 1, {}),
    ("certified", 17, 1, 3, {}),
    ("certified", 16, 2, 2, {}),
    ("certified", 16, 0, 2, {}),
    ("certified", 1, 1, 10, {}),
    ("certified", 61, 10, 2, {}),
    ("certified", 50, 5, 3, {"form": "rows"}),
]


@pytest.fixture(params=CODECS, ids=lambda row: "-".join(map(str, row[:4])), scope="module")
def code(request):
    name, k, t1, t2, options = request.param
    return codec(name, k=k, t1=t1, t2=t2, **options)


def test_it_passes_the_harness(code):
    assert {result.verdict for result in check_codec(code, engine="fuzz", examples=12)} == {"tested"}


def test_it_returns_uint8_and_decodes_an_untouched_word(code):
    message = as_bits(random_word(code.k, 0))
    word = code.encode(message)
    assert word.dtype == np.uint8 and word.shape == (code.n,)
    assert code.decode(word).dtype == np.uint8 and (code.decode(word) == message).all()


def test_bad_input_gets_clear_errors(code):
    for message in [], [0] * (code.k + 1), [2] * code.k, [0.5] * code.k, [[0]] * code.k, None, "x" * code.k:
        with pytest.raises(InputError):
            code.encode(message)
    for word in [], [0] * (3 * code.n + 1):
        with pytest.raises(DecodeError, match="must have"):
            code.decode(word)
    with pytest.raises(InputError, match="only 0 and 1"):
        code.decode([-1] * code.n)


@pytest.mark.parametrize(
    ("name", "options"),
    [
        *((name, {"k": k}) for name in codes.CODECS for k in (0, -3, 2.5)),
        ("vt", {"k": 8, "t1": 2, "t2": 1}),
        ("reed-solomon", {"k": 8, "t1": 2, "t2": 1}),
        ("matrix", {"k": 8, "t1": 2, "t2": 2}),
        ("certified", {"k": 8, "t1": 0, "t2": 0}),
        ("certified", {"k": 8, "window": 7}),
        ("hamming", {"k": 8}),
    ],
)
def test_bad_parameters_are_refused(name, options):
    with pytest.raises(InputError):
        codec(name, **options)


@pytest.mark.parametrize(("name", "t2"), [("syndrome", 8), ("matrix", 8), ("certified", 9)])
def test_too_large_a_search_is_refused_at_once(name, t2):
    with pytest.raises(LimitError, match=r"about 2\^\d+"):
        codec(name, k=1024, t1=10, t2=t2)


@pytest.mark.parametrize(
    ("name", "k", "t1", "t2"),
    [("vt", 6, 1, 0), ("reed-solomon", 2, 1, 1), ("syndrome", 2, 2, 1), ("certified", 4, 2, 1), ("certified", 2, 3, 1)],
)
def test_every_message_under_every_pattern(name, k, t1, t2):
    code = codec(name, k=k, t1=t1, t2=t2)
    channel = code.channels[0] if t1 == 3 else None
    assert {result.verdict for result in check_codec(code, channel, engine="exhaustive")} == {"holds"}


def test_the_row_form_under_every_pattern():
    code = codec("certified", k=3, t1=3, t2=1, form="rows")
    assert code.form == "rows"
    assert_codec(code, code.channels[0], engine="patterns", examples=6)


def test_bursts_at_the_border_of_the_matrix_codec():
    code, message = codec("matrix", k=30, t1=3, t2=1), random_word(30, 0)
    x, border = to_text(code.encode(message)), code.sketcher.n
    for middle in ball(x[border - 5 : border + 5], code.channels[0]):
        assert to_text(code.decode(x[: border - 5] + middle + x[border + 5 :])) == message


@pytest.mark.parametrize(("name", "t2"), [("syndrome", 1), ("certified", 1), ("matrix", 1), ("reed-solomon", 2)])
def test_z3_confirms_disjoint_balls(name, t2):
    code = codec(name, k=3, t1=2, t2=t2)
    listed = ListedCode(to_text(code.encode(message)) for message in words(3))
    claim = Claim(
        id="c", source="", statement="", build=lambda model: Corrects(Channel([(2, t2)] * 2), lambda n: listed)
    )
    assert [result.verdict for result in check(claim, n=code.n, engine="z3")] == ["holds"]


@pytest.mark.parametrize("file", sorted((FROZEN / "vectors").iterdir()), ids=lambda file: file.stem)
def test_the_encoding_has_not_changed(file):
    name, k, t1, t2 = file.stem.split("_")
    assert check_vectors(codec(name, k=int(k), t1=int(t1), t2=int(t2)), file).verdict == "tested"


def test_codecs_with_different_parameters_do_not_disturb_each_other():
    built = [
        codec(name, k=k, t1=t, t2=t) for name in ("reed-solomon", "certified") for k, t in ((9, 1), (40, 2), (9, 3))
    ]
    sent = [code.encode(random_word(code.k, 5)) for code in built]
    for code, word in reversed(list(zip(built, sent))):
        word[3] ^= 1
        assert to_text(code.decode(word)) == random_word(code.k, 5)


def test_reed_solomon_is_systematic_and_refuses_scattered_errors():
    code, message = codec("reed-solomon", k=40, t1=2, t2=2), as_bits(random_word(40, 1))
    word = code.encode(message)
    assert (word[:40] == message).all()
    word[[0, 13, 26]] ^= 1  # three symbols, which the code could mend, but not two bursts
    with pytest.raises(DecodeError):
        code.decode(word)


def test_cosets_recover_and_refuse():
    cosets, x = ReedSolomonCosets(61, 3), random_word(61, 0)
    assert to_text(cosets.recover(codes.corrupt(x, Channel.parse("3:3,3:3"), seed=1)[0], cosets.sketch(x))) == x
    with pytest.raises(DecodeError):
        cosets.recover(random_word(61, 1), cosets.sketch(x))


def test_certified_agrees_with_brute_force_on_which_nonces_are_safe():
    code, verdicts = CertifiedCodec(3, 1, 1), set()
    row = code._rows[0]
    object.__setattr__(row, "prime", 4_507)  # a smaller prime, so that both answers occur
    for nonce in range(12):
        word = code._candidate(as_bits("101"), nonce)
        safe = all(int(y, 2) % row.prime != row.residue for y in neighbours(to_text(word), Channel.parse("1:1,1:1")))
        assert code._certify(word) == safe
        verdicts.add(safe)
    assert verdicts == {True, False}


def test_certified_raises_if_every_nonce_fails(monkeypatch):
    monkeypatch.setattr(CertifiedCodec, "_certify", lambda self, word: False)
    with pytest.raises(EncodeError, match="32 nonces"):
        codec("certified", k=8).encode([0] * 8)


def test_certified_refuses_a_word_of_a_nonce_that_the_encoder_would_not_use():
    code = CertifiedCodec(16)
    with pytest.raises(DecodeError):
        code.decode(code._candidate(as_bits("0" * 16), 31))


@pytest.mark.parametrize("spec", ["2:1", "1:2", "2:1,2:1", "1:2,1:2", "2:1,1:2"])
def test_certified_reports_the_bursts(spec):
    code, channel = codec("certified", k=64), Channel.parse(spec, model="leading")
    x = to_text(code.encode(message := random_word(64, 0)))
    received = codes.corrupt(x, channel, seed=3)[0]
    decoded, events = code.decode_with_bursts(received)
    assert to_text(decoded) == message and apply(x, events, Channel(channel.bursts)) == received
    assert code.decode_with_bursts(x)[1] == ()


def test_certified_never_guesses_outside_its_guarantee():
    code, refused = codec("certified", k=6), 0
    for seed in range(3000):
        received = random_word(code.n, seed)
        try:
            assert codes.explain(to_text(code.encode(code.decode(received))), received, code.channels[2]) is not None
        except DecodeError:
            refused += 1
    assert refused > 2900


@pytest.mark.parametrize(("t1", "t2"), [(2, 1), (3, 1), (3, 2)])
@pytest.mark.parametrize("k", [218, 976])
def test_certified_is_within_six_bits_of_the_existence_bound(t1, t2, k):
    code = codec("certified", k=k, t1=t1, t2=t2)
    assert code.n - k <= log2(Formula(gamma(t1, t2))(code.n)) + 6
