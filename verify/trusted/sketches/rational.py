"""A `Place` whose values may be fractions, as those of a formula are. Trusted.

It adds two operators. ``over`` divides exactly. ``comb`` is ``C``, but has no value if an argument is negative.
"""

import math
from collections.abc import Callable
from fractions import Fraction

from codes.errors import InputError
from verify.trusted.language.tree import Node
from verify.trusted.sketches.clocks import Outside, Place
from verify.trusted.sketches.polynomials import Polynomial, Value, coefficients, multiply, subtract


class NoValue(InputError):
    """The expression has no value for some word of a length that is asked for."""


def _common_denominator(*values: Value) -> int:
    return math.lcm(*(number.denominator for value in values for number in coefficients(value).values()))


class RationalPlace(Place):
    def at_most(self, left: Value, right: Value) -> bool:
        gap = subtract(right, left)
        return super().at_most(0, multiply(gap, _common_denominator(self.pinned(gap))))

    def divide(self, top: Value, bottom: Value) -> tuple[Value, int]:
        """The remainder counts in units of a common denominator, unless `top` and `bottom` are whole."""
        constants = (coefficients(self.pinned(value)).get((), 0) for value in (top, bottom))
        scale = _common_denominator(*constants)
        return super().divide(multiply(top, scale), multiply(bottom, scale))

    def _is_fraction(self, value: Value) -> bool:
        return not isinstance(value, int) and self.divide(value, 1)[1] != 0

    def check_whole(self, value: Value, what: str) -> None:
        if self._is_fraction(value):
            raise NoValue(f"{what} is not always a whole number")

    def _quotient(self, top: Value, bottom: Value) -> Value:
        divisor = self.pinned(bottom)
        if isinstance(divisor, Polynomial):
            raise Outside("it divides by something that grows")
        if divisor == 0:
            raise NoValue("it divides by zero")
        return multiply(top, Fraction(1, divisor))

    def apply(self, kind: str, left: Value, right: Value) -> Value:
        if kind == "over":
            return self._quotient(left, right)
        if kind == "%" and (self._is_fraction(left) or self._is_fraction(right)):
            return subtract(left, multiply(right, self.divide(left, right)[0]))
        if kind in ("C", "comb"):
            self.check_whole(left, "an argument of a binomial")
            self.check_whole(right, "an argument of a binomial")
        if kind == "comb" and not (self.at_most(0, left) and self.at_most(0, right)):
            raise NoValue("an argument of comb can be negative; write C, which is then 0")
        if kind == "**" and self._is_fraction(right):
            raise Outside("it has a root")
        return super().apply("C" if kind == "comb" else kind, left, right)

    def _sum(self, summand: Callable[[Value], Value], first: Value, last: Value, fold: Node) -> Value:
        self.check_whole(first, "a bound of a sum")
        self.check_whole(last, "a bound of a sum")
        return super()._sum(summand, first, last, fold)
