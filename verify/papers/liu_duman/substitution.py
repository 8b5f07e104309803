"""Section V-A: bursts that keep the length, and Reed-Solomon codes."""

from functools import cache
from math import log2

from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, allowed
from codes.codecs.reed_solomon import ReedSolomonCosets
from verify.papers.liu_duman import cases, growth
from verify.trusted.claim import Claim, pairs, require
from verify.trusted.kinds.for_all import ForAll, Inapplicable
from verify.trusted.results import Json
from verify.trusted.shapes import hit_shape

_LINEAR = (
    "The Coq proof takes a prime field, and shows that one of order n exists. The other engines use GF(2^m). "
    "The exhaustive check covers all words and cosets at once: the sketch is linear, so it suffices that all error "
    "patterns have different sketches. The coefficient of log n is read off the sketch's length as the field grows."
)
_LOGS_OF_SYMBOL_COUNTS = (10, 11)
"""The largest two fields that the code is built over. The length of its sketch has no lower-order term."""


def _as_symbols(word: str, width: int) -> str:
    """One character for each `width` bits, the last of them filled with zeros."""
    pieces = (word[i : i + width].ljust(width, "0") for i in range(0, len(word), width))
    return "".join(chr(int(piece, 2)) for piece in pieces)


def _two_symbols(model: str, t1: int, t2: int) -> ForAll:
    require(t1 == t2 >= 2, "t1 = t2 >= 2", t1=t1, t2=t2)
    require(t1 <= 16, "t <= 16", t=t1)
    channel = Channel([(t1, t2)], model)

    def test(n: int, case: Json) -> str | None:
        x, z = _as_symbols(case["x"], t1 - 1), _as_symbols(case["received"], t1 - 1)
        for i in range(len(x) - 1):
            agree_elsewhere = x[:i] == z[:i] and x[i + 2 :] == z[i + 2 :]
            if agree_elsewhere and allowed(model, x[i : i + 2], z[i : i + 2]):
                return None
        return "the symbols do not differ by one 2:2 burst"

    return ForAll(
        test=test,
        shape=lambda n: hit_shape(n, channel),
        cases=lambda n: cases.every_hit(cases.all_words(n), channel),
        count=lambda n: 5 * pattern_count(n, channel) * 2**n,
        sample=lambda n: cases.sampled_hits(cases.sampled_words(n), channel),
        least=t1,
    )


def coset_coefficient(t: int) -> float:
    """The coefficient of log n in the bits that name a coset. It does not depend on t from 2 on."""
    return growth.log_coefficient(lambda n: ReedSolomonCosets(n, min(t, 2)).bits, _LOGS_OF_SYMBOL_COUNTS)


def _cosets(model: str, t: int) -> ForAll:
    channel = Channel([(t, t)] * 2, model)
    code = cache(lambda n: ReedSolomonCosets(n, t))
    claimed = 4 if t == 1 else 8

    def test(n: int, case: Json) -> str | None:
        if too_long := growth.excess("the name of a coset", coset_coefficient(t), claimed):
            return too_long
        if code(n).bits >= n:
            raise Inapplicable("at this length the coset has as many bits as the word; use a larger n")
        if code(n).bits > claimed * (log2(n) + t):
            return f"naming a coset takes {code(n).bits} bits"
        if case:
            return cases.round_trip(case["x"], lambda: code(n).recover(case["received"], code(n).sketch(case["x"])))
        units = [code(n).sketch("0" * i + "1" + "0" * (n - 1 - i)) for i in range(n)]
        if errors := cases.colliding_errors(units, channel):
            return f"the error patterns {errors[0]} and {errors[1]} lead to the same coset"
        return None

    return ForAll(
        test=test,
        shape=lambda n: [{}, hit_shape(n, channel)],  # the empty case stands for all error patterns at once
        cases=lambda n: [{}],
        count=lambda n: 10 * pattern_count(n, channel),
        sample=lambda n: cases.sampled_hits(cases.sampled_words(n), channel),
        least=2 * t,
        facts=lambda n: {"bits": code(n).bits},
    )


def _long_bursts(model: str, t1: int, t2: int) -> ForAll:
    require(t1 == t2 >= 2, "t1 = t2 >= 2", t1=t1, t2=t2)
    return _cosets(model, t1)


def _single_bits(model: str, t1: int = 1, t2: int = 1) -> ForAll:
    require(t1 == t2 == 1, "t1 = t2 = 1", t1=t1, t2=t2)
    return _cosets(model, 1)


CLAIMS = [
    Claim(
        id="lem7",
        source="Lemma 7 (from Sun, Lu, Zhang and Ge)",
        statement="A t:t burst in a binary word is a 2:2 burst in the word read as symbols of t - 1 bits.",
        build=_two_symbols,
        printed="strict",
        grid=pairs((2, 2), (3, 3), (4, 4)),
        plan=lambda params, least: {"exhaustive": [8], "fuzz": [200]},
    ),
    Claim(
        id="thm6",
        source="Theorem 6",
        uses=["lem7"],
        statement="A coset of a Reed-Solomon code of distance 9 corrects two t:t bursts with 8 log n + O(1) bits.",
        build=_long_bursts,
        printed="strict",
        grid=pairs((2, 2), (3, 3)),
        plan=lambda params, least: {"exhaustive": [60 * (params["t1"] - 1)], "fuzz": [60 * (params["t1"] - 1)]},
        note="The field must also hold a symbol, q >= 2^(t-1). The theorem omits this, which matters only at short "
        "lengths; it is assumed here. " + _LINEAR,
        revision=2,
    ),
    Claim(
        id="rem3",
        source="Remark 3",
        statement="For two 1:1 bursts, a coset of a Reed-Solomon code of distance 5 suffices, with 4 log n + "
        "O(1) bits.",
        build=_single_bits,
        printed="strict",
        plan=lambda params, least: {"exhaustive": [30, 60], "fuzz": [60]},
        note=_LINEAR,
        revision=2,
    ),
]
