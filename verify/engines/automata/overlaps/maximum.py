"""The largest overlap over all lengths, or a shortest pair that passes a bound."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from fractions import Fraction
from functools import partial

from verify.engines.automata.overlaps.layers import ByLength, best_of, next_layer
from verify.engines.automata.prover import Allowance
from verify.trusted.counting.dominance import Dominance
from verify.trusted.counting.overlaps import Sharing, Situation, code_classes
from verify.trusted.kinds.overlap import Pairs

_FIRST_CAP = 3
_GROWTH = 3


@dataclass(frozen=True)
class Bound:
    """What is `allowed` at each length from `least`. It is constant from `horizon` on."""

    allowed: Callable[[int], Fraction | int]
    least: int
    horizon: int

    def at(self, n: int) -> Fraction | int:
        return self.allowed(min(n, self.horizon))

    @property
    def cap(self) -> int:
        """The least count that passes the bound at every length."""
        return max(math.floor(self.at(n)) for n in range(self.least, self.horizon + 1)) + 1


@dataclass
class Maximum:
    """`pair` is a shortest that shares `largest` words, or None if there is no pair at all.

    If it `passes` the bound, the search ended there, and `largest` is only the least that it shares.
    """

    largest: int = 0
    pair: Situation | None = None
    passes: bool = False
    prefixes: list[Situation] = field(default_factory=list)


def _below_cap(pairs: Pairs, bound: Bound, cap: int, allowance: Allowance) -> Maximum | None:
    """None if a pair reaches the cap and is still within the bound."""
    sharing, seen, found = Sharing(pairs, cap), Dominance(cap, bound.horizon), Maximum()
    layer = [sharing.start]
    while layer := next_layer(sharing, layer, seen, allowance):
        found.prefixes += layer
        n = len(layer[0].x)
        best = best_of(sharing, layer) if n >= bound.least else None
        if best is None:
            continue
        shared, (pair, *_) = best
        if shared > bound.at(n):
            return Maximum(shared, pair, passes=True, prefixes=found.prefixes)
        if shared == cap:
            return None
        if shared > found.largest:
            found.largest, found.pair = shared, pair
    found.pair = found.pair or ByLength(sharing, allowance).first_pair(bound.least)
    return found


def find_maximum(pairs: Pairs, bound: Bound, allowance: Allowance) -> Maximum:
    """Situations grow in number with the cap, so a high bound is tried with lower caps first. Raises `TooLarge`."""
    allowance.run(partial(code_classes, pairs))  # its automata are kept for what follows
    cap = min(_FIRST_CAP, bound.cap)
    while (found := _below_cap(pairs, bound, cap, allowance)) is None:
        cap = min(_GROWTH * cap, bound.cap)
    return found
