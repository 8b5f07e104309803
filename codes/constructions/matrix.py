"""Construction 2: recover the first row, locate the bursts from it, and mend only the blocks they hit.

Two things differ from the paper, both needed for the decoder to be right (docs/codes.md):
the first row is protected against free ``t':t'-1`` bursts, and bursts in adjacent blocks
have a case of their own.
"""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from codes.bits import Bits, as_bits, to_text
from codes.channels.alignment import explain
from codes.channels.channel import Burst, Channel
from codes.constructions.regular import is_regular, paper_window
from codes.constructions.rows import Blocks, Span, block_radii, locate, row_burst
from codes.constructions.syndrome import Sketcher
from codes.errors import DecodeError, InputError

CASES = ("apart", "adjacent", "together", "entangled")
"""The decoder's cases: disjoint blocks, overlapping blocks, one short block, one long block."""


class _Sum(NamedTuple):
    """The sum of j**power times the sketch of block j, over the blocks with j % period == residue."""

    blocks: Blocks
    bursts: int
    period: int
    residue: int
    power: int = 0

    @property
    def numbers(self) -> list[int]:
        return [j for j in self.blocks.numbers if j % self.period == self.residue]


def unequal_burst(t1: int, t2: int) -> Burst:
    """The burst, if Construction 2 applies to it."""
    if min(t1, t2) < 1 or t1 == t2:
        raise InputError(f"Construction 2 needs t1 != t2, both >= 1, got {t1}:{t2}; use reed-solomon or certified")
    return Burst(t1, t2)


def as_two_bursts(received: Bits, n: int, burst: Burst) -> Bits:
    """Make a word hit by fewer than two bursts into one hit by two, by adding free bursts at its end."""
    net = burst.t1 - burst.t2
    if len(received) not in (n, n - net, n - 2 * net):
        raise DecodeError(f"up to two {burst} bursts cannot turn {n} bits into {len(received)}")
    return np.concatenate((received, np.zeros(2 * abs(net), np.uint8)))[: n - 2 * net]


