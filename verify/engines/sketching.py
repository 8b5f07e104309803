"""What every engine says of a sketch in the same way."""

import math

from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.results import Json, Outcome
from verify.trusted.sketches.sketch import Sketch

Sketched = SketchCorrects | SketchLists


def excluded(prop: Sketched, n: int) -> Outcome | None:
    """The outcome at a length that the sketch does not speak of."""
    return None if prop.admits(n) else Outcome("vacuous", f"n={n} does not meet {prop.sketch.where}")


def crowd_witness(prop: Sketched, words: list[str], received: str) -> Json:
    """The witness that `prop.most` + 1 words of one class make, given a word that they all reach."""
    if isinstance(prop, SketchLists):
        return prop.witness(words, received)
    return prop.pair(*words) or {}


def with_redundancy_bound(outcome: Outcome, sketch: Sketch, n: int) -> Outcome:
    """Add to a pass what the number of classes says of the largest, if every term has a modulus."""
    if outcome.verdict in ("holds", "tested") and sketch.has_moduli:
        classes = math.prod(term.modulus_at(n, sketch.q) or 1 for term in sketch.written)
        bound = math.ceil(1000 * math.log2(classes)) / 1000
        outcome.data["redundancy_at_most"] = bound
        outcome.detail += f"; the largest class has redundancy at most {bound:g} bits"
    return outcome
