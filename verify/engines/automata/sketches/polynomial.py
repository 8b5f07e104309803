"""Decide a sketch whose weights or moduli are not linear. The method is not complete, so it may answer ``unknown``."""

from contextlib import suppress

from verify.engines.automata.prover import Allowance
from verify.engines.automata.sketches.following import real_pairs
from verify.engines.automata.sketches.outcomes import MOST_LISTED, by_listing, first_unlisted, proved, refuted, stopped
from verify.engines.automata.sketches.remainder import Remainder, remainders
from verify.engines.automata.sketches.staging import Staging, find_stages
from verify.engines.automata.sketches.writing import staged_certificate
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.kinds.sketch import SketchCorrects
from verify.trusted.results import Outcome
from verify.trusted.sketches.checker import check_certificate, statement
from verify.trusted.sketches.pairs import pair_automaton

_SHARE_FOR_REMAINDER = 0.5


def _proved(prop: SketchCorrects, staging: Staging, remainder: Remainder | None) -> Outcome:
    least = staging.shares.least
    certificate = staged_certificate(statement(prop, least), staging, remainder)
    check_certificate(certificate, prop, least)
    states = sum(len(readings) for stage in staging.stages for readings in stage.readings.values())
    return proved(prop, least, certificate, states + (len(remainder.search.graph.edges) if remainder else 0))


def _by_remainder(prop: SketchCorrects, staging: Staging, allowance: Allowance) -> Outcome | None:
    """Every counterexample is among the hits. So a shortest hit that is real is a shortest counterexample."""
    for remainder in remainders(staging, allowance.budget.seconds_left * _SHARE_FOR_REMAINDER):
        search = remainder.search
        if search.letters is None:
            return _proved(prop, staging, remainder)
        x, y = map("".join, zip(*search.letters))
        if prop.sketch(len(x)).together(x, y):
            return refuted(prop, staging.shares.least, x, y, len(search.graph.edges), shortest=True)
    return None


def _by_following(prop: SketchCorrects, staging: Staging, unlisted: int, allowance: Allowance) -> Outcome | None:
    for x, y in real_pairs(staging, unlisted, allowance):
        if prop.sketch(len(x)).together(x, y):
            is_shortest = not any(map(prop.admits, range(unlisted, len(x))))
            return refuted(prop, staging.shares.least, x, y, len(staging.track.states), shortest=is_shortest)
    return None


def _unknown(staging: Staging, allowance: Allowance) -> Outcome:
    failures = staging.main_failures()
    reasons = "; and ".join(failure.reason for failure in failures)
    detail = f"no proof, as {reasons}; this engine found no counterexample either"
    if allowance.budget.over:
        detail += " (raise --budget)"
    steps = list(dict.fromkeys(failure.step for failure in failures))
    data = {"least_n": staging.shares.least, "states": len(staging.track.states), "failed_steps": steps}
    return Outcome("unknown", detail, data=data)


def decide_in_stages(prop: SketchCorrects, least: int, allowance: Allowance) -> Outcome:
    if outcome := by_listing(prop, least, MOST_LISTED):
        return outcome
    unlisted = first_unlisted(prop, least, MOST_LISTED)
    try:
        staging = find_stages(prop.sketch, least, pair_automaton(prop, allowance), unlisted, allowance)
    except TooLarge as stop:
        return stopped(stop, allowance, least)
    if not staging.track.states:
        return _proved(prop, staging, None)
    with suppress(TooLarge):
        if outcome := _by_remainder(prop, staging, allowance) or _by_following(prop, staging, unlisted, allowance):
            return outcome
    return _unknown(staging, allowance)
