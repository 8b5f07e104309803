"""A term as sums whose summands read nearby symbols, and the summand at a place. Trusted."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property
from itertools import product

from codes.errors import InputError
from verify.trusted.language.tree import Node, variable
from verify.trusted.sketches.clocks import Coarse, Outside, Place
from verify.trusted.sketches.nesting import MAX_WIDTH, AnyIndex, at_any_index, single_sums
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

    @cached_property
    def is_zero_outside_word(self) -> bool:
        """Whether a summand that reads only zeros is plainly 0."""
        summand = self.fold.parts[0]
        names = {name: unknown(name) for name in summand.free_names}
        try:
            return AnyIndex().value(summand, {**names, "q": self.q}, lambda position: 0) == 0
        except (Coarse, Outside):
            return False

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

        names = {name: unknown(name) for name in self.fold.free_names} | {self.fold.name: index, "n": N, "q": self.q}
        summand, places = self.fold.parts[0], {}
        for node in summand.walk():
            if node.kind == "read":
                back = place.pinned(subtract(J, place.value(node.parts[0], names)))
                assert isinstance(back, int) and 0 <= back < self.width
                places[node] = self.width - 1 - back
        in_symbols = _with_symbols_named(summand, places)
        read = sorted(set(places.values()))

        @cache
        def value(symbols: Window) -> Value:
            return place.value(in_symbols, names | {f"symbol {at}": symbol for at, symbol in zip(read, symbols)})

        return {window: value(tuple(window[at] for at in read)) for window in windows}


def _with_symbols_named(node: Node, places: dict[Node, int]) -> Node:
    if node in places:
        return variable(f"symbol {places[node]}")
    return replace(node, parts=tuple(_with_symbols_named(part, places) for part in node.parts))


def located(folds: Sequence[Node], q: int) -> list[LocalSum]:
    """Sums over one index, with one window for them all."""
    reads = [node for fold in folds for node in fold.parts[0].walk() if node.kind == "read"]
    positions, index = [at_any_index(node.parts[0], q) for node in reads], folds[0].name
    first = coefficients(positions[0])
    gaps = [subtract(position, positions[0]) for position in positions]
    fixed_gaps = [gap for gap in gaps if isinstance(gap, int)]
    stride = first.get((index,))
    if fixed_gaps != gaps or not isinstance(stride, int) or not first.keys() <= {(index,), ("n",), ()}:
        raise Outside("a summand must read only symbols that lie near one another and move with the index")
    width = max(fixed_gaps) - min(fixed_gaps) + 1
    if width > MAX_WIDTH:
        raise Outside(f"a summand reads symbols more than {MAX_WIDTH} apart")
    last = add(positions[0], max(fixed_gaps))
    return [LocalSum(fold, stride, add(last, unknown(index), -stride), width, q) for fold in folds]


def local_sums(value: Node, q: int) -> list[LocalSum]:
    """Sums that add up to `value`, but for something that the word does not affect."""
    return [part for fold in single_sums(value, q) for part in located([fold], q)]
