"""Whether a stored result is about its claim as that stands today."""

from verify.trusted.claim import Claim
from verify.trusted.kinds.all_of import PART, Unlabelled
from verify.trusted.rechecking.form import place
from verify.trusted.results import COQ, Json, Result
from verify.trusted.shapes import Invalid

_ADDED_IN_VERSION_2 = {"unchecked": "", "measurement": False, "revision": 1}
_MEANING = ("statement", "printed", "unchecked", "measurement", "revision")


def complete(wording: Json) -> Json:
    """A stored wording, with the keys that its version did not have."""
    return wording | {key: value for key, value in _ADDED_IN_VERSION_2.items() if key not in wording}


def same_meaning(first: Json, second: Json) -> bool:
    """Whether two wordings assert and check the same. Their sources and notes may differ."""
    first, second = complete(first), complete(second)
    return all(first[key] == second[key] for key in _MEANING)


def is_superseded(wording: Json, result: Result, claim: Claim) -> bool:
    """Whether the result is about something else than the claim asserts today."""
    if not same_meaning(wording, claim.to_json()):
        return True
    names_parts = PART in (result.witness or {}) or "parts" in result.data
    if names_parts or result.engine == COQ or result.verdict in ("vacuous", "unknown"):
        return False
    try:  # an earlier release checked only one part of a tuple
        return isinstance(place(result, claim).forms[0], Unlabelled)
    except Invalid:
        return False
