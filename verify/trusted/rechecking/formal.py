"""Confirm a stored result of the Coq engine. Only compiling its proof does that."""

from collections.abc import Sequence
from dataclasses import replace

from verify.running.settings import Settings
from verify.trusted.claim import Claim
from verify.trusted.coq.proof import FormalProof
from verify.trusted.coq.workspace import open_workspace
from verify.trusted.rechecking.confirm import Confirmed
from verify.trusted.results import Result
from verify.trusted.sentences import stray_number
from verify.trusted.shapes import Invalid, demand


def stored_proof(result: Result, claim: Claim, proofs: Sequence[FormalProof]) -> FormalProof:
    """Which of the claim's proofs the result is about. Raises `Invalid` if none could give it. This takes no Coq."""
    for proof in proofs:
        if proof.gives(result, claim):
            number = stray_number(result.detail, proof.proved().detail, result.params)
            demand(number is None, f"its detail has the number {number}, which its proof does not give")
            return proof
        is_about_proof = (result.model, result.params) == (proof.model, proof.params(claim))
        if is_about_proof and result.verdict == "unknown" and result.witness is None:
            return proof
    raise Invalid(f"no Coq proof of {claim.id} gives this result")


def confirm_formally(result: Result, proof: FormalProof, budget: float) -> Confirmed:
    """Raises `Refused` if the proof assumes something, and `Undecided` if Coq does not get through it."""
    open_workspace(proof.library).check(proof.names, Settings(budget=budget))
    return Confirmed("Coq proof compiled and checked", replace(result, detail=proof.proved().detail))
