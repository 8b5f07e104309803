"""A stage shows that some features are equal in the two words, and so takes pairs off the track. Trusted.

1. Each term of a chain is its weight times the chain's feature.
2. No such term can differ by as much as its modulus. So if it agrees, it differs by 0.
3. The running totals of the heights then end at 0. By the readings, that leaves only heights that are 0 all along.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field

from verify.trusted.automata.checker import require
from verify.trusted.sketches.moments.chains import Chain, Heights, check_chain, heights_along
from verify.trusted.sketches.moments.signs import Readings, Totals, check_readings
from verify.trusted.sketches.moments.track import Track, restricted
from verify.trusted.sketches.moments.wrapping import Bound, profile, wrapping_lengths
from verify.trusted.sketches.pairs import Watch, unwatched
from verify.trusted.sketches.polynomials import number_at, size
from verify.trusted.sketches.shares import Shares
from verify.trusted.sketches.terms import Term


@dataclass
class Stage:
    """`readings` has, for each state of the heights, those that a path may come to."""

    exact: int
    chains: list[Chain] = field(default_factory=list)
    readings: dict[int, Readings] = field(default_factory=dict)


def term_bounds(chain: Chain, number: int, heights: Heights, largest: int, width: int) -> list[tuple[Term, Bound]]:
    """The most that each term of a chain differs by, where the feature's total differs by `largest` at most."""
    sizes = profile(heights, number, width)
    if not chain.is_graded:
        is_one_signed = len(chain.moments) == 1 and sizes.keeps_its_sign(chain.moments[0].rise)
        require(is_one_signed, "a chain's weights neither have the degrees 1 .. L, nor are one plainly monotone weight")
    bounds = [(moment.term, sizes.bound(moment.rise)) for moment in chain.moments]
    if chain.total:
        most = size(number_at(chain.total.weight)) * largest
        return [(chain.total.term, Bound(lambda n: most, most)), *bounds]
    require(chain.anchor or not largest, "a feature's total may differ, and its chain has no total and no anchor")
    return bounds


def level_part(track: Track, chains: Sequence[Chain], watch: Watch) -> Track:
    return restricted(track, lambda step: all(chain.is_level(step) for chain in chains), watch)


def check_stage(stage: Stage, track: Track, shares: Shares, first: int) -> Track:
    """What is left of the track. It still has every counterexample of a length from `first` that the track had."""
    for chain in stage.chains:
        check_chain(chain, shares, first)
    heights, largest = heights_along(track, stage.chains, unwatched)
    for number, chain in enumerate(stage.chains):
        for term, bound in term_bounds(chain, number, heights, largest[number], shares.width):
            length = next(wrapping_lengths(term, bound, shares, first), None)
            require(length is None, f"the modulus of {term.text!r} may wrap at n={length}")
    check_readings(heights, Totals(stage.chains, stage.exact), stage.readings)
    return level_part(track, stage.chains, unwatched)
