"""What each position of a word adds to each term, as a finite table that is right at every length. Trusted.

A position j of a word of length n is known by its place: the class of j on the clock `before`, and that of n - j on
the clock `after`. Each summand is charged to the last position that it reads, and so depends on a window of symbols
ending there. One that reads nothing inside the word is the same for all words, and is left out.
"""

from itertools import product
from typing import NamedTuple

from codes.errors import InputError, LimitError
from verify.trusted.sketches.clocks import MAX_CLASSES, Clock, Outside, Place, common_period, place_of_position
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.local_sums import LocalSum, N, Window, about, local_sums
from verify.trusted.sketches.polynomials import Value, add, added, coefficients, degree, subtract
from verify.trusted.sketches.terms import Function, Term

MAX_ENTRIES = 200_000
_LENGTHS_TRIED_FOR_ONLY = 32

Totals = dict[Window, Value]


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


def _sums(term: Term | Function, q: int) -> list[LocalSum]:
    with about(term):
        if isinstance(term, Function):
            raise Outside("it is a Python function")
        return local_sums(term.value, q)


class Weights:
    """The tables of a sketch, for lengths from `least`. Raises `Coarse` if the clocks are too coarse for it.

    `inside[before, after][window]` is the share of a position. `beyond[before][window]` is that of all positions
    past the end, given the class of n and the last symbols. `moduli[before]` are those of the growing terms.
    `admitted` holds the classes of the lengths that the claim speaks of.
    """

    def __init__(self, sketch: SketchDefinition, least: int, timing: Clocks) -> None:
        self.sketch, self.q, self.least, self.clocks = sketch, sketch.q, least, timing
        self._sums = {term: _sums(term, self.q) for term in sketch.terms}
        self.fixed = [term for term in sketch.written if term.modulus and not term.modulus.uses("n")]
        self.growing = [term for term in sketch.written if term not in self.fixed]
        self.width = max(part.width for parts in self._sums.values() for part in parts)
        self.scale = common_period(timing.before, timing.after)
        self._check_clocks()
        self.admitted = {length for length in timing.length.classes if self._admits(length)}
        self.fixed_moduli = [max(term.modulus_at(least, self.q) or 1, 1) for term in self.fixed]
        befores = [before for before in timing.before.classes if before or not timing.before.margin]
        self.inside = {place: self._inside(*place) for place in product(befores, timing.after.classes)}
        self.beyond = {before: self._beyond(before) for before in befores}
        self.moduli = {before: [self._modulus(term, before) for term in self.growing] for before in befores}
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

    def _admits(self, length: int) -> bool:
        sketch, names = self.sketch, {"n": N, "q": self.q}
        place = Place({"n": self.clocks.length.value(length, "length")})
        if not place.at_most(self.least, N):
            return False
        if sketch.where:
            with about(sketch.where):
                if not place.value(sketch.where.value, names):
                    return False
        for term in sketch.written:
            with about(term):
                if term.modulus and not place.at_most(1, place.value(term.modulus, names)):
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
        return place_of_position(self.clocks.before.value(before, "before"), self.clocks.after.value(after, "after"))

    def _place_past_end(self, before: int, past: int) -> Place:
        """Where j is n + `past`, and n is in the class `before`."""
        return place_of_position(add(self.clocks.before.value(before, "before"), past), -past)

    def _totals(self, term: Term, place: Place, past: int = 0) -> Totals:
        """What position j adds to the term, less what it would add in a word of zeros, as a polynomial in j and n.

        The key is the last `width` symbols up to j; or, if j is `past` the end, the last `width` - 1 of the word.
        """
        keys = self._windows(self.width - 1 if past else self.width)
        totals: Totals = dict.fromkeys(keys, 0)
        for part in self._sums[term]:
            with about(term):
                table = part.summands(place)
            gains = {window: subtract(value, table[(0,) * part.width]) for window, value in table.items()}
            for key in keys:
                totals[key] = add(totals[key], gains[(key + (0,) * past)[-part.width :]])
        return totals

    def _windows(self, width: int) -> list[Window]:
        return list(product(range(self.q), repeat=width))

    def _line(self, value: Value, before: int, after: int, what: str) -> Line:
        """`value` is in the unknowns of the clocks."""
        if degree(value) > 1:
            raise Outside(f"its {what} is not linear")
        whole = {monomial: int(number) for monomial, number in coefficients(value).items()}
        rising = whole.get(("before",), 0) * self.scale // self.clocks.before.period
        falling = whole.get(("after",), 0) * self.scale // self.clocks.after.period
        return Line(rising, falling, whole.get((), 0) * self.scale - rising * before - falling * after)

    def _shares(self, places: dict[int, Place], width: int, before: int, after: int) -> dict[Window, Share]:
        """The shares of the positions together. Each of their `places` is keyed by how far it is past the end."""
        keys = self._windows(width)

        def together(term: Term) -> Totals:
            tables = [(place, self._totals(term, place, past)) for past, place in places.items()]
            return {key: added(place.pinned(table[key]) for place, table in tables) for key in keys}

        residues: dict[Window, list[int]] = {key: [] for key in keys}
        lines: dict[Window, list[Line]] = {key: [] for key in keys}
        for term, modulus in zip(self.fixed, self.fixed_moduli):
            for key, total in together(term).items():
                residues[key].append(Place().divide(total, modulus)[1])
        for term in self.growing:
            with about(term):
                for key, total in together(term).items():
                    lines[key].append(self._line(total, before, after, "weight"))
        return {key: Share(tuple(residues[key]), tuple(lines[key])) for key in keys}

    def _inside(self, before: int, after: int) -> dict[Window, Share]:
        return self._shares({0: self._place(before, after)}, self.width, before, after)

    def _beyond(self, before: int) -> dict[Window, Share]:
        places = {past: self._place_past_end(before, past) for past in range(1, self.width)}
        return self._shares(places, self.width - 1, before, 0)

    def _modulus(self, term: Term, before: int) -> Line | None:
        if term.modulus is None:
            return None
        with about(term):
            place = self._place_past_end(before, 0)
            line = self._line(place.pinned(place.value(term.modulus, {"n": N, "q": self.q})), before, 0, "modulus")
            unending = [length for length in self.admitted if length >= self.clocks.length.margin]
            if line.rising <= 0 and before in map(self.clocks.before.class_of, unending):
                raise Outside("its modulus depends on n but does not grow with it")
        return line
