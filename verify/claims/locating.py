"""Section V-B, first half: what bursts do to the rows of the matrix, and how closely a regular row locates them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from functools import lru_cache

from codes.alignment import explain
from codes.bits import as_bits
from codes.channel import Burst, Channel, Event, apply, ball, outcomes
from codes.counting import pattern_count
from codes.errors import InputError
from codes.regular import is_regular, paper_window
from codes.rows import Blocks, Span, block_radii, locate, row_burst
from verify.claims import cases
from verify.claims.claim import Claim, Plan, pairs, require
from verify.claims.compression import row_channel
from verify.claims.regularity import window_at
from verify.properties import ForAll, Inapplicable
from verify.results import Json

_ROW_PAIRS = pairs((2, 1), (3, 1), (3, 2), (4, 2), (5, 2))
_small_ball = lru_cache(2**12)(ball)


def shrinking_burst(t1: int, t2: int) -> Burst:
    require(t1 > t2 >= 1, "t1 > t2 >= 1", t1=t1, t2=t2)
    return Burst(t1, t2)


def _rows_see_bursts(model: str, t1: int, t2: int, m: int, *, shorter: bool) -> ForAll:
    """Under the free reading the statement is made of every row, since the certified codec relies on that."""
    burst, rows = shrinking_burst(t1, t2), t1 - t2
    require(m in (1, 2), "m = 1 or 2", m=m)
    channel, longer = Channel([burst] * m, model), row_burst(burst).t1
    sizes = range(1 if shorter else longer, longer + 1)
    lists = {
        tuple(sorted(choice))
        for choice in ([(a,) for a in sizes] if m == 1 else [(a, b) for a in sizes for b in sizes])
    }
    allowed = [
        Channel([(a, a - 1) for a in choice], "free" if model == "free" else "leading") for choice in sorted(lists)
    ]

    def reaches(row: str, after: str, through: Channel) -> bool:
        return after in _small_ball(row, through) if len(row) <= 12 else explain(row, after, through) is not None

    def test(n: int, case: Json) -> str | None:
        x, z = (word + "0" * (-n % rows) for word in (case["x"], cases.received(case, n, channel)))
        for row in range(rows if model == "free" else 1):
            if not any(reaches(x[row::rows], z[row::rows], through) for through in allowed):
                return f"row {row + 1} goes from {x[row::rows]} to {z[row::rows]}, which {allowed[-1]} cannot do"
        return None

    return ForAll(
        test,
        lambda n: cases.every_hit(cases.all_words(n), channel),
        lambda n: 4 * pattern_count(n, channel) << n,
        lambda n: cases.sampled_hits(cases.sampled_words(n), channel),
        m * longer * rows,
    )


def _row_plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [n for n in (least, least + 2) if n <= 8], "fuzz": [120]}


# The worked example: the word, then each burst's position and insertion, its received rows, and the
# column and number of substitutions that the text gives for the first row.
_EXAMPLE_WORD = "011000001101101011"
_EXAMPLE = [
    (4, "1010110", ["01000", "10101", "11111"], 2, 3),
    (5, "1110001", ["00100", "11011", "11011"], 3, 2),
    (5, "1100001", ["00000", "11011", "11011"], 4, 1),
    (5, "1001111", ["00010", "11111", "10111"], 5, 0),
]


def _worked_example(model: str) -> ForAll:
    def test(n: int, case: Json) -> str | None:
        if n != len(_EXAMPLE_WORD):
            raise InputError(f"the example has n={len(_EXAMPLE_WORD)}, got {n}")
        x, (at, inserted, printed, column, changed) = _EXAMPLE_WORD, _EXAMPLE[case["burst"] - 1]
        z = apply(x, [Event(at, x[at - 1 : at + 9], inserted)], Channel([(10, 7)], model))
        if (rows := [z[row::3] for row in range(3)]) != printed:
            return f"the received rows are {' '.join(rows)}"
        through = Channel([(changed + 1, changed)], "free" if model == "free" else "leading")
        if not any(after == rows[0] and events[0].position == column for after, events in outcomes(x[::3], through)):
            return f"the first row has no (1,{changed})-DS burst at column {column}"
        starts = [next((i + 1 for i, (a, b) in enumerate(zip(x[row::3], rows[row])) if a != b), 6) for row in (1, 2)]
        if min(starts) < column - 3 or (at == 4 and starts != [3, 2]):
            return f"the other rows first change at columns {starts}"
        return None

    return ForAll(test, lambda n: [{"burst": i + 1} for i in range(len(_EXAMPLE))])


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
        id="obs2",
        source="Observation 2",
        statement="A t1:t2 burst gives the first row of the matrix one (1, t' - 1)-DS burst, t' = ceil(t1 / (t1 "
        "- t2)).",
        build=lambda model, t1, t2, m=1: _rows_see_bursts(model, t1, t2, m, shorter=False),
        printed="strict",
        grid=[*_ROW_PAIRS, *pairs((3, 1), (4, 2), m=2)],
        plan=_row_plan,
        note="Read with Definition 2 to the letter, the row's burst must change its first symbol, and it need not. "
        "Example 1 shows that shorter bursts are meant to count: see obs2.shorter. With free bursts the statement is "
        "checked for every row. The column at which the burst starts is checked through Lemma 10.",
    ),
    Claim(
        id="obs2.shorter",
        source="Observation 2, as Example 1 reads it",
        statement="A t1:t2 burst gives the first row one (1, s)-DS burst for some s from 0 to t' - 1.",
        build=lambda model, t1, t2, m=1: _rows_see_bursts(model, t1, t2, m, shorter=True),
        printed="strict",
        grid=[*_ROW_PAIRS, *pairs((3, 1), (4, 2), m=2)],
        plan=_row_plan,
    ),
    Claim(
        id="example1",
        source="Example 1",
        statement="Four 10:7 bursts on a word of 18 bits give the printed matrices and first-row bursts.",
        build=_worked_example,
        printed="strict",
        plan=lambda params, least: {"exhaustive": [18]},
    ),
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
