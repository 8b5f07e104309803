"""Construction 2: recover the first row, locate the bursts from it, and mend only the blocks they hit.

Two things differ from the paper, both needed for the decoder to be right (docs/reference/codecs.md):
the first row is protected against free ``t':t'-1`` bursts, and bursts in adjacent blocks
have a case of their own.
"""

from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from codes.channels.alignment import explain
from codes.channels.definition import Burst, Channel
from codes.constructions.block_sums import BlockSum, SketchLayout, sum_holding
from codes.constructions.regular import is_regular
from codes.constructions.rows import Blocks, Span, locate, row_burst
from codes.constructions.syndrome import Sketcher
from codes.errors import DecodeError, InputError
from codes.words.bits import Bits, as_bits, to_text

CASES = ("apart", "adjacent", "together", "entangled")
"""The decoder's cases: disjoint blocks, overlapping blocks, one short block, one long block."""


class Repair(NamedTuple):
    """Recover block `number` of `blocks`, which has `bursts` bursts in it and `before` bursts to its left."""

    blocks: Blocks
    number: int
    bursts: int
    before: int = 0


def plan_repairs(first: Span, second: Span, short: Blocks, long: Blocks) -> tuple[str, list[Repair]]:
    """Which of `CASES` the located bursts call for, and its repairs in order."""
    both = Span(first.start, second.stop)
    if max(first.length, second.length) > short.rho:
        if both.length > long.rho:
            raise DecodeError("the first row does not locate the bursts")
        return "entangled", [Repair(long, long.around(both), bursts=2)]
    j1, j2 = short.around(first), short.around(second)
    if short.span(j1).holds(both):
        return "together", [Repair(short, j1, bursts=2)]
    if j2 > j1 + 1:
        return "apart", [Repair(short, j1, bursts=1), Repair(short, j2, bursts=1, before=1)]
    # Either block may hold both bursts, so f1 cannot mend it. The block after them sees only
    # the second burst; once that is mended, h gives f2 of each in turn.
    repairs = [Repair(short, j1, bursts=2), Repair(short, j2, bursts=2)]
    if j2 + 1 in short.numbers:
        repairs.insert(0, Repair(short, j2 + 1, bursts=1, before=1))
    return "adjacent", repairs


