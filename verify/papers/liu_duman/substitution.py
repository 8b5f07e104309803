"""Section V-A: bursts that keep the length, and Reed-Solomon codes."""

from functools import cache
from math import log2

from codes.channels.channel import Channel, allowed, outcomes
from codes.channels.counting import pattern_count
from codes.codecs.reed_solomon import ReedSolomonCosets
from verify.papers.liu_duman.cases import all_words, every_hit, received, round_trip, sampled_hits, sampled_words
from verify.trusted.claim import Claim, pairs, require
from verify.trusted.properties import ForAll, Inapplicable
from verify.trusted.results import Json

_LINEAR = (
    "The exhaustive check covers all words and cosets at once: the sketch is linear, so it suffices that all error "
    "patterns have different sketches. The redundancy is checked as at most c (log n + t) bits for c check symbols."
)


def _two_symbols(model: str, t1: int, t2: int) -> ForAll:
    require(t1 == t2 >= 2, "t1 = t2 >= 2", t1=t1, t2=t2)
    channel, width = Channel([(t1, t2)], model), t1 - 1

    def test(n: int, case: Json) -> str | None:
        x, z = (
            "".join(chr(65 + int(word[i : i + width].ljust(width, "0"), 2)) for i in range(0, n, width))
            for word in (case["x"], received(case, n, channel))
        )
        if any(
            x[:i] + x[i + 2 :] == z[:i] + z[i + 2 :] and allowed(model, x[i : i + 2], z[i : i + 2])
            for i in range(len(x) - 1)
        ):
            return None
        return "the symbols do not differ by one 2:2 burst"

    require(t1 <= 16, "t <= 16", t=t1)
    return ForAll(
        test,
        lambda n: every_hit(all_words(n), channel),
        lambda n: 5 * pattern_count(n, channel) << n,
        lambda n: sampled_hits(sampled_words(n), channel),
        t1,
    )


def _cosets(model: str, t: int) -> ForAll:
    channel, code = Channel([(t, t)] * 2, model), cache(lambda n: ReedSolomonCosets(n, t))

    def test(n: int, case: Json) -> str | None:
        if code(n).bits >= n:
            raise Inapplicable("at this length the coset has as many bits as the word; use a larger n")
        if code(n).bits > (4 if t == 1 else 8) * (log2(n) + t):
            return f"naming a coset takes {code(n).bits} bits"
        if case:
            return round_trip(case["x"], lambda: code(n).recover(received(case, n, channel), code(n).sketch(case["x"])))
        units = [code(n).sketch("0" * i + "1" + "0" * (n - 1 - i)) for i in range(n)]
        seen: dict[int, str] = {}
        for error, events in outcomes("0" * n, channel):
            sketch = 0
            for at in (e.position - 1 + i for e in events for i, bit in enumerate(e.inserted) if bit == "1"):
                sketch ^= units[at]
            if seen.setdefault(sketch, error) != error:
                return f"the error patterns {seen[sketch]} and {error} lead to the same coset"
        return None

    return ForAll(
        test,
        lambda n: [{}],
        lambda n: 10 * pattern_count(n, channel),
        lambda n: sampled_hits(sampled_words(n), channel),
        2 * t,
        lambda n: {"bits": code(n).bits},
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
        statement="A coset of a Reed-Solomon code of distance 9 corrects two t:t bursts with 8 log n + O(1) bits.",
        build=_long_bursts,
        printed="strict",
        grid=pairs((2, 2), (3, 3)),
        plan=lambda params, least: {"exhaustive": [60 * (params["t1"] - 1)], "fuzz": [60 * (params["t1"] - 1)]},
        note="The field must also hold a symbol, q >= 2^(t-1). The theorem omits this, which matters only at short "
        "lengths; it is assumed here. " + _LINEAR,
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
    ),
]
