"""One bound on the largest code, or the reason that there is none."""

from dataclasses import dataclass
from fractions import Fraction
from math import ceil, floor, log2
from typing import NamedTuple


@dataclass
class Bound:
    """One row. `kind` is ``lower`` or ``upper``. Only `trusted` rows count towards the bracket."""

    name: str
    kind: str
    value: Fraction
    trusted: bool = True
    violated: bool = False

    @property
    def size(self) -> int:
        """The bound as a number of words."""
        return ceil(self.value) if self.kind == "lower" else floor(self.value)

    def redundancy(self, n: int, q: int = 2) -> float | None:
        """In bits, for words of `n` symbols out of `q`."""
        if self.value <= 0:
            return None
        return n * log2(q) - log2(self.value.numerator) + log2(self.value.denominator)


class Skipped(NamedTuple):
    """A method that gave no bound."""

    name: str
    kind: str
    reason: str
