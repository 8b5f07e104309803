"""Which certificates a property needs, and what they show once they are checked."""

from collections.abc import Callable, Mapping
from functools import partial
from types import ModuleType

from verify.trusted.automata.checker import check_certificate, covers_every_alphabet
from verify.trusted.automata.statements import certificate_path
from verify.trusted.counting import ball_checker, overlap_checker
from verify.trusted.kinds.all_of import AllOf
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.overlap import OverlapAtMost
from verify.trusted.kinds.sketch import SketchCorrects
from verify.trusted.results import Outcome
from verify.trusted.sketches import checker as sketch_checker

Checker = Callable[[str], None]
"""Takes the text of a certificate, and raises `Rejected` unless it proves its statement."""


def _own_checker(prop: Property) -> ModuleType | None:
    """The module that checks a certificate of the whole property, for a kind that has one."""
    if isinstance(prop, SketchCorrects):
        return sketch_checker
    if isinstance(prop, OverlapAtMost):
        return overlap_checker
    if isinstance(prop, BallSize) and prop.takes_basis:
        return ball_checker
    return None


def needed_certificates(prop: Property, least: int) -> dict[str, Checker]:
    """The checker of each certificate that a proof from length `least` needs, by path. Empty if none would do."""
    if isinstance(prop, AllOf):
        needed = [needed_certificates(part, least) for part in prop.parts]
        if not all(needed):
            return {}
        return {path: checker for checkers in needed for path, checker in checkers.items()}
    if checker := _own_checker(prop):
        return {checker.certificate_path(prop, least): partial(checker.check_certificate, prop=prop, least=least)}
    return {certificate_path(goal): partial(check_certificate, statement=goal) for goal in prop.statements(least)}


def _sketch_proof(prop: SketchCorrects, least: int) -> Outcome:
    lengths = f"n >= {least}"
    if prop.sketch.where:
        lengths += f" with {prop.sketch.where}"
    if least == prop.least_n > max(prop.channel.least_n, prop.within or 1):
        lengths += " (before that, a modulus is below 1)"
    if prop.sketch.only:
        lengths += f", among words with {prop.sketch.only}"
    outcome = Outcome("proved", f"for every {lengths}; certificate checked", data={"least_n": least})
    if prop.sketch.has_moduli:
        factors = [term.modulus_text for term in prop.sketch.written]
        if len(factors) > 1:
            factors = [factor if factor.isalnum() else f"({factor})" for factor in factors]
        outcome.data["redundancy_at_most"] = bound = f"log2({'*'.join(factors)})"
        outcome.detail += f"; redundancy at most {bound}"
    return outcome


def _overlap_proof(least: int, certificate: str) -> Outcome:
    largest, pair = overlap_checker.heading(certificate)
    detail = f"for every n >= {least}; certificate checked; the largest overlap is {largest}"
    if largest:
        detail += f", first reached at n={len(pair.x)}"
    return Outcome("proved", detail, data={"least_n": least, "largest": largest, "x": pair.x, "y": pair.y})


def _joint_proof(prop: AllOf, least: int, certificates: Mapping[str, str]) -> Outcome:
    parts = []
    for part in prop.parts:
        own = {path: certificates[path] for path in needed_certificates(part, least)}
        parts.append(proof(part, least, own))
    detail = "; ".join(f"part {number}: {part.detail}" for number, part in enumerate(parts, 1))
    return Outcome("proved", detail, data={"parts": [part.data for part in parts], "least_n": least})


def proof(prop: Property, least: int, certificates: Mapping[str, str]) -> Outcome:
    """All that the needed certificates show, given their texts by path. They must have been checked."""
    if isinstance(prop, AllOf):
        return _joint_proof(prop, least, certificates)
    if isinstance(prop, SketchCorrects):
        return _sketch_proof(prop, least)
    if isinstance(prop, OverlapAtMost):
        return _overlap_proof(least, *certificates.values())
    how = "from the certified ball size" if prop.premises else "certificate checked"
    outcome = Outcome("proved", f"for every n >= {least}; {how}", data={"least_n": least})
    if not _own_checker(prop) and covers_every_alphabet(certificates.values()):
        outcome.detail += "; it holds over every alphabet"
        outcome.data["every_alphabet"] = True
    return outcome
