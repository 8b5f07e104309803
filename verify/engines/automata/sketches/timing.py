"""Find clocks on which a sketch's terms are polynomials."""

import math
from collections.abc import Callable
from functools import lru_cache
from typing import TypeVar

from verify.trusted.sketches.clocks import Clock, Coarse
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.polynomials import degree
from verify.trusted.sketches.shares import Clocks, Shares
from verify.trusted.sketches.terms import Term
from verify.trusted.sketches.weights import Weights

Made = TypeVar("Made")
COARSEST = Clocks()
_LONG_MARGIN = 10


def _split(clock: Clock, coarse: Coarse) -> Clock:
    """A polynomial asks for one step at a time, however far off it settles. So a long margin takes longer ones."""
    steps = max(clock.margin // clock.period // _LONG_MARGIN, 1) if coarse.steps == 1 else coarse.steps
    return clock.split(Coarse(coarse.unknowns, factor=coarse.factor, steps=steps))


def finer(clocks: Clocks, coarse: Coarse) -> Clocks:
    split = clocks._replace(**{name: _split(getattr(clocks, name), coarse) for name in coarse.unknowns})
    before, _, length = split
    return split._replace(length=Clock(max(length.margin, before.margin), math.lcm(length.period, before.period)))


def on_fine_clocks(
    make: Callable[[Shares], Made], sketch: SketchDefinition, least: int, clocks: Clocks = COARSEST
) -> Made:
    """Split classes until every operator is decided. Raises `OutsideMethod` or `LimitError` if that cannot be."""
    while True:
        try:
            return make(Shares(sketch, least, clocks))
        except Coarse as coarse:
            clocks = finer(clocks, coarse)


def has_linear_modulus(term: Term, shares: Shares) -> bool:
    """Or has none."""
    if term.modulus is None:
        return True
    clock = shares.clocks.length
    places = [shares.length_place(length) for length in clock.classes[clock.margin :]]
    return all(degree(shares.modulus(term, place)) <= 1 for place in places)


def is_linear(term: Term, shares: Shares) -> bool:
    values = {value for table in shares.tables[term].values() for value in table.values()}
    return max(map(degree, values)) <= 1 and has_linear_modulus(term, shares)


@lru_cache(maxsize=16)
def tabulate(sketch: SketchDefinition, least: int) -> Weights:
    """The weights of all the growing terms if they are all linear, and otherwise of none."""

    def weights(shares: Shares) -> Weights:
        are_linear = all(is_linear(term, shares) for term in shares.growing)
        return Weights(shares, shares.growing if are_linear else [])

    return on_fine_clocks(weights, sketch, least)
