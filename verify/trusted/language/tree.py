"""The tree of an expression."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property


@dataclass(frozen=True)
class Node:
    """`kind` is ``number``, ``name``, ``read`` (of the position in `parts`), ``fold``, or one of `OPERATORS`.

    A fold joins its first part by `joiner`, as `name` runs from its second part to its third.
    """

    kind: str
    parts: tuple["Node", ...] = ()
    number: int = 0
    name: str = ""
    joiner: str = ""

    @cached_property
    def size(self) -> int:
        return 1 + sum(part.size for part in self.parts)

    @cached_property
    def reads_word(self) -> bool:
        return self.kind == "read" or any(part.reads_word for part in self.parts)

    def walk(self) -> Iterator["Node"]:
        yield self
        for part in self.parts:
            yield from part.walk()

    def uses(self, name: str) -> bool:
        return any(node.kind == "name" and node.name == name for node in self.walk())


def number(value: int) -> Node:
    return Node("number", number=value)


def variable(name: str) -> Node:
    return Node("name", name=name)


def combine(kind: str, left: Node, right: Node) -> Node:
    return Node(kind, (left, right))
