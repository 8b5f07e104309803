"""Arithmetic formulas, read from text and evaluated exactly. The text is never run as Python."""

import ast
import math
from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from itertools import groupby

from codes.errors import InputError, LimitError
from verify.trusted.formula_syntax import Sum, names, normalise, parse, sum_parts
from verify.trusted.language.arithmetic import (
    COMPARISONS,
    FUNCTIONS,
    OPERATORS,
    Rounded,
    bit_size,
    check_size,
    power,
    whole,
)
from verify.trusted.language.rounding import FinerPrecision, Precision, is_huge, reconcile

MAX_CHARACTERS = 2000
MAX_TERMS = 100_000
"""Over all the sums of one evaluation."""
_OF_THE_WORD = {"r", "runs"}
_ROUNDING = {"sqrt", "log", "log2", "ln"}


@dataclass(frozen=True)
class Formula:
    """A function of the length n, the alphabet size `q` and, through its runs, of a word.

    It has + - * / // % ** (or ^), a few named functions and finite sums. A comparison counts as 0 or 1.
    ``r`` is the number of runs of the word, and ``runs(j, b)`` that of its symbols j, j + b, j + 2b, ...

    >>> Formula("2**n / (n*(n-1))")(10)
    Fraction(512, 45)
    >>> Formula("sum(comb(n + 2, i) * (q - 1)**i, 0, 2)", q=4)(3), Formula("comb(r + 1, 2)")(4, "0010")
    (Fraction(106, 1), Fraction(6, 1))
    """

    text: str
    q: int = 2
    _tree: ast.expr = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if not isinstance(self.text, str):
            raise InputError(f'a formula must be text such as "2**n / n", got {type(self.text).__name__}')
        if len(self.text) > MAX_CHARACTERS:
            raise LimitError(f"a formula may have at most {MAX_CHARACTERS} characters, got {len(self.text)}")
        object.__setattr__(self, "text", normalise(self.text))
        try:
            object.__setattr__(self, "_tree", parse(self.text))
        except InputError as cause:
            raise InputError(
                f"cannot read the formula {self.text!r}: {cause}; write it like 2**n / (n*(n-1))"
            ) from None

    def __str__(self) -> str:
        return self.text

    @cached_property
    def uses_word(self) -> bool:
        """Whether the value may differ between words of one length."""
        return not names(self._tree).isdisjoint(_OF_THE_WORD)

    @cached_property
    def uses_rows(self) -> bool:
        """Whether it asks more of the word than its number of runs, and so may change when the word is reversed."""
        return "runs" in names(self._tree)

    def __call__(self, n: int, word: str | None = None) -> Fraction:
        if word is None and self.uses_word:
            raise InputError(f"the formula {self.text} uses the runs of a word, and this statement has no such word")
        try:
            return Fraction(self._evaluate(n, word or ""))
        except LimitError:
            raise
        except (ArithmeticError, ValueError) as error:
            cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
            raise InputError(f"the formula {self.text} has no value at n={n}: {cause}") from None

    def _evaluate(self, n: int, word: str) -> Fraction:
        precision = Precision()
        first = _Evaluation(n, self.q, word, precision)
        try:
            value = first.value(self._tree)
        except (ArithmeticError, ValueError):
            if not precision.rounded:
                raise
            value = None  # rounding may be the cause, as in comb(sqrt(7)**2, 2)
        if value is not None and not precision.rounded:
            return value
        finer = _Evaluation(n, self.q, word, FinerPrecision(precision)).settled(self._tree)
        return finer if value is None else reconcile(value, finer)

    def degree(self) -> int | None:
        """A bound on the degree if the formula is plainly a polynomial in n with exact coefficients, else None.

        >>> Formula("4 * (1 + comb(n - 2, 2))").degree(), Formula("2**n").degree()
        (2, None)
        """
        if self.uses_word:
            return None
        precision = Precision()
        try:
            degree = _degree(self._tree, _Evaluation(0, self.q, "", precision))
        except (ArithmeticError, ValueError):
            return None
        return None if precision.rounded else degree


def count_runs(word: str) -> int:
    return sum(1 for _ in groupby(word))


