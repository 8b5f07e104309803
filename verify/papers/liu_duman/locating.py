"""Section V-B: how closely a regular first row locates the bursts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable

from codes.bits import as_bits
from codes.channels.channel import Channel, outcomes
from codes.channels.counting import pattern_count
from codes.constructions.regular import is_regular, paper_window
from codes.constructions.rows import Blocks, Span, block_radii, locate, row_burst
from verify.papers.liu_duman import cases
from verify.papers.liu_duman.compression import row_channel
from verify.papers.liu_duman.regularity import window_at
from verify.papers.liu_duman.row_bursts import shrinking_burst
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.properties import ForAll, Inapplicable
from verify.trusted.results import Json


def _explanations_are_close(
    model: str, t1: int, t2: int, window: int | None, limits: Callable[[int, int], tuple[int, int]]
) -> ForAll:
    channel = row_channel(model, t1, t2)
    require(window is None or window >= 5, "a window of at least 5", window=window)

    def test(n: int, case: Json) -> str | None:
        each, both = limits(size := window_at(n, window), t1)
        if n <= both or len(case["x"]) != n or not is_regular(case["x"], size):
            raise Inapplicable(f"one interval of {both} holds the whole word; use a larger n or a shorter --window")
        starts = defaultdict(list)
        for z, (first, second) in outcomes(case["x"], channel):
            starts[z].append((first.position, second.position))
        for z, ways in starts.items():
            firsts, seconds = zip(*ways)
            spread, span = max(max(at) - min(at) + t1 for at in (firsts, seconds)), max(seconds) - min(firsts) + t1
            if spread > each and span > both:
                return f"to cover every explanation of {z}, an interval needs {spread} symbols where {each} are allowed"
        return None

    return ForAll(
        test,
        lambda n: ({"x": x} for x in cases.regular_words(n, window or paper_window(n))),
        lambda n: cases.count_with_regular_row(n, 1, window or paper_window(n)) * pattern_count(n, channel),
        lambda n: cases.sampled_words(n).map(
            lambda wish: {"x": cases.with_regular_row(wish, 1, window or paper_window(n))}
        ),
        channel.least_n,
    )


def _interval_plan(params: Json, least: int) -> Plan:
    window = params.get("window", 54)  # the paper's, at the length this gives
    return (
        {"exhaustive": [3 * window + 4 * params["t1"] + 1]}
        if window <= 5
        else {"fuzz": [3 * window + 4 * params["t1"] + 4]}
    )


def hits_on_regular_rows(
    test: Callable[[int, Json], str | None],
    channel: Channel,
    window: int | None,
    cost: int,
    facts: Callable[[int], Json] = lambda n: {},
) -> ForAll:
    """`test` for all words with a regular first row and all two bursts on them. `cost` is the steps per case."""
    rows = abs(channel.bursts[0].t1 - channel.bursts[0].t2)
    require(window is None or window >= 5, "a window of at least 5", window=window)

    def size(n: int) -> int:
        return window or paper_window(-(-n // rows))

    return ForAll(
        test,
        lambda n: cases.every_hit(cases.words_with_regular_row(n, rows, size(n)), channel),
        lambda n: cost * cases.count_with_regular_row(n, rows, size(n)) * pattern_count(n, channel),
        lambda n: cases.sampled_hits(
            cases.sampled_words(n).map(lambda x: cases.with_regular_row(x, rows, size(n))), channel
        ),
        2 * max(row_burst(channel.bursts[0])) * rows,
        facts,
    )


def located(case: Json, n: int, channel: Channel, window: int | None) -> tuple[Span, Span, int, int]:
    """The spans that the first row gives for the two bursts, then rho1 and rho2."""
    burst, x, z = channel.bursts[0], case["x"], cases.received(case, n, channel)
    rows = burst.t1 - burst.t2
    near, far = block_radii(burst, size := window_at(len(x[::rows]), window))
    if n <= near or not is_regular(x[::rows], size):
        raise Inapplicable(f"one interval of {near} holds the whole word; use a larger n or a shorter --window")
    return *locate(as_bits(x[::rows]), as_bits(z[::rows]), burst, n), near, far


def _first_row_locates(model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    channel = Channel([shrinking_burst(t1, t2)] * 2, model)

    def test(n: int, case: Json) -> str | None:
        first, second, near, far = located(case, n, channel, window)
        for span, event in zip((first, second), case["x_bursts"]):
            if not span.holds(Span(event["position"] - 1, event["position"] - 1 + t1)):
                return f"the burst at {event['position']} lies outside positions {span.start + 1}..{span.stop}"
        if max(first.length, second.length) > near and second.stop - first.start > far:
            return f"the intervals have lengths {first.length} and {second.length}"
        return None

    return hits_on_regular_rows(test, channel, window, 30)


def _blocks_overlap_in_pairs(model: str, rho: int = 8) -> ForAll:
    require(rho >= 1, "rho >= 1", rho=rho)

    def test(n: int, case: Json) -> str | None:
        blocks, span = Blocks(n, rho), Span(case["start"] - 1, case["start"] - 1 + case["length"])
        if len(blocks.numbers) < 3:
            raise Inapplicable("with fewer than three blocks, all are adjacent; use a larger n")
        if not (1 <= span.length <= rho and Span(0, n).holds(span)):
            raise Inapplicable("the interval is longer than rho, or not within the word")
        touched = [j for j in blocks.numbers if blocks.span(j).start < span.stop and span.start < blocks.span(j).stop]
        holders = [j for j in touched if blocks.span(j).holds(span)]
        if not holders:
            return "no block holds the interval"
        return None if all(abs(i - j) <= 1 for i in touched for j in holders) else f"it touches blocks {touched}"

    return ForAll(
        test,
        lambda n: ({"start": start, "length": size} for size in range(1, rho + 1) for start in range(1, n - size + 2)),
        lambda n: n * n,
    )


CLAIMS = [
    Claim(
        id="lem9",
        source="Lemma 9",
        statement="In a regular word with window w, all explanations of two (1, t - 1)-DS bursts fit in two intervals "
        "of w symbols, or in one of 3 w + 2 t.",
        build=lambda model, t1, t2, window=None: _explanations_are_close(
            model, t1, t2, window, lambda w, t: (w, 3 * w + 2 * t)
        ),
        printed="leading",
        grid=[*pairs((2, 1), (3, 2), window=5), *pairs((2, 1), window=7)],
        plan=_interval_plan,
        note="Here t = t1, and an interval must hold the whole burst. The lemma is stated for Definition 2. "
        "A free burst can slide further, so the intervals must grow: see lem9.repaired.",
    ),
    Claim(
        id="lem9.repaired",
        source="Lemma 9, for free bursts",
        statement="All explanations fit in two intervals of w + 2 t - 3 symbols, or in one of 3 w + 4 t - 6.",
        build=lambda model, t1, t2, window=None: _explanations_are_close(
            model, t1, t2, window, lambda w, t: (w + 2 * t - 3, 3 * w + 4 * t - 6)
        ),
        printed="leading",
        grid=[*pairs((2, 1), (3, 2), window=5), *pairs((2, 1), window=7)],
        plan=_interval_plan,
        note="Lemma 10 has enough slack to absorb this, so Construction 2 keeps its block lengths.",
    ),
    Claim(
        id="lem10",
        source="Lemma 10",
        statement="A regular first row locates two t1:t2 bursts within rho1 symbols each, or within rho2 together.",
        build=_first_row_locates,
        printed="strict",
        grid=[*pairs((2, 1), window=5), *pairs((3, 1), (3, 2), (5, 2), window=7), *pairs((4, 2))],
        plan=lambda params, least: (
            {"exhaustive": [24]} if params.get("window") == 5 else {"fuzz": [240 if "window" in params else 1024]}
        ),
        note="The intervals come from the sent and received first rows alone, allowing free bursts in the row.",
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
