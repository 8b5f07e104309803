"""A term as sums whose summands read nearby symbols, and the summand at a place. Trusted."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import product

from codes.errors import InputError
from verify.trusted.language.tree import Node
from verify.trusted.sketches.clocks import Outside, Place
from verify.trusted.sketches.nesting import MAX_WIDTH, at_any_index, single_sums
from verify.trusted.sketches.polynomials import Value, add, coefficients, multiply, subtract, unknown
from verify.trusted.sketches.terms import Function, Term

J, N = unknown("j"), unknown("n")
"""A position, and the length of the word."""

Window = tuple[int, ...]


class OutsideMethod(InputError):
    """The sketch cannot be decided for all lengths. The message names the part that is the cause."""


@contextmanager
def about(term: Term | Function) -> Iterator[None]:
    try:
        yield
    except Outside as cause:
        subject = repr(term.text) if isinstance(term, Term) else term
        raise OutsideMethod(f"{subject} is outside the method, as {cause}") from None


@dataclass(frozen=True)
class LocalSum:
    """Summand number i reads at most `width` symbols. It is charged to the last, at ``stride * i + shift``."""

    fold: Node
    stride: int
    shift: Value
    width: int
    q: int

    def index_range(self, place: Place) -> tuple[Value, Value]:
        first, last = (place.value(bound, {"n": N, "q": self.q}) for bound in self.fold.parts[1:])
        return first, last

    def position(self, index: Value) -> Value:
        return add(multiply(self.stride, index), self.shift)

    def summands(self, place: Place) -> dict[Window, Value]:
        """The summand that is charged to position j, for each window of the sum's own width."""
        windows = list(product(range(self.q), repeat=self.width))
        index, remainder = place.divide(subtract(J, self.shift), self.stride)
        first, last = self.index_range(place)
        if remainder or not place.at_most(first, index) or not place.at_most(index, last):
            return dict.fromkeys(windows, 0)

        def read(window: Window, position: Value) -> int:
            back = place.pinned(subtract(J, position))
            assert isinstance(back, int) and 0 <= back < len(window)
            return window[-1 - back]

        names = {self.fold.name: index, "n": N, "q": self.q}
        return {window: place.value(self.fold.parts[0], names, partial(read, window)) for window in windows}


def _located(fold: Node, q: int) -> LocalSum:
    positions = [at_any_index(node.parts[0], q) for node in fold.parts[0].walk() if node.kind == "read"]
    first = coefficients(positions[0])
    gaps = [subtract(position, positions[0]) for position in positions]
    fixed_gaps = [gap for gap in gaps if isinstance(gap, int)]
    stride = first.get((fold.name,))
    if fixed_gaps != gaps or not isinstance(stride, int) or not first.keys() <= {(fold.name,), ("n",), ()}:
        raise Outside("a summand must read only symbols that lie near one another and move with the index")
    width = max(fixed_gaps) - min(fixed_gaps) + 1
    if width > MAX_WIDTH:
        raise Outside(f"a summand reads symbols more than {MAX_WIDTH} apart")
    last = add(positions[0], max(fixed_gaps))
    return LocalSum(fold, stride, add(last, unknown(fold.name), -stride), width, q)


def local_sums(value: Node, q: int) -> list[LocalSum]:
    """Sums that add up to `value`, but for something that the word does not affect."""
    return [_located(fold, q) for fold in single_sums(value, q)]
