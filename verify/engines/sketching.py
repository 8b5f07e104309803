"""What every engine says of a sketch in the same way."""

import math

from codes.channels.alignment import confusion
from verify.trusted.kinds.sketch import SketchCorrects, SketchLists
from verify.trusted.results import Json, Outcome, pair_witness
from verify.trusted.sketches.definition import SketchDefinition

Sketched = SketchCorrects | SketchLists


def excluded(prop: Sketched, n: int) -> Outcome | None:
    """The outcome at a length that the sketch does not speak of."""
    return None if prop.admits(n) else Outcome("vacuous", f"n={n} does not meet {prop.sketch.where}")


def confused_pair(prop: SketchCorrects, x: str, y: str) -> Json | None:
    """The witness that two words of one class make, if they are confusable."""
    if prop.within is None:
        meeting = confusion(x, y, prop.channel)
        return pair_witness(x, y, meeting, prop.channel) if meeting else None
    for start in range(len(x) - prop.within + 1):
        end = start + prop.within
        if (x[:start], x[end:]) != (y[:start], y[end:]):
            continue
        if meeting := confusion(x[start:end], y[start:end], prop.channel):
            witness = pair_witness(x, y, meeting, prop.channel)
            for event in witness["x_bursts"] + witness["y_bursts"]:
                event["position"] += start
            return {**witness, "received": x[:start] + meeting.received + x[end:], "window_start": start + 1}
    return None


def crowd_witness(prop: Sketched, words: list[str], received: str) -> Json:
    """The witness that `prop.most` + 1 words of one class make, given a word that they all reach."""
    if isinstance(prop, SketchLists):
        return prop.witness(words, received)
    return confused_pair(prop, *words) or {}


def with_redundancy_bound(outcome: Outcome, sketch: SketchDefinition, n: int) -> Outcome:
    """Add to a pass what the number of classes says of the largest, if every term has a modulus."""
    if outcome.verdict in ("holds", "tested") and sketch.has_moduli:
        classes = math.prod(term.modulus_at(n, sketch.q) or 1 for term in sketch.written)
        bound = math.ceil(1000 * math.log2(classes)) / 1000
        outcome.data["redundancy_at_most"] = bound
        outcome.detail += f"; the largest class has redundancy at most {bound:g} bits"
    return outcome
