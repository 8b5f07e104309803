"""Section V-B: Construction 2 and the codes that follow from it."""

from __future__ import annotations

from functools import cache, lru_cache
from math import log2
from typing import TYPE_CHECKING

from codes.bits import to_text
from codes.channels.alignment import explain
from codes.channels.channel import Burst, Channel
from codes.codecs.registry import codec
from codes.constructions.regular import paper_window
from codes.constructions.rows import Blocks, block_radii, row_burst
from verify.papers.liu_duman import cases
from verify.papers.liu_duman.compression import sketch_allowance
from verify.papers.liu_duman.locating import hits_on_regular_rows, located
from verify.papers.liu_duman.row_bursts import shrinking_burst
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.properties import ForAll, Inapplicable
from verify.trusted.results import Json

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

    from codes.constructions.matrix import MatrixSketcher


def _allowance(n: int, burst: Burst, window: int | None) -> float:
    """The paper's sum for the length of psi, with each o(log n) made a constant."""
    near, far = block_radii(burst, window or paper_window(-(-n // (burst.t1 - burst.t2))))
    row = sketch_allowance(n, Channel([row_burst(burst)] * 2))
    phi = 6 * (sketch_allowance(2 * near, Channel([burst])) + 2) + 3 * log2(n)
    return row + phi + sum(2 * sketch_allowance(2 * rho, Channel([burst] * 2)) for rho in (near, far))


def _decodes(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    channel = Channel([shrinking_burst(t1, t2)] * 2, model)

    @cache
    def sketcher(n: int) -> MatrixSketcher:
        from codes.constructions.matrix import MatrixSketcher

        return MatrixSketcher(n, t1, t2, window=window)

    sketch = lru_cache(1)(lambda x: sketcher(len(x)).sketch(x))

    def blocks(n: int) -> int:
        return len(Blocks(n, block_radii(Burst(t1, t2), sketcher(n).window)[0]).numbers)

    def test(n: int, case: Json) -> str | None:
        if blocks(n) < 3:
            raise Inapplicable(
                "with fewer than three blocks this is Construction 1; use a larger n or a shorter --window"
            )
        if sketcher(n).bits > _allowance(n, Burst(t1, t2), window):
            return f"the sketch has {sketcher(n).bits} bits"
        return cases.round_trip(
            case["x"], lambda: sketcher(n).recover(cases.received(case, n, channel), sketch(case["x"]))
        )

    return hits_on_regular_rows(test, channel, window, 200, lambda n: {"bits": sketcher(n).bits, "blocks": blocks(n)})


def _one_burst_per_block(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    channel, one, net = Channel([shrinking_burst(t1, t2)] * 2, model), Channel([(t1, t2)]), t1 - t2

    def test(n: int, case: Json) -> str | None:
        first, second, near, _ = located(case, n, channel, window)
        blocks, x, z = Blocks(n, near), case["x"], case["received"]
        holders = [[j for j in blocks.numbers if blocks.span(j).holds(span)] for span in (first, second)]
        if max(first.length, second.length) > near or set(holders[0]) & set(holders[1]):
            raise Inapplicable("no case has its bursts in different blocks; use a larger n")

        def one_burst(j: int, before: int) -> bool:
            start, stop = blocks.span(j)
            return explain(x[start:stop], z[start - before * net : stop - (before + 1) * net], one) is not None

        for before, choices in enumerate(holders):
            if not any(one_burst(j, before) for j in choices):
                return f"block {choices[0]}, the only one that holds burst {before + 1}, is also hit by the other burst"
        return None

    return hits_on_regular_rows(test, channel, window, 60)


def _whole_codec(model: str, t1: int, t2: int) -> ForAll:
    require(t1 >= t2 >= 1, "t1 >= t2 >= 1", t1=t1, t2=t2)
    channel = Channel([(t1, t2)] * 2, model)
    code = cache(lambda k: codec("reed-solomon" if t1 == t2 else "matrix", k=k, t1=t1, t2=t2))
    codeword = lru_cache(1)(lambda k, message: to_text(code(k).encode(message)))

    def test(k: int, case: Json) -> str | None:
        if case["x"] != codeword(k, case["message"]):
            raise Inapplicable("the word is not the message's codeword")
        sketch = 8 * (log2(k) + t1 + 3) if t1 == t2 else _allowance(k + 1, Burst(t1, t2), None)
        if code(k).n - k > sketch + (t1 > t2) * (sketch_allowance(sketch, channel) / 2 + 10):
            return f"the redundancy is {code(k).n - k} bits"
        return cases.round_trip(case["message"], lambda: code(k).decode(cases.received(case, code(k).n, channel)))

    def sample(k: int) -> SearchStrategy[Json]:
        from hypothesis.strategies import just

        def hits(message: str) -> SearchStrategy[Json]:
            sent = just(codeword(k, message))
            return cases.sampled_hits(sent, channel).map(lambda case: {"message": message, **case})

        return cases.sampled_words(k).flatmap(hits)

    return ForAll(test, sample=sample, facts=lambda k: {"bits": code(k).n - k})


def _decoder_plan(params: Json, least: int) -> Plan:
    return {"fuzz": [150 if "window" in params else 512]}


CLAIMS = [
    Claim(
        id="thm7",
        source="Theorem 7",
        statement="Construction 2 corrects two t1:t2 bursts with 11 log n + o(log n) bits of redundancy.",
        build=_decodes,
        printed="strict",
        grid=pairs((2, 1), (3, 1), window=7),
        plan=_decoder_plan,
        note="Checked with our decoder, on windows short enough to give several blocks. It protects the first row "
        "against free bursts (see obs2) and adds a case for adjacent blocks (see thm7.blocks); neither changes the "
        "order of the redundancy. That is asymptotic, and is checked as the paper's sum with constants for its "
        "o(log n).",
    ),
    Claim(
        id="thm7.blocks",
        source="Theorem 7, a step of its proof",
        statement="When the two bursts are located in different blocks, each of those blocks has suffered just "
        "one burst.",
        build=_one_burst_per_block,
        printed="strict",
        grid=pairs((2, 1), window=5),
        plan=lambda params, least: (
            {"exhaustive": [24, 42]} if params.get("window") == 5 else _decoder_plan(params, least)
        ),
        note="Adjacent blocks overlap, and the proof passes over that case. The theorem survives with the same sketch: "
        "the next block sees one burst only, and once it is mended the sums h give f2 of the other two.",
    ),
    Claim(
        id="thm8",
        source="Theorem 8",
        statement="For all t1 >= t2 >= 1, some code corrects two t1:t2 bursts with 11 log n + o(log n) bits.",
        build=_whole_codec,
        printed="strict",
        grid=pairs((2, 1), (2, 2)),
        plan=lambda params, least: {"fuzz": [200]},
        note="Checked on the reed-solomon and matrix codecs, with n message bits. The redundancy is asymptotic, and is "
        "checked as for Theorems 6 and 7, plus the bits that protect the sketch in transit.",
    ),
]
