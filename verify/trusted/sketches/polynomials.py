"""Polynomials in several unknowns, with exact rational coefficients. Trusted."""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

Monomial = tuple[str, ...]
"""The unknowns that are multiplied, in sorted order."""
Number = int | Fraction


@dataclass(frozen=True)
class Polynomial:
    """No coefficient is zero. A constant is a plain number instead."""

    terms: frozenset[tuple[Monomial, Number]]


Value = Number | Polynomial


def coefficients(value: Value) -> dict[Monomial, Number]:
    return dict(value.terms) if isinstance(value, Polynomial) else {(): value}


def _plain(number: Number) -> Number:
    return int(number) if number.denominator == 1 else number


def size(number: Number) -> Number:
    """`abs`, whose result a type checker cannot tell for a `Number`."""
    return max(number, -number)


def polynomial(terms: Mapping[Monomial, Number]) -> Value:
    kept = {monomial: _plain(number) for monomial, number in terms.items() if number}
    return Polynomial(frozenset(kept.items())) if any(kept) else kept.get((), 0)


def unknown(name: str) -> Value:
    return polynomial({(name,): 1})


def split(value: Value) -> tuple[Number, dict[Monomial, Number]]:
    """The constant, and the rest."""
    rest = coefficients(value)
    return rest.pop((), 0), rest


def unknowns(value: Value) -> set[str]:
    return {name for monomial in coefficients(value) for name in monomial}


def degree(value: Value, name: str | None = None) -> int:
    """In the unknown `name`, or in all together."""
    return max(len(monomial) if name is None else monomial.count(name) for monomial in coefficients(value))


def add(left: Value, right: Value, times: Number = 1) -> Value:
    if right == 0:
        return left
    if type(left) is int and type(right) is int and type(times) is int:
        return left + times * right
    total: dict[Monomial, Number] = defaultdict(int, coefficients(left))
    for monomial, coefficient in coefficients(right).items():
        total[monomial] += times * coefficient
    return polynomial(total)


def subtract(left: Value, right: Value) -> Value:
    return add(left, right, -1)


def added(values: Iterable[Value]) -> Value:
    total: Value = 0
    for value in values:
        total = add(total, value)
    return total


def multiply(left: Value, right: Value) -> Value:
    if type(left) is int and type(right) is int:
        return left * right
    total: dict[Monomial, Number] = defaultdict(int)
    for first, a in coefficients(left).items():
        for second, b in coefficients(right).items():
            total[tuple(sorted(first + second))] += a * b
    return polynomial(total)


def multiplied(values: Iterable[Value]) -> Value:
    total: Value = 1
    for value in values:
        total = multiply(total, value)
    return total


def substitute(value: Value, given: Mapping[str, Value]) -> Value:
    """Put the `given` values in for their unknowns, all at once."""
    if not isinstance(value, Polynomial):
        return value
    total: Value = 0
    for monomial, coefficient in value.terms:
        factors = [given[name] if name in given else unknown(name) for name in monomial]
        total = add(total, multiplied(factors), coefficient)
    return total


def number_at(value: Value, **given: int) -> Number:
    """The value, given every unknown."""
    return sum(number * math.prod(given[name] for name in monomial) for monomial, number in coefficients(value).items())


def choose(top: Value, bottom: int) -> Value:
    """The polynomial that is C(top, bottom) wherever top >= 0."""
    falling = multiplied(subtract(top, step) for step in range(bottom))
    return multiply(falling, Fraction(1, math.factorial(bottom)))


def summed(value: Value, name: str, count: Value) -> Value:
    """The sum of `value` as `name` runs from 0 to `count` - 1, for `count` >= 0, by Newton's forward differences.

    >>> summed(multiply(unknown("t"), unknown("t")), "t", 4)
    14
    """
    total: Value = 0
    for order in range(degree(value, name) + 1):
        total = add(total, multiply(substitute(value, {name: 0}), choose(count, order + 1)))
        value = subtract(substitute(value, {name: add(unknown(name), 1)}), value)
    return total
