"""Arithmetic formulas in n, read from text and evaluated exactly. The text is never run as Python."""

import ast
import math
import operator
from collections.abc import Callable
from dataclasses import dataclass, field
from decimal import Context, Decimal
from fractions import Fraction

from codes.errors import InputError, LimitError

MAX_BITS = 2**25
MAX_CHARACTERS = 2000
DIGITS = 60
"""Irrational values (most logarithms and roots) are rounded to this many digits; all else is exact."""
_CONTEXT = Context(prec=DIGITS, Emax=10**9, Emin=-(10**9))


def _size(value: Fraction) -> int:
    return max(abs(value.numerator), value.denominator).bit_length()


def _check_size(bits: float) -> None:
    if bits > MAX_BITS:
        raise LimitError(f"a value in the formula would pass the limit of {MAX_BITS} bits")


def _decimal(value: Fraction) -> Decimal:
    """The value to `DIGITS` digits, without converting a huge integer whole."""
    drop = [max(part.bit_length() - 400, 0) for part in (value.numerator, value.denominator)]
    ratio = _CONTEXT.divide(value.numerator >> drop[0], value.denominator >> drop[1])
    return _CONTEXT.multiply(ratio, _CONTEXT.power(2, drop[0] - drop[1]))


def _snap(value: Decimal) -> Fraction:
    """Undo rounding in the last digits, so that log2(8) and sqrt(9) are exactly 3."""
    return Fraction(Context(prec=DIGITS - 5, Emax=10**9, Emin=-(10**9)).plus(value))


def _power(base: Fraction, exponent: Fraction) -> Fraction:
    whole = math.floor(exponent)
    _check_size(max(_size(base) - 1, 0) * abs(whole))
    if exponent == whole:
        return base**whole
    if base < 0:
        raise ValueError("a fractional power of a negative number")
    return base**whole * _snap(_CONTEXT.power(_decimal(base), _decimal(exponent - whole)))


def _log(value: Fraction, base: Fraction | None = Fraction(2)) -> Fraction:
    if value <= 0 or (base is not None and (base <= 0 or base == 1)):
        raise ValueError("a logarithm of a number that is not positive, or to such a base")
    return _snap(_CONTEXT.divide(_CONTEXT.ln(_decimal(value)), 1 if base is None else _CONTEXT.ln(_decimal(base))))


def _whole(value: Fraction) -> int:
    if value.denominator != 1 or value < 0:
        raise ValueError("comb and factorial need whole numbers from 0 up")
    return int(value)


def _comb(top: Fraction, bottom: Fraction) -> int:
    if _whole(bottom) <= _whole(top) and min(bottom, top - bottom) * _size(top) > MAX_BITS >> 4:
        raise LimitError(f"comb in a formula is limited to results of about {MAX_BITS >> 4} bits")
    return math.comb(int(top), int(bottom))


def _factorial(value: Fraction) -> int:
    _check_size(16 * _whole(value) * _size(value))
    return math.factorial(int(value))


_FUNCTIONS: dict[str, tuple[Callable[..., Fraction | int], range]] = {
    "comb": (_comb, range(2, 3)),
    "binomial": (_comb, range(2, 3)),
    "factorial": (_factorial, range(1, 2)),
    "floor": (math.floor, range(1, 2)),
    "ceil": (math.ceil, range(1, 2)),
    "min": (min, range(2, 99)),
    "max": (max, range(2, 99)),
    "sqrt": (lambda value: _power(value, Fraction(1, 2)), range(1, 2)),
    "log": (_log, range(1, 3)),  # base 2, as in the paper, unless a base follows
    "log2": (_log, range(1, 2)),
    "ln": (lambda value: _log(value, None), range(1, 2)),
}
_OPERATORS: dict[type, Callable[[Fraction, Fraction], Fraction | int]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: _power,
}


