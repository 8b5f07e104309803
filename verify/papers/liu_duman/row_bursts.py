"""Section V-B: what bursts do to the rows of the matrix."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import combinations_with_replacement

from codes.channels.alignment import explain
from codes.channels.counting import pattern_count
from codes.channels.definition import Burst, Channel, Event, apply, ball
from codes.constructions.rows import row_burst, row_length
from codes.errors import InputError
from verify.papers.liu_duman import cases
from verify.papers.liu_duman.short_bursts import common_prefix, starts_of_one
from verify.trusted.claim import Claim, Plan, pairs, require
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import Json
from verify.trusted.shapes import Number, hit_shape

_ROW_PAIRS = pairs((2, 1), (3, 1), (3, 2), (4, 2), (5, 2))
_LONGEST_LISTED_ROW = 12
_small_ball = lru_cache(2**12)(ball)


def _row_model(model: str) -> str:
    """The paper's bursts in a row follow Definition 2."""
    return "free" if model == "free" else "leading"


def _rows(case: Json, rows: int) -> list[tuple[str, str]]:
    """Each row of the sent word with that of the received word. The last column is filled with zeros."""
    padding = "0" * (-len(case["x"]) % rows)
    x, z = case["x"] + padding, case["received"] + padding
    return [(x[row::rows], z[row::rows]) for row in range(rows)]


def _for_all_hits(test: Callable[[int, Json], str | None], channel: Channel, *, pin: bool) -> ForAll:
    """With `pin`, sampling starts with one burst at each offset within a column, on a few periodic words."""
    burst, m = channel.bursts[0], len(channel.bursts)
    rows = burst.t1 - burst.t2

    def at_each_offset(n: int) -> Iterator[Json]:
        for pattern in "0011", "0", "01", "0001":
            for position in range(1, 2 * rows + 1):
                yield from cases.hits_at(cases.repeated(pattern, n), channel, burst, [position])

    return ForAll(
        test=test,
        shape=lambda n: hit_shape(n, channel),
        cases=lambda n: cases.every_hit(cases.all_words(n), channel),
        count=lambda n: 4 * pattern_count(n, channel) * 2**n,
        sample=lambda n: cases.sampled_hits(cases.sampled_words(n), channel),
        pinned=lambda n: at_each_offset(n) if pin else (),
        least=m * row_burst(burst).t1 * rows,
    )


def _reaches(row: str, after: str, through: Channel) -> bool:
    if len(row) <= _LONGEST_LISTED_ROW:
        return after in _small_ball(row, through)
    return explain(row, after, through) is not None


def _rows_see_bursts(model: str, t1: int, t2: int, m: int, *, shorter: bool) -> ForAll:
    """Under the free reading the statement is made of every row, since the certified codec relies on that."""
    burst = cases.shrinking_burst(t1, t2)
    require(m in (1, 2), "m = 1 or 2", m=m)
    longest = row_burst(burst).t1
    sizes = range(1, longest + 1) if shorter else [longest]
    permitted = [
        Channel([(size, size - 1) for size in choice], _row_model(model))
        for choice in combinations_with_replacement(sizes, m)
    ]

    def test(n: int, case: Json) -> str | None:
        rows = _rows(case, t1 - t2)
        for number, (row, after) in enumerate(rows if model == "free" else rows[:1], 1):
            if not any(_reaches(row, after, through) for through in permitted):
                return f"row {number} goes from {row} to {after}, which {permitted[-1]} cannot do"
        return None

    return _for_all_hits(test, Channel([burst] * m, model), pin=m == 1 and not shorter)


def _printed_columns(position: int, burst: Burst) -> range:
    """Where Observation 2 has the first row's burst start, for a burst at `position`."""
    rows = burst.t1 - burst.t2
    column = row_length(position, rows)
    if (position - 1) % rows == 0:
        return range(column, column + 1)
    return range(column + 1, column + row_burst(burst).t1)


def _repaired_columns(position: int, burst: Burst) -> range:
    printed = _printed_columns(position, burst)
    if (position - 1) % (burst.t1 - burst.t2) == 0:
        return printed
    return range(printed.start, printed.stop + 1)


