"""Sizes of codes that others have published. They are shown beside ours, and no verdict relies on them."""

from collections.abc import Iterator
from fractions import Fraction
from typing import NamedTuple

from codes.channels.definition import Channel
from verify.engines.sizes.bound import Bound

_WEINDEL_HECKEL = "Weindel and Heckel, arXiv 2504.00613v2"


class Published(NamedTuple):
    """A code of `size` words exists. If it is `optimal`, none is larger."""

    size: int
    optimal: bool
    source: str


class _Series(NamedTuple):
    bursts: str
    q: int
    first_n: int
    sizes: list[int]
    optimal: bool
    source: str


_SERIES = [
    _Series("1:0,1:0", 2, 2, [1, 2, 2, 2, 4, 5, 7, 11, 16, 24], True, "OEIS A057591"),
    _Series("1:0,1:0", 2, 12, [37, 56, 87, 136, 215], False, _WEINDEL_HECKEL),
    _Series("1:0,1:0,1:0", 2, 13, [16, 22, 30, 42], False, _WEINDEL_HECKEL),
    _Series("1:1,1:1", 2, 5, [2, 2, 2, 4, 6, 12, 24, 32, 64, 128, 256], True, "OEIS A005865"),
    _Series("edit", 4, 6, [120, 364, 1148], False, "Yeung, arXiv 2609.39081"),
]


def published(n: int, channel: Channel) -> Published | None:
    for series in _SERIES:
        same_errors = channel.errors == Channel.parse(series.bursts).errors
        listed = 0 <= n - series.first_n < len(series.sizes)
        if listed and same_errors and channel.unconstrained and not channel.up_to and channel.q == series.q:
            return Published(series.sizes[n - series.first_n], series.optimal, series.source)
    return None


def published_bounds(n: int, channel: Channel) -> Iterator[Bound]:
    if value := published(n, channel):
        for kind in ("lower", "upper") if value.optimal else ("lower",):
            yield Bound(f"Published: {value.source}", kind, Fraction(value.size), trusted=False)
