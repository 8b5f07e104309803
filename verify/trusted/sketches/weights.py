"""What each position of a word adds to each term, as a finite table that is right at every length. Trusted.

A position j of a word of length n is known by its place: the class of j on the clock `before`, and that of n - j on
the clock `after`. Each summand is charged to the last position that it reads, and so depends on a window of symbols
ending there. One that reads nothing inside the word is the same for all words, and is left out.
"""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from itertools import product
from typing import NamedTuple

from codes.errors import InputError, LimitError
from verify.trusted.sketches import clocks
from verify.trusted.sketches.clocks import Clock, Coarse, Outside, Polynomial, Value, at_most, subtract
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.expression import Apply, Node, Read, evaluate, no_word, summands
from verify.trusted.sketches.terms import Function, Term

MAX_CLASSES = 5000
MAX_ENTRIES = 200_000
MAX_WIDTH = 16
_NOT_LINEAR = "it reads at a position that is not linear in the index"

Window = tuple[int, ...]
Positions = list[tuple[Value, int]]
"""Positions, each with how far it lies past the last symbol that is known."""


class OutsideMethod(InputError):
    """The sketch cannot be decided for all lengths. The message names the part that is the cause."""


class Clocks(NamedTuple):
    """The classes of j, of n - j and of n. Each class of `length` lies inside one of `before`."""

    before: Clock = Clock()
    after: Clock = Clock()
    length: Clock = Clock()


class Line(NamedTuple):
    """``rising * j + falling * (n - j) + constant``. At the end of the word j is n."""

    rising: int
    falling: int
    constant: int


class Share(NamedTuple):
    """What is added to each term with a constant modulus, and, times the scale, to each growing term."""

    residues: tuple[int, ...]
    lines: tuple[Line, ...]


@dataclass(frozen=True)
class _Sum:
    """Summand number i reads at most `width` symbols, the last at ``stride * i + from_end * n + offset``."""

    fold: Node
    stride: int
    from_end: int
    offset: int
    width: int


@contextmanager
def _about(term: Term) -> Iterator[None]:
    try:
        yield
    except Outside as cause:
        raise OutsideMethod(f"{term.text!r} is outside the method, as {cause}") from None


@lru_cache(maxsize=256)
def _rounding(node: Node) -> Node:
    """The expression with ``//`` for ``/``, so that it has a value at lengths that are not admitted, too."""
    if node.kind == "fold":
        raise Outside("it has a sum inside a sum, a modulus or a condition")
    return replace(node, kind="//" if node.kind == "/" else node.kind, parts=tuple(map(_rounding, node.parts)))


def _symbolic(node: Node, names: dict[str, Value], read: Read = no_word, apply: Apply = clocks.apply) -> Value:
    try:
        return evaluate(_rounding(node), names, read, apply)
    except InputError as error:
        raise Outside(str(error)) from None


def _at_any_index(kind: str, left: Value, right: Value) -> Value:
    """`clocks.apply` takes every unknown to be at least 0. An index may be negative, so nothing may ask its sign."""
    monomials = [*clocks.coefficients(left), *clocks.coefficients(right)]
    ignores_sign = kind in ("+", "-", "*", "//", "%") or (kind == "**" and isinstance(right, int))
    if not ignores_sign and any("i" in monomial for monomial in monomials):
        raise Outside(_NOT_LINEAR)
    return clocks.apply(kind, left, right)


def _locate(fold: Node, q: int) -> _Sum:
    if any(part.kind == "fold" for part in fold.parts[0].walk()):
        raise Outside("it has a sum inside a sum")
    names: dict[str, Value] = {fold.name: Polynomial({("i",): 1}), "n": Polynomial({("n",): 1}), "q": q}
    positions = [node.parts[0] for node in fold.parts[0].walk() if node.kind == "read"]
    try:
        read = [_symbolic(position, names, apply=_at_any_index) for position in positions]
    except Coarse:
        raise Outside(_NOT_LINEAR) from None
    first = clocks.coefficients(read[0])
    gaps = [subtract(position, read[0]) for position in read]
    fixed_gaps = [gap for gap in gaps if isinstance(gap, int)]
    if fixed_gaps != gaps or ("i",) not in first or max(map(len, first)) > 1:
        raise Outside("a summand must read only symbols that lie near one another and move with the index")
    width = max(fixed_gaps) - min(fixed_gaps) + 1
    if width > MAX_WIDTH:
        raise Outside(f"a summand reads symbols more than {MAX_WIDTH} apart")
    return _Sum(fold, first["i",], first.get(("n",), 0), first.get((), 0) + max(fixed_gaps), width)


