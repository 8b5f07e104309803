"""Check the Coq proofs of claims, and hold them against the results of the other engines."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from codes.channels.definition import MODELS
from codes.errors import InputError
from verify.checking.tasks import note_omission
from verify.engines.registry import load_engine
from verify.papers.catalogue import formal_proofs, paper_of, proven_claims
from verify.running.settings import Progress, Settings, within
from verify.trusted.claim import NO_MODEL, Claim, Length
from verify.trusted.coq.proof import FormalProof
from verify.trusted.coq.ranges import ALL
from verify.trusted.results import COQ, Json, Result


def _range_text(claim: Claim, proof: FormalProof) -> str:
    setting = proof.params(claim)
    ranges = [f"{name}={setting[name]}" for name in setting if name != "n"]
    spans = " ".join(ranges if proof.model == NO_MODEL else [proof.model, *ranges])
    return f"{spans}{proof.narrowing}"


def _run(claim: Claim, proof: FormalProof, settings: Settings) -> Result:
    return proof.result(claim, load_engine(COQ).method(proof).decide(proof, proof.least_n, settings))


def _run_all(work: Sequence[tuple[Claim, FormalProof]], settings: Settings, progress: Progress | None) -> list[Result]:
    results = []
    for done, (claim, proof) in enumerate(work):
        count = within(progress, f"{claim.id} {proof.model} {COQ}", done, len(work))
        results.append(_run(claim, proof, replace(settings, progress=count)))
    return results


def proofs_under(claim: Claim, model: str | None) -> list[FormalProof]:
    """The proofs for `model`, or by default for the printed reading and the free one."""
    if model not in (None, *MODELS):
        raise InputError(f"model must be one of {', '.join(MODELS)}, got {model!r}")
    models = claim.models if model is None else [model, NO_MODEL]
    return [proof for proof in formal_proofs(claim) if proof.model in models]


def _check_range(claim: Claim, proof: FormalProof, given: Json, lengths: Sequence[Length]) -> None:
    """Raise `InputError` unless some setting that the request stands for is within the claim, at all its lengths."""
    starts = [int(str(n).rstrip(".")) for n in lengths if n != ALL]
    errors = []
    for setting in claim.settings(given):
        try:
            least = claim.least_n(proof.model, setting)
        except InputError as error:
            errors.append(error)
            continue
        if all(start >= least for start in starts):
            return
        errors.append(InputError(f"n={min(starts)} is too short for {claim.id}; use n >= {least}"))
    raise errors[0]


def _has_lengths(proof: FormalProof, lengths: Sequence[Length]) -> bool:
    """``all`` asks for all that the proof has."""
    if proof.lengths is None:
        return True
    return all(n == ALL or (isinstance(n, int) and proof.lengths.includes(n)) for n in lengths)


def _why_unproved(claim: Claim, model: str) -> str:
    paper = paper_of(claim.id)
    disproof = paper.disproofs.get(claim.id) if paper and model == claim.printed else None
    reason = "no Coq proof covers this"
    return f"{reason}; {disproof} shows where it is false" if disproof else reason


def check_formally(
    claim: Claim,
    given: Json,
    lengths: Sequence[Length] | None,
    model: str | None,
    settings: Settings,
    progress: Progress | None = None,
) -> list[Result]:
    """Check the proofs of a claim that cover the request. Each result is about the whole scope of its proof."""
    proofs = formal_proofs(claim)
    if not proofs and claim.id in proven_claims():
        raise InputError(f"this claim has no Coq proof; that of {claim.id} is about the built-in claim of that id only")
    if not proofs:
        raise InputError(f"{claim.id} has no Coq proof; the claims that have one are {', '.join(proven_claims())}")
    claim.settings(given)
    asked = {name: value for name, value in given.items() if name in claim.parameter_names}
    spanning = [proof for proof in proofs_under(claim, model) if proof.spans(asked)]
    for proof in spanning:
        _check_range(claim, proof, given, lengths or ())
    covering = [proof for proof in spanning if proof.covers(asked) and _has_lengths(proof, lengths or ())]
    if beyond := [name for name in asked if all(name not in proof.scope for proof in proofs)]:
        raise InputError(f"the Coq proof of {claim.id} covers only the default {beyond[0]}; leave that option out")
    if not covering:
        ranges = "; ".join(_range_text(claim, proof) for proof in proofs)
        raise InputError(f"the Coq proof of {claim.id} covers only {ranges}; use another engine for this request")
    if model is None:
        for reading in claim.models:
            if all(proof.model != reading for proof in covering):
                note_omission(reading, asked, InputError(_why_unproved(claim, reading)))
    return _run_all([(claim, proof) for proof in covering], settings, progress)


def _check_together(proofs: Sequence[FormalProof], settings: Settings) -> None:
    """One question per library halves the time. The engine remembers a pass, and a failure is traced proof by proof."""
    for library in dict.fromkeys(proof.library for proof in proofs):
        own = [proof for proof in proofs if proof.library == library]
        whole = replace(own[0], names=tuple(name for proof in own for name in proof.names))
        load_engine(COQ).method(whole).decide(whole, whole.least_n, settings)


def audit_formally(claims: Sequence[Claim], model: str | None = None, progress: Progress | None = None) -> list[Result]:
    """Check every proof that these claims have."""
    work = [(claim, proof) for claim in claims for proof in proofs_under(claim, model)]
    if not work:
        raise InputError("none of these claims has a Coq proof; leave out --engine")
    _check_together([proof for _, proof in work], Settings(progress=within(progress, "compiling the proofs", 0, 1)))
    return _run_all(work, Settings(), progress)


def checked_by(result: Result, claim: Claim) -> FormalProof | None:
    """The proof that this result is a successful check of."""
    return next((proof for proof in formal_proofs(claim) if proof.gives(result, claim)), None)


def _restated(result: Result, others: Sequence[Result]) -> list[Result]:
    claim, _ = proven_claims().get(result.claim, (None, []))
    if claim is None or (proof := checked_by(result, claim)) is None:
        return []
    peers = (other.setting for other in others if (other.claim, other.model) == (result.claim, result.model))
    covered = {str(setting): setting for setting in peers if proof.covers(setting)}
    restated = []
    for setting in covered.values():
        data = {**result.data, "least_n": claim.least_n(result.model, setting)}
        restated.append(replace(result, params={**setting, "n": ALL}, data=data))
    return restated


def at_each_setting(results: Iterable[Result]) -> list[Result]:
    """The results, with each checked Coq proof restated at the settings of the others that it covers.

    A summary goes setting by setting, and so counts the proof at those and at no others.
    A result of the Coq engine stays as it is only where it covers none of those.
    """
    results = list(results)
    others = [result for result in results if result.engine != COQ]
    restated = []
    for result in (result for result in results if result.engine == COQ):
        restated += _restated(result, others) or [result]
    return [*others, *restated]
