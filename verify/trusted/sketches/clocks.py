"""Arithmetic that holds for infinitely many positions and lengths at once. Trusted.

A clock sorts the whole numbers into finitely many classes. A class is one number, or every ``start + period * u``
with u >= 0. A `Place` gives a class to each unknown, such as j and n. An expression evaluated there is a polynomial in
those unknowns. Each operator either gives a polynomial that is right all over their classes, or raises.
"""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import product
from typing import NamedTuple, NoReturn

from codes.errors import InputError
from verify.trusted.language.tree import Node
from verify.trusted.sketches.expression import OPERATORS, Read, calculate, no_word
from verify.trusted.sketches.polynomials import (
    Monomial,
    Number,
    Value,
    add,
    added,
    choose,
    degree,
    multiply,
    number_at,
    polynomial,
    split,
    substitute,
    subtract,
    summed,
    unknown,
    unknowns,
)

MAX_DEGREE = 12
MAX_CLASSES = 5000
_MOST_ADDED_SINGLY = 64


class Outside(Exception):
    """No clocks make the expression a polynomial. The message says why."""


class Coarse(Exception):
    """The classes of these clocks must be split: the period by `factor`, or else the margin by `steps` periods."""

    def __init__(self, unknowns: set[str], *, factor: int = 1, steps: int = 0) -> None:
        self.unknowns, self.factor, self.steps = unknowns, factor, steps


class Clock(NamedTuple):
    """Numbers below `margin` are classes of their own, and the others go by residue. A class is named by its least."""

    margin: int = 0
    period: int = 1

    @property
    def classes(self) -> range:
        return range(self.margin + self.period)

    def class_of(self, count: int) -> int:
        return count if count < self.margin else self.margin + (count - self.margin) % self.period

    def one_less(self, least: int) -> list[int]:
        """The classes of the numbers that come just before those of a class."""
        candidates = dict.fromkeys([least - 1, self.classes[-1]])
        return [count for count in candidates if count >= 0 and self.class_of(count + 1) == least]

    def value(self, least: int, name: str) -> Value:
        """The numbers of a class, in an unknown that is named after the clock."""
        return least if least < self.margin else polynomial({(): least, (name,): self.period})

    def steps(self, least: int, count: Value) -> Value:
        """What that unknown is, where the number is `count`."""
        return multiply(subtract(count, least), Fraction(1, self.period))

    def split(self, coarse: Coarse) -> "Clock":
        return Clock(self.margin + coarse.steps * self.period, self.period * coarse.factor)


def is_never_negative(value: Value) -> bool:
    """Whether no coefficient is negative, so that no value is either, for unknowns from 0 up."""
    constant, rest = split(value)
    return constant >= 0 and all(coefficient > 0 for coefficient in rest.values())


