"""Read the coefficient of log n off a length in bits, at two word lengths far apart."""

from collections.abc import Callable
from fractions import Fraction
from math import log2

TOLERANCE = 0.1
_HUGE = (4096, 8192)
"""Between these values of log n, a term c log log n adds only c / 4096 to the coefficient."""
FORMULA_LOGS = (32, 64)
"""Enough for the logarithm of a polynomial, which has no such term."""


def log_of(value: Fraction) -> float:
    return log2(value.numerator) - log2(value.denominator)


def log_coefficient(bits: Callable[[int], float], logs: tuple[int, int] = _HUGE) -> float:
    """How many bits each doubling of n adds, between the two values of log n in `logs`.

    >>> log_coefficient(lambda n: 3 * n.bit_length() + 1000)
    3.0
    """
    low, high = logs
    return (bits(2**high) - bits(2**low)) / (high - low)


def excess(what: str, coefficient: float, claimed: int) -> str | None:
    """What is wrong, if `what` grows faster than `claimed` log n."""
    if coefficient > claimed + TOLERANCE:
        return f"{what} grows like {coefficient:.1f} log n, where {claimed} log n is claimed"
    return None