def _sums(term: Term | Function, q: int) -> list[_Sum]:
    if isinstance(term, Function):
        raise OutsideMethod(f"{term} is outside the method, as it is a Python function")
    with _about(term):
        folds = summands(term.value)
        if folds is None:
            raise Outside("it is not a sum, or sums added together")
        return [_locate(fold, q) for fold in folds]


def _summands(part: _Sum, j: Value, n: Value, q: int) -> dict[Window, Value]:
    """The summand that is charged to position j, for each window of the sum's own width."""
    fold, windows = part.fold, list(product(range(q), repeat=part.width))
    shift = clocks.add(clocks.apply("*", part.from_end, n), part.offset)
    index, remainder = clocks.divide(subtract(j, shift), part.stride)
    first, last = (_symbolic(bound, {"n": n, "q": q}) for bound in fold.parts[1:])
    if remainder or not at_most(first, index) or not at_most(index, last):
        return dict.fromkeys(windows, 0)

    def read(window: Window, position: Value) -> int:
        back = subtract(j, position)
        assert isinstance(back, int) and 0 <= back < len(window)
        return window[-1 - back]

    names = {fold.name: index, "n": n, "q": q}
    return {window: _symbolic(fold.parts[0], names, partial(read, window)) for window in windows}


class Weights:
    """The tables of a sketch, for lengths from `least`. Raises `Coarse` if the clocks are too coarse for it.

    `inside[before, after][window]` is the share of a position. `beyond[before][window]` is that of all positions
    past the end, given the class of n and the last symbols. `moduli[before]` are those of the growing terms.
    `admitted` holds the classes of the lengths that the claim speaks of.
    """

    def __init__(self, sketch: SketchDefinition, least: int, timing: Clocks) -> None:
        if sketch.only is not None:
            raise OutsideMethod(f"the restriction to words with {sketch.only} is outside the method")
        self.q, self.clocks = sketch.q, timing
        self._sums = {term: _sums(term, self.q) for term in sketch.terms}
        self.fixed = [term for term in sketch.written if term.modulus and not term.modulus.uses("n")]
        self.growing = [term for term in sketch.written if term not in self.fixed]
        self.width = max(part.width for parts in self._sums.values() for part in parts)
        self.scale = math.lcm(timing.before.period, timing.after.period)
        self._check_clocks()
        self.admitted = {length for length in timing.length.classes if self._admits(sketch, least, length)}
        self.fixed_moduli = [max(term.modulus_at(least, self.q) or 1, 1) for term in self.fixed]
        befores = [before for before in timing.before.classes if before or not timing.before.margin]
        self.inside = {place: self._inside(*place) for place in product(befores, timing.after.classes)}
        self.beyond = {before: self._beyond(before) for before in befores}
        self.moduli = {before: [self._modulus(term, before) for term in self.growing] for before in befores}
        self._check_quotients(sketch, least)

    def _check_clocks(self) -> None:
        before, after, length = self.clocks
        if any(clock.margin < 0 or clock.period < 1 for clock in self.clocks):
            raise InputError("a clock has a negative margin or no period")
        if length.margin < before.margin or length.period % before.period:
            raise InputError("the clock of lengths must refine that of positions")
        if max(clock.margin + clock.period for clock in self.clocks) > MAX_CLASSES:
            raise LimitError(f"its periods and thresholds pass the limit of {MAX_CLASSES}")
        if len(before.classes) * len(after.classes) * self.q**self.width > MAX_ENTRIES:
            raise LimitError(f"its periods and windows pass the limit of {MAX_ENTRIES} combinations")

    def _admits(self, sketch: SketchDefinition, least: int, length: int) -> bool:
        n = self.clocks.length.value(length, "length")
        names = {"n": n, "q": self.q}
        if not at_most(least, n):
            return False
        if sketch.where:
            with _about(sketch.where):
                if not _symbolic(sketch.where.value, names):
                    return False
        for term in sketch.written:
            with _about(term):
                if term.modulus and not at_most(1, _symbolic(term.modulus, names)):
                    sketch.check_moduli(length)
        return True

    def _check_quotients(self, sketch: SketchDefinition, least: int) -> None:
        """The tables round ``/`` down. Whether it is exact depends on the place alone, so try each place once."""
        parts = [term.value for term in (*sketch.written, sketch.where) if term]
        parts += [term.modulus for term in sketch.written if term.modulus]
        if any(node.kind == "/" for part in parts for node in part.walk()):
            _, after, length = self.clocks
            longest = length.margin + after.margin + 2 * math.lcm(length.period, after.period) + self.width
            for n in filter(sketch.admits, range(least, longest + 1)):
                sketch.of(sketch.alphabet[0] * n)

    def _totals(self, term: Term, n: Value, positions: Positions, keys: list[Window]) -> dict[Window, Value]:
        """What the positions add to the term, less what they would add in a word of zeros."""
        totals: dict[Window, Value] = dict.fromkeys(keys, 0)
        for part, (j, past) in product(self._sums[term], positions):
            table = _summands(part, j, n, self.q)
            added = {window: subtract(value, table[(0,) * part.width]) for window, value in table.items()}
            for key in keys:
                totals[key] = clocks.add(totals[key], added[(key + (0,) * past)[-part.width :]])
        return totals

    def _line(self, value: Value, before: int, after: int, what: str) -> Line:
        coefficients = clocks.coefficients(value)
        if max(map(len, coefficients)) > 1:
            raise Outside(f"its {what} is not linear")
        rising = coefficients.get(("before",), 0) * self.scale // self.clocks.before.period
        falling = coefficients.get(("after",), 0) * self.scale // self.clocks.after.period
        return Line(rising, falling, coefficients.get((), 0) * self.scale - rising * before - falling * after)

    def _shares(self, n: Value, positions: Positions, width: int, before: int, after: int) -> dict[Window, Share]:
        keys = list(product(range(self.q), repeat=width))
        residues: dict[Window, list[int]] = {key: [] for key in keys}
        lines: dict[Window, list[Line]] = {key: [] for key in keys}
        for term, modulus in zip(self.fixed, self.fixed_moduli):
            with _about(term):
                for key, total in self._totals(term, n, positions, keys).items():
                    residues[key].append(clocks.divide(total, modulus)[1])
        for term in self.growing:
            with _about(term):
                for key, total in self._totals(term, n, positions, keys).items():
                    lines[key].append(self._line(total, before, after, "weight"))
        return {key: Share(tuple(residues[key]), tuple(lines[key])) for key in keys}

    def _inside(self, before: int, after: int) -> dict[Window, Share]:
        j = self.clocks.before.value(before, "before")
        n = clocks.add(j, self.clocks.after.value(after, "after"))
        return self._shares(n, [(j, 0)], self.width, before, after)

    def _beyond(self, before: int) -> dict[Window, Share]:
        n = self.clocks.before.value(before, "before")
        positions = [(clocks.add(n, past), past) for past in range(1, self.width)]
        return self._shares(n, positions, self.width - 1, before, 0)

    def _modulus(self, term: Term, before: int) -> Line | None:
        if term.modulus is None:
            return None
        with _about(term):
            n = self.clocks.before.value(before, "before")
            line = self._line(_symbolic(term.modulus, {"n": n, "q": self.q}), before, 0, "modulus")
            unending = [length for length in self.admitted if length >= self.clocks.length.margin]
            if line.rising <= 0 and before in map(self.clocks.before.class_of, unending):
                raise Outside("its modulus depends on n but does not grow with it")
        return line
