"""What the report says about each claim: the strongest thing that is known, and the repair beside it."""

from collections.abc import Sequence
from typing import NamedTuple

from verify.checking.run import witness_length
from verify.report.readings import Reading, lengths_of, reach_of, setting_text
from verify.report.summary import Summary
from verify.trusted.claim import NO_MODEL
from verify.trusted.results import PASSES, Result
from verify.trusted.scope import scope_of


class Sentence(NamedTuple):
    """Some text, after a link to the claim that it is about, if that is another one."""

    text: str
    about: Summary | None = None


class Finding(NamedTuple):
    lead: str
    more: list[Sentence]
    repairs: list[Sentence]


def sentence(text: str) -> str:
    return f"{text[:1].upper()}{text[1:]}."


def _is_as_printed(summary: Summary, reading: Reading) -> bool:
    """A variant of ours has the model of its statement, but nobody printed it."""
    return reading is summary.printed and (summary.parent is None or summary.is_part)


def heading(summary: Summary, reading: Reading) -> str:
    if reading.model == NO_MODEL:
        return "In any model"
    if _is_as_printed(summary, reading) and reading.model != "free":
        return f"As printed ({reading.model})"
    return reading.model.capitalize()


def shown_by(refutation: Result) -> str:
    """Where a witness lies, and what it shows."""
    return f"At {reach_of([refutation])}, {refutation.detail}."


def trend(reading: Reading) -> str:
    """Whether the headline refutation goes on failing as n grows, as far as the results at its setting tell."""
    headline = reading.headline
    if headline is None:
        return ""
    same = Reading(reading.model, [r for r in reading.results if setting_text(r) == setting_text(headline)])
    failing = [result for result in same.with_verdict("refuted") if witness_length(result) > witness_length(headline)]
    failed = {witness_length(result) for result in failing}
    passing = [result for result in same.results if result.verdict in PASSES and _is_later(result, headline, failed)]
    if failing and passing:
        return f"At greater lengths it fails at {lengths_of(failing)}, and no fault was found at {lengths_of(passing)}."
    if failing:
        return f"It fails at every greater length decided: {lengths_of(failing)}."
    if passing:
        return f"No fault was found at the greater lengths decided: {lengths_of(passing)}."
    return "No greater length was decided."


def _is_later(result: Result, headline: Result, failed: set[int]) -> bool:
    """Whether a pass is about greater lengths than the headline, and is no sample that missed a known fault."""
    last = scope_of(result).last
    return last is None or (last > witness_length(headline) and last not in failed)


def _is_one_longer(result: Result) -> bool:
    t1, t2 = result.params.get("t1"), result.params.get("t2")
    return isinstance(t1, int) and isinstance(t2, int) and t1 == t2 + 1


def _extent(reading: Reading) -> str:
    """How widely a reading fails. A failure confined to an edge case is said to be."""
    failing, total = reading.verdicts.count("refuted"), len(reading.verdicts)
    if total == 1:
        assert reading.headline
        return f"at {reach_of([reading.headline])}"
    if failing == total:
        return f"at all {total} settings checked"
    elsewhere = [result.verdict for result in reading.results if not _is_one_longer(result)]
    if elsewhere and "refuted" not in elsewhere:
        return f"at {failing} of {total} settings checked, all with t1 = t2 + 1"
    return f"at {failing} of {total} settings checked"


def _under(summary: Summary, reading: Reading) -> str:
    """The reading as a phrase, with a space after it. A claim that has only one needs none."""
    if reading.model == NO_MODEL or (len(summary.readings) == 1 and reading is summary.primary is summary.free):
        return ""
    return "as printed " if _is_as_printed(summary, reading) else f"with {reading.model} bursts "


def _said(summary: Summary, reading: Reading) -> str:
    """One reading, in a sentence."""
    under = _under(summary, reading)
    if reading.headline:
        return f"Fails {under}{_extent(reading)}."
    return sentence(f"{under.strip()}: {reading.in_full(room=2)}" if under else reading.in_full(room=2))


def _left_out(summary: Summary) -> list[str]:
    return [f"Not checked: {summary.unchecked}."] if summary.unchecked else []


def standing(summary: Summary) -> str:
    """How a claim stands under every reading. Readings that stand alike are said once."""
    if summary.primary and len({reading.in_full(room=2) for reading in summary.readings}) == 1:
        sentences = [sentence(summary.primary.in_full(room=2))]
    else:
        sentences = [_said(summary, reading) for reading in summary.readings]
    if summary.as_stored:
        sentences.insert(0, "As stored:")
    return " ".join([*sentences, *_left_out(summary)])


def _witnessed(reading: Reading) -> str:
    assert reading.headline
    shown = shown_by(reading.headline) if len(reading.verdicts) > 1 else sentence(reading.headline.detail)
    return f"{shown} {trend(reading)}"


def _repairs(summary: Summary) -> list[Sentence]:
    repairs = []
    if summary.free and summary.is_mended_by_free_bursts:
        repairs.append(Sentence(_said(summary, summary.free)))
    if summary.repair and (summary.refutation or summary.disproof):
        repairs.append(Sentence(f"{summary.repair.claim['statement']} {standing(summary.repair)}", summary.repair))
    return repairs


def _strongest(summary: Summary) -> list[str]:
    """What is known beyond the verdict of any one reading."""
    if summary.disproof and summary.disproof.primary:
        if proofs := summary.disproof.primary.with_verdict("proved"):
            return [f"{summary.qualified('Proved false as printed')} for {reach_of(proofs)}."]
        instances = summary.disproof.primary.with_verdict("holds")
        return [f"{summary.qualified('False as printed')} at {reach_of(instances)}."]
    if summary.failing_parts and summary.verdict != "refuted":
        return ["A part or a step of its proof fails."]
    if summary.is_misworded:
        return ["It fails only when read to the letter."]
    return []


def _by_reading(summary: Summary, repairs: Sequence[Sentence]) -> list[str]:
    """Each reading that is not told as a repair, and the first witness."""
    if summary.refutation is None and not repairs:
        return [standing(summary)]
    sentences = []
    for reading in summary.readings:
        said = _said(summary, reading)
        if Sentence(said) not in repairs:
            sentences.append(said)
        if reading is summary.refutation:
            sentences.append(_witnessed(reading))
    return [*sentences, *_left_out(summary)]


def finding(summary: Summary, resting: Sequence[str] = ()) -> Finding:
    """`resting` names the statements that rest on this one. Where no repair is known, the notes are told."""
    repairs = _repairs(summary)
    lead, *rest = [*_strongest(summary), *_by_reading(summary, repairs)]
    more = [Sentence(" ".join(rest))] if rest else []
    if summary.disproof:
        told = [summary.disproof.claim["statement"], *_left_out(summary.disproof)]
        more.append(Sentence(" ".join(told), summary.disproof))
    for part in summary.failing_parts:
        assert part.primary
        more.append(Sentence(f"{_said(part, part.primary)} {_witnessed(part.primary)}", part))
        if part.repair:
            repairs += _repairs(part)[-1:]
    if not repairs:
        failing = [summary, *summary.failing_parts]
        more += [Sentence(claim.claim["note"]) for claim in failing if claim.refutation and claim.claim["note"]]
    if resting:
        more.append(Sentence(f"Resting on it: {', '.join(resting)}."))
    return Finding(lead, more, repairs)
