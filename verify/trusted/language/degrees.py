"""Tell whether a tree is plainly a polynomial in n, and bound its degree."""

from fractions import Fraction

from verify.trusted.language.arithmetic import whole
from verify.trusted.language.exact import Evaluation, Names
from verify.trusted.language.rounding import Precision
from verify.trusted.language.tree import Node


def degree_in_n(node: Node, q: int) -> int | None:
    """None unless it is such a polynomial, with exact coefficients."""
    if node.reads_word:
        return None
    precision = Precision()
    try:
        degree = _degree(node, {"q": q}, Evaluation((), precision))
    except (ArithmeticError, ValueError):
        return None
    return None if precision.rounded else degree


def _is_constant(node: Node) -> bool:
    return "n" not in node.free_names


def _slope(line: Node, names: Names, at: Evaluation) -> Fraction:
    return at.value(line, {**names, "n": 1}) - at.value(line, {**names, "n": 0})


def _degree(node: Node, names: Names, at: Evaluation) -> int:
    """Raises `ValueError` unless the node is plainly a polynomial in n."""
    if _is_constant(node):
        at.value(node, names)  # so that a rounded coefficient is noted
        return 0
    match node:
        case Node(kind="name"):
            return 1
        case Node(kind="+" | "-", parts=[left, right]):
            return max(_degree(left, names, at), _degree(right, names, at))
        case Node(kind="*", parts=[left, right]):
            return _degree(left, names, at) + _degree(right, names, at)
        case Node(kind="/", parts=[left, right]) if _is_constant(right):
            return max(_degree(left, names, at), _degree(right, names, at))
        case Node(kind="**", parts=[base, times]) if _is_constant(times):
            return _degree(base, names, at) * whole(at.value(times, names))
        case Node(kind="fold", joiner="+", parts=[summand, first, last]) if _is_constant(first) and _is_constant(last):
            return max((_degree(summand, scope, at) for scope in at.scopes(node, names)), default=0)
        case Node(kind="call", name="comb", parts=[top, times]) if _is_constant(times):
            # comb agrees with its polynomial while the top is whole and not negative, which a rising line stays
            slope = _slope(top, names, at)
            if _degree(top, names, at) == 1 and slope >= 0 and slope.denominator == 1:
                return whole(at.value(times, names))
    raise ValueError("not a polynomial")
