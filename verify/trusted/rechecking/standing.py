"""Whether a stored result is about its claim as that stands today."""

from codes.errors import InputError
from verify.running.settings import Undecided
from verify.trusted.check import Check
from verify.trusted.claim import Claim
from verify.trusted.kinds.all_of import PART, Unlabelled
from verify.trusted.rechecking.form import place
from verify.trusted.results import COQ, Json, Result
from verify.trusted.scope import named_scope
from verify.trusted.shapes import Invalid, same_json

_ADDED_SINCE_VERSION_1 = {"unchecked": "", "measurement": False, "revision": 1, "uses": []}
_MEANING = ("statement", "printed", "unchecked", "measurement", "revision")


def complete(wording: Json) -> Json:
    """A stored wording, with the keys that its version did not have."""
    return wording | {key: value for key, value in _ADDED_SINCE_VERSION_1.items() if key not in wording}


def same_meaning(first: Json, second: Json) -> bool:
    """Whether two wordings assert and check the same. Their sources and notes may differ."""
    first, second = complete(first), complete(second)
    return all(first[key] == second[key] for key in _MEANING)


def still_meant(wording: Json, claim: Claim) -> bool:
    """Whether the claim asserts and checks what the wording does, wherever that speaks."""
    today = claim.to_json()
    is_widened = bool(claim.widens) and same_meaning(wording, today | {"statement": claim.widens})
    return is_widened or same_meaning(wording, today)


def same_labels(wording: Json, claim: Claim) -> bool:
    """Whether the claim still has the stored source and note."""
    return (wording["source"], wording["note"]) == (claim.source, claim.note)


def _asserts_otherwise(result: Result, claim: Claim) -> bool:
    """Whether the claim builds other properties, where the result was obtained, than it did then."""
    if result.fingerprint is None or result.scope is None:
        return False
    filed = named_scope(result, 1)
    if not same_json([filed.reading, filed.parameters], [result.scope["reading"], result.scope["parameters"]]):
        return False  # the result was moved, which `check_form` refuses
    try:
        claim.check_values(result.setting)
        check = Check(claim, result.model, result.setting, result.params["n"], result.engine)
        return check.fingerprint != result.fingerprint
    except InputError:
        return True


def is_superseded(wording: Json, result: Result, claim: Claim) -> bool:
    """Whether the result is about something else than the claim asserts today."""
    if not still_meant(wording, claim) or _asserts_otherwise(result, claim):
        return True
    names_parts = PART in (result.witness or {}) or "parts" in result.data
    if names_parts or result.engine == COQ or result.verdict in ("vacuous", "unknown"):
        return False
    try:  # an earlier release checked only one part of a tuple
        return isinstance(place(result, claim).forms[0], Unlabelled)
    except (Invalid, Undecided):
        return False


def is_known_current(wording: Json, result: Result, claim: Claim, *, built_in: bool) -> bool:
    """For a result that is not superseded: whether it is plain, without confirming it, that its claim is unchanged.

    A built-in claim has its revision raised with each change. Nothing tells us of a change in a user's function.
    """
    return built_in or (result.fingerprint is not None and result.scope is not None and same_labels(wording, claim))