class _Evaluation:
    """The values of the variables, the indices of the sums that are under way included."""

    def __init__(self, n: int, q: int, word: str, precision: Precision) -> None:
        self.variables = {"n": n, "q": q, "r": count_runs(word)}
        self._word = word
        self._terms = 0
        self._precision = precision

    def terms(self, total: Sum) -> Iterator[ast.expr]:
        """The term of a sum once for each value of its index, which is set meanwhile."""
        first, last = self.settled(total.first), self.settled(total.last)
        if first.denominator != 1 or last.denominator != 1:
            raise ValueError("a sum must run between whole numbers")
        self._terms += max(int(last - first) + 1, 0)
        if self._terms > MAX_TERMS:
            raise LimitError(f"the sums of a formula may have at most {MAX_TERMS} terms")
        for index in range(int(first), int(last) + 1):
            self.variables[total.name] = index
            yield total.term

    def _row_runs(self, start: Fraction, stride: Fraction) -> int:
        if min(start, stride) < 1 or start.denominator != 1 or stride.denominator != 1:
            raise ValueError("runs(j, b) needs whole numbers from 1 up")
        return count_runs(self._word[int(start) - 1 :: int(stride)])

    def settled(self, node: ast.expr) -> Fraction:
        return self._precision.settle(self.value(node))

    def value(self, node: ast.expr) -> Fraction:
        result = self._compute(node)
        check_size(bit_size(result))
        self._precision.note(result)
        return result

    def _floor(self, value: Fraction) -> Fraction:
        floored = math.floor(self._precision.settle(value))
        return _resting_on(floored, value) if is_huge(value) else Fraction(floored)

    def _operate(self, sign: ast.operator, left: Fraction, right: Fraction) -> Fraction:
        result: Fraction | int
        rounded = isinstance(left, Rounded) or isinstance(right, Rounded)
        match sign:
            case ast.FloorDiv() if rounded:
                return self._floor(Rounded(left / right))
            case ast.Mod() if rounded:
                result = left - right * self._operate(ast.FloorDiv(), left, right)
            case ast.Pow():
                result = power(left, right, self._precision.digits)
            case _:
                result = OPERATORS[type(sign)](left, right)
        return _resting_on(result, left, right)

    def _call(self, name: str, arguments: list[Fraction]) -> Fraction:
        function, _ = FUNCTIONS[name]
        if name in _ROUNDING:
            return _resting_on(function(*arguments, digits=self._precision.digits), *arguments)
        if name == "floor":
            return self._floor(arguments[0])
        if name == "ceil":
            return _negated(self._floor(_negated(arguments[0])))
        if name in ("min", "max"):
            return _resting_on(function(*arguments))
        return _resting_on(function(*arguments), *arguments)

    def _compute(self, node: ast.expr) -> Fraction:
        match node:
            case ast.Constant(value=int() as number):
                return Fraction(number)
            case ast.Constant():
                return Fraction(node.value if isinstance(node.value, int) else str(node.value))
            case ast.Name():
                return Fraction(self.variables[node.id])
            case ast.UnaryOp(op=ast.USub()):
                return _negated(self.value(node.operand))
            case ast.UnaryOp():
                return self.value(node.operand)
            case ast.BinOp(op=ast.Pow()):
                return self._operate(node.op, self.settled(node.left), self.settled(node.right))
            case ast.BinOp(op=ast.Div() | ast.FloorDiv() | ast.Mod()):
                return self._operate(node.op, self.value(node.left), self.settled(node.right))
            case ast.BinOp():
                return self._operate(node.op, self.value(node.left), self.value(node.right))
            case ast.Compare(ops=[sign], comparators=[right]):
                gap = self._operate(ast.Sub(), self.value(node.left), self.value(right))
                holds = COMPARISONS[type(sign)](self._precision.settle(gap), Fraction(0))
                return Fraction(1 if holds else 0)
            case ast.Call(func=ast.Name(id="sum")):
                result = Fraction()
                for term in self.terms(sum_parts(node)):
                    result = self._operate(ast.Add(), result, self.value(term))
                    check_size(bit_size(result))
                return result
            case ast.Call(func=ast.Name(id="runs"), args=[start, stride]):
                return Fraction(self._row_runs(self.settled(start), self.settled(stride)))
            case ast.Call(func=ast.Name(id=name)):
                return self._call(name, [self.settled(argument) for argument in node.args])
        raise AssertionError(f"{ast.unparse(node)} should not have been parsed")


def _resting_on(result: Fraction | int, *operands: Fraction) -> Fraction:
    """The result, marked as rounded if it or an operand is."""
    if any(isinstance(value, Rounded) for value in (result, *operands)):
        return Rounded(result)
    return Fraction(result)


def _negated(value: Fraction) -> Fraction:
    return _resting_on(-value, value)


def _constant(node: ast.expr) -> bool:
    return "n" not in names(node)


def _slope(line: ast.expr, at: _Evaluation) -> Fraction:
    at.variables["n"] = 1
    at_one = at.value(line)
    at.variables["n"] = 0
    return at_one - at.value(line)


def _degree(node: ast.expr, at: _Evaluation) -> int:
    """Raises `ValueError` unless the node is plainly a polynomial in n."""
    if _constant(node):
        at.value(node)  # so that a rounded coefficient is noted
        return 0
    match node:
        case ast.Name():
            return 1
        case ast.UnaryOp():
            return _degree(node.operand, at)
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            return max(_degree(node.left, at), _degree(node.right, at))
        case ast.BinOp(op=ast.Mult()):
            return _degree(node.left, at) + _degree(node.right, at)
        case ast.BinOp(op=ast.Div()) if _constant(node.right):
            return max(_degree(node.left, at), _degree(node.right, at))
        case ast.BinOp(op=ast.Pow(), left=base, right=times) if _constant(times):
            return _degree(base, at) * whole(at.value(times))
        case ast.Call(func=ast.Name(id="sum")):
            total = sum_parts(node)
            if _constant(total.first) and _constant(total.last):
                return max((_degree(term, at) for term in at.terms(total)), default=0)
        case ast.Call(func=ast.Name(id="comb" | "binomial"), args=[top, times]) if _constant(times):
            # comb agrees with its polynomial while the top is whole and not negative, which a rising line stays
            slope = _slope(top, at)
            if _degree(top, at) == 1 and slope >= 0 and slope.denominator == 1:
                return whole(at.value(times))
    raise ValueError("not a polynomial")
