"""An automaton that reads two words in step, and counts what their balls share, up to a cap. Trusted.

A situation is a control, some counts, and the ways in which `among` can still confuse the words. The control says
whether they differ, and keeps their classes and their last few symbols. Each count is the true one, or the cap if that
is less, so there are finitely many situations. Given the control, larger counts lead to larger counts, and fewer
confusions to fewer confusions. So they lead to no smaller an overlap, and to a pair that the statement still speaks of.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from verify.trusted.counting.code_classes import CodeClasses
from verify.trusted.counting.received import Received, last_symbols
from verify.trusted.kinds.overlap import Pairs
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.local_sums import OutsideMethod

Frozen = frozenset[tuple[int, int]]
"""The items of some `Counts`."""


class Control(NamedTuple):
    last_x: str
    last_y: str
    differ: bool
    x_class: int
    y_class: int


class Situation(NamedTuple):
    """Where the prefixes `x` and `y` lead."""

    x: str
    y: str
    control: Control
    counts: Frozen
    confusions: frozenset[int]


def code_classes(pairs: Pairs) -> CodeClasses | None:
    """Raises `OutsideMethod` unless the code, if there is one, is a sketch that an automaton can follow."""
    sketch = pairs.build_code
    if sketch is None:
        return None
    if not isinstance(sketch, SketchDefinition):
        raise OutsideMethod("the code must be a Sketch whose terms have constant moduli")
    if sketch.alphabet != pairs.channel.alphabet:
        raise OutsideMethod(f"the sketch must be over the channel's symbols {pairs.channel.alphabet}")
    return CodeClasses(sketch)


class Sharing:
    """If nothing names a symbol, the control renames its symbols in the order in which they appear."""

    def __init__(self, pairs: Pairs, cap: int) -> None:
        self.cap, self._alphabet = cap, pairs.channel.alphabet
        self._shared = Received(pairs.channel, 2)
        self._among = None if pairs.among is None else Received(pairs.among, 2, by_paths=True)
        self._classes = code_classes(pairs)
        self._width = max(self._shared.width, self._among.width if self._among else 0)
        has_own_rule = any(rule.digest for channel in pairs.channels for rule in channel.rules)
        self._renames = self._classes is None and not has_own_rule
        self._counts_after = cache(self._next_counts)
        self._confusions_after = cache(self._next_confusions)
        self._windows = cache(self._renamed)
        confusions = frozenset(self._among.start if self._among else ())
        self.start = Situation("", "", Control("", "", False, 0, 0), frozenset(self._shared.start.items()), confusions)

    def _renamed(self, x: str, y: str) -> tuple[str, str]:
        if not self._renames:
            return x, y
        names = dict(zip(map(ord, dict.fromkeys(x + y)), self._alphabet))
        return x.translate(names), y.translate(names)

    def _last(self, x: str, y: str, count: int) -> tuple[str, str]:
        return self._windows(last_symbols(x, count), last_symbols(y, count))

    def _next_counts(self, counts: Frozen, windows: tuple[str, str]) -> Frozen:
        following = self._shared.step(dict(counts), windows)
        return frozenset((key, min(count, self.cap)) for key, count in following.items())

    def _next_confusions(self, confusions: frozenset[int], windows: tuple[str, str]) -> frozenset[int]:
        return frozenset(self._among.step(dict.fromkeys(confusions, 1), windows) if self._among else ())

    def step(self, now: Situation, x_symbol: str, y_symbol: str) -> Situation | None:
        """None if no words that start so are both in the code."""
        x_class: int | None = 0
        y_class: int | None = 0
        if self._classes:
            x_class = self._classes.step(now.control.x_class, x_symbol)
            y_class = self._classes.step(now.control.y_class, y_symbol)
        if x_class is None or y_class is None:
            return None
        x, y = now.x + x_symbol, now.y + y_symbol
        windows = self._last(x, y, self._width + 1)
        differ = now.control.differ or x_symbol != y_symbol
        confusions = self._confusions_after(now.confusions, windows)
        control = Control(*self._last(x, y, self._width), differ, x_class, y_class)
        return Situation(x, y, control, self._counts_after(now.counts, windows), confusions)

    def _letters(self, now: Situation) -> Iterator[tuple[str, str]]:
        """Symbols that the control does not keep are alike, so the first of them stands for the rest."""
        kept = last_symbols(now.x, self._width) + last_symbols(now.y, self._width)
        for x_symbol in self._distinct_symbols(kept):
            for y_symbol in self._distinct_symbols(kept + x_symbol):
                yield x_symbol, y_symbol

    def _distinct_symbols(self, kept: str) -> list[str]:
        if not self._renames:
            return list(self._alphabet)
        others = [symbol for symbol in self._alphabet if symbol not in kept]
        return sorted({*kept, *others[:1]}, key=self._alphabet.index)

    def successors(self, now: Situation) -> Iterator[Situation]:
        for letter in self._letters(now):
            if following := self.step(now, *letter):
                yield following

    def overlap(self, now: Situation) -> int | None:
        """What the balls share, up to the cap. None if the statement does not speak of this pair."""
        control, windows = now.control, (now.control.last_x, now.control.last_y)
        if not control.differ:
            return None
        if self._classes:
            label = self._classes.label(control.x_class)
            if label is None or label != self._classes.label(control.y_class):
                return None
        if self._among and self._among.total(dict.fromkeys(now.confusions, 1), windows):
            return None
        return min(self._shared.total(dict(now.counts), windows), self.cap)
