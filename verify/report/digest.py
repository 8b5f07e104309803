"""Many results in a few lines, for a terminal. Nothing that is undecided or unchecked is left out."""

from collections import Counter
from collections.abc import Sequence

from verify.report import coverage, findings
from verify.report.groups import group_findings
from verify.report.readings import UNDECIDED, Reading, reach_of, stated
from verify.report.summary import Summary

_ROOM = 6
_STANDING = {
    "proved": "proved",
    "proved in part": "proved where checked",
    "holds": "true at the lengths checked",
    "tested": "true of the samples",
}


def reading_lines(reading: Reading) -> list[str]:
    """What lies behind the verdict of one reading and its briefest reach."""
    lines = []
    if reading.headline:
        lines.append(findings.shown_by(reading.headline))
        lines.append(findings.sentence(stated("refuted", reach_of(reading.with_verdict("refuted"), room=_ROOM))))
    if reading.headline or reading.reach(room=_ROOM) != reading.reach(room=1):
        lines += map(findings.sentence, reading.passes(room=_ROOM))
    if reading.aside:
        lines.append(coverage.set_aside(reading))
    everything = [*reading.results, *reading.aside]
    for verdict in UNDECIDED:
        if left := [result for result in everything if result.verdict == verdict]:
            places = findings.sentence(stated(verdict, reach_of(left, room=_ROOM)))
            lines.append(f"{places} At the first, {left[0].detail}.")
    return lines + [f"Not checked: {part}." for part in reading.unchecked]


def _name(summary: Summary) -> str:
    parts = ", ".join(part.name for part in summary.failing_parts)
    name = summary.qualified(summary.name)
    return f"{name} (see {parts})" if parts else name


def _count(summaries: Sequence[Summary]) -> str:
    """How many claims stand, by the weakest reading of each."""
    ranks = list(_STANDING)
    weakest: Counter[str] = Counter()
    for summary in summaries:
        grades = [summary.grade(reading) for reading in summary.readings]
        weakest[max((grade for grade in grades if grade in ranks), key=ranks.index)] += 1
    return ", ".join(f"{weakest[grade]} {words}" for grade, words in _STANDING.items() if weakest[grade])


def _decided_elsewhere(summary: Summary) -> str:
    others = [reading for reading in summary.readings if reading is not summary.primary]
    return f"{summary.name} ({', '.join(f'{reading.model}: {summary.grade(reading)}' for reading in others)})"


def closing_lines(summaries: Sequence[Summary]) -> list[tuple[str, str]]:
    """The findings of an audit: a title, and the claims that it is about. Those that stand are only counted."""
    lines = []
    for group in group_findings(summaries):
        if group.key in ("sound", "variant"):
            lines.append((group.title, _count(group.summaries)))
        elif group.key == "expected":
            lines.append((group.title, f"{len(group.summaries)} refuted"))
        else:
            name = _decided_elsewhere if group.key == "elsewhere" else _name
            lines.append((group.title, ", ".join(map(name, group.summaries))))
    if partial := [summary.name for summary in summaries if summary.unchecked]:
        lines.append(("Checked only in part", ", ".join(partial)))
    undecided = [
        summary.name
        for summary in summaries
        if any(result.verdict in UNDECIDED for reading in summary.readings for result in reading.results)
    ]
    if undecided:
        lines.append(("With a vacuous or unknown check", ", ".join(undecided)))
    return lines
