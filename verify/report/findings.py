"""What the report says about each claim, worked out from the results."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.checking.run import witness_length
from verify.report.coverage import spans
from verify.report.summary import UNDECIDED, Reading, Summary, lengths_with
from verify.trusted.claim import NO_MODEL
from verify.trusted.results import PASSES, Result

_STANDING = {
    "proved": "proved for {reach}, at each setting tried",
    "holds": "true at every length checked",
    "tested": "true of every sample tried",
    "vacuous": "not put to the test",
    "unknown": "undecided",
    "outside": "checked only outside its range",
}
_GROUPS = {
    "reading": (
        "False as printed, true with free bursts",
        "The field's usual definition leaves the inserted symbols arbitrary. Under it these hold.",
    ),
    "both": (
        "Fail under both readings, at some parameters",
        "Each entry says where, and gives a repair if there is one.",
    ),
    "narrow": (
        "No fault found as printed, but false with free bursts",
        "These are not errors in the paper. They need new constants if its definition is relaxed.",
    ),
    "refuted": ("Refuted in the one reading checked", "Each has a witness below."),
    "probe": ("Further points that fail", "A part of a statement, a step of its proof, or a case of it."),
    "sound": ("No fault found", "As far as each was checked; only a proof covers every length."),
    "variant": ("Our own statements that stand", "Repairs, variants and steps, in our wording and not the source's."),
    "expected": ("Twins that are meant to fail", "These are our own, and show that a check can say no."),
    "measured": ("Measurements", "Figures that bear on a claim, and refute nothing."),
    "open": ("Left open", "Nothing was decided about these."),
}


class Group(NamedTuple):
    key: str
    title: str
    explanation: str
    summaries: list[Summary]


def _group_of(summary: Summary, ids: set[str]) -> str:
    verdicts = {reading.verdict for reading in summary.readings}
    parent, dot, _ = summary.claim["id"].partition(".")
    is_variant = dot and parent in ids
    if "measured" in verdicts:
        return "measured"
    if verdicts <= {*UNDECIDED, "outside"}:
        return "open"
    if "refuted" not in verdicts:
        return "variant" if is_variant else "sound"
    if summary.meant_to_fail:
        return "expected"
    if is_variant:
        return "probe"
    if summary.printed and summary.free and summary.printed is not summary.free:
        printed, free = summary.printed.verdict, summary.free.verdict
        if printed == free == "refuted":
            return "both"
        if printed == "refuted" and free in PASSES:
            return "reading"
        if free == "refuted" and printed in PASSES:
            return "narrow"
    return "refuted"


def group_findings(summaries: Sequence[Summary]) -> list[Group]:
    ids = {summary.claim["id"] for summary in summaries}
    groups = [Group(key, *words, [s for s in summaries if _group_of(s, ids) == key]) for key, words in _GROUPS.items()]
    return [group for group in groups if group.summaries]


def variants(summary: Summary, summaries: Sequence[Summary]) -> list[Summary]:
    return [other for other in summaries if other.claim["id"].startswith(summary.claim["id"] + ".")]


def heading(summary: Summary, reading: Reading) -> str:
    if reading.model == NO_MODEL:
        return "In any model"
    if reading is summary.printed and reading.model != "free":
        return f"As printed ({reading.model})"
    return reading.model.capitalize()


def where(result: Result) -> str:
    """The parameters of a refutation, with the length of its witness."""
    return f"{result.setting_text} n={witness_length(result)}".strip()


def trend(reading: Reading) -> str:
    """Whether the headline refutation goes on failing as n grows, as far as the results at its setting tell."""
    headline = reading.headline
    if headline is None:
        return ""
    same = [result for result in reading.results if result.setting == headline.setting]
    failing = [n for n in lengths_with(same, "refuted") if n > witness_length(headline)]
    passing = [n for n in lengths_with(same, "holds", "tested") if n > witness_length(headline) and n not in failing]
    proofs = [result.data["least_n"] for result in same if result.verdict == "proved"]
    if proofs:
        return f"It is proved from n = {min(proofs)} on."
    if failing and passing:
        return f"At greater lengths it fails at n = {spans(failing)}, and no fault was found at n = {spans(passing)}."
    if failing:
        return f"It fails at every greater length tried: n = {spans(failing)}."
    if passing:
        return f"No fault was found at the greater lengths tried: n = {spans(passing)}."
    return "No greater length was decided."


def _is_one_longer(result: Result) -> bool:
    t1, t2 = result.params.get("t1"), result.params.get("t2")
    return isinstance(t1, int) and isinstance(t2, int) and t1 == t2 + 1


def _extent(reading: Reading) -> str:
    """How widely a reading fails, if not everywhere. A failure confined to an edge case is said to be."""
    failing, total = reading.verdicts.count("refuted"), len(reading.verdicts)
    if failing == total:
        return ""
    elsewhere = [result.verdict for result in reading.results if not _is_one_longer(result)]
    if elsewhere and "refuted" not in elsewhere:
        return f" ({failing} of {total} settings fail, all with t1 = t2 + 1)"
    return f" ({failing} of {total} settings fail)"


def _under(summary: Summary, reading: Reading) -> str:
    """The reading as a phrase, with a space after it."""
    if reading.model == NO_MODEL:
        return ""
    return "as printed " if reading is summary.printed else f"with {reading.model} bursts "


def in_words(summary: Summary) -> str:
    """A few sentences on a refuted claim."""
    sentences = []
    for reading in summary.readings:
        under = _under(summary, reading)
        if reading.headline and reading is summary.refutation:
            finding = reading.headline.detail.split("; the other")[0]
            sentences.append(f"Fails {under}at {where(reading.headline)}: {finding}{_extent(reading)}.")
            sentences.append(trend(reading))
        elif reading is not summary.printed and reading is not summary.free:
            continue
        elif reading.headline:
            sentences.append(f"It fails {under}too{_extent(reading)}.")
        else:
            standing = _STANDING[reading.verdict].format(reach=reading.reach)
            sentences.append(f"{under}it is {standing}.".capitalize())
    return " ".join(sentences)
