"""The stored results that a report may show."""

from collections.abc import Sequence
from os import PathLike

from verify.evidence.documents import Altered
from verify.evidence.store import Evidence, read_evidence
from verify.evidence.wording import live_claim
from verify.papers.catalogue import RETIRED, formal_proofs
from verify.trusted.claim import Claim
from verify.trusted.rechecking.form import check_form, place
from verify.trusted.rechecking.formal import stored_proof
from verify.trusted.rechecking.standing import is_superseded
from verify.trusted.results import COQ
from verify.trusted.shapes import Invalid


def read_current(folder: str | PathLike[str], claims: Sequence[Claim] = ()) -> Evidence:
    """Load a folder for showing: each claim as it is worded today, with only the results that are about it.

    `claims` are any that are not built in. One that is not given keeps its stored wording.
    Raises `Altered` if a result is filed under another statement than that of its witness or certificates.
    """
    stored = read_evidence(folder)
    current, wordings = Evidence([], []), {}
    live = {wording["id"]: live_claim(wording["id"], claims) for wording in stored.wordings}
    for wording, result in stored.worded_results:
        claim = live[result.claim]
        if claim is None:
            superseded = result.claim in RETIRED or wording not in stored.claims
        else:
            superseded = is_superseded(wording, result, claim)
        if superseded:
            current.superseded.append((wording, result))
            continue
        try:
            if claim is not None and result.engine == COQ:
                stored_proof(result, claim, formal_proofs(claim))
            elif claim is not None:
                check_form(result, place(result, claim))
        except Invalid as problem:
            raise Altered(f"{folder}: {result.label} cannot be shown, as {problem}") from None
        wordings[result.claim] = wording if claim is None else claim.to_json()
        current.results.append(result)
    current.claims = list(wordings.values())
    return current
