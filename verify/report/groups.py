"""Sort the claims by what was found: the paper's statements first, the gravest at the top, and our own last."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.report.readings import UNDECIDED
from verify.report.summary import Summary
from verify.trusted.results import PASSES

_GROUPS = {
    "reading": (
        "False as printed, true with free bursts",
        "The field's usual definition leaves the inserted symbols arbitrary. Under it these are proved, as far as "
        "each repair says.",
    ),
    "unproved": (
        "False as printed, no fault found with free bursts",
        "With free bursts these pass where they fail as printed, but are not proved.",
    ),
    "both": ("Fail under both readings, at some parameters", "Each entry says where."),
    "refuted": ("Refuted in the one reading checked", "Each entry says where."),
    "unmatched": (
        "Refuted in one reading, and not decided there in another",
        "The other reading passes elsewhere, which does not show that the reading is to blame.",
    ),
    "gap": ("A part or a step of the proof fails", "The statement itself is not refuted."),
    "probe": ("Variants that fail", "Each is named after a statement, and says something else or more."),
    "wording": ("A matter of wording", "These fail when read to the letter, and not as the paper uses them."),
    "narrow": (
        "No fault found as printed, but false under another reading",
        "These are not errors in the paper. They need changing if its definition is.",
    ),
    "elsewhere": (
        "Not decided as printed",
        "These were decided under another reading only, which says nothing of the printed one.",
    ),
    "sound": ("No fault found", "As far as each was checked, and no further."),
    "measured": ("Measurements", "Figures that bear on a claim, and refute nothing."),
    "open": ("Left open", "Nothing was decided about these."),
    "stored": ("Not known to be current", "Their claims may have changed since these results were stored."),
    "variant": ("Our own statements that stand", "Repairs, variants and steps, in our wording and not the source's."),
    "expected": ("Twins that are meant to fail", "These are our own, and show that a check can say no."),
}
_OURS = ("variant", "expected")
_ONLY_LISTED = ("sound", "measured", "open", "stored", *_OURS)


class Group(NamedTuple):
    key: str
    title: str
    explanation: str
    summaries: list[Summary]

    @property
    def is_ours(self) -> bool:
        return self.key in _OURS

    @property
    def is_told_in_full(self) -> bool:
        return self.key not in _ONLY_LISTED


def _of_refuted(summary: Summary) -> str:
    if summary.is_misworded:
        return "wording"
    if summary.free is None or summary.free is summary.primary:
        return "refuted"
    if summary.free.verdict == "refuted":
        return "both"
    if summary.is_mended_by_free_bursts:
        return "reading" if summary.free.verdict == "proved" else "unproved"
    return "unmatched" if summary.free.verdict in PASSES else "refuted"


def _of_statement(summary: Summary) -> str:
    if summary.verdict == "refuted":
        return _of_refuted(summary)
    if summary.failing_parts:
        return "gap"
    if summary.primary is None or summary.verdict not in PASSES:
        return "elsewhere"
    if summary.refutation is None:
        return "sound"
    return "narrow" if all(map(summary.primary.stands_where_fails, summary.readings)) else "unmatched"


def _of_variant(summary: Summary) -> str:
    if summary.is_part and summary.verdict == "refuted":
        return "gap"
    if summary.refutation is None:
        return "variant"
    return "expected" if summary.is_meant_to_fail else "probe"


def _group_of(summary: Summary) -> str:
    verdicts = {reading.verdict for reading in summary.readings}
    if summary.as_stored:
        return "stored"
    if "measured" in verdicts:
        return "measured"
    if verdicts <= {*UNDECIDED, "outside"} and not summary.disproof and not summary.failing_parts:
        return "open"
    if summary.parent is None or (summary.is_part and summary.verdict != "refuted"):
        return _of_statement(summary)
    return _of_variant(summary)


def group_findings(summaries: Sequence[Summary]) -> list[Group]:
    """A part that fails is told with its statement, if that has results too."""
    told = [part for summary in summaries for part in summary.failing_parts]
    groups = {key: Group(key, *words, []) for key, words in _GROUPS.items()}
    for summary in summaries:
        if summary not in told:
            groups[_group_of(summary)].summaries.append(summary)
    return [group for group in groups.values() if group.summaries]
