"""Rewrite an expression as a function of n and of running totals, to which each position of the word adds. Trusted.

A sum of nearby symbols is one total. A prefix sum inside it is another, with its index shifted so that both reach
the same index at the same position. The summand of the outer sum then names the inner total as it stands there.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from verify.trusted.language.tree import Node, combine, joined, number, total, variable
from verify.trusted.sketches.clocks import Outside
from verify.trusted.sketches.expression import summands
from verify.trusted.sketches.local_sums import LocalSum, N, located
from verify.trusted.sketches.nesting import MAX_WIDTH, at_any_index, written_out
from verify.trusted.sketches.polynomials import Value, add, subtract

MAX_TOTALS = 100
_NO_PREFIX = "a sum inside a sum must cover a few nearby symbols, or run from a fixed place to the outer index"


def _replaced(node: Node, old: Node, new: Node) -> Node:
    if node == old:
        return new
    return replace(node, parts=tuple(_replaced(part, old, new) for part in node.parts))


def _factors(node: Node) -> list[Node]:
    return [factor for part in node.parts for factor in _factors(part)] if node.kind == "*" else [node]


class Totals:
    """`value` has a name in place of each sum or lone symbol, and `sums` says what the names stand for.

    A total comes after those that its summand names. Raises `Outside` if the expression has no such form.
    """

    def __init__(self, value: Node, q: int) -> None:
        self.q = q
        self.sums: dict[str, LocalSum] = {}
        self._named: dict[Node, Node] = {}
        self.value = self._with_names(value)

    def _with_names(self, node: Node) -> Node:
        if not node.reads_word:
            return node
        if node.kind == "read" or (node.kind == "fold" and node.parts[0].reads_word):
            if node not in self._named:
                self._named[node] = self._name_family(node)
            return self._named[node]
        return replace(node, parts=tuple(map(self._with_names, node.parts)))

    def _name_family(self, node: Node) -> Node:
        """Add a sum and the prefix sums inside it. They share one window."""
        folds = summands(node)
        if folds is None:
            raise Outside("it is not a sum, or sums added together")
        (fold,) = folds
        if any(part.reads_word for inner in fold.walk() for part in _places(inner)):
            raise Outside("the word decides a position, or the bounds of a sum over the word")
        if set(fold.free_names) - {"n", "q"}:
            raise Outside(_NO_PREFIX)
        plain = replace(fold, parts=(written_out(fold.parts[0], self.q), *fold.parts[1:]))
        family: dict[Node, str] = {}
        name = self._name_sum(self._with_prefix_for_suffix(plain), family)
        sums = located(list(family), self.q)
        if len(sums) > 1 and sums[0].stride < 0:
            raise Outside("it has a sum inside a sum that reads the word backwards")
        self.sums |= zip(family.values(), self._delayed(sums))
        return name

    def _ends_outside(self, sums: Iterable[LocalSum], edge: Value) -> list[int]:
        """Of sums that count zeros: how far each end is charged past `edge`, where that is small and fixed."""
        gaps = []
        for part in sums:
            for bound in () if part.is_zero_outside_word else part.fold.parts[1:]:
                with suppress(Outside):
                    gaps.append(subtract(part.position(at_any_index(bound, self.q)), edge))
        return [gap for gap in gaps if isinstance(gap, int) and abs(gap) < MAX_WIDTH]

    def _delayed(self, sums: list[LocalSum]) -> list[LocalSum]:
        """The same sums, charged later if one would count something before position 1."""
        delay = -min([0, *self._ends_outside(sums, 1)])
        return [replace(part, shift=add(part.shift, delay), width=part.width + delay) for part in sums]

    @property
    def overhang(self) -> int:
        """How far past the end of the word a sum still counts something."""
        return max([0, *self._ends_outside(self.sums.values(), N)])

    def _name_sum(self, fold: Node, family: dict[Node, str]) -> Node:
        named = replace(fold, parts=(self._without_inner_sums(fold.parts[0], fold, family), *fold.parts[1:]))
        if len(self.sums) + len(family) >= MAX_TOTALS:
            raise Outside(f"it takes more than {MAX_TOTALS} running totals")
        return variable(family.setdefault(named, f"total {len(self.sums) + len(family)}"))

    def _without_inner_sums(self, node: Node, outer: Node, family: dict[Node, str]) -> Node:
        if not node.reads_word or node.kind == "read":
            return node
        if node.kind != "fold":
            return replace(node, parts=tuple(self._without_inner_sums(part, outer, family) for part in node.parts))
        summand, first, last = node.parts
        ahead = self._past_index(last, outer)
        if ahead is None or outer.name in first.free_names or node.joiner != "+" or node.name == outer.name:
            raise Outside(_NO_PREFIX)
        for read in summand.walk():
            if read.kind == "read" and outer.name in read.free_names and set(read.free_names) <= {outer.name, "n", "q"}:
                return self._without_inner_sums(self._by_cases(node, read), outer, family)
        if outer.name in summand.free_names:
            raise Outside("a sum inside a sum may use the outer index only in a symbol, such as x[i]")
        shifted = summand.with_name(node.name, combine("+", variable(outer.name), number(ahead)))
        return self._name_sum(total(shifted, outer.name, combine("-", first, number(ahead)), outer.parts[2]), family)

    def _by_cases(self, inner: Node, read: Node) -> Node:
        """An inner sum for each value of a symbol that the outer index reads."""
        cases = []
        for value in map(number, range(self.q)):
            cases.append(combine("*", combine("==", read, value), _replaced(inner, read, value)))
        return joined("+", cases)

    def _past_index(self, bound: Node, outer: Node) -> int | None:
        """How far the bound is past the index of `outer`, if that is fixed."""
        try:
            gap = at_any_index(combine("-", bound, variable(outer.name)), self.q)
        except Outside:
            return None
        return gap if isinstance(gap, int) else None

    def _with_prefix_for_suffix(self, outer: Node) -> Node:
        """If a factor of the summand is a suffix sum, change the order of summation.

        sum over i = a..b, j = i+c..d  =  sum over j = a+c..d, i = a..j-c, of the summands with i <= b.
        """
        factors, (first, last) = _factors(outer.parts[0]), outer.parts[1:]
        for place, inner in enumerate(factors):
            if inner.kind != "fold" or inner.joiner != "+" or not inner.reads_word:
                continue
            summand, inner_first, inner_last = inner.parts
            ahead = self._past_index(inner_first, outer)
            if ahead is None or outer.name in inner_last.free_names:
                continue
            index = variable(f"#{inner.name}")
            is_in_range = combine("<=", variable(outer.name), last)
            others = [*factors[:place], *factors[place + 1 :]]
            both = joined("*", [is_in_range, *others, summand.with_name(inner.name, index)])
            prefix = total(both, outer.name, first, combine("-", index, number(ahead)))
            return total(prefix, index.name, combine("+", first, number(ahead)), inner_last)
        return outer


def _places(node: Node) -> tuple[Node, ...]:
    """The position of a symbol, or the bounds of a sum."""
    if node.kind == "read":
        return node.parts
    return node.parts[1:] if node.kind == "fold" else ()
