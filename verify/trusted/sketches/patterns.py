"""The automaton of the words that meet a condition on counts of local patterns. Trusted.

Each sum in the condition is a *count*: every position adds a whole number from 0 up to it, given the last few symbols.
A clock of its own keeps it, exactly while it is small and then by residue. At the end of a word, the classes of the
counts and of n decide the condition. The clocks are split until they do.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from verify.trusted.automata.nfa import Automaton, TooLarge, build
from verify.trusted.language.tree import Node, variable
from verify.trusted.sketches.clocks import Clock, Coarse, Outside, Place, place_of_position
from verify.trusted.sketches.local_sums import LocalSum, N, Window, local_sums
from verify.trusted.sketches.nesting import AnyIndex
from verify.trusted.sketches.polynomials import Value, add, split, subtract, unknown

MAX_PATTERN_CLASSES = 300
MAX_PATTERN_STATES = 50_000


class _State(NamedTuple):
    """After j symbols: the classes of j and of n - j, the last few symbols, and the class of each count."""

    before: int
    after: int
    last: Window
    counts: tuple[int, ...]


class _End(Place):
    """No clocks decide how a count compares with n, or with another count. To split them would never end."""

    def at_most(self, left: Value, right: Value) -> bool:
        _, rest = split(subtract(right, left))
        if rest and min(rest.values()) < 0 < max(rest.values()) and len(set().union(*rest)) > 1:
            raise Outside("it compares a count with n or with another count")
        return super().at_most(left, right)


def within_limit(states: int) -> None:
    if states > MAX_PATTERN_STATES:
        raise TooLarge(states)


def _with_counts(node: Node, counts: dict[str, LocalSum], q: int) -> Node:
    """The condition with a name for each sum or lone symbol. What the names stand for is added to `counts`."""
    if not node.reads_word:
        return node
    if node.kind not in ("fold", "read"):
        return replace(node, parts=tuple(_with_counts(part, counts, q) for part in node.parts))
    count, *others = local_sums(node, q)
    if others or (node.kind == "fold" and count.fold.name != node.name):
        raise Outside("it has a sum of prefix sums")
    name = f"count {len(counts)}"
    counts[name] = count
    return variable(name)


def _is_zero_outside_word(count: LocalSum) -> bool:
    names = {count.fold.name: unknown(count.fold.name), "n": N, "q": count.q}
    try:
        return AnyIndex().value(count.fold.parts[0], names, lambda position: 0) == 0
    except (Coarse, Outside):
        return False


class _Reader:
    """The moves and the ends of the states. Each method raises `Coarse` if the `clocks` do not suffice."""

    def __init__(self, condition: Node, alphabet: str) -> None:
        self.alphabet = alphabet
        self.counts: dict[str, LocalSum] = {}
        self.condition = _with_counts(condition, self.counts, len(alphabet))
        self.width = max((count.width for count in self.counts.values()), default=1)
        self.may_count_zeros = [count for count in self.counts.values() if not _is_zero_outside_word(count)]
        self.clocks = {"before": Clock(margin=1), "after": Clock()}
        for name, count in self.counts.items():
            is_one_symbol = count.fold.parts[0].kind == "read" and count.fold.parts[1] == count.fold.parts[2]
            self.clocks[name] = Clock(margin=len(alphabet)) if is_one_symbol else Clock()
        self.gains = cache(self._gains)

    def split(self, coarse: Coarse) -> None:
        for name in coarse.unknowns:
            self.clocks[name] = self.clocks[name].split(coarse)
            if len(self.clocks[name].classes) > MAX_PATTERN_CLASSES:
                raise TooLarge(MAX_PATTERN_CLASSES)
        self.gains.cache_clear()

    def _gains(self, before: int, after: int, past: int) -> list[dict[Window, int]]:
        """What a position adds to each count. If it is `past` the end, `before` is the class of n."""
        j = add(self.clocks["before"].value(before, "before"), past)
        place = place_of_position(j, -past if past else self.clocks["after"].value(after, "after"))
        tables = []
        for count in self.counts.values():
            table = {window: place.pinned(value) for window, value in count.summands(place).items()}
            gains = {window: value for window, value in table.items() if isinstance(value, int) and value >= 0}
            if gains != table:
                raise Outside("a sum in it is no count, which adds a bounded amount from 0 up at each position")
            tables.append(gains)
        return tables

    def _counted(self, counts: tuple[int, ...], window: Window, gains: list[dict[Window, int]]) -> tuple[int, ...]:
        return tuple(
            self.clocks[name].class_of(so_far + table[window[-count.width :]])
            for (name, count), so_far, table in zip(self.counts.items(), counts, gains)
        )

    def starts(self) -> list[_State]:
        blank, nothing = (0,) * (self.width - 1), (0,) * len(self.counts)
        return [_State(0, after, blank, nothing) for after in self.clocks["after"].classes]

    def successors(self, state: _State) -> Iterator[tuple[str, _State]]:
        before = self.clocks["before"].class_of(state.before + 1)
        for after in self.clocks["after"].one_less(state.after):
            for number, symbol in enumerate(self.alphabet):
                window = (*state.last, number)
                counts = self._counted(state.counts, window, self.gains(before, after, 0))
                yield symbol, _State(before, after, window[1:], counts)

    def _check_all_is_counted(self, count: LocalSum, place: Place) -> None:
        """The automaton meets the summands that are charged to positions 1 to n + width - 1, and no others."""
        first, last = count.index_range(place)
        if not place.at_most(first, last):
            return
        for position in map(count.position, (first, last)):
            if not (place.at_most(1, position) and place.at_most(position, add(N, self.width - 1))):
                raise Outside("a sum in it counts far outside the word")

    def accepts(self, state: _State) -> bool:
        if state.after != 0 or state.before == 0:  # the empty word is left out
            return False
        counts, window = state.counts, state.last
        for past in range(1, self.width):
            window += (0,)
            counts = self._counted(counts, window, self.gains(state.before, 0, past))
        classes = {name: self.clocks[name].value(count, name) for name, count in zip(self.counts, counts)}
        place = _End({**classes, "n": self.clocks["before"].value(state.before, "before")})
        for count in self.may_count_zeros:
            self._check_all_is_counted(count, place)
        names = {name: unknown(name) for name in place.classes}
        return place.value(self.condition, {**names, "q": len(self.alphabet)}) != 0


def _backwards(words: Automaton, alphabet: str) -> Automaton:
    """A deterministic automaton of the reversed words. Doing this twice gives the smallest (Brzozowski)."""
    sources: dict[tuple[int, str], list[int]] = {}
    for state, row in enumerate(words.moves):
        for symbol, targets in row.items():
            for target in targets:
                sources.setdefault((target, symbol), []).append(state)

    def successors(states: tuple[int, ...]) -> Iterator[tuple[str, tuple[int, ...]]]:
        for symbol in alphabet:
            yield symbol, tuple(sorted({source for state in states for source in sources.get((state, symbol), ())}))

    start = tuple(sorted(words.accepting))
    return build([start], successors, lambda states: not words.initial.isdisjoint(states), within_limit)


def _in_order_of_meeting(words: Automaton, alphabet: str) -> Automaton:
    """Number the states breadth first. Certificates name them, so the numbers must depend on the language alone."""
    met = list(words.initial)
    number = dict.fromkeys(met, 0)
    for state in met:
        for symbol in alphabet:
            for target in words.after([state], symbol).difference(number):
                number[target] = len(met)
                met.append(target)

    def renamed(states: frozenset[int]) -> frozenset[int]:
        return frozenset(number[state] for state in states)

    moves = [{symbol: renamed(targets) for symbol, targets in words.moves[state].items()} for state in met]
    return Automaton(renamed(words.initial), moves, renamed(words.accepting))


def _read(condition: Node, alphabet: str) -> Automaton:
    reader = _Reader(condition, alphabet)
    if math.pow(len(alphabet), reader.width) > MAX_PATTERN_STATES:
        raise TooLarge(MAX_PATTERN_STATES)
    while True:
        try:
            return build(reader.starts(), reader.successors, reader.accepts, within_limit)
        except Coarse as coarse:
            reader.split(coarse)


def word_automaton(condition: Node, alphabet: str) -> Automaton:
    """It accepts just the words, of length 1 or more, that meet the condition. Raises `Outside` or `TooLarge`."""
    smallest = _backwards(_backwards(_read(condition, alphabet), alphabet), alphabet)
    return _in_order_of_meeting(smallest, alphabet)
