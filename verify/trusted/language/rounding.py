"""Keep the rounding of roots and logarithms from deciding a verdict.

Verdicts compare a formula with whole numbers, so what matters is on which side of one a value falls. A formula
that rounds is therefore evaluated twice. The second time has many more digits than any number in it, and takes
for whole what is whole to half of those digits, as sqrt(7)**2 is.
"""

import math
from fractions import Fraction

from codes.errors import LimitError
from verify.trusted.language.arithmetic import DIGITS, Rounded, bit_size

MAX_DIGITS = 1000
_LEAST_DIGITS = 200
_DIGITS_PER_DIGIT = 4
_TRUSTED_SCALE = 10 ** (DIGITS - 15)


class Precision:
    """The digits of one evaluation, and what it met. This first one takes rounded values as they come."""

    def __init__(self) -> None:
        self.digits = DIGITS
        self.rounded = False
        self.longest_bits = 0

    def note(self, value: Fraction) -> None:
        if isinstance(value, Rounded):
            self.rounded = True
            bits = abs(value.numerator.bit_length() - value.denominator.bit_length()) if value else 0
        else:
            bits = bit_size(value)
        self.longest_bits = max(self.longest_bits, bits)

    def settle(self, value: Fraction) -> Fraction:
        """The value to use where it matters whether it is whole."""
        return value


class FinerPrecision(Precision):
    """For the second evaluation."""

    def __init__(self, first: Precision) -> None:
        super().__init__()
        wanted = _LEAST_DIGITS + _DIGITS_PER_DIGIT * math.ceil(first.longest_bits * math.log10(2))
        self.digits = min(wanted, MAX_DIGITS)
        self._enough = wanted <= MAX_DIGITS

    def settle(self, value: Fraction) -> Fraction:
        if not isinstance(value, Rounded):
            return value
        nearest = round(value)
        if abs(value - nearest) * 10 ** (self.digits // 2) >= 1:
            return value
        if self._enough:
            return Fraction(nearest)
        if is_huge(value):
            return value
        raise LimitError(
            f"{MAX_DIGITS} digits cannot tell whether a value in the formula is exactly {nearest}; "
            "write it without roots and logarithms"
        )


def is_huge(value: Fraction) -> bool:
    """Whether rounding to `DIGITS` digits may reach the units."""
    return abs(value) > _TRUSTED_SCALE


def reconcile(first: Fraction, finer: Fraction) -> Fraction:
    """The first value, which is the one that evidence quotes, unless the finer one shows it to mislead."""
    if not isinstance(finer, Rounded):
        return finer
    close = abs(first - finer) * _TRUSTED_SCALE <= abs(finer)
    same_side = (math.floor(first), math.ceil(first)) == (math.floor(finer), math.ceil(finer))
    return first if close and (same_side or is_huge(finer)) else finer
