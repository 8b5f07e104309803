"""Section V-B: what bursts do to the rows of the matrix."""

from __future__ import annotations

from functools import lru_cache

from codes.channels.alignment import explain
from codes.channels.channel import Burst, Channel, Event, apply, ball, outcomes
from codes.channels.counting import pattern_count
from codes.constructions.rows import row_burst
from codes.errors import InputError
from verify.papers.liu_duman import cases
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.properties import ForAll
from verify.trusted.results import Json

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
        "checked for every row. The columns given for where the burst starts are not checked; "
        "lem10 checks the looser location that the decoder needs.",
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
]