class _Draft:
    """A word as far as it has been recovered."""

    def __init__(self, n: int) -> None:
        self.word = np.zeros(n, np.uint8)
        self._known = np.zeros(n, bool)

    def fill(self, span: Span, symbols: Bits) -> None:
        self.word[span.start : span.stop] = symbols
        self._known[span.start : span.stop] = True

    def knows(self, span: Span) -> bool:
        return bool(self._known[span.start : span.stop].all())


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
        if n < (least := 2 * max(row_burst(self.burst)) * self.rows):
            raise InputError(f"n={n} is too short for Construction 2 at {self.burst}; use n >= {least}")
        if window is not None and window < 5:
            raise InputError(f"window must be at least 5, got {window}")
        self._layout = SketchLayout(n, self.burst, window)
        self.window, self.bits = self._layout.window, self._layout.bits
        self._net = t1 - t2
        self._row = Sketcher(self._layout.columns, self._layout.row_channel)
        self._block_sketcher = lru_cache(None)(self._new_block_sketcher)
        self._block_sketch = lru_cache(256)(self._new_block_sketch)

    def _new_block_sketcher(self, length: int, bursts: int) -> Sketcher:
        return Sketcher(length, Channel([self.burst] * bursts))

    def _new_block_sketch(self, block: str, bursts: int) -> int:
        return self._block_sketcher(len(block), bursts).sketch(block)

    def _parts(self) -> list[tuple[Sketcher, slice]]:
        """Each search that a sketch takes, with the part of the word that it runs on."""
        parts = [(self._row, slice(0, self.n, self.rows))]
        for total in self._layout.moduli:
            if total.power == 0:  # the weighted sums reuse these searches
                spans = map(total.blocks.span, total.numbers)
                parts += [(self._block_sketcher(span.length, total.bursts), slice(*span)) for span in spans]
        return parts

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

    def _partial_sum(self, total: BlockSum, word: Bits, numbers: list[int]) -> int:
        """The terms of `total` for the blocks with these numbers."""
        value = 0
        for j in numbers:
            start, stop = total.blocks.span(j)
            value += j**total.power * self._block_sketch(to_text(word[start:stop]), total.bursts)
        return value % self._layout.moduli[total]

    def sketch(self, x: ArrayLike) -> int:
        """The sketch of `x`, whose first row must be regular."""
        word = as_bits(x, "word", self.n)
        if not is_regular(to_text(word[:: self.rows]), self.window):
            raise InputError(f"the first row must hold 00 and 11 in every {self.window} symbols; use FirstRowEncoder")
        self.check_cost()
        sums = {total: self._partial_sum(total, word, total.numbers) for total in self._layout.moduli}
        return self._layout.pack(self._row.sketch(word[:: self.rows]), sums)

    def recover(self, received: ArrayLike, sketch: int) -> Bits:
        """The word with this sketch, after zero, one or two bursts; or `DecodeError`."""
        return self.trace(received, sketch)[0]

    def trace(self, received: ArrayLike, sketch: int) -> tuple[Bits, str]:
        """As `recover`, and also which of `CASES` the decoder took."""
        given = as_bits(received, "received word", empty=True)
        z = as_two_bursts(given, self.n, self.burst)
        row_sketch, sums = self._layout.unpack(sketch)

        received_row = z[:: self.rows]
        row = self._row.recover(received_row, row_sketch)
        first, second = locate(row, received_row, self.burst, self.n)

        draft = self._copy_unharmed(z, first, second)
        case, repairs = plan_repairs(first, second, self._layout.short, self._layout.long)
        for repair in repairs:
            span = repair.blocks.span(repair.number)
            if not draft.knows(span):
                draft.fill(span, self._recover_block(repair, z, sums, draft))

        if explain(to_text(draft.word), to_text(given), Channel([self.burst] * 2, up_to=True)) is None:
            raise DecodeError("the mended word does not explain the received word")
        return draft.word, case

    def _copy_unharmed(self, z: Bits, first: Span, second: Span) -> _Draft:
        """What lies before, between and after the located bursts has only been shifted."""
        draft = _Draft(self.n)
        gaps = Span(0, first.start), Span(first.stop, second.start), Span(second.stop, self.n)
        for bursts_before, gap in enumerate(gaps):
            if gap.length > 0:
                shift = bursts_before * self._net
                draft.fill(gap, z[gap.start - shift : gap.stop - shift])
        return draft

    def _recover_block(self, repair: Repair, z: Bits, sums: dict[BlockSum, int], draft: _Draft) -> Bits:
        span = repair.blocks.span(repair.number)
        start = span.start - repair.before * self._net
        stop = span.stop - (repair.before + repair.bursts) * self._net
        sketch = self._solve_for_block(repair, sums, draft)
        return self._block_sketcher(span.length, repair.bursts).recover(z[start:stop], sketch)

    def _solve_for_block(self, repair: Repair, sums: dict[BlockSum, int], draft: _Draft) -> int:
        """The sketch of the block to repair: its sum, less the blocks that are known."""
        j = repair.number
        total = sum_holding(repair.blocks, j, repair.bursts)
        known = [i for i in total.numbers if draft.knows(total.blocks.span(i))]
        others = [i for i in total.numbers if i != j and i not in known]

        plain = self._remainder(total, sums, draft.word, known)
        if not others:
            return plain
        if len(others) > 1 or repair.bursts != 1:
            raise DecodeError("the sketch has too few sums for the blocks that were hit")
        # Two unknown sketches a and b share the sum: a + b = plain, and j a + other b = weighted.
        other = others[0]
        weighted = self._remainder(total._replace(power=1), sums, draft.word, known)
        return (weighted - other * plain) // (j - other)

    def _remainder(self, total: BlockSum, sums: dict[BlockSum, int], word: Bits, known: list[int]) -> int:
        return (sums[total] - self._partial_sum(total, word, known)) % self._layout.moduli[total]
