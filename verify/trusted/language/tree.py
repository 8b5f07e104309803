"""The tree of an expression."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property, reduce

COMPARISONS = ("<", "<=", "==", "!=")


@dataclass(frozen=True)
class Node:
    """An operator on its two `parts`, or else one of these kinds.

    ``number``, ``name``  A whole number, and a variable.
    ``read``              The symbol at the position in `parts`.
    ``runs``              The runs of the word, or of the row whose start and stride are the `parts`.
    ``call``              The function `name`.
    ``fold``              Joins its first part by `joiner`, as `name` runs from its second part to its third.
    ``whole``             The value of `formula`, which must be whole. The `parts` are its `free_names`, in order.
    """

    kind: str
    parts: tuple["Node", ...] = ()
    number: int = 0
    name: str = ""
    joiner: str = ""
    formula: "Node | None" = None

    @cached_property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts)

    @cached_property
    def reads_word(self) -> bool:
        return self.kind in ("read", "runs") or any(part.reads_word for part in self.parts)

    @cached_property
    def free_names(self) -> tuple[str, ...]:
        """The variables that no fold inside gives a value, in sorted order."""
        if self.kind == "name":
            return (self.name,)
        names = [set(part.free_names) for part in self.parts]
        if self.kind == "fold":
            names[0].discard(self.name)
        return tuple(sorted(set().union(*names)))

    @property
    def is_truth(self) -> bool:
        """Whether the value is plainly always 0 or 1."""
        if self.kind in ("min", "max"):
            return all(part.is_truth for part in self.parts)
        return self.kind in COMPARISONS

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def uses(self, name: str) -> bool:
        return any(node.kind == "name" and node.name == name for node in self.walk())

    def has(self, *kinds: str) -> bool:
        return any(node.kind in kinds for node in self.walk())

    def with_name(self, name: str, value: "Node") -> "Node":
        """The expression with `value` wherever the variable `name` is free."""
        if name not in self.free_names:
            return self
        if self.kind == "name":
            return value
        parts = [part.with_name(name, value) for part in self.parts]
        if self.kind == "fold" and self.name == name:
            parts[0] = self.parts[0]
        return replace(self, parts=tuple(parts))


def number(value: int) -> Node:
    return Node("number", number=value)


def variable(name: str) -> Node:
    return Node("name", name=name)


def symbol(position: Node) -> Node:
    return Node("read", (position,))


def combine(kind: str, left: Node, right: Node) -> Node:
    return Node(kind, (left, right))


def joined(kind: str, parts: Iterable[Node]) -> Node:
    """One or more parts, combined from the left."""
    return reduce(lambda left, right: combine(kind, left, right), parts)


def negated(value: Node) -> Node:
    return combine("-", number(0), value)


def call(name: str, *arguments: Node) -> Node:
    return Node("call", arguments, name=name)


def total(summand: Node, index: str, first: Node, last: Node) -> Node:
    return Node("fold", (summand, first, last), name=index, joiner="+")
