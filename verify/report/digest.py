"""Many results in a few lines, for a terminal. Nothing that is undecided or unchecked is left out."""

from collections import Counter
from collections.abc import Sequence

from verify.report import coverage, findings
from verify.report.summary import UNDECIDED, Reading, Summary, by_setting, lengths_with, strongest
from verify.trusted.results import PASSES, Result

_MOST_NAMED = 6


def _some(names: Sequence[str]) -> str:
    """The first few, and how many more there are."""
    shown = "; ".join(names[:_MOST_NAMED])
    return shown if len(names) <= _MOST_NAMED else f"{shown}; and {len(names) - _MOST_NAMED} more"


def _by_length(results: Sequence[Result]) -> list[str]:
    """For one setting: the lengths with each verdict, and what each proof covers."""
    found = [(verdict, lengths_with(results, verdict)) for verdict in ("refuted", "holds", "tested")]
    parts = [f"{verdict} at n = {coverage.spans(lengths)}" for verdict, lengths in found if lengths]
    lines = [f"By length: {'; '.join(parts)}."] if parts else []
    return lines + [f"Proved: {result.detail}." for result in results if result.verdict == "proved"]


def _by_verdict(results: Sequence[Result]) -> list[str]:
    """For several settings: those with each verdict."""
    named: dict[str, list[str]] = {}
    for group in by_setting(results):
        named.setdefault(strongest(group), []).append(group[0].setting_text)
    return [f"{verdict.capitalize()} at {_some(settings)}." for verdict, settings in named.items()]


def _undecided(results: Sequence[Result]) -> list[str]:
    lines = []
    for verdict in UNDECIDED:
        left = [result for result in results if result.verdict == verdict]
        if left:
            places = _some([result.params_text for result in left])
            lines.append(f"{verdict.capitalize()} at {places}. At the first, {left[0].detail}.")
    return lines


def reading_lines(reading: Reading) -> list[str]:
    """What lies behind the verdict of one reading."""
    lines = []
    if reading.headline:
        lines.append(f"At {findings.where(reading.headline)}, {reading.headline.detail}.")
    several = len(by_setting(reading.results)) > 1
    lines += _by_verdict(reading.results) if several else _by_length(reading.results)
    if reading.aside:
        lines.append(coverage.set_aside(reading))
    everything = [*reading.results, *reading.aside]
    lines += _undecided(everything)
    unchecked = dict.fromkeys(result.data["unchecked"] for result in everything if "unchecked" in result.data)
    return lines + [f"Not checked: {part}." for part in unchecked]


def _names(summaries: Sequence[Summary]) -> str:
    return ", ".join(summary.claim["id"] for summary in summaries)


def _count(summaries: Sequence[Summary]) -> str:
    """How many claims stand, by the weakest verdict of each."""
    weakest: Counter[str] = Counter()
    for summary in summaries:
        verdicts = [reading.verdict for reading in summary.readings if reading.verdict in PASSES]
        weakest[max(verdicts, key=PASSES.index)] += 1
    words = {"proved": "proved", "holds": "true at the lengths checked", "tested": "true of the samples"}
    return ", ".join(f"{weakest[verdict]} {words[verdict]}" for verdict in PASSES if weakest[verdict])


def closing_lines(summaries: Sequence[Summary]) -> list[tuple[str, str]]:
    """The findings of an audit: a title, and the claims that it is about. Those that stand are only counted."""
    lines = []
    for group in findings.group_findings(summaries):
        if group.key in ("sound", "variant"):
            lines.append((group.title, _count(group.summaries)))
        elif group.key == "expected":
            lines.append((group.title, f"{len(group.summaries)} refuted"))
        else:
            lines.append((group.title, _names(group.summaries)))
    partial = [summary for summary in summaries if summary.unchecked]
    if partial:
        lines.append(("Checked only in part", _names(partial)))
    undecided = [
        summary
        for summary in summaries
        if any(result.verdict in UNDECIDED for reading in summary.readings for result in reading.results)
    ]
    if undecided:
        lines.append(("With a vacuous or unknown check", _names(undecided)))
    return lines