class MatrixSketcher:
    """The function psi on words of length `n` with a regular first row, for up to two free ``t1:t2`` bursts.

    `window` is the regularity window, by default the paper's 7 log2 of the row length.
    A sketch is an integer of `bits` bits that packs f, the six phi, the two h and the two g.
    """

    def __init__(self, n: int, t1: int, t2: int, *, window: int | None = None) -> None:
        self.n, self.burst, self.rows = n, unequal_burst(t1, t2), abs(t1 - t2)
        shape, columns = row_burst(self.burst), -(-n // self.rows)
        if n < (least := 2 * max(shape) * self.rows):
            raise InputError(f"n={n} is too short for Construction 2 at {self.burst}; use n >= {least}")
        self.window = paper_window(columns) if window is None else window
        if self.window < 5:
            raise InputError(f"window must be at least 5, got {window}")
        self._row = Sketcher(columns, Channel([shape] * 2))
        self._short, self._long = (Blocks(n, rho) for rho in block_radii(self.burst, self.window))
        self._sketcher = lru_cache(None)(lambda length, bursts: Sketcher(length, Channel([self.burst] * bursts)))
        self._block_sketch = lru_cache(256)(lambda text, bursts: self._sketcher(len(text), bursts).sketch(text))
        sums = [_Sum(self._short, 1, 3, residue, power) for residue in range(3) for power in (0, 1)]
        sums += [_Sum(blocks, 2, 2, residue) for blocks in (self._short, self._long) for residue in (0, 1)]
        self._moduli = {}
        for total in sums:
            most = 2 ** self._sketcher(total.blocks.span(1).length, total.bursts).bits
            self._moduli[total] = 2 * n**total.power * most if total.bursts == 1 else most
        self.bits = self._row.bits + sum((modulus - 1).bit_length() for modulus in self._moduli.values())

    def _parts(self) -> list[tuple[Sketcher, slice]]:
        """Each search that a sketch takes, with the part of the word that it runs on."""
        spans = [
            (total.blocks.span(j), total.bursts) for total in self._moduli if not total.power for j in total.numbers
        ]
        blocks = [(self._sketcher(span.length, bursts), slice(*span)) for span, bursts in spans]
        return [(self._row, slice(0, self.n, self.rows)), *blocks]

    def check_cost(self) -> None:
        """Raise `LimitError`, with the estimate, if any search would be too large."""
        for sketcher, _ in self._parts():
            sketcher.check_cost()

    def measure_work(self, x: ArrayLike) -> tuple[int, int]:
        """The partial sums listed in sketching `x`: for the first row, and for all the blocks."""
        word, tallies = as_bits(x, "word", self.n), []
        for sketcher, part in self._parts():
            tally: list[int] = []
            sketcher.sketch(word[part], tally=tally)
            tallies.append(sum(tally))
        return tallies[0], sum(tallies[1:])

    def _partial(self, total: _Sum, word: Bits, numbers: list[int]) -> int:
        terms = (
            j**total.power * self._block_sketch(to_text(word[slice(*total.blocks.span(j))]), total.bursts)
            for j in numbers
        )
        return sum(terms) % self._moduli[total]

    def sketch(self, x: ArrayLike) -> int:
        """The sketch of `x`, whose first row must be regular."""
        word = as_bits(x, "word", self.n)
        if not is_regular(to_text(word[:: self.rows]), self.window):
            raise InputError(f"the first row must hold 00 and 11 in every {self.window} symbols; use FirstRowEncoder")
        self.check_cost()
        packed = self._row.sketch(word[:: self.rows])
        for total, modulus in self._moduli.items():
            packed = packed << (modulus - 1).bit_length() | self._partial(total, word, total.numbers)
        return packed

    def recover(self, received: ArrayLike, sketch: int) -> Bits:
        """The word with this sketch, after zero, one or two bursts; or `DecodeError`."""
        return self.trace(received, sketch)[0]

    def trace(self, received: ArrayLike, sketch: int) -> tuple[Bits, str]:
        """As `recover`, and also which of `CASES` the decoder took."""
        given = as_bits(received, "received word", empty=True)
        z = as_two_bursts(given, self.n, self.burst)
        values = {}
        for total, modulus in reversed(self._moduli.items()):
            sketch, values[total] = divmod(sketch, 2 ** (modulus - 1).bit_length())
        row = self._row.recover(z[:: self.rows], sketch)
        first, second = locate(row, z[:: self.rows], self.burst, self.n)
        net = self.burst.t1 - self.burst.t2
        word, known = np.zeros(self.n, np.uint8), np.zeros(self.n, bool)
        for start, stop, shift in (0, first.start, 0), (first.stop, second.start, net), (second.stop, self.n, 2 * net):
            if start < stop:
                word[start:stop], known[start:stop] = z[start - shift : stop - shift], True

        def remainder(total: _Sum) -> tuple[int, list[int]]:
            """The sum over the blocks not yet known, and their numbers."""
            unknown = [j for j in total.numbers if not known[slice(*total.blocks.span(j))].all()]
            rest = self._partial(total, word, [j for j in total.numbers if j not in unknown])
            return (values[total] - rest) % self._moduli[total], unknown

        def mend(blocks: Blocks, j: int, bursts: int, before: int) -> None:
            """Recover block j from the received symbols that stand for it if `before` bursts precede it."""
            span = blocks.span(j)
            if known[slice(*span)].all():
                return
            value, unknown = remainder(_Sum(blocks, bursts, 4 - bursts, j % (4 - bursts)))
            if len(unknown) > 1:  # two blocks share a phi: solve a + b = value, j a + other b = weighted
                other = sum(unknown) - j
                value = (remainder(_Sum(blocks, 1, 3, j % 3, 1))[0] - other * value) // (j - other)
            seen = z[span.start - before * net : span.stop - (before + bursts) * net]
            word[slice(*span)], known[slice(*span)] = self._sketcher(span.length, bursts).recover(seen, value), True

        case = self._mend_blocks(first, second, mend)
        if explain(to_text(word), to_text(given), Channel([self.burst] * 2, up_to=True)) is None:
            raise DecodeError("the mended word does not explain the received word")
        return word, case

    def _mend_blocks(self, first: Span, second: Span, mend: Callable[[Blocks, int, int, int], None]) -> str:
        """Take the case of Theorem 7 that the located bursts call for."""
        short, both = self._short, Span(first.start, second.stop)
        if max(first.length, second.length) > short.rho:
            if both.length > self._long.rho:
                raise DecodeError("the first row does not locate the bursts")
            mend(self._long, self._long.around(both), 2, 0)
            return "entangled"
        j1, j2 = short.around(first), short.around(second)
        if short.span(j1).holds(both):
            mend(short, j1, 2, 0)
            return "together"
        if j2 > j1 + 1:
            mend(short, j1, 1, 0)
            mend(short, j2, 1, 1)
            return "apart"
        # Either block may hold both bursts, so f1 cannot mend it. The block after them sees only
        # the second burst; once that is mended, h gives f2 of each in turn.
        if j2 + 1 in short.numbers:
            mend(short, j2 + 1, 1, 1)
        mend(short, j1, 2, 0)
        mend(short, j2, 2, 0)
        return "adjacent"
