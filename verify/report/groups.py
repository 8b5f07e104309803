"""Sort the claims by what was found: the paper's statements first, the gravest at the top, and our own last."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.report.readings import UNDECIDED
from verify.report.summary import Summary
from verify.trusted.results import PASSES

_GROUPS = {
    "reading": (
        "False as printed, true with free bursts",
        "The field's usual definition leaves the inserted symbols arbitrary. Under it no fault was found in these.",
    ),
    "both": ("Fail under both readings, at some parameters", "Each entry says where."),
    "refuted": ("Refuted in the one reading checked", "Each entry says where."),
    "gap": ("A part or a step of the proof fails", "The statement itself is not refuted."),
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
    "probe": ("Our own statements that fail", "Variants, in our wording and not the source's."),
    "variant": ("Our own statements that stand", "Repairs, variants and steps, in our wording and not the source's."),
    "expected": ("Twins that are meant to fail", "These are our own, and show that a check can say no."),
}
_OURS = ("probe", "variant", "expected")
_TOLD_IN_FULL = ("reading", "both", "refuted", "gap", "wording", "narrow", "elsewhere", "probe")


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
        return self.key in _TOLD_IN_FULL


def _of_refuted(summary: Summary) -> str:
    if summary.is_misworded:
        return "wording"
    if summary.free is None or summary.free is summary.primary:
        return "refuted"
    if summary.free.verdict == "refuted":
        return "both"
    return "reading" if summary.free.verdict in PASSES else "refuted"


def _of_statement(summary: Summary) -> str:
    if summary.verdict == "refuted":
        return _of_refuted(summary)
    if summary.failing_parts:
        return "gap"
    if summary.verdict in PASSES:
        return "narrow" if summary.refutation else "sound"
    return "elsewhere"


def _of_variant(summary: Summary) -> str:
    if summary.is_part and summary.verdict == "refuted":
        return "gap"
    if summary.refutation is None:
        return "variant"
    return "expected" if summary.paper and summary.paper.meant_to_fail(summary.name) else "probe"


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
