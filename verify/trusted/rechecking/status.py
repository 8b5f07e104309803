"""The status of a stored result: ``confirmed``, ``rejected``, ``undecided``, ``skipped`` or ``superseded``."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from codes.errors import InputError
from verify.running.settings import Undecided
from verify.trusted.automata.checker import Rejected
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.claim import Claim
from verify.trusted.coq.proof import FormalProof, Refused
from verify.trusted.coq.workspace import INSTALL, coq_installed
from verify.trusted.rechecking.confirm import Confirmation, Engines, NeedsSearch
from verify.trusted.rechecking.form import place
from verify.trusted.rechecking.formal import confirm_formally, stored_proof
from verify.trusted.rechecking.standing import is_superseded, same_labels, same_meaning
from verify.trusted.results import COQ, Json, Result
from verify.trusted.shapes import Invalid

NOT_RERUN = "search not rerun"
CLAIMS_NOTHING = "it claims nothing"


class LiveClaim(NamedTuple):
    """A claim as it stands today, whether it comes with burstcheck, and its Coq proofs."""

    claim: Claim
    built_in: bool
    proofs: Sequence[FormalProof] = ()


class Judgement(NamedTuple):
    """A status, and how it was reached. A `result` that was confirmed has today's wording."""

    status: str
    how: str
    result: Result


def exit_code(statuses: Iterable[str], *, allow_skipped: bool = False) -> int:
    """1 if anything is rejected; 0 if something is confirmed and so is all else, or skipped with leave; else 3."""
    seen = set(statuses)
    if "rejected" in seen:
        return 1
    if allow_skipped:
        seen.discard("skipped")
    return 0 if seen == {"confirmed"} else 3


def _confirmed(result: Result, live: LiveClaim, engines: Engines, budget: float) -> Judgement:
    claims_nothing = result.verdict == "unknown" and result.witness is None
    if result.engine == COQ:
        proof = stored_proof(result, live.claim, live.proofs)
        if claims_nothing:
            return Judgement("skipped", CLAIMS_NOTHING, result)
        if not coq_installed():
            return Judgement("skipped", f"Coq proof not checked here; {INSTALL}", result)
        return Judgement("confirmed", *confirm_formally(result, proof, budget))
    check = place(result, live.claim)
    if claims_nothing:
        return Judgement("skipped", CLAIMS_NOTHING, result)
    return Judgement("confirmed", *Confirmation(result, check, engines, budget).run())


def judge_result(result: Result, live: LiveClaim, engines: Engines, budget: float) -> Judgement:
    """Whether the result is true of the claim as it stands."""
    try:
        return _confirmed(result, live, engines, budget)
    except (Invalid, Rejected, Refused) as problem:
        return Judgement("rejected", str(problem), result)
    except (Undecided, InputError) as reason:
        return Judgement("undecided", str(reason), result)
    except TooLarge:
        return Judgement("undecided", "the automata of its certificate pass the limit on states", result)
    except NeedsSearch:
        return Judgement("skipped", NOT_RERUN, result)


def judge(wording: Json, result: Result, live: LiveClaim | None, engines: Engines, budget: float) -> Judgement:
    """Whether the result is true, and is stored under the wording that its claim has today."""
    if live is None:
        return Judgement("superseded", f"{result.claim} has been removed since", result)
    claim, today = live.claim, live.claim.to_json()
    misprinted = wording["printed"] != claim.printed and same_meaning(wording | {"printed": claim.printed}, today)
    if live.built_in and misprinted:
        problem = f"{claim.id} is printed for the model {claim.printed}, not {wording['printed']}"
        return Judgement("rejected", problem, result)
    if is_superseded(wording, result, claim):
        change = "checks something else now" if same_meaning(wording, today) else "has been reworded since"
        return Judgement("superseded", f"{claim.id} {change}", result)
    if not live.built_in and not same_labels(wording, claim):  # a report made without the claims file shows those
        return Judgement("superseded", f"the source or note of {claim.id} has changed since", result)
    return judge_result(result, live, engines, budget)
