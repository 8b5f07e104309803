"""What the provers of a sketch answer, and the listing of short lengths that they share."""

from itertools import count

from verify.engines.automata.prover import Allowance
from verify.engines.exhaustive.sketch_scan import Crowd, scan, work
from verify.engines.sketching import confused_pair
from verify.families.sketch_code import SketchCode
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.certificates import proof
from verify.trusted.kinds.sketch import SketchCorrects
from verify.trusted.results import Outcome
from verify.trusted.sketches.checker import certificate_path

MOST_LISTED = 5 * 10**6


def _none_shorter(prop: SketchCorrects, least: int) -> str:
    """A shorter length that was not asked about may fail too, so the limits are named."""
    fits_from = max(prop.channel.least_n, prop.within or 1)
    limits = [f"n >= {least}"] if least > fits_from else []
    if prop.sketch.where:
        limits.append(str(prop.sketch.where))
    return f"; none shorter do, among lengths with {' and with '.join(limits)}" if limits else "; none shorter do"


def refuted(
    prop: SketchCorrects, least: int, x: str, y: str, states: int, *, shortest: bool, advice: str = ""
) -> Outcome:
    """The `advice` is on how to settle the shorter lengths."""
    witness = confused_pair(prop, x, y) or {}
    detail = prop.describe(witness)
    if str(prop.sketch.where) != f"n == {len(x)}":  # a length that is decided alone says nothing of shorter ones
        detail += _none_shorter(prop, least) if shortest else f"; shorter ones are left open{advice}"
    return Outcome("refuted", detail, witness, {"least_n": least, "states": states, "n": len(x), "shortest": shortest})


def first_unlisted(prop: SketchCorrects, least: int, most_work: int) -> int:
    return next(n for n in count(least) if work(n, prop.channel, prop.within) > most_work)


def by_listing(prop: SketchCorrects, least: int, most_work: int = MOST_LISTED) -> Outcome | None:
    """A shortest witness among the lengths that are quick to list."""
    for n in filter(prop.admits, range(least, first_unlisted(prop, least, most_work))):
        code = SketchCode(prop.sketch, n)
        found = scan(code.labels, n, prop.channel, most=1, within=prop.within, progress=None)
        if isinstance(found, Crowd):
            x, y = map(code.word, found.words)
            return refuted(prop, least, x, y, states=0, shortest=True)
    return None


def stopped(stop: TooLarge, allowance: Allowance, least: int) -> Outcome:
    states = stop.args[0]
    return Outcome("unknown", allowance.why_stopped(states), data={"least_n": least, "states": states})


def proved(prop: SketchCorrects, least: int, certificate: str, states: int) -> Outcome:
    """The certificate must have been checked."""
    files = {certificate_path(prop, least): certificate}
    outcome = proof(prop, least, files)
    outcome.data["states"] = states
    outcome.files = files
    return outcome
