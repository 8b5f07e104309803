"""The matrix view: write a word column by column into |t1 - t2| rows, so that a burst shifts each row by one."""

from dataclasses import dataclass
from typing import NamedTuple

from codes.channels.definition import Burst
from codes.errors import DecodeError
from codes.words.bits import Bits


def row_length(n: int, rows: int) -> int:
    """The number of symbols in the first row: n / rows, rounded up."""
    return (n + rows - 1) // rows


def row_burst(burst: Burst) -> Burst:
    """The free burst that covers what `burst` does to any one row: ``t':t'-1``, or its inverse.

    >>> row_burst(Burst(10, 7))
    Burst(t1=4, t2=3)
    """
    longer = row_length(max(burst), abs(burst.t1 - burst.t2))
    return Burst(longer, longer - 1) if burst.t1 > burst.t2 else Burst(longer - 1, longer)


class Span(NamedTuple):
    """The positions from `start` up to but not including `stop`, counted from 0."""

    start: int
    stop: int

    @property
    def length(self) -> int:
        return self.stop - self.start

    def holds(self, other: "Span") -> bool:
        return self.start <= other.start and other.stop <= self.stop


def agreement(a: Bits, b: Bits) -> int:
    """The length of the common prefix."""
    size = min(len(a), len(b))
    first_difference = (a[:size] != b[:size]).tobytes().find(True)
    return size if first_difference < 0 else first_difference


def row_spans(row: Bits, received: Bits, burst: Burst) -> tuple[Span, Span]:
    """The least spans of `row` that hold the first and the second of two free bursts, in every explanation."""
    t1, t2 = burst
    earliest = len(row) - agreement(row[::-1], received[::-1]) - t1
    firsts, seconds = [], []
    copied = 0  # how far the symbols after the first burst agree; within such a stretch, each step takes one off
    for first in range(min(agreement(row, received), len(row) - 2 * t1) + 1):
        low = max(first + t1, earliest)
        copied = copied - 1 if copied else agreement(row[first + t1 :], received[first + t2 :])
        high = min(first + t1 + copied, len(row) - t1)
        if low <= high:
            firsts.append(first)
            seconds += [low, high]
    if not firsts:
        raise DecodeError("two bursts do not explain the first row")
    return Span(firsts[0], firsts[-1] + t1), Span(min(seconds), max(seconds) + t1)


def locate(row: Bits, received_row: Bits, burst: Burst, n: int) -> tuple[Span, Span]:
    """Spans of the whole word that hold its two bursts, from its first row alone (Lemma 10).

    A burst starts less than a column before the first entry it takes from the row. It may
    take fewer entries than `row_burst`; padding two such bursts can push one a column aside.
    """
    rows = abs(burst.t1 - burst.t2)
    first, second = (
        Span(max((span.start - 2) * rows + 1, 0), min((span.stop + 1) * rows, n))
        for span in row_spans(row, received_row, row_burst(burst))
    )
    return first, second


def block_radii(burst: Burst, window: int) -> tuple[int, int]:
    """The paper's rho1 and rho2: how closely a regular first row locates each burst, or else both together."""
    rows, longer = abs(burst.t1 - burst.t2), max(row_burst(burst))
    return (window + 2 * longer + 1) * rows, (3 * window + 4 * longer + 1) * rows


@dataclass(frozen=True)
class Blocks:
    """Blocks of length 2 rho that start every rho symbols, numbered from 1.

    The paper has no block when n <= rho; here the whole word is then one block.
    """

    n: int
    rho: int

    @property
    def numbers(self) -> range:
        return range(1, max(row_length(self.n, self.rho), 2))

    def span(self, j: int) -> Span:
        return Span((j - 1) * self.rho, min((j + 1) * self.rho, self.n))

    def around(self, span: Span) -> int:
        """A block that holds a span of at most rho symbols."""
        return min(span.start // self.rho + 1, self.numbers[-1])
