"""Write exact numbers of any size. Python's own conversion is quadratic, and refuses past 4300 digits."""

from decimal import MAX_EMAX, MAX_PREC, Context, Decimal
from fractions import Fraction
from math import log2

_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)
_SMALL_BITS = 13_000


def _decimal(value: int) -> Decimal:
    if value.bit_length() <= _SMALL_BITS:
        return Decimal(value)
    half = value.bit_length() // 2
    return _EXACT.fma(_decimal(value >> half), _EXACT.power(2, half), _decimal(value & (2**half - 1)))


def exact(value: Fraction | int) -> int | str:
    """For JSON: an integer, or a string for a fraction and for an integer too long for common JSON readers."""
    if value.denominator == 1 and value.numerator.bit_length() <= _SMALL_BITS:
        return value.numerator
    numerator = f"{_decimal(value.numerator):f}"
    return numerator if value.denominator == 1 else f"{numerator}/{_decimal(value.denominator):f}"


def brief(value: Fraction | int) -> str:
    """For people: the number itself while it is short, else a decimal or a power of two.

    >>> brief(Fraction(16, 7)), brief(2**100 // 3)
    ('16/7 = 2.29', '2^98.42')
    """
    value = Fraction(value)
    if abs(value) >= 10**15:
        sign = "-" if value < 0 else ""
        return f"{sign}2^{log2(abs(value.numerator)) - log2(value.denominator):.2f}"
    if value.denominator == 1:
        return str(value)
    decimal = f"{float(value):.2f}" if abs(value) >= 0.1 else f"{float(value):.2g}"
    return f"{value} = {decimal}" if value.denominator < 1000 else decimal