def _bursts_start_in(
    columns: Callable[[int, Burst], range], model: str, t1: int, t2: int, bursts: str | None = None
) -> ForAll:
    """With `bursts` set to ``full``, the first row's burst may not be a shorter one."""
    require(bursts in (None, "full"), "bursts to be full, or not given", bursts=bursts)
    burst = cases.shrinking_burst(t1, t2)
    longest = row_burst(burst).t1
    sizes = range(1, longest + 1)

    def test(n: int, case: Json) -> str | None:
        first_row, *other_rows = _rows(case, t1 - t2)
        stated = columns(case["x_bursts"][0]["position"], burst)
        starts = starts_of_one(*first_row, _row_model(model), [longest] if bursts == "full" else sizes)
        fitting = [column for column in starts if column in stated]
        if not fitting:
            possible = f"only at column {', '.join(map(str, starts))}" if starts else "nowhere"
            return f"the first row's burst can start {possible}, outside the stated {stated[0]}..{stated[-1]}"
        for number, row in enumerate(other_rows, 2):
            if not any(column >= fitting[0] - longest for column in starts_of_one(*row, _row_model(model), sizes)):
                return f"row {number} changes more than {longest} columns before the first row"
        return None

    return _for_all_hits(test, Channel([burst], model), pin=True)


def _row_plan(params: Json, least: int) -> Plan:
    return {"exhaustive": [n for n in (least, least + 2) if n <= 8], "fuzz": [120]}


def _growing_plan(params: Json, least: int) -> Plan:
    """At 4:2 and 5:2, where no ball is empty, sample first and at rising lengths, to see whether a failure lasts."""
    plan = _row_plan(params, least)
    if (params["t1"], params["t2"], params.get("m", 1)) in [(4, 2, 1), (5, 2, 1)]:
        return {"fuzz": [16, 120, 480], "exhaustive": plan["exhaustive"]}
    return plan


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
        x = _EXAMPLE_WORD
        at, inserted, printed, column, changed = _EXAMPLE[case["burst"] - 1]
        z = apply(x, [Event(at, x[at - 1 : at + 9], inserted)], Channel([(10, 7)], model))
        if (rows := [z[row::3] for row in range(3)]) != printed:
            return f"the received rows are {' '.join(rows)}"
        if column not in starts_of_one(x[::3], rows[0], _row_model(model), [changed + 1]):
            return f"the first row has no (1,{changed})-DS burst at column {column}"
        starts = [common_prefix(x[row::3], rows[row]) + 1 for row in (1, 2)]
        if min(starts) < column - 3 or (at == 4 and starts != [3, 2]):
            return f"the other rows first change at columns {starts}"
        return None

    return ForAll(
        test=test,
        shape=lambda n: {"burst": Number(1, len(_EXAMPLE))},
        cases=lambda n: [{"burst": i + 1} for i in range(len(_EXAMPLE))],
    )


CLAIMS = [
    Claim(
        id="obs2",
        source="Observation 2 (read to the letter)",
        statement="A t1:t2 burst gives the first row of the matrix one (1, t' - 1)-DS burst, t' = ceil(t1 / (t1 "
        "- t2)).",
        build=lambda model, t1, t2, m=1: _rows_see_bursts(model, t1, t2, m, shorter=False),
        printed="strict",
        grid=[*_ROW_PAIRS, *pairs((3, 1), (4, 2), m=2)],
        plan=_growing_plan,
        note="This is a matter of wording. Read with Definition 2 to the letter, the row's burst must change its "
        "first symbol, and it need not. Example 1 shows that shorter bursts are meant to count, and then the "
        "statement stands: see obs2.shorter. With free bursts it is checked for every row. The columns at which the "
        "bursts start are the claim obs2.columns.",
        revision=2,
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
        id="obs2.columns",
        source="Observation 2, its columns",
        statement="A burst that starts in column c gives the first row a burst at column c if it starts in that "
        "row, and otherwise at one of c + 1 to c + t' - 1. In the other rows it starts at most t' columns earlier.",
        build=partial(_bursts_start_in, _printed_columns),
        printed="strict",
        grid=_ROW_PAIRS,
        plan=_growing_plan,
        note="Shorter bursts count, as in Example 1. The range is one column short where a burst covers t' symbols "
        "of the first row and changes none that stay. Lemma 10 has the slack for that. With --set bursts=full only "
        "a burst of all t' symbols counts; that fails for free bursts too, at the end of a word.",
    ),
    Claim(
        id="obs2.columns.repaired",
        source="Observation 2, its columns repaired",
        statement="The same, with c + 1 to c + t' as the range of columns.",
        build=lambda model, t1, t2: _bursts_start_in(_repaired_columns, model, t1, t2),
        printed="strict",
        grid=_ROW_PAIRS,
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
