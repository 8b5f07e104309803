"""Prove that two channels confuse the same pairs, or find a shortest pair that only one confuses."""

from verify.engines.automata.proving import Attempt, attempt, check_limits
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Outcome

_WORDING = {"refuted": "fails too", "unknown": "is left open (raise --budget)", "proved": "is proved"}


def _other_direction(tried: Attempt) -> str:
    if len(tried.refutations) == 2:
        return "refuted"
    if tried.stopped:
        return "unknown"
    return "proved"


def decide(prop: SameConfusion, least: int, settings: Settings) -> Outcome:
    tried = attempt(prop, least, settings)
    if not tried.refutations:
        return tried.without_refutation(prop)
    witness = prop.witness(*tried.refutations[0]) or {}
    detail = prop.describe(witness)
    if not prop.one_way:
        tried.data["other_direction"] = other = _other_direction(tried)
        detail += f"; the other direction {_WORDING[other]}"
    return Outcome("refuted", detail, witness, tried.data, tried.files)


METHODS = {SameConfusion: Method(decide=decide, check_limits=check_limits)}
