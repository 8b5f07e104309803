"""What the checks of one reading covered, and what they left open."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from verify.report.summary import UNDECIDED, Reading, by_setting, outside_range
from verify.trusted.results import Result

_MOST_REASONS = 3


class Grid(NamedTuple):
    """Verdicts by t1 (rows) and t2 (columns). An empty cell was not checked."""

    t2s: list[int]
    rows: list[tuple[int, list[Reading | None]]]


class EvidenceRow(NamedTuple):
    """One setting: a result of it, each verdict with its engine and lengths, and the certificates stored."""

    first: Result
    verdicts: list[tuple[str, str]]
    certificates: list[str]


def grid(reading: Reading) -> Grid | None:
    placed = [r for r in reading.results if isinstance(r.params.get("t1"), int) and isinstance(r.params.get("t2"), int)]
    if not placed:
        return None
    t1s, t2s = (sorted({result.params[name] for result in placed}) for name in ("t1", "t2"))

    def cell(t1: int, t2: int) -> Reading | None:
        here = [result for result in placed if (result.params["t1"], result.params["t2"]) == (t1, t2)]
        return Reading(reading.model, here) if here else None

    return Grid(t2s, [(t1, [cell(t1, t2) for t2 in t2s]) for t1 in t1s])


def spans(lengths: Iterable[int | str]) -> str:
    """Lengths, with consecutive ones as a range.

    >>> spans([9, 4, "all", 5, 6])
    '4..6, 9, all'
    """
    lengths = list(dict.fromkeys(lengths))
    runs: list[list[int]] = []
    for n in sorted(n for n in lengths if isinstance(n, int)):
        if runs and runs[-1][-1] == n - 1:
            runs[-1].append(n)
        else:
            runs.append([n])
    texts = [f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs]
    return ", ".join([*texts, *(n for n in lengths if isinstance(n, str))])


def evidence_rows(reading: Reading) -> list[EvidenceRow]:
    rows = []
    for group in by_setting([*reading.results, *reading.aside]):
        verdicts = []
        for verdict, engine in dict.fromkeys((result.verdict, result.engine) for result in group):
            lengths = [result.params["n"] for result in group if (result.verdict, result.engine) == (verdict, engine)]
            verdicts.append((verdict, f"{engine}, n = {spans(lengths)}"))
        certificates = {name for result in group for name in result.files if name.startswith("certificates")}
        rows.append(EvidenceRow(group[0], verdicts, sorted(certificates)))
    return rows


def cases_reached(reading: Reading) -> str:
    """The counts that the passing checks kept, added up. Empty if they named nothing that they reached."""
    cases, reached = 0, Counter[str]()
    for result in reading.results:
        if "reached" in result.data:
            cases += result.data["cases"]
            reached.update(result.data["reached"])
    if not reached:
        return ""
    counts = ", ".join(f"{name} {count}" for name, count in sorted(reached.items()))
    return f"{cases} cases met the premises. Reached, over all the checks: {counts}."


def set_aside(reading: Reading) -> str:
    """What was found outside the range that the paper gives the claim. Empty if nothing was tried there."""
    if not reading.aside:
        return ""
    reasons = " and ".join(dict.fromkeys(str(outside_range(result)) for result in reading.aside))
    found = Reading(reading.model, reading.aside).text
    return f"Outside the paper's range ({reasons}), and not counted: {found}."


def open_cases(reading: Reading) -> list[str]:
    """What was tried and not decided, and what lies beyond the checks."""
    reasons = Counter((result.verdict, result.detail) for result in reading.results if result.verdict in UNDECIDED)
    lines, untold = [], reasons.total()
    for (verdict, detail), count in reasons.most_common(_MOST_REASONS):
        checks = "1 check" if count == 1 else f"{count} checks"
        lines.append(f"{checks} {verdict}: {detail}.")
        untold -= count
    if untold:
        lines.append(f"{untold} more undecided; see the evidence.")
    if {"holds", "tested"} & set(reading.verdicts):
        lines.append("Lengths other than those checked are open.")
    return lines
