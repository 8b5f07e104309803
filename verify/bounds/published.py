"""Sizes of codes that others have published. They are shown beside ours, and no verdict relies on them."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from codes.channels.definition import Channel
from verify.engines.sizes.bound import Bound
from verify.trusted.requirements import Requirements

_WEINDEL_HECKEL = "Weindel and Heckel, arXiv 2504.00613v2"
_REPORT = "Unrefereed report, November 2026"
_YEUNG_PAPER = "Yeung, arXiv 2609.39081"
_YEUNG = "Yeung's table, November 2026"


class Published(NamedTuple):
    """A code of `size` words exists. If it is `optimal`, none is larger."""

    size: int
    optimal: bool
    source: str


class _Series(NamedTuple):
    errors: str | int
    """The bursts, or the least Levenshtein distance."""
    q: int
    first_n: int
    sizes: list[int]
    optimal: bool
    source: str

    def speaks_of(self, requirements: Requirements) -> bool:
        channel = requirements.channel
        if isinstance(self.errors, int):
            own = Requirements.of_distance(self.errors, channel.alphabet)
        else:
            own = Requirements(Channel.parse(self.errors))
        same_errors = channel.errors == own.channel.errors and requirements.detected == own.detected
        is_plain = channel.unconstrained and not channel.up_to and requirements == requirements.relaxed
        return same_errors and is_plain and channel.q == self.q


_SERIES = [
    _Series("1:0,1:0", 2, 2, [1, 2, 2, 2, 4, 5, 7, 11, 16, 24], True, "OEIS A057591"),
    _Series("1:0,1:0", 2, 12, [37, 56, 87], False, _WEINDEL_HECKEL),
    _Series("1:0,1:0", 2, 15, [137], False, _REPORT),
    _Series("1:0,1:0", 2, 16, [226], False, "EinsteinArena, November 2026"),
    _Series("1:0,1:0,1:0", 2, 13, [16, 22], False, _WEINDEL_HECKEL),
    _Series("1:0,1:0,1:0", 2, 15, [31, 44], False, _REPORT),
    _Series("1:1,1:1", 2, 5, [2, 2, 2, 4, 6, 12, 24, 32, 64, 128, 256], True, "OEIS A005865"),
    _Series(3, 2, 11, [106, 180], False, _YEUNG),
    _Series(4, 2, 11, [33, 55], False, _YEUNG),
    _Series(3, 3, 7, [83, 201, 503, 1261], False, _YEUNG),
    _Series(5, 3, 9, [26, 54], False, _YEUNG),
    _Series(3, 4, 6, [120, 364, 1148, 3760], False, _YEUNG_PAPER),
    _Series(4, 4, 6, [30, 72], False, _YEUNG_PAPER),
    _Series(4, 4, 8, [204], False, _YEUNG),
    _Series(4, 4, 9, [520], False, _YEUNG_PAPER),
    _Series(5, 4, 7, [20, 44, 100], False, _YEUNG_PAPER),
]


def published(n: int, requirements: Requirements) -> Published | None:
    for series in _SERIES:
        if 0 <= n - series.first_n < len(series.sizes) and series.speaks_of(requirements):
            return Published(series.sizes[n - series.first_n], series.optimal, series.source)
    return None


def published_bounds(n: int, requirements: Requirements) -> Iterator[Bound]:
    if value := published(n, requirements):
        for kind in ("lower", "upper") if value.optimal else ("lower",):
            yield Bound(f"Published: {value.source}", kind, Fraction(value.size), trusted=False)
