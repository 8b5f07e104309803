"""Rewrite a formula in the operators of a `RationalPlace`. Trusted."""

from dataclasses import replace

from verify.trusted.formula import Formula
from verify.trusted.language.exact import Evaluation, cause_of
from verify.trusted.language.rounding import Precision
from verify.trusted.language.tree import Node, combine, joined, number
from verify.trusted.language.whole import in_operators
from verify.trusted.sketches.clocks import Coarse, Outside
from verify.trusted.sketches.polynomials import Polynomial, add, unknown
from verify.trusted.sketches.rational import NoValue, RationalPlace

MAX_WRITTEN_OUT = 64
MAX_NODES = 20_000
LATEST_SETTLING = 64


def rational_form(formula: Formula) -> Node:
    """Raises `Outside` if it has a function that no polynomial follows, and `NoValue` if a constant in it has none."""
    return _rewritten(formula.tree.with_name("q", number(formula.q)))


def _is_constant(node: Node) -> bool:
    return not node.free_names and not node.reads_word


def _constant(node: Node) -> Node:
    precision = Precision()
    try:
        value = Evaluation((), precision).value(node, {})
    except (ArithmeticError, ValueError) as error:
        if not precision.rounded:
            raise NoValue(cause_of(error)) from None
    if precision.rounded:
        raise Outside("it has a root or a logarithm that is rounded")
    if value.denominator == 1:
        return number(value.numerator)
    return combine("over", number(value.numerator), number(value.denominator))


def _terms(fold: Node) -> list[Node] | None:
    """The summands of a short sum with fixed bounds, unless it runs along the word by itself."""
    summand, *bounds = fold.parts
    runs_along_word = summand.has("read") and not summand.has("fold", "runs")
    if runs_along_word or not all(map(_is_constant, bounds)):
        return None
    first, last = map(_constant, bounds)
    if first.kind != "number" or last.kind != "number" or last.number - first.number >= MAX_WRITTEN_OUT:
        return None
    return [summand.with_name(fold.name, number(index)) for index in range(first.number, last.number + 1)]


def _rewritten(node: Node) -> Node:
    if _is_constant(node):
        return _constant(node)
    if node.kind == "fold" and (terms := _terms(node)) is not None:
        written = joined(node.joiner, [number(0), *map(_rewritten, terms)])
        if written.size > MAX_NODES:
            raise Outside(f"its sums of sums come to more than {MAX_NODES} operations")
        return written
    node = replace(node, parts=tuple(map(_rewritten, node.parts)))
    if node.kind == "/":
        return replace(node, kind="over")
    if node.kind == "call" and node.name == "comb":
        return combine("comb", *node.parts)
    node = in_operators(node)
    if node.kind == "call":
        raise Outside(f"it takes {node.name} of something that grows")
    return node


def settling_length(formula: Formula) -> int | None:
    """A length from which a formula in n is plainly constant. None if there is none up to `LATEST_SETTLING`."""
    try:
        form = rational_form(formula)
    except (Outside, NoValue):
        return None
    for length in range(1, LATEST_SETTLING + 1):
        place = RationalPlace({"n": add(length, unknown("n"))})
        try:
            if not isinstance(place.value(form, {"n": unknown("n")}), Polynomial):
                return length
        except (Coarse, Outside, NoValue):
            continue
    return None
