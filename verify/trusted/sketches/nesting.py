"""Rewrite sums of prefix sums as single sums. Trusted.

The order of summation is changed, so that the index which reads the word is the outer one:

    sum over i = a..b of w(i) * (sum over j = c..i of f(j))
        = sum over j = c..b of (sum over i = max(a, j)..b of w(i) * f(j)).

The inner sum is then a weight, which `Place.value` puts in closed form.
"""

from dataclasses import replace

from verify.trusted.language.tree import Node, combine, joined, number, variable
from verify.trusted.sketches.clocks import Coarse, Outside, Place
from verify.trusted.sketches.expression import summands
from verify.trusted.sketches.polynomials import Value, subtract, unknown, unknowns

MAX_WIDTH = 16
NOT_LINEAR = "it reads at a position that is not linear in the index"


class AnyIndex(Place):
    """n is at least 0, but an index may be negative. So nothing may ask its sign."""

    def at_most(self, left: Value, right: Value) -> bool:
        if unknowns(subtract(right, left)) - {"n"}:
            raise Outside(NOT_LINEAR)
        return super().at_most(left, right)


def at_any_index(node: Node, q: int) -> Value:
    """The expression as a polynomial in n and the indices that it uses."""
    names = {part.name: unknown(part.name) for part in node.walk() if part.kind == "name"}
    try:
        return AnyIndex().value(node, {**names, "q": q})
    except Coarse:
        raise Outside(NOT_LINEAR) from None


def _moves_along_word(node: Node) -> bool:
    """Whether this is a sum whose own index says where it reads."""
    return node.kind == "fold" and any(part.kind == "read" and part.uses(node.name) for part in node.walk())


def written_out(node: Node, q: int) -> Node:
    """The expression, with each sum over a few nearby symbols written as an addition."""
    node = replace(node, parts=tuple(written_out(part, q) for part in node.parts))
    if not _moves_along_word(node):
        return node
    summand, first, last = node.parts
    try:
        gap = at_any_index(combine("-", last, first), q)
    except Outside:
        return node
    if not isinstance(gap, int) or not 0 <= gap < MAX_WIDTH:
        return node
    each = [summand.with_name(node.name, combine("+", first, number(step))) for step in range(gap + 1)]
    return joined(node.joiner, each)


def _is_index_plus_offset(bound: Node, name: str) -> bool:
    if bound.kind not in ("+", "-"):
        return bound == variable(name)
    left, right = bound.parts
    if not right.uses(name):
        return _is_index_plus_offset(left, name)
    return bound.kind == "+" and not left.uses(name) and _is_index_plus_offset(right, name)


def _swapped(outer: Node, inner: Node) -> Node:
    """The sum of `inner` over the range of `outer`, with the order of summation changed."""
    summand, first, last = inner.parts
    low, high = outer.parts[1:]

    def meeting(bound: Node) -> Node:
        """The outer index at which this bound is the inner index."""
        if not _is_index_plus_offset(bound, outer.name):
            raise Outside("a bound of an inner sum is neither fixed nor the outer index plus something fixed")
        return combine("-", variable(inner.name), bound.with_name(outer.name, number(0)))

    lowest = combine("max", low, meeting(last)) if last.uses(outer.name) else low
    highest = combine("min", meeting(first), high) if first.uses(outer.name) else high
    weighted = replace(outer, parts=(summand, lowest, highest))
    return replace(inner, parts=(weighted, first.with_name(outer.name, low), last.with_name(outer.name, high)))


def _unnested(fold: Node) -> list[Node]:
    if not any(map(_moves_along_word, fold.parts[0].walk())):
        return [fold]
    inner = summands(fold.parts[0])
    if inner is None:
        raise Outside("it has a sum inside a sum, and does more than weigh it and add it up")
    return [_swapped(fold, single) for part in inner for single in _unnested(part)]


def _check_indices(node: Node, outer: tuple[str, ...] = ()) -> None:
    """Only ``r`` can bring in an index that is in use, and a rewriting would then confuse the two."""
    if node.kind == "fold" and node.name in outer:
        raise Outside("it has r inside a sum over i")
    for place, part in enumerate(node.parts):
        is_summand = node.kind == "fold" and place == 0
        _check_indices(part, (*outer, node.name) if is_summand else outer)


def single_sums(value: Node, q: int) -> list[Node]:
    """Sums that read the word by their own index alone. They add up to `value`, but for what the word leaves alone."""
    _check_indices(value)
    folds = summands(value)
    if folds is None:
        raise Outside("it is not a sum, or sums added together")
    plain = [replace(fold, parts=(written_out(fold.parts[0], q), *fold.parts[1:])) for fold in folds]
    return [single for fold in plain for single in _unnested(fold)]
