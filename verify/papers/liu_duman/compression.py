"""Section IV: syndrome compression, which is Construction 1."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, partial
from itertools import pairwise
from math import log2
from typing import TYPE_CHECKING

import numpy as np

from codes.channels.alignment import confusion
from codes.channels.definition import Channel
from codes.constructions.separators import moment_separator, moment_shape
from codes.words.bits import as_bits
from verify.papers.liu_duman import growth
from verify.papers.liu_duman.cases import round_trip, row_channel, sampled_hits, sampled_words
from verify.papers.liu_duman.least_modulus import MAX_MODULUS_N, confusability_graph, least_modulus_codes
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.kinds.all_of import Forms
from verify.trusted.kinds.corrects import Corrects
from verify.trusted.kinds.for_all import ForAll, Inapplicable
from verify.trusted.results import Json
from verify.trusted.shapes import Word, hit_shape

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from codes.constructions.syndrome import Sketcher

_SKETCH = (
    "The Coq proof is for every h of O(log n) bits and all moduli under a bound of order n^(2m) log n, for m bursts. "
    "Elsewhere, small lengths use the least modulus, so that codes have several words; large ones run our decoder. "
    "The coefficient of log n is read off that sketch's length at n = 2^4096 and 2^8192, which takes no search."
)
_SKETCH_UNCHECKED = "the paper's own h; the redundancy, except by the fuzz engine"
_LEAST_PAIRS = 10
_LONG_WORD = 4096


def _sign_changes(difference: np.ndarray) -> int:
    """How often the running sum changes sign."""
    positive = [total > 0 for total in difference.cumsum().tolist() if total]
    return len([1 for before, after in pairwise(positive) if before != after])


def _separator_too_long(channel: Channel) -> str | None:
    """The moment of power p is less than n^(p + 2). This is checked on words far longer than their h."""
    rows, moments = moment_shape(channel)
    bits = sum(moment_separator(_LONG_WORD, channel).weights).bit_length()
    coefficient = rows * sum(power + 2 for power in range(moments))
    if bits > coefficient * log2(_LONG_WORD + rows):
        return f"at n={_LONG_WORD} h has {bits} bits, past {coefficient} log n"
    return None


def _separates(model: str, t1: int, t2: int) -> ForAll:
    channel = Channel([(t1, t2)] * 2, model)
    rows, moments = moment_shape(channel)
    # Two substitutions can make the counts cross three times. They then differ in the first two moments.
    most_crossings = 3 if t1 == t2 == 1 else moments - 1
    too_long = cache(lambda: _separator_too_long(channel))
    separator = cache(lambda n: moment_separator(n, channel))
    value = cache(lambda word: separator(len(word))(as_bits(word)))
    changes = cache(lambda word: separator(len(word)).features(as_bits(word)).astype(int))

    def test(n: int, case: Json) -> str | None:
        if n // rows + 1 <= moments:
            raise Inapplicable(f"rows this short cannot change sign {moments} times; use a larger n")
        x, y = case["x"], case["y"]
        problem = too_long()
        difference = changes(x) - changes(y)
        for row in range(rows):
            if _sign_changes(difference[row::rows]) > most_crossings:
                problem = f"in row {row + 1} the difference changes sign too often for {moments} moments"
        if value(x) == value(y):
            problem = "the two words are confusable, and h gives them the same value"
        # The premise costs far more than the test, and listed and sampled pairs all meet it.
        if problem and (x == y or confusion(x, y, channel) is None):
            raise Inapplicable("the words are not a confusable pair")
        return problem

    def cases(n: int) -> Iterator[Json]:
        for x, y in np.argwhere(np.triu(confusability_graph(n, channel), 1)).tolist():
            yield {"x": f"{x:0{n}b}", "y": f"{y:0{n}b}"}

    def sample(n: int) -> SearchStrategy[Json]:
        from verify.strategies import confusable_pairs

        return confusable_pairs(n, channel).map(lambda pair: {"x": pair[0], "y": pair[1]})

    return ForAll(
        test=test,
        shape=lambda n: {"x": Word(n), "y": Word(n)},
        cases=cases,
        count=lambda n: 4**n,
        sample=sample,
        least=channel.least_n,
        min_cases=_LEAST_PAIRS,
    )


def _separator_plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [9] if params["t1"] == 2 else [], "fuzz": [200]}


def sketch_allowance(n: float, channel: Channel) -> float:
    """The finite form of 4 m log n + o(log n)."""
    symbols = sum(burst.t1 + burst.t2 for burst in channel.bursts)
    return 4 * len(channel.bursts) * log2(n) + 2 * symbols + 6


def _compression(channel: Channel) -> Forms:
    require(all(min(burst) >= 1 for burst in channel.bursts), "t1, t2 >= 1", bursts=channel.spec)

    @cache
    def sketcher(n: int) -> Sketcher:
        from codes.constructions.syndrome import Sketcher

        return Sketcher(n, channel)

    @cache
    def coefficient() -> float:
        from codes.constructions.syndrome import sketch_bits

        return growth.log_coefficient(lambda n: sketch_bits(n, channel))

    def test(n: int, case: Json) -> str | None:
        if too_long := growth.excess("the sketch", coefficient(), 4 * len(channel.bursts)):
            return too_long
        code = sketcher(n)
        if code.bits > sketch_allowance(n, channel):
            return f"the sketch has {code.bits} bits"
        if code.bits > 2 * n:
            raise Inapplicable("at this length the sketch is the whole word; use a larger n")
        return round_trip(case["x"], lambda: code.recover(case["received"], code.sketch(case["x"]) % 2**code.bits))

    def sample(n: int) -> SearchStrategy[Json]:
        sketcher(n).check_cost()
        return sampled_hits(sampled_words(n), channel)

    decodes = ForAll(
        test=test,
        shape=lambda n: hit_shape(n, channel),
        sample=sample,
        least=channel.least_n,
        facts=lambda n: {"bits": sketcher(n).bits},
        summary=lambda n: f"the sketch grows like {coefficient():.1f} log n",
        shrink_steps=50,
    )
    return Forms(decodes, Corrects(channel, partial(least_modulus_codes, channel), longest=MAX_MODULUS_N))


def _sketch_plan(params: Json, least: int) -> Plan:
    small = min(least + 2 * params["t2"] + 4, 12)
    return {"exhaustive": [small], "z3": [small] if small <= 10 else [], "fuzz": [96]}


CLAIMS = [
    Claim(
        id="lem3",
        source="Lemma 3 (from Sima, Gabrys and Bruck)",
        statement="A function h of O(log n) bits gives different values to words that two t1:t2 bursts confuse.",
        build=_separates,
        printed="strict",
        grid=pairs((2, 1), (3, 1), (3, 2)),
        plan=_separator_plan,
        note="That is what Construction 1 needs. Coq proves it of our moment function, and proves the lemma as "
        "printed too: some h of 2 t log n + O(1) bits recovers a word after any t edits. The other engines check the "
        "moments: their length, their values on confusable words, and the reason that those differ, which is that "
        "the words' running counts of changes cross too seldom for all moments to agree.",
        unchecked="the paper's own h",
        revision=3,
    ),
    Claim(
        id="thm5",
        source="Theorem 5",
        uses=["lem3", "lem4"],
        statement="Construction 1 corrects two t1:t2 bursts with 8 log n + o(log n) bits of redundancy.",
        build=lambda model, t1, t2: _compression(Channel([(t1, t2)] * 2, model)),
        printed="strict",
        grid=pairs((2, 1), (3, 1)),
        plan=_sketch_plan,
        note=_SKETCH,
        unchecked=_SKETCH_UNCHECKED,
        revision=2,
    ),
    Claim(
        id="cor3",
        source="Corollary 3",
        uses=["lem3"],
        statement="A sketch f1 of 4 log n + o(log n) bits recovers a word after one t1:t2 burst.",
        build=lambda model, t1, t2: _compression(Channel([(t1, t2)], model)),
        printed="strict",
        grid=pairs((2, 1), (3, 2)),
        plan=_sketch_plan,
        note=_SKETCH,
        unchecked=f"the running time; {_SKETCH_UNCHECKED}",
        revision=2,
    ),
    Claim(
        id="lem6",
        source="Lemma 6",
        uses=["lem3", "lem5"],
        statement="A sketch f of 8 log n + o(log n) bits recovers a word after two (1,t)-DS bursts.",
        build=lambda model, t1, t2: _compression(row_channel(model, t1, t2)),
        printed="leading",
        grid=pairs((2, 1)),
        plan=_sketch_plan,
        note=f"{_SKETCH} A (1,t)-DS burst is t+1:t, so give t1 = t2 + 1.",
        unchecked=_SKETCH_UNCHECKED,
        revision=2,
    ),
]
