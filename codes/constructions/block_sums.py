"""What Construction 2's sketch is made of: sums of the sketches of blocks, each with its modulus."""

from typing import NamedTuple

from codes.channels.definition import Burst, Channel
from codes.constructions.regular import paper_window
from codes.constructions.rows import Blocks, block_radii, row_burst, row_length
from codes.constructions.syndrome import sketch_bits

_PERIODS = {1: 3, 2: 2}
"""Into how many sums the blocks are dealt, by the number of bursts that a block's sketch corrects."""


class BlockSum(NamedTuple):
    """The sum of j**power times the sketch of block j for `bursts` bursts, over the blocks of one residue."""

    blocks: Blocks
    bursts: int
    residue: int
    power: int = 0

    @property
    def numbers(self) -> list[int]:
        return [j for j in self.blocks.numbers if j % _PERIODS[self.bursts] == self.residue]


def sum_holding(blocks: Blocks, j: int, bursts: int) -> BlockSum:
    """The unweighted sum that block j is a term of."""
    return BlockSum(blocks, bursts, j % _PERIODS[bursts])


class SketchLayout:
    """The fields of the sketch psi. This searches nothing, so `n` may be as large as one likes.

    `moduli` holds, in the order in which they are packed, the six phi, the two h and the two g.

    >>> SketchLayout(1024, Burst(2, 1)).bits
    612
    """

    def __init__(self, n: int, burst: Burst, window: int | None = None) -> None:
        self.columns = row_length(n, abs(burst.t1 - burst.t2))
        self.window = paper_window(self.columns) if window is None else window
        self.row_channel = Channel([row_burst(burst)] * 2)
        self.short, self.long = (Blocks(n, rho) for rho in block_radii(burst, self.window))

        self.moduli: dict[BlockSum, int] = {}
        one_burst = sketch_bits(self.short.span(1).length, Channel([burst]))
        for residue in range(_PERIODS[1]):
            for power in 0, 1:
                self.moduli[BlockSum(self.short, 1, residue, power)] = 2 * n**power * 2**one_burst
        for blocks in self.short, self.long:
            two_bursts = sketch_bits(blocks.span(1).length, Channel([burst] * 2))
            for residue in range(_PERIODS[2]):
                self.moduli[BlockSum(blocks, 2, residue)] = 2**two_bursts

        self.widths = {total: (modulus - 1).bit_length() for total, modulus in self.moduli.items()}
        self.bits = sketch_bits(self.columns, self.row_channel) + sum(self.widths.values())

    def pack(self, row_sketch: int, sums: dict[BlockSum, int]) -> int:
        packed = row_sketch
        for total, width in self.widths.items():
            packed = packed << width | sums[total]
        return packed

    def unpack(self, packed: int) -> tuple[int, dict[BlockSum, int]]:
        """The first row's sketch, and the value of each sum."""
        sums = {}
        for total, width in reversed(self.widths.items()):
            packed, sums[total] = divmod(packed, 2**width)
        return packed, sums
