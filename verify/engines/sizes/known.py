"""The best that the closed forms and constructions give together."""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from codes.channels.definition import Channel
from verify.engines.sizes.bound import Bound
from verify.engines.sizes.closed_forms import closed_forms
from verify.engines.sizes.constructions import constructions
from verify.engines.sizes.neighbour_bound import neighbour_bound
from verify.trusted.requirements import Requirements


class Known(NamedTuple):
    lower: Bound
    upper: Bound

    def leaves(self, threshold: int) -> bool:
        """Whether it stays open if some code has `threshold` words."""
        return self.lower.size < threshold <= self.upper.size


@lru_cache(64)
def known_bracket(n: int, channel: Channel) -> Known:
    requirements = Requirements(channel)
    all_words = Bound("All words", "upper", Fraction(channel.q**n))
    rows = [all_words, *closed_forms(n, requirements), *constructions(n, requirements), neighbour_bound(n, channel)]
    trusted = [row for row in rows if isinstance(row, Bound) and row.trusted]
    return Known(
        lower=max((row for row in trusted if row.kind == "lower"), key=lambda row: row.size),
        upper=min((row for row in trusted if row.kind == "upper"), key=lambda row: row.size),
    )
