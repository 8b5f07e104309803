"""Find clocks on which a sketch's terms are linear."""

import math
from functools import lru_cache

from verify.trusted.sketches.clocks import Clock, Coarse
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.weights import Clocks, Weights


def _split(clock: Clock, coarse: Coarse) -> Clock:
    return Clock(clock.margin + coarse.steps * clock.period, clock.period * coarse.factor)


@lru_cache(maxsize=16)
def tabulate(sketch: SketchDefinition, least: int) -> Weights:
    """Split classes until every operator is decided. Raises `OutsideMethod` or `LimitError` if that cannot be."""
    clocks = Clocks()
    while True:
        try:
            return Weights(sketch, least, clocks)
        except Coarse as coarse:
            finer = clocks._replace(**{name: _split(getattr(clocks, name), coarse) for name in coarse.unknowns})
            before, _, length = finer
            refining = Clock(max(length.margin, before.margin), math.lcm(length.period, before.period))
            clocks = finer._replace(length=refining)
