"""Section V-B: how closely a regular first row locates the bursts."""

from collections.abc import Iterator

from codes.channels.definition import Burst, Channel
from codes.constructions.rows import Blocks, Span, block_radii, locate, row_burst, row_length
from codes.words.bits import as_bits
from verify.papers.liu_duman import cases
from verify.papers.liu_duman.regular_words import RegularRows, window_at
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.kinds.for_all import ForAll, Inapplicable, reached
from verify.trusted.results import Json
from verify.trusted.shapes import Number


def least_length(burst: Burst) -> int:
    """The first row must have room for two bursts."""
    return 2 * row_burst(burst).t1 * (burst.t1 - burst.t2)


def radii(n: int, burst: Burst, words: RegularRows) -> tuple[int, int]:
    """rho1 and rho2, at a length where they say something."""
    near, far = block_radii(burst, window_at(row_length(n, words.rows), words.window))
    if n <= near:
        raise Inapplicable(f"one interval of {near} holds the whole word; use a larger n or a shorter --window")
    return near, far


def located(case: Json, burst: Burst) -> tuple[Span, Span]:
    """The spans that the first row gives for the two bursts of a hit."""
    rows = burst.t1 - burst.t2
    return locate(as_bits(case["x"][::rows]), as_bits(case["received"][::rows]), burst, len(case["x"]))


def hits_in_long_runs(x: str, channel: Channel, words: RegularRows) -> Iterator[Json]:
    """Two bursts within one of the first runs of `words.longest_runs`, or in two that touch, or at the ends."""
    burst, n = channel.bursts[0], len(x)
    run = (words.window_for(n) - 3) * words.rows
    for first in range(1, 4 * run, run):
        for second in first + burst.t1, first + run:
            yield from cases.hits_at(x, channel, burst, (first, second))
    yield from cases.hits_at(x, channel, burst, (1, n - burst.t1 + 1))


def _first_row_locates(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    burst = cases.shrinking_burst(t1, t2)
    channel, words = Channel([burst] * 2, model), RegularRows(t1 - t2, window)

    def test(n: int, case: Json) -> str | None:
        near, far = radii(n, burst, words)
        first, second = located(case, burst)
        for span, event in zip((first, second), case["x_bursts"]):
            start = event["position"] - 1
            if not span.holds(Span(start, start + t1)):
                return f"the burst at {event['position']} lies outside positions {span.start + 1}..{span.stop}"
        if max(first.length, second.length) <= near:
            reached("two intervals")
            return None
        reached("one interval")
        if second.stop - first.start > far:
            return f"the intervals have lengths {first.length} and {second.length}"
        return None

    def pinned(n: int) -> Iterator[Json]:
        for x in words.extremes(n):
            yield from hits_in_long_runs(x, channel, words)

    must_reach = {"two intervals": 10}
    if can_entangle(model, window):
        must_reach["one interval"] = 1
    return words.for_all_hits(
        test, channel, steps_per_case=30, least=least_length(burst), pinned=pinned, must_reach=must_reach
    )


def can_entangle(model: str, window: int | None) -> bool:
    """Whether some hit is sure to leave a burst's place less certain than rho1."""
    return model == "free" and (window is None or window >= 10)


def _locating_plan(params: Json, least: int) -> Plan:
    if params.get("window") == 5:
        return {"exhaustive": [24]}
    return {"fuzz": [240 if "window" in params else 1024]}


def _blocks_overlap_in_pairs(model: str, rho: int = 8) -> ForAll:
    require(rho >= 1, "rho >= 1", rho=rho)

    def test(n: int, case: Json) -> str | None:
        blocks, span = Blocks(n, rho), Span(case["start"] - 1, case["start"] - 1 + case["length"])
        if len(blocks.numbers) < 3:
            raise Inapplicable("with fewer than three blocks, all are adjacent; use a larger n")
        touched = [j for j in blocks.numbers if blocks.span(j).start < span.stop and span.start < blocks.span(j).stop]
        holders = [j for j in touched if blocks.span(j).holds(span)]
        if not holders:
            return "no block holds the interval"
        return None if all(abs(i - j) <= 1 for i in touched for j in holders) else f"it touches blocks {touched}"

    def intervals(n: int) -> Iterator[Json]:
        for length in range(1, rho + 1):
            for start in range(1, n - length + 2):
                yield {"start": start, "length": length}

    return ForAll(
        test=test,
        shape=lambda n: {"start": Number(1, n), "length": Number(1, rho)},
        premise=lambda n, case: case["start"] + case["length"] - 1 <= n,
        cases=intervals,
        count=lambda n: n * n,
    )


CLAIMS = [
    Claim(
        id="lem10",
        source="Lemma 10",
        uses=["lem6", "obs2", "lem9"],
        statement="A regular first row locates two t1:t2 bursts within rho1 symbols each, or within rho2 together.",
        build=_first_row_locates,
        printed="strict",
        grid=[*pairs((2, 1), (3, 1), (3, 2), (5, 2), window=10), *pairs((4, 2))],
        plan=_locating_plan,
        note="The intervals come from the sent and received first rows alone, allowing free bursts in the row.",
        revision=2,
    ),
    Claim(
        id="obs3",
        source="Observation 3",
        statement="Any interval of rho symbols lies in one block, and touches only that block and its two neighbours.",
        build=_blocks_overlap_in_pairs,
        printed=None,
        grid=[{"rho": 3}, {"rho": 11}],
        plan=lambda params, least: {"exhaustive": [44, 45, 100]},
        note="For n <= rho the paper's list of blocks is empty. Our Construction 2 then takes the whole word as "
        "one block.",
    ),
]
