"""The operators and functions of a formula, on fractions of bounded size. Only roots and logarithms round."""

import math
import operator
from collections.abc import Callable
from decimal import Context, Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from codes.errors import LimitError

MAX_BITS = 2**25
MAX_TOTIENT = 10**9
DIGITS = 55
_GUARD_DIGITS = 5
_MAX_ROOT = 1000
"""The highest root that is recognised when it comes out exactly."""


class Rounded(Fraction):
    """A value that rests on a rounded root or logarithm."""

    __slots__ = ()


def bit_size(value: Fraction) -> int:
    return max(abs(value.numerator), value.denominator).bit_length()


def check_size(bits: float) -> None:
    if bits > MAX_BITS:
        raise LimitError(f"a value in the formula would pass the limit of {MAX_BITS} bits")


def _context(digits: int) -> Context:
    return Context(prec=digits, Emax=10**9, Emin=-(10**9))


def _decimal(value: Fraction, context: Context) -> Decimal:
    """The value to the precision of `context`, without converting a huge integer whole."""
    kept_bits = max(400, 4 * context.prec)
    drop = [max(part.bit_length() - kept_bits, 0) for part in (value.numerator, value.denominator)]
    ratio = context.divide(value.numerator >> drop[0], value.denominator >> drop[1])
    return context.multiply(ratio, context.power(2, drop[0] - drop[1]))


def _is_power(value: Fraction, base: Fraction, exponent: Fraction) -> bool:
    """Whether `value` is exactly `base` to the `exponent`. False also where that would be costly to tell."""
    top, bottom = exponent.numerator, exponent.denominator
    if bottom > _MAX_ROOT or max((bit_size(value) - 1) * bottom, (bit_size(base) - 1) * abs(top)) > MAX_BITS:
        return False
    return value**bottom == base**top


@lru_cache(maxsize=256)
def _root(base: Fraction, exponent: Fraction, digits: int) -> Fraction:
    context = _context(digits + _GUARD_DIGITS)
    root = Fraction(_context(digits).plus(context.power(_decimal(base, context), _decimal(exponent, context))))
    return root if _is_power(root, base, exponent) else Rounded(root)


def power(base: Fraction, exponent: Fraction, digits: int = DIGITS) -> Fraction:
    floored = math.floor(exponent)
    check_size(max(bit_size(base) - 1, 0) * abs(floored))
    if exponent == floored:
        return base**floored
    if base < 0:
        raise ValueError("a fractional power of a negative number")
    root = _root(base, exponent - floored, digits)
    return Rounded(base**floored * root) if isinstance(root, Rounded) else base**floored * root


@lru_cache(maxsize=256)
def _ln(value: Fraction, digits: int) -> Decimal:
    context = _context(digits)
    return context.ln(_decimal(value, context))


def _log(value: Fraction, base: Fraction | None = Fraction(2), digits: int = DIGITS) -> Fraction:
    if value <= 0 or (base is not None and (base <= 0 or base == 1)):
        raise ValueError("a logarithm of a number that is not positive, or to such a base")
    guarded = digits + _GUARD_DIGITS
    ratio = _context(guarded).divide(_ln(value, guarded), 1 if base is None else _ln(base, guarded))
    result = Fraction(_context(digits).plus(ratio))
    exact = value == 1 or (base is not None and _is_power(value, base, result))
    return result if exact else Rounded(result)


def whole(value: Fraction) -> int:
    if value.denominator != 1 or value < 0:
        raise ValueError("comb, factorial and totient need whole numbers from 0 up; C(a, b) is 0 outside its range")
    return int(value)


def _comb(top: Fraction, bottom: Fraction) -> int:
    if whole(bottom) <= whole(top) and min(bottom, top - bottom) * bit_size(top) > MAX_BITS >> 4:
        raise LimitError(f"comb in a formula is limited to results of about {MAX_BITS >> 4} bits")
    return math.comb(int(top), int(bottom))


def _comb_or_zero(top: Fraction, bottom: Fraction) -> int:
    if top.denominator != 1 or bottom.denominator != 1:
        raise ValueError("C needs whole numbers")
    return _comb(top, bottom) if 0 <= bottom <= top else 0


def _totient(value: Fraction) -> int:
    number = whole(value)
    if number > MAX_TOTIENT:
        raise LimitError(f"totient in a formula takes numbers up to {MAX_TOTIENT}, got {number}")
    coprime = rest = number
    for divisor in range(2, math.isqrt(number) + 1):
        if rest % divisor == 0:
            coprime -= coprime // divisor
        while rest % divisor == 0:
            rest //= divisor
    if rest > 1:
        coprime -= coprime // rest
    return coprime


def _factorial(value: Fraction) -> int:
    check_size(16 * whole(value) * bit_size(value))
    return math.factorial(int(value))


class Function(NamedTuple):
    value: Callable[..., Fraction | int]
    arguments: range
    """How many it may take."""


FUNCTIONS: dict[str, Function] = {
    "comb": Function(_comb, range(2, 3)),
    "binomial": Function(_comb, range(2, 3)),
    "C": Function(_comb_or_zero, range(2, 3)),
    "totient": Function(_totient, range(1, 2)),
    "abs": Function(abs, range(1, 2)),
    "factorial": Function(_factorial, range(1, 2)),
    "floor": Function(math.floor, range(1, 2)),
    "ceil": Function(math.ceil, range(1, 2)),
    "min": Function(min, range(2, 100)),
    "max": Function(max, range(2, 100)),
    "sqrt": Function(lambda value, digits=DIGITS: power(value, Fraction(1, 2), digits), range(1, 2)),
    "log": Function(_log, range(1, 3)),  # base 2, unless a base follows
    "log2": Function(_log, range(1, 2)),
    "ln": Function(lambda value, digits=DIGITS: _log(value, None, digits), range(1, 2)),
}
OPERATORS: dict[str, Callable[..., Fraction | int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "//": operator.floordiv,
    "%": operator.mod,
}
TESTS: dict[str, Callable[[Fraction, Fraction], bool]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
}
