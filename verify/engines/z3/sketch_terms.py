"""The terms of a sketch as bit vectors, each as wide as its values need, so that nothing overflows."""

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from verify.families.arrays import Span, span_after
from verify.trusted.language.tree import Node, combine, number
from verify.trusted.sketches.expression import Names, evaluate, indices, join, summands
from verify.trusted.sketches.terms import Term


class Vector(NamedTuple):
    """A named signed bit vector, and the values that it can take."""

    name: str
    span: Span


Value = Vector | int

_PLAIN = {"+": "bvadd", "-": "bvsub", "*": "bvmul", "xor": "bvxor", "%": "bvsmod"}
_TESTS = {"<": "bvslt", "<=": "bvsle", "==": "=", "!=": "distinct"}


def _span(value: Value) -> Span:
    return value.span if isinstance(value, Vector) else Span(value, value)


def width_of(span: Span) -> int:
    return span.magnitude.bit_length() + 1


def _text(value: Value, width: int) -> str:
    if isinstance(value, int):
        return f"(_ bv{value % 2**width} {width})"
    extra = width - width_of(value.span)
    return f"((_ sign_extend {extra}) {value.name})" if extra else value.name


class Terms:
    """Appends to `lines` the definitions that terms need. A word is a list of `Vector`."""

    def __init__(self, n: int, q: int, lines: list[str]) -> None:
        self._n, self._names, self._lines = n, {"n": n, "q": q}, lines
        self._known: dict[tuple[str, Value, Value], Value] = {}

    def _join(self, kind: str, left: Value, right: Value) -> Value:
        return join(kind, left, right, self._apply)

    def _apply(self, kind: str, left: Value, right: Value) -> Value:
        if (kind, left, right) not in self._known:
            self._known[kind, left, right] = self._define(kind, left, right)
        return self._known[kind, left, right]

    def _product(self, kind: str, base: Value, count: int) -> Value:
        """A power or a binomial coefficient, by multiplying."""
        result: Value = int(count >= 0)
        for step in range(count):
            factor = base if kind == "**" else self._join("max", self._join("-", base, step), 0)
            result = self._join("*", result, factor)
        if kind == "**" or count < 0:
            return result
        return self._join("*", self._join("<=", 0, base), self._join("//", result, math.factorial(count)))

    def _define(self, kind: str, left: Value, right: Value) -> Value:
        span = span_after(kind, _span(left), _span(right))
        if span.low == span.high:
            return span.low
        if kind == "*" and 1 in (left, right):
            return right if left == 1 else left
        if kind in ("**", "C"):
            assert isinstance(right, int)
            return self._product(kind, left, right)
        width = max(map(width_of, (span, _span(left), _span(right)))) + 1
        a, b = _text(left, width), _text(right, width)
        zero, one = _text(0, width), _text(1, width)
        if kind == "%" and isinstance(right, int) and -right <= _span(left).low <= _span(left).high < 2 * right:
            body = f"(ite (bvslt {a} {zero}) (bvadd {a} {b}) (ite (bvslt {a} {b}) {a} (bvsub {a} {b})))"
        elif kind in _PLAIN:
            body = f"({_PLAIN[kind]} {a} {b})"
        elif kind in _TESTS:
            body = f"(ite ({_TESTS[kind]} {a} {b}) {one} {zero})"
        else:
            body = {
                "//": f"(bvsdiv (bvsub {a} (bvsmod {a} {b})) {b})",
                "min": f"(ite (bvslt {a} {b}) {a} {b})",
                "max": f"(ite (bvslt {a} {b}) {b} {a})",
                "distance": f"(ite (bvslt {a} {b}) (bvsub {b} {a}) (bvsub {a} {b}))",
            }[kind]
        name, kept = f"value_{len(self._lines)}", width_of(span)
        self._lines.append(f"(define-fun {name} () (_ BitVec {kept}) ((_ extract {kept - 1} 0) {body}))")
        return Vector(name, span)

    def _value(self, node: Node, word: Sequence[Vector], names: Names) -> Value:
        return evaluate(node, names, lambda at: word[at - 1] if 1 <= at <= self._n else 0, self._apply)

    def _is_zero(self, value: Value) -> str:
        width = width_of(_span(value))
        return f"(= {_text(value, width)} {_text(0, width)})"

    def holds(self, condition: Term, word: Sequence[Vector]) -> str:
        return f"(not {self._is_zero(self._value(condition.value, word, self._names))})"

    def _by_parts(self, fold: Node, x: Sequence[Vector], y: Sequence[Vector]) -> Iterator[Value]:
        """Pieces that add up to the difference of a sum: each prefix difference, times the fall in the weight.

        Prefix differences stay small along a confusable pair, which the solver can learn.
        """
        weight, feature = _factors(fold.parts[0])
        scopes = [{**self._names, fold.name: index} for index in indices(fold, self._names)]
        weights = [evaluate(weight, names) for names in scopes]
        prefix: Value = 0
        for names, here, following in zip(scopes, weights, [*weights[1:], 0]):
            change = self._join("-", self._value(feature, x, names), self._value(feature, y, names))
            prefix = self._join("+", prefix, change)
            yield self._join("*", prefix, here - following)

    def agree(self, term: Term, x: Sequence[Vector], y: Sequence[Vector]) -> str:
        """That the term has one value on both words."""
        folds = summands(term.value)
        if folds is None:
            pieces = [self._join("-", *(self._value(term.value, word, self._names) for word in (x, y)))]
        else:
            pieces = [piece for fold in folds for piece in self._by_parts(fold, x, y)]
        gap: Value = 0
        for piece in pieces:
            gap = self._join("+", gap, piece)
        modulus = term.modulus_at(self._n, self._names["q"])
        return self._is_zero(gap if modulus is None else self._join("%", gap, modulus))


def _factors(node: Node) -> tuple[Node, Node]:
    """A weight that does not depend on the word, and what it multiplies."""
    if not node.reads_word:
        return node, number(1)
    if node.kind != "*":
        return number(1), node
    (left_weight, left), (right_weight, right) = map(_factors, node.parts)
    return combine("*", left_weight, right_weight), combine("*", left, right)
