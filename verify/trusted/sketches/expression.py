"""Integer expressions in a word and its length, and what they mean. This is the plain definition of a term.

They are trees in their `whole_form`. `evaluate` walks an expression at one length. Engines give it their own way to
read a symbol and to apply an operator, and so get arrays or solver terms in place of numbers.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from codes.errors import InputError, LimitError
from verify.trusted.language.exact import cause_of, exact_value
from verify.trusted.language.tree import Node, combine, number, symbol, total, variable

MAX_POWER_BITS = 2**16
MAX_SUMMANDS = 10**6
_OWN_INDEX = "#"
"""No user can write this name, so a sum over it captures no index of theirs."""

Read = Callable[[Any], Any]
Apply = Callable[[str, Any, Any], Any]
Names = Mapping[str, Any]


def _exact_quotient(top: int, bottom: int) -> int:
    if top % bottom:
        raise InputError(f"{top}/{bottom} is not whole; write // to round down, or leave that length out")
    return top // bottom


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise InputError(f"the exponent {exponent} is negative")
    if (abs(base).bit_length() - 1) * exponent > MAX_POWER_BITS:
        raise LimitError(f"a power passes the limit of {MAX_POWER_BITS} bits")
    return base**exponent


def _choose(top: int, bottom: int) -> int:
    if not 0 <= bottom <= top:
        return 0
    if min(bottom, top - bottom) * top.bit_length() > 16 * MAX_POWER_BITS:
        raise LimitError(f"a binomial coefficient passes the limit of about {MAX_POWER_BITS} bits")
    return math.comb(top, bottom)


def _rounded_log(value: int, upward: int) -> int:
    if value < 1:
        raise InputError(f"log2({value}) does not exist")
    return (value - 1).bit_length() if upward else value.bit_length() - 1


def _row_argument(value: int, least: int) -> int:
    if value < least:
        raise InputError(f"runs(j, b) needs whole numbers from {least} up")
    return value


def _whole(formula: Node, arguments: Iterable[int]) -> int:
    try:
        value = exact_value(formula, dict(zip(formula.free_names, arguments)))
    except LimitError:
        raise
    except (ArithmeticError, ValueError) as error:
        raise InputError(cause_of(error)) from None
    if value.denominator != 1:
        raise InputError("a part of it is not a whole number; round that with floor or ceil")
    return int(value)


OPERATORS: dict[str, Callable[[int, int], int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": _exact_quotient,
    "//": operator.floordiv,
    "%": operator.mod,
    "**": _power,
    "C": _choose,
    "log2": _rounded_log,
    "row": _row_argument,
    "min": min,
    "max": max,
    "xor": operator.xor,
    "distance": lambda left, right: abs(left - right),
    "<": lambda left, right: int(left < right),
    "<=": lambda left, right: int(left <= right),
    "==": lambda left, right: int(left == right),
    "!=": lambda left, right: int(left != right),
}


def calculate(kind: str, left: int, right: int) -> int:
    try:
        return OPERATORS[kind](left, right)
    except ZeroDivisionError:
        raise InputError("it divides by zero") from None


def no_word(position: Any) -> Any:
    raise AssertionError("this expression must not read the word")


def evaluate(node: Node, names: Names, read: Read = no_word, apply: Apply = calculate) -> Any:
    """The value of `node`. Two plain integers are always joined by `calculate`, anything else by `apply`."""
    if node.kind == "number":
        return node.number
    if node.kind == "name":
        return names[node.name]
    if node.kind == "read":
        return read(evaluate(node.parts[0], names, read, apply))
    if node.formula is not None:
        return _whole(node.formula, (evaluate(part, names) for part in node.parts))
    if node.kind == "fold":
        joined = 0
        for index in indices(node, names, apply):
            summand = evaluate(node.parts[0], {**names, node.name: index}, read, apply)
            joined = join(node.joiner, joined, summand, apply)
        return joined
    left = evaluate(node.parts[0], names, read, apply)
    right = evaluate(node.parts[1], names, read, apply)
    return join(node.kind, left, right, apply)


def join(kind: str, left: Any, right: Any, apply: Apply) -> Any:
    if type(left) is int and type(right) is int:
        return calculate(kind, left, right)
    return apply(kind, left, right)


def indices(fold: Node, names: Names, apply: Apply = calculate) -> range:
    """The values that the index of a fold takes."""
    first, last = (evaluate(bound, names, no_word, apply) for bound in fold.parts[1:])
    if last - first >= MAX_SUMMANDS:
        raise LimitError(f"a sum may have at most {MAX_SUMMANDS} summands")
    return range(first, last + 1)


def summands(node: Node) -> list[Node] | None:
    """Plain sums whose total differs from `node` by something that the word does not affect; None if there are none.

    A factor goes inside its sum, and a symbol outside any sum becomes a sum of one.
    """
    if not node.reads_word:
        return []
    if node.kind == "fold":
        return [node] if node.joiner == "+" else None
    if node.kind == "read":
        return [total(symbol(variable(_OWN_INDEX)), _OWN_INDEX, node.parts[0], node.parts[0])]
    left, right = node.parts
    if node.kind in ("+", "-"):
        added, other = summands(left), summands(right)
        if added is None or other is None:
            return None
        return added + (other if node.kind == "+" else _scaled(other, number(-1)))
    if node.kind == "*" and left.reads_word != right.reads_word:
        factor, rest = (right, left) if left.reads_word else (left, right)
        inner = summands(rest)
        return None if inner is None else _scaled(inner, factor)
    return None


def _scaled(folds: list[Node], factor: Node) -> list[Node]:
    return [total(combine("*", factor, fold.parts[0]), fold.name, *fold.parts[1:]) for fold in folds]
