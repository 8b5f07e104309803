"""Whether a claim has a Coq proof, and whether its results include a check of that."""

from typing import NamedTuple

from verify.checking.formal import checked_by, proofs_under
from verify.papers.catalogue import proven_claims
from verify.report.reach import in_words
from verify.report.summary import Summary
from verify.trusted.claim import NO_MODEL
from verify.trusted.results import COQ
from verify.trusted.scope import Scope

LEGEND = "coq: has a formal proof, checked or not run here. Check them: burstcheck audit --engine coq"


class _Standing(NamedTuple):
    scope: Scope
    checked: bool


def _standings(summary: Summary) -> list[_Standing]:
    """One for each proof of the claim under its default readings."""
    if summary.paper is None or summary.name not in proven_claims():
        return []
    claim, _ = proven_claims()[summary.name]
    checked = [checked_by(result, claim) for result in summary.results if result.engine == COQ]
    return [_Standing(proof.reach(claim), proof in checked) for proof in proofs_under(claim, None)]


def formal_cell(summary: Summary) -> str:
    """For a table: whether the proofs were checked, or ``-`` if there are none. A lone reading is named."""
    standings = _standings(summary)
    if not standings:
        return "-"
    checked = [standing.checked for standing in standings]
    if all(checked):
        text = "checked"
    elif any(checked):
        text = "some checked"
    else:
        text = "not run"
    claim, _ = proven_claims()[summary.name]
    if {standing.scope.reading for standing in standings} == set(claim.models):
        return text
    return f"{standings[0].scope.reading}: {text}"


def formal_notes(summary: Summary) -> list[str]:
    """For a report: a sentence on each proof of the claim."""
    notes = []
    for scope, checked in _standings(summary):
        reading = "" if scope.reading == NO_MODEL else f" with {scope.reading} bursts,"
        standing = "checked when this evidence was made" if checked else "not checked in this evidence"
        notes.append(f"Coq proof{reading} for {in_words([scope])}: {standing}.")
    return notes
