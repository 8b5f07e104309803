"""What each position of a word adds to each term, as a finite table of polynomials that is right at every length.

A position j of a word of length n is known by its spot: the class of j on the clock `before`, and that of n - j on
the clock `after`. Each summand is charged to the last position that it reads, and so depends on a window of symbols
ending there. One that reads nothing inside the word is the same for all words, and is left out. Trusted.
"""

from itertools import product
from typing import NamedTuple

from codes.errors import InputError, LimitError
from verify.trusted.sketches.clocks import MAX_CLASSES, Clock, Outside, Place, common_period, place_of_position
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.local_sums import LocalSum, N, Window, about, local_sums
from verify.trusted.sketches.polynomials import Value, add, subtract
from verify.trusted.sketches.terms import Function, Term

MAX_ENTRIES = 200_000
_LENGTHS_TRIED_FOR_ONLY = 32

Table = dict[Window, Value]


class Clocks(NamedTuple):
    """The classes of j, of n - j and of n. Each class of `length` lies inside one of `before`."""

    before: Clock = Clock()
    after: Clock = Clock()
    length: Clock = Clock()


class Spot(NamedTuple):
    """The classes of j and of n - j. Past the end, `after` is n - j itself, and `before` is the class of n."""

    before: int
    after: int


def _sums(term: Term | Function, q: int) -> list[LocalSum]:
    with about(term):
        if isinstance(term, Function):
            raise Outside("it is a Python function")
        if term.modulus_varies:
            raise Outside("its modulus depends on the word")
        return local_sums(term.value, q)


class Shares:
    """The tables of a sketch, for lengths from `least`. Raises `Coarse` if the clocks are too coarse for it.

    `tables[term][spot][window]` is what a position adds, less what it would add in a word of zeros. It is in the
    unknowns of the clocks. `admitted` holds the classes of the lengths that the claim speaks of.
    """

    def __init__(self, sketch: SketchDefinition, least: int, clocks: Clocks) -> None:
        self.sketch, self.q, self.least, self.clocks = sketch, sketch.q, least, clocks
        self._sums = {term: _sums(term, self.q) for term in sketch.terms}
        self.fixed = [term for term in sketch.written if term.modulus and not term.modulus.uses("n")]
        self.growing = [term for term in sketch.written if term not in self.fixed]
        self.width = max(part.width for parts in self._sums.values() for part in parts)
        self._check_clocks()
        self.admitted = {length for length in clocks.length.classes if self._admits(length)}
        self.befores = [before for before in clocks.before.classes if before or not clocks.before.margin]
        afters = [*clocks.after.classes, *range(-1, -self.width, -1)]
        self.places = {Spot(*spot): self._place(*spot) for spot in product(self.befores, afters)}
        self.tables = {term: {spot: self._table(term, spot) for spot in self.places} for term in sketch.written}
        self._check_quotients()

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

    def length_place(self, length: int) -> Place:
        return Place({"n": self.clocks.length.value(length, "length")})

    def modulus(self, term: Term, place: Place) -> Value:
        """As a polynomial in n. The term must have one."""
        assert term.modulus is not None
        with about(term):
            return place.value(term.modulus, {"n": N, "q": self.q})

    def _admits(self, length: int) -> bool:
        sketch, place = self.sketch, self.length_place(length)
        if not place.at_most(self.least, N):
            return False
        if sketch.where:
            with about(sketch.where):
                if not place.value(sketch.where.value, {"n": N, "q": self.q}):
                    return False
        for term in sketch.written:
            with about(term):
                if term.modulus and not place.at_most(1, self.modulus(term, place)):
                    sketch.check_moduli(length)
        return True

    def _check_quotients(self) -> None:
        """The tables round ``/`` down. Whether it is exact depends on the place alone, so try each place once."""
        sketch, (_, after, length) = self.sketch, self.clocks
        parts = [term.value for term in (*sketch.written, sketch.where) if term]
        parts += [term.modulus for term in sketch.written if term.modulus]
        if any(node.kind == "/" for part in parts for node in part.walk()):
            longest = length.margin + after.margin + 2 * common_period(length, after) + self.width
            for n in filter(sketch.admits, range(self.least, longest + 1)):
                sketch.of(sketch.alphabet[0] * n)
        if isinstance(sketch.only, Term):
            for n in range(self.least, self.least + _LENGTHS_TRIED_FOR_ONLY):
                sketch.includes(sketch.alphabet[0] * n)

    def _place(self, before: int, after: int) -> Place:
        position = self.clocks.before.value(before, "before")
        if after < 0:
            return place_of_position(subtract(position, after), after)
        return place_of_position(position, self.clocks.after.value(after, "after"))

    def windows(self, spot: Spot) -> list[Window]:
        """The last `width` symbols that a position may have. Those past the end are 0."""
        past = max(-spot.after, 0)
        return [symbols + (0,) * past for symbols in product(range(self.q), repeat=self.width - past)]

    def _table(self, term: Term, spot: Spot) -> Table:
        place = self.places[spot]
        table: Table = dict.fromkeys(self.windows(spot), 0)
        for part in self._sums[term]:
            with about(term):
                summands = part.summands(place)
            in_zeros = summands[(0,) * part.width]
            gains = {window: place.pinned(subtract(value, in_zeros)) for window, value in summands.items()}
            for window in table:
                table[window] = add(table[window], gains[window[-part.width :]])
        return table
