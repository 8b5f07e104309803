"""Lemma 9: how far two bursts can slide in a regular word and still make the same received word."""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations

from codes.channels.definition import Burst, outcomes
from verify.papers.liu_duman import cases
from verify.papers.liu_duman.regular_words import RegularRows, window_at
from verify.papers.liu_duman.short_bursts import starts_of_two, two_short_bursts
from verify.trusted.claim import Claim, Plan, pairs
from verify.trusted.kinds.for_all import ForAll, Inapplicable, reached
from verify.trusted.results import Json, events_json

Lengths = Callable[[int, int], tuple[int, int]]
"""From the window and t to the length allowed for each of two intervals, and for a single one."""

_AMBIGUOUS = "several explanations"
_GRID = [*pairs((2, 1), (3, 2), window=10), *pairs((2, 1), (4, 3))]


def _printed_lengths(window: int, t: int) -> tuple[int, int]:
    return window, 3 * window + 2 * t


def _repaired_lengths(window: int, t: int) -> tuple[int, int]:
    each = window + t - 3
    return each, 3 * each


def _starts_are_close(lengths: Lengths, model: str, t1: int, t2: int, window: int | None = None) -> ForAll:
    least = cases.row_channel(model, t1, t2).least_n
    channel, words = two_short_bursts(model, t1), RegularRows(1, window)

    def test(n: int, case: Json) -> str | None:
        each, both = lengths(window_at(n, window), t1)
        if n <= both:
            raise Inapplicable(f"one interval of {both} holds the whole word; use a larger n or a shorter --window")
        firsts, seconds = starts_of_two(case["x"], case["received"], model, t1)
        if len(firsts) > 1 or len(seconds) > 1:
            reached(_AMBIGUOUS)
        spread = max(firsts[-1] - firsts[0], seconds[-1] - seconds[0]) + 1
        if spread <= each:
            reached("two intervals")
            return None
        if seconds[-1] - firsts[0] + 1 <= both:
            reached("one interval")
            return None
        return (
            f"the first burst can start at {firsts[0]}..{firsts[-1]} and the second at {seconds[0]}..{seconds[-1]}, "
            f"so an interval needs {spread} symbols where {each} are allowed"
        )

    def deletions_in_long_runs(n: int) -> Iterator[Json]:
        for word in words.extremes(n):
            for x in word, word[::-1]:
                run_starts = [run.start() + 1 for run in re.finditer("0+|1+", x)]
                for positions in combinations([*run_starts[:4], n], 2):
                    yield from cases.hits_at(x, channel, Burst(1, 0), positions)

    def ambiguous_hits(n: int) -> Iterator[Json]:
        """One hit for each received word that has several. The test looks only at the two words."""
        for x in words.listed(n):
            explanations = defaultdict(list)
            for z, events in outcomes(x, channel):
                explanations[z].append(events)
            for z, found in explanations.items():
                if len(found) > 1:
                    yield {"x": x, "received": z, "x_bursts": events_json(found[0])}

    on_every_hit = words.for_all_hits(
        test, channel, steps_per_case=40, least=least, pinned=deletions_in_long_runs, must_reach={_AMBIGUOUS: 10}
    )
    return replace(on_every_hit, cases=ambiguous_hits)


def _plan(params: Json, least: int) -> Plan:
    if "window" not in params:
        return {"fuzz": [200, 400] if params["t1"] >= 4 else [200]}
    past_one_interval = 3 * params["window"] + 4 * params["t1"] + 1
    if params["window"] <= 5 and params["t1"] <= 3:
        return {"exhaustive": [past_one_interval]}
    return {"fuzz": [2 * past_one_interval]}


CLAIMS = [
    Claim(
        id="lem9",
        source="Lemma 9",
        uses=["obs1"],
        statement="In a regular word with window w, take all pairs of bursts, each one deletion with at most t - 1 "
        "substitutions, that make one received word. They start within two intervals of w symbols, or within one of "
        "3 w + 2 t.",
        build=partial(_starts_are_close, _printed_lengths),
        printed="leading",
        grid=_GRID,
        plan=_plan,
        note="Here t = t1. The lemma is read as its proof has it: the intervals hold the starts of the bursts, to "
        "which Lemma 10 adds their length, and shorter bursts count. It is stated for Definition 2. A free burst "
        "can start earlier, so from t = 4 on the intervals must grow: see lem9.repaired.",
        revision=2,
    ),
    Claim(
        id="lem9.repaired",
        source="Lemma 9, for free bursts",
        statement="Those pairs of bursts start within two intervals of w + t - 3 symbols, or within one of "
        "3 (w + t - 3).",
        build=partial(_starts_are_close, _repaired_lengths),
        printed="leading",
        grid=_GRID,
        plan=_plan,
        note="Lemma 10 has enough slack to absorb this, so Construction 2 keeps its block lengths.",
        revision=2,
    ),
]
