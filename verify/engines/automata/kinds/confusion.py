"""Prove that two channels confuse the same pairs, or find a shortest pair that only one confuses."""

from verify.engines.automata.proving import Attempt, attempt, check_limits
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Outcome


def _other_direction(tried: Attempt) -> str:
    if len(tried.refutations) == 2:
        return "fails too"
    if tried.stopped:
        return "is left open (raise --budget)"
    return "is proved"


def decide(prop: SameConfusion, least: int, settings: Settings) -> Outcome:
    tried = attempt(prop, least, settings)
    if not tried.refutations:
        return tried.without_refutation(prop)
    witness = prop.witness(*tried.refutations[0]) or {}
    detail = prop.describe(witness)
    if not prop.one_way:
        detail += f"; the other direction {_other_direction(tried)}"
    return Outcome("refuted", detail, witness, tried.data, tried.files)


METHODS = {SameConfusion: Method(decide=decide, check_limits=check_limits)}
