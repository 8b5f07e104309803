"""Read the growing terms of a sketch as weights times features, and put those of one feature into chains."""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product

from verify.trusted.sketches.local_sums import J, N, Window
from verify.trusted.sketches.moments.chains import Anchor, Chain, Moment, feature_keys, has_order
from verify.trusted.sketches.moments.wrapping import NEAR
from verify.trusted.sketches.polynomials import Value, coefficients, degree, multiply, substitute, subtract
from verify.trusted.sketches.shares import Shares, Spot
from verify.trusted.sketches.terms import Term

Known = dict[tuple[Spot, Window], Fraction]
"""A feature, but for the spots where its weight is 0. There it may be anything."""


@dataclass
class Group:
    """The terms that weigh one feature."""

    known: Known
    moments: list[Moment] = field(default_factory=list)

    def take(self, moment: Moment, known: Known) -> bool:
        """Add the term, if its feature is a multiple of this one."""
        shared = known.keys() & self.known.keys()
        scale = next((self.known[key] / known[key] for key in shared if known[key]), None)
        if not scale or any(self.known[key] != scale * known[key] for key in shared):
            return False
        self.known |= {key: scale * value for key, value in known.items()}
        self.moments.append(Moment(moment.term, multiply(moment.weight, 1 / scale)))
        return True

    def chains(self, shares: Shares) -> list[Chain]:
        """The chains that its terms can form, the longest first."""
        denominator = math.lcm(*(value.denominator for value in self.known.values()))
        scale = Fraction(denominator, math.gcd(*(int(value * denominator) for value in self.known.values())))
        feature = {key: int(scale * self.known.get(key, 0)) for key in feature_keys(shares)}
        moments = [Moment(term, multiply(weight, 1 / scale)) for term, weight in self.moments]
        total = next((moment for moment in moments if degree(moment.weight) == 0), None)
        by_order: list[list[Moment]] = []
        while following := [moment for moment in moments if has_order(moment.weight, len(by_order) + 1)]:
            by_order.append(following)
        graded = [chosen for length in range(len(by_order), 0, -1) for chosen in product(*by_order[:length])]
        alone = [(moment,) for moment in moments if degree(moment.weight, "j") and (moment,) not in graded]
        return [Chain(feature, chosen, total=total) for chosen in [*graded, *alone] or ([()] if total else [])]


def _in_position_and_length(value: Value, spot: Spot, shares: Shares) -> Value:
    before, after, _ = shares.clocks
    position = N if spot.after < 0 else J
    steps = {"before": before.steps(spot.before, position), "after": after.steps(spot.after, subtract(N, J))}
    return substitute(value, steps)


def share_of(term: Term, spot: Spot, window: Window, shares: Shares) -> Value:
    """What a position adds to the term, as a polynomial in j and n."""
    return _in_position_and_length(shares.tables[term].get(spot, {}).get(window, 0), spot, shares)


def _ratio(value: Value, weight: Value) -> Fraction:
    """Raises `ValueError` unless it is a constant. The weight is not 0."""
    monomial, number = next(iter(coefficients(weight).items()))
    ratio = Fraction(coefficients(value).get(monomial, 0)) / number
    if multiply(weight, ratio) != value:
        raise ValueError("not a multiple")
    return ratio


def _factors(term: Term, shares: Shares) -> tuple[Moment, Known]:
    """The weight is read far from both ends. Raises `ValueError` unless the term is that times a feature."""
    before, after, _ = shares.clocks
    keys = feature_keys(shares)
    far = [(spot, window) for spot, window in keys if spot.before >= before.margin and spot.after >= after.margin]
    weight = next(filter(None, (share_of(term, *key, shares) for key in far)), 0)
    pinned = {spot: place.pinned(weight) for spot, place in shares.places.items()}
    values = {(spot, window): shares.tables[term][spot][window] for spot, window in keys}
    if not weight or any(value for (spot, _), value in values.items() if not pinned[spot]):
        raise ValueError("no weight")
    known = {key: _ratio(value, pinned[key[0]]) for key, value in values.items() if pinned[key[0]]}
    return Moment(term, weight), known


def chains_by_feature(shares: Shares) -> list[list[Chain]]:
    """A term that is no weight times a feature is in none of them."""
    groups: list[Group] = []
    for term in dict.fromkeys(shares.growing):
        with suppress(ValueError):
            moment, known = _factors(term, shares)
            if not any(group.take(moment, known) for group in groups):
                groups.append(Group(known, [moment]))
    return [chains for group in groups if (chains := group.chains(shares))]


def anchors(moments: Sequence[Moment], width: int) -> Iterator[Anchor]:
    """The positions near an end at which every weight is 0."""
    from_start = [Anchor(False, offset) for offset in range(NEAR)]
    from_end = [Anchor(True, offset) for offset in range(width, -NEAR, -1)]
    for anchor in from_start + from_end:
        if not any(substitute(moment.weight, {"j": anchor.position}) for moment in moments):
            yield anchor