def _undecided(constant: Number, rest: dict[Monomial, Number]) -> NoReturn:
    names = {name for monomial in rest for name in monomial}
    if len(names) > 1 and min(rest.values()) < 0 < max(rest.values()):
        raise Outside("it changes at a place that is no fixed distance from an end of the word")
    if max(map(len, rest)) > 1:
        raise Coarse(names, steps=1)
    steepest = max(math.ceil(abs(Fraction(coefficient))) for coefficient in rest.values())
    raise Coarse(names, steps=max(int(abs(Fraction(constant))) // steepest, 1))


def is_always_whole(value: Value) -> bool:
    """A polynomial of degree d is whole everywhere if it is at 0..d, as it is then a whole sum of binomials."""
    names = sorted(unknowns(value))
    grid = product(*(range(degree(value, name) + 1) for name in names))
    return all(number_at(value, **dict(zip(names, point))).denominator == 1 for point in grid)


def _not_too_high(value: Value) -> Value:
    if degree(value) > MAX_DEGREE:
        raise Outside(f"its degree is above {MAX_DEGREE}")
    return value


def _times(left: Value, right: Value) -> Value:
    return _not_too_high(multiply(left, right))


@dataclass(frozen=True)
class Place:
    """An unknown that is not among the `classes` may be any whole number from 0 up."""

    classes: Mapping[str, Value] = field(default_factory=dict)

    def pinned(self, value: Value) -> Value:
        """The value in the unknowns of the clocks. It is a number, if it is the same all over the place."""
        return substitute(value, self.classes)

    def at_most(self, left: Value, right: Value) -> bool:
        """Whether left <= right, which must be the same all over the place."""
        gap = self.pinned(subtract(right, left))
        if is_never_negative(gap):
            return True
        if is_never_negative(subtract(-1, gap)):
            return False
        _undecided(*split(gap))

    def divide(self, top: Value, bottom: Value) -> tuple[Value, int]:
        """The quotient, rounded down, and the remainder."""
        divisor = self.pinned(bottom)
        if not isinstance(divisor, int):
            raise Outside("it divides by something that grows")
        if divisor == 0:
            raise Outside("it divides by zero")
        constant, rest = split(self.pinned(top))
        quotients = {monomial: Fraction(coefficient, divisor) for monomial, coefficient in rest.items()}
        if not is_always_whole(polynomial(quotients)):
            broken = [monomial for monomial, quotient in quotients.items() if quotient.denominator > 1]
            simplest = min(broken, key=lambda monomial: (len(monomial), monomial))
            raise Coarse({simplest[0]}, factor=quotients[simplest].denominator)
        remainder = int(constant % divisor)
        return multiply(subtract(top, remainder), Fraction(1, divisor)), remainder

    def _equal(self, left: Value, right: Value) -> bool:
        return self.at_most(left, right) and self.at_most(right, left)

    def _power(self, base: Value, exponent: Value) -> Value:
        if self.pinned(base) == -1 and self.at_most(0, exponent):
            return (-1) ** self.divide(exponent, 2)[1]
        times = self.pinned(exponent)
        if not isinstance(times, int) or not 0 <= times <= MAX_DEGREE:
            raise Outside("it has a power that is not a small fixed one")
        power: Value = 1
        for _ in range(times):
            power = _times(power, base)
        return power

    def _choose(self, top: Value, bottom: Value) -> Value:
        lower = self.pinned(bottom)
        if not isinstance(lower, int) or lower > MAX_DEGREE:
            raise Outside("it has a binomial coefficient whose lower entry is not small and fixed")
        if lower < 0 or not self.at_most(0, top):
            return 0
        return _not_too_high(choose(top, lower))

    def _as_polynomial(self, kind: str, left: Value, right: Value) -> Value:
        at_most = self.at_most
        match kind:
            case "+":
                return add(left, right)
            case "-":
                return subtract(left, right)
            case "*":
                return _times(left, right)
            case "/" | "//":
                return self.divide(left, right)[0]
            case "%":
                return self.divide(left, right)[1]
            case "**":
                return self._power(left, right)
            case "C":
                return self._choose(left, right)
            case "<=":
                return int(at_most(left, right))
            case "<":
                return int(not at_most(right, left))
            case "==":
                return int(self._equal(left, right))
            case "!=":
                return int(not self._equal(left, right))
            case "min":
                return left if at_most(left, right) else right
            case "max":
                return right if at_most(left, right) else left
            case "distance":
                return subtract(right, left) if at_most(left, right) else subtract(left, right)
        raise Outside(f"it takes {kind} of something that grows")

    def apply(self, kind: str, left: Value, right: Value) -> Value:
        """An operator of `expression.OPERATORS`. ``/`` rounds down, so as to have a value at every length."""
        if not (isinstance(left, int) and isinstance(right, int)):
            try:
                return self._as_polynomial(kind, left, right)
            except Outside:
                left, right = self.pinned(left), self.pinned(right)
                if not (isinstance(left, int) and isinstance(right, int)):
                    raise
        if kind not in OPERATORS:
            raise Outside("it has a fraction or comb in a position")
        try:
            return calculate("//" if kind == "/" else kind, left, right)
        except InputError as error:
            raise Outside(str(error)) from None

    def value(self, node: Node, names: Mapping[str, Value], read: Read = no_word) -> Value:
        """As `expression.evaluate`, but the bounds of a sum may be polynomials too."""
        if node.kind == "number":
            return node.number
        if node.kind == "name":
            return names[node.name]
        if node.kind == "read":
            return read(self.value(node.parts[0], names, read))
        if node.kind == "whole":
            raise Outside("it has a root, a logarithm, a decimal or another function that is no polynomial")
        if node.kind != "fold":
            return self.apply(node.kind, *(self.value(part, names, read) for part in node.parts))
        if node.joiner != "+":
            raise Outside(f"it has {node.joiner} inside a sum, a modulus or a condition")
        first, last = (self.value(bound, names) for bound in node.parts[1:])
        return self._sum(lambda index: self.value(node.parts[0], {**names, node.name: index}, read), first, last, node)

    def _sum(self, summand: Callable[[Value], Value], first: Value, last: Value, fold: Node) -> Value:
        """The summand must be one polynomial all the way up from `first`, or else all the way down from `last`."""
        count = add(subtract(last, first), 1)
        if not self.at_most(0, count):
            return 0
        if isinstance(count, int) and count <= _MOST_ADDED_SINGLY:
            return added(summand(add(first, step)) for step in range(count))
        name = f"steps of {fold.name}"
        for index in add(first, unknown(name)), subtract(last, unknown(name)):
            try:
                return _not_too_high(summed(summand(index), name, count))
            except Coarse as coarse:
                if name not in coarse.unknowns:
                    raise
            except Outside:
                continue
        raise Outside(f"a sum inside a sum, a modulus or a condition is no polynomial of degree up to {MAX_DEGREE}")


def place_of_position(before: Value, after: Value) -> Place:
    """Where j is in the class `before`, and n - j in the class `after`."""
    return Place({"j": before, "n": add(before, after)})


def common_period(*clocks: Clock) -> int:
    return math.lcm(*(clock.period for clock in clocks))
