"""What the checks of one reading covered, and what they left open."""

from collections import Counter, defaultdict
from collections.abc import Callable
from typing import NamedTuple

from verify.papers.catalogue import paper_of
from verify.report import findings
from verify.report.readings import UNDECIDED, Reading, by_setting, lengths_of
from verify.trusted.results import PASSES, Result

_MOST_REASONS = 3


class Grid(NamedTuple):
    """Verdicts by t1 (rows) and t2 (columns). An empty cell was not checked."""

    t2s: list[int]
    rows: list[tuple[int, list[Reading | None]]]


class EvidenceRow(NamedTuple):
    """One setting: a result of it, each verdict with its engine, lengths and status, and the certificates stored."""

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


def evidence_rows(reading: Reading, status_of: Callable[[Result], str]) -> list[EvidenceRow]:
    rows = []
    for group in by_setting([*reading.results, *reading.aside]):
        alike = defaultdict(list)
        for result in group:
            alike[result.verdict, result.engine, status_of(result)].append(result)
        verdicts = [
            (verdict, f"{engine}, {lengths_of(results)}; {status}")
            for (verdict, engine, status), results in alike.items()
        ]
        certificates = {name for result in group for name in result.files if name.startswith("certificates")}
        rows.append(EvidenceRow(group[0], verdicts, sorted(certificates)))
    return rows


def in_sentences(reading: Reading) -> list[str]:
    """The headline refutation and how it goes on, if there is one, and then how far the reading stands."""
    refutation = [findings.shown_by(reading.headline), findings.trend(reading)] if reading.headline else []
    return [*refutation, *map(findings.sentence, reading.passes())]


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
    paper = paper_of(reading.aside[0].claim)
    assert paper
    reasons = " and ".join(dict.fromkeys(str(paper.outside_range(r.claim, r.params)) for r in reading.aside))
    found = Reading(reading.model, reading.aside).in_full(room=1)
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
    if reading.verdict in PASSES and not reading.is_proved_whole:
        lines.append("Lengths and parameters other than those checked are open.")
    return lines
