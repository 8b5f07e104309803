"""Section V-B: Construction 2 and the codes that follow from it."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from math import log2
from typing import TYPE_CHECKING

from codes.channels.alignment import explain
from codes.channels.definition import Burst, Channel
from codes.codecs.registry import codec
from codes.constructions.rows import Blocks, block_radii
from codes.words.bits import Bits, to_text
from verify.papers.liu_duman import cases, growth
from verify.papers.liu_duman.compression import sketch_allowance
from verify.papers.liu_duman.locating import can_entangle, hits_in_long_runs, least_length, located, radii
from verify.papers.liu_duman.regular_words import RegularRows
from verify.papers.liu_duman.substitution import coset_coefficient
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.kinds.for_all import ForAll, Inapplicable, reached
from verify.trusted.results import Json
from verify.trusted.shapes import Word, hit_shape

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from codes.constructions.matrix import MatrixSketcher

_CLAIMED = 11
"""The coefficient of log n in Theorems 7 and 8."""
_SHORT_WINDOW = (
    "A window shorter than the paper's gives several blocks at small n. There 11 log n is the length of the sketch "
    "alone, since few words are regular."
)


def _sketch_bits(n: int, burst: Burst, window: int | None = None) -> int:
    from codes.constructions.block_sums import SketchLayout

    return SketchLayout(n, burst, window).bits


def _sketch_coefficient(burst: Burst) -> float:
    return growth.log_coefficient(lambda n: _sketch_bits(n, burst))


def _hits_across_blocks(x: str, channel: Channel, rho: int) -> Iterator[Json]:
    """A burst at the start, and another near the end of each of the first four blocks."""
    burst = channel.bursts[0]
    for block in range(1, 5):
        last = min((block + 1) * rho, len(x)) - burst.t1 + 1
        for second in last, last - 1, last - 2, last - rho // 2:
            yield from cases.hits_at(x, channel, burst, (1, second))


def _decodes(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    burst = cases.shrinking_burst(t1, t2)
    channel, words = Channel([burst] * 2, model), RegularRows(t1 - t2, window)
    coefficient = cache(lambda: _sketch_coefficient(burst))

    @cache
    def sketcher(n: int) -> MatrixSketcher:
        from codes.constructions.matrix import MatrixSketcher

        return MatrixSketcher(n, t1, t2, window=window)

    @lru_cache(1)
    def sketch(x: str) -> int:
        """Only the bits that were counted reach the decoder."""
        return sketcher(len(x)).sketch(x) % 2 ** _sketch_bits(len(x), burst, window)

    def blocks(n: int) -> Blocks:
        near, _ = block_radii(burst, words.window_for(n))
        return Blocks(n, near)

    def decode(n: int, case: Json) -> Bits:
        word, taken = sketcher(n).trace(case["received"], sketch(case["x"]))
        reached(taken)
        return word

    def test(n: int, case: Json) -> str | None:
        if len(blocks(n).numbers) < 3:
            raise Inapplicable(
                "with fewer than three blocks this is Construction 1; use a larger n or a shorter --window"
            )
        if too_long := growth.excess("the sketch", coefficient(), _CLAIMED):
            return too_long
        if sketcher(n).bits > _sketch_bits(n, burst, window):
            return f"the sketch has {sketcher(n).bits} bits, more than its fields"
        return cases.round_trip(case["x"], lambda: decode(n, case))

    def pinned(n: int) -> Iterator[Json]:
        yield from hits_in_long_runs(words.longest_runs(n), channel, words)
        yield from _hits_across_blocks(words.following("0011", n), channel, blocks(n).rho)

    def facts(n: int) -> Json:
        return {"bits": sketcher(n).bits, "blocks": len(blocks(n).numbers), "coefficient": f"{coefficient():.1f}"}

    must_reach = {"apart": 1, "adjacent": 1, "together": 1}
    if can_entangle(model, window):
        must_reach["entangled"] = 1
    return words.for_all_hits(
        test, channel, steps_per_case=200, least=least_length(burst), pinned=pinned, must_reach=must_reach, facts=facts
    )


def _one_burst_per_block(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    burst = cases.shrinking_burst(t1, t2)
    channel, words = Channel([burst] * 2, model), RegularRows(t1 - t2, window)
    one_burst, net = Channel([burst]), t1 - t2

    def test(n: int, case: Json) -> str | None:
        near, _ = radii(n, burst, words)
        first, second = located(case, burst)
        blocks = Blocks(n, near)
        holders = [[j for j in blocks.numbers if blocks.span(j).holds(span)] for span in (first, second)]
        if max(first.length, second.length) > near or set(holders[0]) & set(holders[1]):
            raise Inapplicable("no case has its bursts in different blocks; use a larger n")

        def sees_one_burst(j: int, before: int) -> bool:
            start, stop = blocks.span(j)
            seen = case["received"][start - before * net : stop - (before + 1) * net]
            return explain(case["x"][start:stop], seen, one_burst) is not None

        for before, choices in enumerate(holders):
            if not any(sees_one_burst(j, before) for j in choices):
                return (
                    f"the first row locates the bursts in {first.start + 1}..{first.stop} and "
                    f"{second.start + 1}..{second.stop}, which no one block holds together; "
                    f"yet block {choices[0]}, which must serve for burst {before + 1}, is hit by both"
                )
        return None

    def pinned(n: int) -> Iterator[Json]:
        near, _ = block_radii(burst, words.window_for(n))
        return _hits_across_blocks(words.following("0011", n), channel, near)

    return words.for_all_hits(test, channel, steps_per_case=60, least=least_length(burst), pinned=pinned)


def _codec_allowance(k: int, channel: Channel) -> float:
    """The most bits that the codec may add to k: the sketch, the bit of Lemma 8, and the sketch's own protection."""
    burst = channel.bursts[0]
    if burst.t1 == burst.t2:
        return 8 * (log2(k) + burst.t1 + 3)
    sketch = _sketch_bits(max(k, least_length(burst)) + 1, burst)
    return sketch + sketch_allowance(sketch, channel) / 2 + 10


