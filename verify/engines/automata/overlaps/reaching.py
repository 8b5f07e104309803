"""Find pairs that reach a formula at every length, or the first length at which none does."""

from dataclasses import dataclass, field
from itertools import count

from verify.engines.automata.overlaps.layers import ByLength
from verify.engines.automata.overlaps.maximum import Bound
from verify.engines.automata.prover import Allowance
from verify.trusted.counting.dominance import Dominance
from verify.trusted.counting.overlap_checker import Family, lengths_to_cover
from verify.trusted.counting.overlaps import Sharing, Situation
from verify.trusted.kinds.overlap import Pairs

_PAIRS_TRIED = 50
_LONGEST_PERIOD = 64


@dataclass
class Reach:
    """`short` is the best pair at a length where it shares too little. `empty` is the first length with no pair."""

    families: list[Family] = field(default_factory=list)
    short: Situation | None = None
    empty: int | None = None


def _family(sharing: Sharing, pair: Situation) -> Family:
    """The pair, with its shortest stretch that can be repeated, if it has one."""
    path = [sharing.start]
    for letter in zip(pair.x, pair.y):
        following = sharing.step(path[-1], *letter)
        assert following is not None
        path.append(following)
    for period in range(1, min(len(path), _LONGEST_PERIOD)):
        for start, (earlier, later) in enumerate(zip(path, path[period:])):
            if earlier.control == later.control:
                grown = Dominance(sharing.cap, horizon=0)
                grown.add(later)
                if grown.covers(earlier):
                    return Family(pair.x, pair.y, start, period)
    return Family(pair.x, pair.y)


def _is_covered(n: int, families: list[Family]) -> bool:
    return any(family.has_length(n) for family in families)


def find_reach(pairs: Pairs, bound: Bound, before: int | None, allowance: Allowance) -> Reach:
    """No pair may pass the bound at a length `before` this, or at any if it is None. Raises `TooLarge`."""
    sharing, reach = Sharing(pairs, bound.cap), Reach()
    lengths = ByLength(sharing, allowance)
    for n in count(bound.least) if before is None else range(bound.least, before):
        from_here = lengths_to_cover(reach.families, n, max(n, bound.horizon))
        if all(_is_covered(length, reach.families) for length in from_here):
            break
        if _is_covered(n, reach.families):
            continue
        best = lengths.best(n)
        if best is None:
            reach.empty = reach.empty or n
            if lengths.repeats(n, bound.horizon):
                break
        elif best[0] < bound.at(n):
            return Reach(short=best[1][0])
        elif n < bound.horizon:
            reach.families.append(Family(best[1][0].x, best[1][0].y))
        else:
            candidates = [_family(sharing, pair) for pair in best[1][:_PAIRS_TRIED]]
            reach.families.append(min(candidates, key=lambda family: family.period or _LONGEST_PERIOD))
    return reach
