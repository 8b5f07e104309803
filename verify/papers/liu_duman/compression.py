"""Section IV: neighbour counts and syndrome compression."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, partial
from itertools import pairwise
from math import log2
from typing import TYPE_CHECKING

import numpy as np

from codes.bits import as_bits
from codes.channels.alignment import confusion
from codes.channels.channel import Channel
from codes.constructions.separators import Separator, moment_shape
from verify.papers.liu_duman import formulas
from verify.papers.liu_duman.cases import received, round_trip, sampled_hits, sampled_words
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.families import MAX_MODULUS_N, confusability_graph, least_modulus_codes
from verify.trusted.formula import Formula
from verify.trusted.properties import Corrects, ForAll, Inapplicable, NeighboursAtMost, TwoStepBound
from verify.trusted.results import Json

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from codes.constructions.syndrome import Sketcher

_DS = "A (1,t)-DS burst is t+1:t, so give t1 = t2 + 1."
_SKETCH = (
    "Small lengths use the least modulus, so that codes have several words; large ones run our sketch and decoder. "
    "The redundancy is asymptotic, and is checked as at most 4 m log n + 2 m (t1 + t2) + 6 bits for m bursts."
)


def _word_channel(model: str, t1: int, t2: int) -> Channel:
    require(t1 > t2 >= 1, "t1 > t2 >= 1", t1=t1, t2=t2)
    return Channel([(t1, t2)] * 2, model)


def row_channel(model: str, t1: int, t2: int) -> Channel:
    require(t1 == t2 + 1 >= 2, "t1 = t2 + 1 >= 2, a (1,t)-DS burst being t+1:t", t1=t1, t2=t2)
    return Channel([(t1, t2)] * 2, model)


def _neighbour_plan(make: Callable[[Json], NeighboursAtMost], *, prove: bool) -> Callable[[Json, int], Plan]:
    def plan(params: Json, least: int) -> Plan:
        """The lengths at which the bound is less than the number of words, as far as is quick."""
        bound: Formula = make(params).formula
        telling = [n for n in range(least, 17) if bound(n) < 2**n - 1]
        return {"exhaustive": telling[:2] + telling[2:][-3:-2], "automata": ["all"] * prove}

    return plan


def _printed_word_bound(model: str, t1: int, t2: int) -> NeighboursAtMost:
    return NeighboursAtMost(_word_channel(model, t1, t2), formulas.word_neighbours(t1, t2))


def _printed_row_bound(model: str, t1: int, t2: int) -> NeighboursAtMost:
    return NeighboursAtMost(row_channel(model, t1, t2), formulas.row_neighbours(t2))


def _two_step(channel: Channel) -> TwoStepBound:
    return TwoStepBound(channel, formulas.exact_ball)


def _few_sign_changes(model: str, t1: int, t2: int) -> ForAll:
    channel = Channel([(t1, t2)] * 2, model)
    rows, moments = moment_shape(channel)
    changes = cache(lambda word: Separator((), rows).features(as_bits(word)).astype(int))

    def test(n: int, case: Json) -> str | None:
        if n // rows + 1 <= moments:
            raise Inapplicable(f"rows this short cannot change sign {moments} times; use a larger n")
        difference = changes(case["x"]) - changes(case["y"])
        for row in range(rows):
            signs = [total > 0 for total in difference[row::rows].cumsum().tolist() if total]
            if sum(a != b for a, b in pairwise(signs)) >= moments and confusion(case["x"], case["y"], channel):
                return f"in row {row + 1} the difference changes sign too often for {moments} moments"
        return None

    def cases(n: int) -> Iterator[Json]:
        for x, y in np.argwhere(np.triu(confusability_graph(n, channel))).tolist():
            yield {"x": f"{x:0{n}b}", "y": f"{y:0{n}b}"}

    def sample(n: int) -> SearchStrategy[Json]:
        from verify.strategies import confusable_pairs

        return confusable_pairs(n, channel).map(lambda pair: {"x": pair[0], "y": pair[1]})

    return ForAll(test, cases, lambda n: 4**n, sample, channel.least_n)


def sketch_allowance(n: float, channel: Channel) -> float:
    """The finite form of 4 m log n + o(log n)."""
    return 4 * len(channel.bursts) * log2(n) + 2 * sum(map(sum, channel.bursts)) + 6


def _compression(channel: Channel) -> tuple[ForAll, Corrects]:
    require(all(min(burst) >= 1 for burst in channel.bursts), "t1, t2 >= 1", bursts=channel.spec)

    @cache
    def sketcher(n: int) -> Sketcher:
        from codes.constructions.syndrome import Sketcher

        return Sketcher(n, channel)

    def test(n: int, case: Json) -> str | None:
        if sketcher(n).bits > sketch_allowance(n, channel):
            return f"the sketch has {sketcher(n).bits} bits"
        if sketcher(n).bits > 2 * n:
            raise Inapplicable("at this length the sketch is the whole word; use a larger n")
        return round_trip(
            case["x"], lambda: sketcher(n).recover(received(case, n, channel), sketcher(n).sketch(case["x"]))
        )

    def sample(n: int) -> SearchStrategy[Json]:
        sketcher(n).check_cost()
        return sampled_hits(sampled_words(n), channel)

    decodes = ForAll(test, sample=sample, least=channel.least_n, facts=lambda n: {"bits": sketcher(n).bits})
    return decodes, Corrects(channel, partial(least_modulus_codes, channel), longest=MAX_MODULUS_N)


def _sketch_plan(params: Json, least: int) -> Plan:
    small = min(least + 2 * params["t2"] + 4, 12)
    return {"exhaustive": [small], "z3": [small] * (small <= 10), "fuzz": [96]}


CLAIMS = [
    Claim(
        id="lem3",
        source="Lemma 3 (from Sima, Gabrys and Bruck), our substitute",
        statement="A function h of O(log n) bits gives different values to words that two t1:t2 bursts confuse.",
        build=_few_sign_changes,
        printed="strict",
        grid=pairs((2, 1), (3, 1), (3, 2)),
        plan=lambda params, least: {"exhaustive": [9] * (params["t1"] == 2), "fuzz": [200]},
        note="The paper only cites its h, which corrects arbitrary edits; that function is not built or checked here. "
        "Checked instead is what Construction 1 needs, for our moment function: the running change counts of "
        "confusable words cross too seldom for all their moments to agree.",
    ),
    Claim(
        id="lem4",
        source="Lemma 4",
        statement="A word has at most C(K,2) C(K + 2 t2 - 1, 2) 2^(2 t1 + 2 t2 - 8) neighbours under two t1:t2 bursts, "
        "where K = n - 2 t1 + 2; for t2 = 1 the power is 2^(2 t1 - 4).",
        build=_printed_word_bound,
        printed="strict",
        grid=pairs((2, 1), (3, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _printed_word_bound("free", **params), prove=False),
        note="The lemma is stated for Definition 1, and its count uses that. It does not carry over to free bursts.",
    ),
    Claim(
        id="lem4.repaired",
        source="Lemma 4, repaired",
        statement="A word has at most B (R - 1) neighbours, B and R being the exact free ball and reverse ball sizes.",
        build=lambda model, t1, t2: _two_step(_word_channel(model, t1, t2)),
        printed="strict",
        grid=pairs((2, 1), (3, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _two_step(_word_channel("free", **params)), prove=True),
        note="This is the lemma's own two-step count, and it is O(n^4) too.",
    ),
    Claim(
        id="thm5",
        source="Theorem 5",
        statement="Construction 1 corrects two t1:t2 bursts with 8 log n + o(log n) bits of redundancy.",
        build=lambda model, t1, t2: _compression(Channel([(t1, t2)] * 2, model)),
        printed="strict",
        grid=pairs((2, 1), (3, 1)),
        plan=_sketch_plan,
        note=_SKETCH,
    ),
    Claim(
        id="cor3",
        source="Corollary 3",
        statement="A sketch f1 of 4 log n + o(log n) bits recovers a word after one t1:t2 burst.",
        build=lambda model, t1, t2: _compression(Channel([(t1, t2)], model)),
        printed="strict",
        grid=pairs((2, 1), (3, 2)),
        plan=_sketch_plan,
        note=_SKETCH,
    ),
    Claim(
        id="lem5",
        source="Lemma 5",
        statement="A word has at most 4 C(n - 2t, 2) C(n - 2t + 1, 2) 2^(4t - 4) neighbours under two (1,t)-DS bursts.",
        build=_printed_row_bound,
        printed="leading",
        grid=pairs((2, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _printed_row_bound("free", **params), prove=False),
        note="The lemma is stated for Definition 2. With free bursts it fails at the shortest lengths. " + _DS,
    ),
    Claim(
        id="lem5.repaired",
        source="Lemma 5, repaired",
        statement="Under two t+1:t bursts a word has at most B (R - 1) neighbours, as in lem4.repaired.",
        build=lambda model, t1, t2: _two_step(row_channel(model, t1, t2)),
        printed="leading",
        grid=pairs((2, 1), (3, 2)),
        plan=_neighbour_plan(lambda params: _two_step(row_channel("free", **params)), prove=True),
        note=_DS,
    ),
    Claim(
        id="lem6",
        source="Lemma 6",
        statement="A sketch f of 8 log n + o(log n) bits recovers a word after two (1,t)-DS bursts.",
        build=lambda model, t1, t2: _compression(row_channel(model, t1, t2)),
        printed="leading",
        grid=pairs((2, 1)),
        plan=_sketch_plan,
        note=f"{_SKETCH} {_DS}",
    ),
]
