"""Evaluate an expression on many words at once, and bound the values that it meets on the way."""

import math
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from verify.trusted.language.tree import Node
from verify.trusted.sketches.expression import calculate, evaluate

Array = NDArray[Any]


class Span(NamedTuple):
    """The least and the greatest value that something can have, or wider."""

    low: int
    high: int

    @property
    def magnitude(self) -> int:
        return max(abs(self.low), abs(self.high))


def span_of(value: Span | int) -> Span:
    return value if isinstance(value, Span) else Span(value, value)


def span_after(kind: str, left: Span, right: Span) -> Span:
    """Where the result of an operator lies. The parser sees to it that a divisor or an exponent is one number."""
    if kind in ("<", "<=", "==", "!="):
        return Span(0, 1)
    if kind == "%":
        calculate(kind, 0, right.low)
        return Span(min(right.low + 1, 0), max(right.low - 1, 0))
    if kind == "xor":
        limit = 1 << max(left.magnitude, right.magnitude).bit_length()
        return Span(0 if min(left.low, right.low) >= 0 else -limit, limit - 1)
    corners = [calculate(kind, a, b) for a in left for b in right]
    if kind in ("**", "C", "distance"):
        corners.append(0)
    return Span(min(corners), max(corners))


def greatest_magnitude(node: Node, n: int, q: int) -> int:
    """No value met in evaluating `node`, on any word, is further from zero."""
    greatest = q

    def apply(kind: str, left: Span | int, right: Span | int) -> Span:
        nonlocal greatest
        spans = span_of(left), span_of(right)
        result = span_after(kind, *spans)
        greatest = max(greatest, result.magnitude, *(span.magnitude for span in spans))
        return result

    total = evaluate(node, {"n": n, "q": q}, lambda at: Span(0, q - 1) if 1 <= at <= n else 0, apply)
    return max(greatest, span_of(total).magnitude)


def _choose(top: Array, bottom: int) -> Array:
    values, places = np.unique(top, return_inverse=True)
    table = np.array([math.comb(value, bottom) if 0 <= bottom <= value else 0 for value in values.tolist()], top.dtype)
    return table[places].reshape(top.shape)


_FUNCTIONS = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "//": np.floor_divide, "%": np.remainder, "**": np.power,
    "C": _choose, "min": np.minimum, "max": np.maximum, "xor": np.bitwise_xor,
    "distance": lambda left, right: np.abs(left - right),
}  # fmt: skip
_COMPARISONS = {"<": np.less, "<=": np.less_equal, "==": np.equal, "!=": np.not_equal}


class OnArrays:
    """An expression at one length, reduced by `modulus` if there is one, in a type wide enough to be exact."""

    def __init__(self, node: Node, n: int, q: int, modulus: int | None = None) -> None:
        self.node, self.n, self.q, self.modulus = node, n, q, modulus
        magnitude = max(greatest_magnitude(node, n, q), modulus or 0)
        self.dtype: Any = np.int32 if magnitude < 2**30 else np.int64 if magnitude < 2**62 else object

    def _apply(self, kind: str, left: Any, right: Any) -> Array:
        if kind in _COMPARISONS:
            return _COMPARISONS[kind](left, right).astype(np.int32).astype(self.dtype, copy=False)
        return _FUNCTIONS[kind](left, right)  # type: ignore[operator]

    def __call__(self, columns: Sequence[Array]) -> Array:
        """`columns` holds the symbols at each position. The result has the shape that they broadcast to."""

        def read(at: int) -> Array | int:
            return columns[at - 1].astype(self.dtype) if 1 <= at <= self.n else 0

        values = np.asarray(evaluate(self.node, {"n": self.n, "q": self.q}, read, self._apply), self.dtype)
        if self.modulus:
            values = np.asarray(values % self.modulus, self.dtype)
        return values


def rank(values: Array) -> tuple[Array, int]:
    """Small numbers that are equal where the values are, and a bound above them."""
    if values.dtype != object and (count := int(values.max()) - int(values.min()) + 1) <= 2**24:
        return (values - values.min()).astype(np.int64), count
    distinct, places = np.unique(values, return_inverse=True)
    return places.reshape(values.shape).astype(np.int64), len(distinct)
