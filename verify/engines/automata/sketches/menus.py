"""The local features whose moments `sketch --find` tries."""

import math
from collections.abc import Iterator
from itertools import product
from typing import NamedTuple

from codes.channels.definition import Channel

LONGEST_PATTERN = 3
LONGEST_PERIOD = 4


class Local(NamedTuple):
    """A feature that reads the `width` symbols up to x[i]. It is 0 where they all are."""

    text: str
    width: int

    def term(self, power: int, modulus: str | int | None = None) -> str:
        """Its moment of this order, over the word with zeros on both sides.

        >>> Local("(x[i]!=x[i-1])", 2).term(2, 5)
        'sum(i**2*(x[i]!=x[i-1]), 1, n+1) mod 5'
        """
        weight = {0: "", 1: "i*"}.get(power, f"i**{power}*")
        bounds = f", 1, n+{self.width - 1}" if self.width > 1 else ""
        return f"sum({weight}{self.text}{bounds})" + ("" if modulus is None else f" mod {modulus}")

    def modulus(self, power: int, height: int) -> str:
        """More than the moment can differ by, if the totals agree and never differ by more than `height` on the way."""
        last = f"n+{self.width - 1}" if self.width > 1 else "n"
        if power == 1 and height <= 1:
            return last
        base = f"({last})" if self.width > 1 else last
        size = base if power == 1 else f"{base}**{power}"
        return size if height <= 1 else f"{height}*{size}"


class Menu(NamedTuple):
    """Features to take moments of, and `counts` to fix besides, which cost only a constant."""

    features: list[Local]
    counts: list[Local]


SYMBOL = Local("x[i]", 1)


def _back(distance: int) -> str:
    return f"x[i-{distance}]" if distance else "x[i]"


def _change(distance: int) -> Local:
    return Local(f"(x[i]!={_back(distance)})", distance + 1)


def _patterns(width: int, q: int) -> list[Local]:
    """One for each word of this width but that of zeros."""
    words = [word for word in product(range(q), repeat=width) if any(word)]
    tests = [[f"{_back(width - place)}=={symbol}" for place, symbol in enumerate(word, 1)] for word in words]
    return [Local(f"({' and '.join(test)})", width) for test in tests]


def _period(channel: Channel) -> int:
    """A period that the errors keep the symbols in step with, or 1."""
    losses = [burst.t1 - burst.t2 for burst in channel.alternatives]
    period = math.gcd(*losses) or channel.longest
    return period if period <= LONGEST_PERIOD else 1


def _by_row(features: list[Local], period: int) -> list[Local]:
    return [Local(f"(i%{period}=={row})*{text}", width) for text, width in features for row in range(period)]


def menus(channel: Channel) -> Iterator[Menu]:
    """The quickest to search come first."""
    q, period = channel.q, _period(channel)
    if q == 2:
        basic = [SYMBOL, _change(1)]
        more = [_change(2), *(pattern for width in range(2, LONGEST_PATTERN + 1) for pattern in _patterns(width, q))]
    else:
        basic = [SYMBOL, Local("(x[i]<x[i-1])", 2), _change(1)]
        more = [*_patterns(1, q), *(Local(f"((x[i]=={a})!=(x[i-1]=={a}))", 2) for a in range(1, q))]
    if period > 1:
        yield Menu(_by_row([SYMBOL, _change(period)], period), [])
    yield Menu(basic, [])
    yield Menu(basic, [*(_by_row([SYMBOL], period) if period > 1 else [SYMBOL]), *basic[1:]])
    yield Menu([*basic, *more], [])