def _whole_codec(model: str, t1: int, t2: int) -> ForAll:
    require(t1 >= t2 >= 1, "t1 >= t2 >= 1", t1=t1, t2=t2)
    channel = Channel([(t1, t2)] * 2, model)
    code = cache(lambda k: codec("reed-solomon" if t1 == t2 else "matrix", k=k, t1=t1, t2=t2))
    codeword = lru_cache(1)(lambda message: to_text(code(len(message)).encode(message)))

    @cache
    def coefficient() -> float:
        return coset_coefficient(t1) if t1 == t2 else _sketch_coefficient(Burst(t1, t2))

    def test(k: int, case: Json) -> str | None:
        if too_long := growth.excess("the redundancy", coefficient(), _CLAIMED):
            return too_long
        if code(k).n - k > _codec_allowance(k, channel):
            return f"the redundancy is {code(k).n - k} bits"
        return cases.round_trip(case["message"], lambda: code(k).decode(case["received"]))

    def hits(message: str) -> SearchStrategy[Json]:
        from hypothesis.strategies import just

        return cases.sampled_hits(just(codeword(message)), channel).map(lambda case: {"message": message, **case})

    return ForAll(
        test=test,
        shape=lambda k: {"message": Word(k), **hit_shape(code(k).n, channel)},
        premise=lambda k, case: case["x"] == codeword(case["message"]),
        sample=lambda k: cases.sampled_words(k).flatmap(hits),
        facts=lambda k: {"bits": code(k).n - k},
        summary=lambda k: f"the redundancy grows like {coefficient():.1f} log n",
        shrink_steps=50,
    )


def _decoder_plan(params: Json, least: int) -> Plan:
    return {"fuzz": [150 if "window" in params else 512]}


def _blocks_plan(params: Json, least: int) -> Plan:
    if "window" not in params:
        return {"fuzz": [512, 2048, 8192]}
    return {"exhaustive": [24, 42]} if params["window"] == 5 else _decoder_plan(params, least)


CLAIMS = [
    Claim(
        id="thm7",
        source="Theorem 7",
        uses=["thm5", "cor3", "lem6", "lem8", "lem10", "obs3"],
        statement="Construction 2 corrects two t1:t2 bursts with 11 log n + o(log n) bits of redundancy.",
        build=_decodes,
        printed="strict",
        grid=pairs((2, 1), (3, 1), window=10),
        plan=_decoder_plan,
        note="We read h as any function of Lemma 3. The Coq proofs are for every h and moduli; under Definition 1 "
        "some choice fails at 12:10 (see thm7.family). They read a DS burst as Example 1 does, so that shorter "
        "ones count. Sampling runs our decoder, whose sketches are made for free bursts, and must reach each of its "
        f"cases. {_SHORT_WINDOW}",
        unchecked="the paper's own h",
        revision=2,
    ),
    Claim(
        id="thm7.repaired",
        source="Theorem 7, repaired",
        statement="Construction 2 corrects two t1:t2 bursts with 11 log n + o(log n) bits if its long blocks have "
        "rho2 = (3 w + 6 t' - 5)(t1 - t2) where that is more than printed, and f corrects shorter DS bursts too. "
        "It also does with the printed blocks, if f, f1 and f2 are made for free bursts.",
        build=_decodes,
        printed="strict",
        grid=pairs((2, 1), window=10),
        plan=_decoder_plan,
        note=f"Here w is the window. Our decoder is the second of the two. {_SHORT_WINDOW}",
        unchecked="the longer blocks, and any h but ours",
    ),
    Claim(
        id="thm7.blocks",
        source="Theorem 7, a step of its proof",
        statement="When the two bursts are located in different blocks, each of those blocks has suffered just "
        "one burst.",
        build=_one_burst_per_block,
        printed="strict",
        grid=pairs((2, 1)),
        plan=_blocks_plan,
        note="Adjacent blocks overlap, and the proof passes over that case. Our decoder handles it with the same "
        "sketch: the next block sees one burst only, and once it is mended the sums h give f2 of the other two. "
        "That needs sketches for free bursts, and is proved: see thm7.repaired.",
        revision=3,
    ),
    Claim(
        id="thm8",
        source="Theorem 8",
        uses=["thm6", "lem8", "thm7"],
        statement="For all t1 >= t2 >= 1, some code corrects two t1:t2 bursts with 11 log n + o(log n) bits.",
        build=_whole_codec,
        printed="strict",
        grid=pairs((2, 1), (2, 2)),
        plan=lambda params, least: {"fuzz": [200]},
        note="Coq proves it from Theorem 6 and from Construction 2 with sketches for free bursts. "
        "Sampled on the reed-solomon and matrix codecs, with n message bits. The coefficient of log n is that "
        "of Theorem 6 or 7. At the length checked, the codec may add only the bits that protect the sketch in transit.",
        unchecked="the paper's own h",
        unchecked_where=lambda model, params: params["t1"] != params["t2"],
        revision=2,
    ),
]
