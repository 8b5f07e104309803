"""Arithmetic that holds for infinitely many positions and lengths at once.

A clock sorts the whole numbers into finitely many classes. A class is one number, or every ``start + period * u``
with u >= 0. An expression evaluated on a class is a polynomial in such unknowns. Each operator here either gives
the polynomial that is right for all of their values, or raises.
"""

import math
from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple, NoReturn

Monomial = tuple[str, ...]
"""The unknowns that are multiplied, in sorted order. Each is named after its clock."""
MAX_DEGREE = 8


class Outside(Exception):
    """No clocks make the expression a polynomial. The message says why."""


class Coarse(Exception):
    """The classes of these clocks must be split: the period by `factor`, or else the margin by `steps` periods."""

    def __init__(self, unknowns: set[str], *, factor: int = 1, steps: int = 0) -> None:
        self.unknowns, self.factor, self.steps = unknowns, factor, steps


@dataclass(frozen=True)
class Polynomial:
    """Integer coefficients, none of them zero. A constant is a plain int instead."""

    coefficients: dict[Monomial, int]


Value = int | Polynomial


class Clock(NamedTuple):
    """Numbers below `margin` are classes of their own, and the others go by residue. A class is named by its least."""

    margin: int = 0
    period: int = 1

    @property
    def classes(self) -> range:
        return range(self.margin + self.period)

    def class_of(self, count: int) -> int:
        return count if count < self.margin else self.margin + (count - self.margin) % self.period

    def value(self, least: int, unknown: str) -> Value:
        return least if least < self.margin else _value({(): least, (unknown,): self.period})


def coefficients(value: Value) -> dict[Monomial, int]:
    return value.coefficients if isinstance(value, Polynomial) else {(): value}


def _value(terms: dict[Monomial, int]) -> Value:
    kept = {monomial: coefficient for monomial, coefficient in terms.items() if coefficient}
    return Polynomial(kept) if any(kept) else kept.get((), 0)


def _split(value: Value) -> tuple[int, dict[Monomial, int]]:
    """The constant, and the rest."""
    rest = dict(coefficients(value))
    return rest.pop((), 0), rest


def add(left: Value, right: Value, sign: int = 1) -> Value:
    if right == 0:
        return left
    total = defaultdict(int, coefficients(left))
    for monomial, coefficient in coefficients(right).items():
        total[monomial] += sign * coefficient
    return _value(total)


def subtract(left: Value, right: Value) -> Value:
    return add(left, right, -1)


def _multiply(left: Value, right: Value) -> Value:
    total: dict[Monomial, int] = defaultdict(int)
    for first, a in coefficients(left).items():
        for second, b in coefficients(right).items():
            total[tuple(sorted(first + second))] += a * b
    if max(map(len, total)) > MAX_DEGREE:
        raise Outside(f"its degree is above {MAX_DEGREE}")
    return _value(total)


def divide(top: Value, bottom: Value) -> tuple[Value, int]:
    """The quotient, rounded down, and the remainder."""
    if isinstance(bottom, Polynomial):
        raise Outside("it divides by something that grows")
    if bottom == 0:
        raise Outside("it divides by zero")
    constant, rest = _split(top)
    for monomial, coefficient in sorted(rest.items(), key=lambda item: len(item[0])):
        if coefficient % bottom:
            raise Coarse({monomial[0]}, factor=abs(bottom) // math.gcd(coefficient, bottom))
    quotient = {monomial: coefficient // bottom for monomial, coefficient in rest.items()}
    return _value({**quotient, (): constant // bottom}), constant % bottom


def at_most(left: Value, right: Value) -> bool:
    """Whether left <= right, which must not depend on the unknowns."""
    constant, rest = _split(subtract(right, left))
    if constant >= 0 and all(coefficient > 0 for coefficient in rest.values()):
        return True
    if constant < 0 and all(coefficient < 0 for coefficient in rest.values()):
        return False
    _undecided(constant, rest)


def _undecided(constant: int, rest: dict[Monomial, int]) -> NoReturn:
    unknowns = {unknown for monomial in rest for unknown in monomial}
    if len(unknowns) > 1 and min(rest.values()) < 0 < max(rest.values()):
        raise Outside("it changes at a place that is no fixed distance from an end of the word")
    if max(map(len, rest)) > 1:
        raise Coarse(unknowns, steps=1)
    raise Coarse(unknowns, steps=max(abs(constant) // max(map(abs, rest.values())), 1))


def _equal(left: Value, right: Value) -> bool:
    return at_most(left, right) and at_most(right, left)


def _power(base: Value, exponent: Value) -> Value:
    if base == -1 and at_most(0, exponent):
        return (-1) ** divide(exponent, 2)[1]
    if isinstance(exponent, Polynomial) or not 0 <= exponent <= MAX_DEGREE:
        raise Outside("it has a power that is not a small fixed one")
    result: Value = 1
    for _ in range(exponent):
        result = _multiply(result, base)
    return result


def _choose(top: Value, bottom: Value) -> Value:
    if isinstance(bottom, Polynomial) or bottom > MAX_DEGREE:
        raise Outside("it has a binomial coefficient whose lower entry is not small and fixed")
    if bottom < 0 or not at_most(0, top):
        return 0
    falling: Value = 1
    for step in range(bottom):
        falling = _multiply(falling, subtract(top, step))
    return divide(falling, math.factorial(bottom))[0]


def apply(kind: str, left: Value, right: Value) -> Value:
    """An operator of `expression.OPERATORS`."""
    match kind:
        case "+":
            return add(left, right)
        case "-":
            return subtract(left, right)
        case "*":
            return _multiply(left, right)
        case "//":
            return divide(left, right)[0]
        case "%":
            return divide(left, right)[1]
        case "**":
            return _power(left, right)
        case "C":
            return _choose(left, right)
        case "<=":
            return int(at_most(left, right))
        case "<":
            return int(not at_most(right, left))
        case "==":
            return int(_equal(left, right))
        case "!=":
            return int(not _equal(left, right))
        case "min":
            return left if at_most(left, right) else right
        case "max":
            return right if at_most(left, right) else left
        case "distance":
            return subtract(right, left) if at_most(left, right) else subtract(left, right)
    raise Outside(f"it takes {kind} of something that grows")