@dataclass(frozen=True)
class Formula:
    """A function of n, with + - * / // % ** (or ^) and a few named functions.

    >>> Formula("2**n / (n*(n-1))")(10)
    Fraction(512, 45)
    """

    text: str
    _tree: ast.expr = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if len(self.text) > MAX_CHARACTERS:
            raise LimitError(f"a formula may have at most {MAX_CHARACTERS} characters, got {len(self.text)}")
        object.__setattr__(self, "text", " ".join(self.text.replace("^", "**").split()))
        try:
            object.__setattr__(self, "_tree", ast.parse(self.text, mode="eval").body)
            self._check(self._tree, 0)
        except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
            cause = error if isinstance(error, InputError) else "it is not arithmetic"
            raise InputError(
                f"cannot read the formula {self.text!r}: {cause}; write it like 2**n / (n*(n-1))"
            ) from None

    def _check(self, node: ast.expr, depth: int) -> None:
        if depth > 100:
            raise InputError("it is nested more than 100 deep")
        parts: list[ast.expr]
        match node:
            case ast.Name(id="n"):
                parts = []
            case ast.Constant(value=value) if type(value) in (int, float) and abs(value) != math.inf:  # type: ignore[arg-type]
                parts = []
            case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
                parts = [node.operand]
            case ast.BinOp() if type(node.op) in _OPERATORS:
                parts = [node.left, node.right]
            case ast.Call(func=ast.Name(id=name), keywords=[]) if name in _FUNCTIONS:
                if len(node.args) not in _FUNCTIONS[name][1]:
                    raise InputError(f"{name} does not take {len(node.args)} arguments")
                parts = node.args
            case _:
                raise InputError(
                    f"{ast.unparse(node)} is not n, a number, an operator or one of {', '.join(_FUNCTIONS)}"
                )
        for part in parts:
            self._check(part, depth + 1)

    def __str__(self) -> str:
        return self.text

    def __call__(self, n: int) -> Fraction:
        try:
            return _value(self._tree, n)
        except LimitError:
            raise
        except (ArithmeticError, ValueError) as error:
            cause = "division by zero" if isinstance(error, ZeroDivisionError) else error
            raise InputError(f"the formula {self.text} has no value at n={n}: {cause}") from None

    def degree(self) -> int | None:
        """A bound on the degree if the formula is plainly a polynomial in n, else None.

        >>> Formula("4 * (1 + comb(n - 2, 2))").degree(), Formula("2**n").degree()
        (2, None)
        """
        try:
            return _degree(self._tree)
        except (ArithmeticError, ValueError):
            return None


def _value(node: ast.expr, n: int) -> Fraction:
    match node:
        case ast.Constant():
            return Fraction(str(node.value))
        case ast.UnaryOp():
            return _value(node.operand, n) * (-1 if isinstance(node.op, ast.USub) else 1)
        case ast.BinOp():
            result = Fraction(_OPERATORS[type(node.op)](_value(node.left, n), _value(node.right, n)))
            _check_size(_size(result))
            return result
        case ast.Call(func=ast.Name(id=name)):
            return Fraction(_FUNCTIONS[name][0](*(_value(part, n) for part in node.args)))
    return Fraction(n)


def _constant(node: ast.expr) -> bool:
    return not any(isinstance(part, ast.Name) and part.id == "n" for part in ast.walk(node))


def _degree(node: ast.expr) -> int:
    if _constant(node):
        return 0
    match node:
        case ast.Name():
            return 1
        case ast.UnaryOp():
            return _degree(node.operand)
        case ast.BinOp(op=ast.Add() | ast.Sub()):
            return max(_degree(node.left), _degree(node.right))
        case ast.BinOp(op=ast.Mult()):
            return _degree(node.left) + _degree(node.right)
        case ast.BinOp(op=ast.Div()) if _constant(node.right):
            return _degree(node.left)
        case ast.BinOp(op=ast.Pow(), left=base, right=times) if _constant(times):
            return _degree(base) * _whole(_value(times, 0))
        case ast.Call(func=ast.Name(id="comb" | "binomial"), args=[top, times]) if _constant(times):
            # comb agrees with its polynomial while the top is whole and not negative, which a rising line stays
            slope = _value(top, 1) - _value(top, 0)
            if _degree(top) == 1 and slope >= 0 and slope.denominator == 1:
                return _whole(_value(times, 0))
    raise ValueError("not a polynomial")
