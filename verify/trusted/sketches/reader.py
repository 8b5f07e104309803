"""An automaton that reads a word, and says what each symbol adds to the totals of an expression. Trusted.

A state keeps the last few symbols, the classes of j and of n - j, and a class for each total. It guesses the class of
n - j, so each word has one path to an end. There the expression is one polynomial in n and the totals. The clocks are
split until all this is so.

A total that is compared with something must be a *count*, to which each position adds a whole number from 0 up, given
the state. Its clock keeps it exactly while it is small. Of any other total the clock keeps only a residue.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple

from verify.trusted.automata.nfa import Paths, TooLarge, explore
from verify.trusted.language.tree import Node, combine, number
from verify.trusted.sketches.clocks import Clock, Coarse, Outside, Place, is_always_whole, place_of_position
from verify.trusted.sketches.local_sums import LocalSum, N, Window
from verify.trusted.sketches.polynomials import Value, add, multiply, split, substitute, subtract, unknown, unknowns
from verify.trusted.sketches.rational import RationalPlace
from verify.trusted.sketches.totals import Totals

MAX_CLASSES = 300
MAX_STATES = 50_000

Gains = tuple[Value, ...]
"""What a position adds to each total in turn: a polynomial in j, n and the earlier totals, as they then stand."""


class State(NamedTuple):
    """After j symbols: the classes of j and of n - j, the last few symbols, and the class of each total."""

    before: int
    after: int
    last: Window
    classes: tuple[int, ...]


class Ending(NamedTuple):
    """What the positions past the end of the word add, and the value of the expression after that."""

    beyond: tuple[Gains, ...]
    value: Value


class Reading(NamedTuple):
    """An edge is labelled with its symbol and its gains. `endings` is by the number of a state."""

    totals: list[str]
    paths: Paths[State, tuple[str, Gains]]
    endings: dict[int, Ending]


class _Gain(NamedTuple):
    value: Value
    on_clock: int


class _NewTotal(Exception):
    """A total was added, so the reading must start again."""


def within_limit(states: int) -> None:
    if states > MAX_STATES:
        raise TooLarge(states)


def _is_mixed(gap: Value) -> bool:
    """Whether it sets two unknowns against each other. No clocks decide that: to split them would never end."""
    _, rest = split(gap)
    return bool(rest) and min(rest.values()) < 0 < max(rest.values()) and len(set().union(*rest)) > 1


@dataclass(frozen=True)
class _ReadersPlace(RationalPlace):
    reader: "_Reader" = field(kw_only=True)

    def at_most(self, left: Value, right: Value) -> bool:
        gap = subtract(right, left)
        if _is_mixed(gap) and not unknowns(gap).isdisjoint(self.reader.sums):
            gap = self.reader.by_complements(gap, self)
        self.reader.note(compared=unknowns(gap))
        return super().at_most(0, gap)


class _Reader:
    """The moves and the ends of the states. Each method raises `Coarse` if the `clocks` do not suffice."""

    def __init__(self, value: Node, alphabet: str, least: int) -> None:
        totals = Totals(value, len(alphabet))
        self.alphabet, self.least, self.value, self.sums = alphabet, least, totals.value, totals.sums
        self.width = max((total.width for total in self.sums.values()), default=1)
        self.past_end = max(self.width - 1, totals.overhang)
        self.clocks = {"before": Clock(margin=least), "after": Clock()}
        self._compared: set[str] = set()
        self._no_counts: set[str] = set()
        self._gains = cache(self._tabulate)
        self._endings = cache(self._ending_at)
        for name, total in self.sums.items():
            is_one_symbol = total.fold.parts[0].kind == "read" and total.fold.parts[1] == total.fold.parts[2]
            self.clocks[name] = Clock(margin=len(alphabet)) if is_one_symbol else Clock()

    def note(self, *, compared: set[str] | None = None, no_count: str | None = None) -> None:
        self._compared |= compared or set()
        self._no_counts |= {no_count} if no_count else set()
        if self._compared & self._no_counts:
            raise Outside("a sum in it is no count, which adds a bounded amount from 0 up at each position")

    def by_complements(self, gap: Value, place: Place) -> Value:
        """The gap with n - count in terms of another count, of what the summands fall short of their most."""
        complements: dict[str, LocalSum] = {}
        given: dict[str, Value] = {}
        for name in sorted(unknowns(gap) & self.sums.keys()):
            total, other = self.sums[name], f"rest of {name}"
            summand = total.fold.parts[0]
            most = total.q - 1 if summand.kind == "read" else 1
            if "j" not in place.classes and (summand.kind == "read" or summand.is_truth):
                first, last = total.index_range(place)
                count = add(subtract(last, first), 1) if place.at_most(first, add(last, 1)) else 0
                given[name] = subtract(multiply(most, count), unknown(other))
                shortfall = combine("-", number(most), summand)
                complements[other] = replace(total, fold=replace(total.fold, parts=(shortfall, *total.fold.parts[1:])))
        gap = substitute(gap, given)
        if _is_mixed(gap):
            raise Outside("it compares a count with n or with another count")
        if not complements.keys() <= self.sums.keys():
            self.sums |= complements
            self.clocks = dict.fromkeys(complements, Clock()) | self.clocks
            raise _NewTotal
        return gap

    def _place(self, classes: Mapping[str, Value], known: tuple[tuple[str, int], ...]) -> _ReadersPlace:
        totals = {name: self.clocks[name].value(least, name) for name, least in known}
        return _ReadersPlace({**classes, **totals}, reader=self)

    def _tabulate(
        self, name: str, before: int, after: int, past: int, known: tuple[tuple[str, int], ...]
    ) -> dict[Window, _Gain]:
        """What a position adds to one total. If it is `past` the end, `before` is the class of n."""
        j = add(self.clocks["before"].value(before, "before"), past)
        position = place_of_position(j, -past if past else self.clocks["after"].value(after, "after"))
        place = self._place(position.classes, known)
        summands = self.sums[name].summands(place)
        gains = {value: _Gain(value, self._on_clock(name, value, place)) for value in set(summands.values())}
        return {window: gains[value] for window, value in summands.items()}

    def _on_clock(self, name: str, gain: Value, place: Place) -> int:
        pinned = place.pinned(gain)
        if isinstance(pinned, int) and pinned >= 0:
            return pinned
        if not is_always_whole(pinned):
            raise Outside("a summand can be a fraction; divide the whole sum instead")
        self.note(no_count=name)
        return place.divide(gain, self.clocks[name].period)[1]

    def _step(self, state: State, window: Window, past: int = 0) -> tuple[tuple[int, ...], Gains]:
        """The classes of the totals after a position, and its gains. `state` has its classes of j and n - j."""
        classes: dict[str, int] = {}
        gains = []
        for (name, total), so_far in zip(self.sums.items(), state.classes):
            known = tuple((other, classes[other]) for other in total.fold.free_names if other in classes)
            gain = self._gains(name, state.before, state.after, past, known)[window[-total.width :]]
            classes[name] = self.clocks[name].class_of(so_far + gain.on_clock)
            gains.append(gain.value)
        return tuple(classes.values()), tuple(gains)

    def _starts(self) -> list[State]:
        blank, nothing = (0,) * (self.width - 1), (0,) * len(self.sums)
        return [State(0, after, blank, nothing) for after in self.clocks["after"].classes]

    def _successors(self, state: State) -> Iterator[tuple[tuple[str, Gains], State]]:
        before = self.clocks["before"].class_of(state.before + 1)
        for after in self.clocks["after"].one_less(state.after):
            for place, symbol in enumerate(self.alphabet):
                window = (*state.last, place)
                classes, gains = self._step(state._replace(before=before, after=after), window)
                yield (symbol, gains), State(before, after, window[1:], classes)

    def _check_all_is_counted(self, name: str, place: RationalPlace) -> None:
        """The automaton meets the summands that are charged to positions 1 to n + `past_end`, and no others."""
        total = self.sums[name]
        first, last = total.index_range(place)
        place.check_whole(first, "a bound of a sum")
        place.check_whole(last, "a bound of a sum")
        if total.is_zero_outside_word or not place.at_most(first, last):
            return
        for position in map(total.position, (first, last)):
            if not (place.at_most(1, position) and place.at_most(position, add(N, self.past_end))):
                raise Outside("a sum in it counts far outside the word")

    def _ending_at(self, length: int, classes: tuple[int, ...]) -> Value:
        place = self._place({"n": self.clocks["before"].value(length, "before")}, tuple(zip(self.sums, classes)))
        for name in self.sums:
            self._check_all_is_counted(name, place)
        names = {name: unknown(name) for name in place.classes}
        return place.value(self.value, {**names, "q": len(self.alphabet)})

    def _ending(self, state: State) -> Ending:
        window, beyond = state.last, []
        for past in range(1, self.past_end + 1):
            window += (0,)
            classes, gains = self._step(state, window, past)
            state = state._replace(classes=classes)
            beyond.append(gains)
        return Ending(tuple(beyond), self._endings(state.before, state.classes))

    def _read(self) -> Reading:
        endings: dict[State, Ending] = {}

        def successors(state: State) -> Iterator[tuple[tuple[str, Gains], State]]:
            if state.after == 0 and state.before >= self.least:  # at once, since it may ask for finer clocks
                endings[state] = self._ending(state)
            return self._successors(state)

        paths = explore(self._starts(), successors, endings.__contains__, within_limit)
        return Reading(list(self.sums), paths, {end: endings[paths.states[end]] for end in paths.ends})

    def reading(self) -> Reading:
        while max(len(clock.classes) for clock in self.clocks.values()) <= MAX_CLASSES:
            try:
                return self._read()
            except Coarse as coarse:
                self.clocks |= {name: self.clocks[name].split(coarse) for name in coarse.unknowns}
            except _NewTotal:
                pass
            self._gains.cache_clear()
            self._endings.cache_clear()
        raise TooLarge(MAX_CLASSES)


def read(value: Node, alphabet: str, least: int = 1) -> Reading:
    """The automaton of an expression, for words of length `least` or more. Raises `Outside` or `TooLarge`."""
    reader = _Reader(value, alphabet, least)
    if math.pow(len(alphabet), reader.width) > MAX_STATES:
        raise TooLarge(MAX_STATES)
    return reader.reading()
