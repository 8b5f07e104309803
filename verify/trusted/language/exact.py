"""The value of a tree in exact fractions. This is the plain definition of a formula."""

import math
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import groupby

from codes.errors import LimitError
from verify.trusted.language.arithmetic import FUNCTIONS, OPERATORS, TESTS, Rounded, bit_size, check_size, power
from verify.trusted.language.rounding import FinerPrecision, Precision, is_huge, reconcile
from verify.trusted.language.tree import Node

MAX_TERMS = 100_000
"""Over all the sums of one evaluation."""
_ROUNDING = {"sqrt", "log", "ln"}

Names = Mapping[str, int]


def exact_value(node: Node, names: Names, word: Sequence[int] = ()) -> Fraction:
    """`word` holds the numbers of the symbols. Raises `ArithmeticError` or `ValueError` if there is no value."""
    precision = Precision()
    try:
        value = Evaluation(word, precision).value(node, names)
    except (ArithmeticError, ValueError):
        if not precision.rounded:
            raise
        value = None  # rounding may be the cause, as in comb(sqrt(7)**2, 2)
    if value is not None and not precision.rounded:
        return value
    finer = Evaluation(word, FinerPrecision(precision)).settled(node, names)
    return finer if value is None else reconcile(value, finer)


def cause_of(error: Exception) -> str:
    """Why `exact_value` gave no value."""
    return "division by zero" if isinstance(error, ZeroDivisionError) else str(error)


def count_runs(word: Sequence[object]) -> int:
    return sum(1 for _ in groupby(word))


def _integer(value: Fraction, rule: str) -> int:
    if value.denominator != 1:
        raise ValueError(rule)
    return int(value)


class Evaluation:
    """One pass over a tree, at one precision."""

    def __init__(self, word: Sequence[int], precision: Precision) -> None:
        self._word = word
        self._terms = 0
        self._precision = precision

    def scopes(self, fold: Node, names: Names) -> Iterator[Names]:
        """The variables of a fold's summand, for each value of its index."""
        ends = [self.settled(end, names) for end in fold.parts[1:]]
        first, last = (_integer(end, "a sum must run between whole numbers") for end in ends)
        self._terms += max(last - first + 1, 0)
        if self._terms > MAX_TERMS:
            raise LimitError(f"the sums of a formula may have at most {MAX_TERMS} terms")
        for index in range(first, last + 1):
            yield {**names, fold.name: index}

    def settled(self, node: Node, names: Names) -> Fraction:
        return self._precision.settle(self.value(node, names))

    def value(self, node: Node, names: Names) -> Fraction:
        result = self._compute(node, names)
        check_size(bit_size(result))
        self._precision.note(result)
        return result

    def _symbol(self, position: Fraction) -> int:
        at = _integer(position, "a position must be a whole number")
        return self._word[at - 1] if 1 <= at <= len(self._word) else 0

    def _runs(self, start: Fraction = Fraction(1), stride: Fraction = Fraction(1)) -> int:
        if min(start, stride) < 1 or start.denominator != 1 or stride.denominator != 1:
            raise ValueError("runs(j, b) needs whole numbers from 1 up")
        return count_runs(self._word[int(start) - 1 :: int(stride)])

    def _floor(self, value: Fraction) -> Fraction:
        floored = math.floor(self._precision.settle(value))
        return _resting_on(floored, value) if is_huge(value) else Fraction(floored)

    def _operate(self, sign: str, left: Fraction, right: Fraction) -> Fraction:
        result: Fraction | int
        rounded = isinstance(left, Rounded) or isinstance(right, Rounded)
        match sign:
            case "//" if rounded:
                return self._floor(Rounded(left / right))
            case "%" if rounded:
                result = left - right * self._operate("//", left, right)
            case "**":
                result = power(left, right, self._precision.digits)
            case "xor":
                rule = "xor needs whole numbers"
                result = _integer(left, rule) ^ _integer(self._precision.settle(right), rule)
            case _:
                result = OPERATORS[sign](left, right)
        return _resting_on(result, left, right)

    def _call(self, name: str, arguments: list[Fraction]) -> Fraction:
        if name == "decimal":
            return arguments[0] / arguments[1]
        function = FUNCTIONS[name].value
        if name in _ROUNDING:
            return _resting_on(function(*arguments, digits=self._precision.digits), *arguments)
        if name == "floor":
            return self._floor(arguments[0])
        if name == "ceil":
            return _negated(self._floor(_negated(arguments[0])))
        if name in ("min", "max"):
            return _resting_on(function(*arguments))
        return _resting_on(function(*arguments), *arguments)

    def _fold(self, fold: Node, names: Names) -> Fraction:
        result = Fraction()
        for scope in self.scopes(fold, names):
            result = self._operate(fold.joiner, result, self.value(fold.parts[0], scope))
            check_size(bit_size(result))
        return result

    def _compute(self, node: Node, names: Names) -> Fraction:
        match node.kind:
            case "number":
                return Fraction(node.number)
            case "name":
                return Fraction(names[node.name])
            case "read":
                return Fraction(self._symbol(self.settled(node.parts[0], names)))
            case "runs":
                return Fraction(self._runs(*(self.settled(part, names) for part in node.parts)))
            case "call":
                return self._call(node.name, [self.settled(part, names) for part in node.parts])
            case "fold":
                return self._fold(node, names)
        left, right = node.parts
        if node.kind == "**":
            return self._operate("**", self.settled(left, names), self.settled(right, names))
        if node.kind in ("/", "//", "%"):
            return self._operate(node.kind, self.value(left, names), self.settled(right, names))
        if node.kind not in TESTS:
            return self._operate(node.kind, self.value(left, names), self.value(right, names))
        gap = self._operate("-", self.value(left, names), self.value(right, names))
        holds = TESTS[node.kind](self._precision.settle(gap), Fraction(0))
        return Fraction(1 if holds else 0)


def _resting_on(result: Fraction | int, *operands: Fraction) -> Fraction:
    """The result, marked as rounded if it or an operand is."""
    if any(isinstance(value, Rounded) for value in (result, *operands)):
        return Rounded(result)
    return Fraction(result)


def _negated(value: Fraction) -> Fraction:
    return _resting_on(-value, value)
