"""Rules on (deleted, inserted), and the built-in ones. `codes.channels.user_rules` adds the user's own.

A rule says the same thing twice. `replacements` is its definition. `patterns` spells the inserted
word symbol by symbol, for automata, and is tested against the definition.
"""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import comb
from typing import NamedTuple

UNDO = "undo-"


class Slot(NamedTuple):
    """One inserted symbol. It equals the deleted symbol at each index in `copies`, and is `symbol` if that is given."""

    copies: tuple[int, ...] = ()
    symbol: str | None = None


class Pattern(NamedTuple):
    """One way to obey a rule: a slot per inserted symbol, and the words that may be deleted, if not all may."""

    slots: tuple[Slot, ...]
    deleted: frozenset[str] | None = None


@dataclass(frozen=True)
class BurstRule(ABC):
    """A named test on the `t1` symbols that a burst deletes and the `t2` that it inserts."""

    name: str
    t1: int
    t2: int

    @abstractmethod
    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        """The words that may take the place of `deleted`, which has `t1` symbols."""

    @abstractmethod
    def inverse(self) -> BurstRule:
        """The rule that passes (inserted, deleted) exactly if this one passes (deleted, inserted)."""

    @abstractmethod
    def patterns(self) -> Iterator[Pattern]:
        """A pair passes exactly if it fits one of these."""

    def most(self, q: int) -> int:
        """A bound, from 1, on the number of replacements of any one word."""
        return 1

    def __call__(self, deleted: str, inserted: str) -> bool:
        return len(deleted) == self.t1 and inserted in self.replacements(deleted, "".join(set(inserted)))

    def __lt__(self, other: BurstRule) -> bool:
        return self.name < other.name

    @property
    def digest(self) -> str | None:
        """What identifies a user's rule beside its name. A built-in rule has none, and suits every alphabet."""
        return None

    @property
    def symmetric(self) -> bool:
        """Whether renaming the symbols, in any way, keeps the rule."""
        return True

    @property
    def reversible(self) -> bool:
        """Whether reading both words backwards keeps the rule."""
        return True

    def over(self, alphabet: str) -> BurstRule:
        """The same rule for another alphabet."""
        return self


def _copying(indices: Collection[int]) -> Pattern:
    return Pattern(tuple(Slot((index,)) for index in indices))


class Swap(BurstRule):
    """Two adjacent symbols change places."""

    def __init__(self) -> None:
        super().__init__("swap", 2, 2)

    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        return [deleted[::-1]]

    def inverse(self) -> BurstRule:
        return self

    def patterns(self) -> Iterator[Pattern]:
        yield _copying([1, 0])


class Duplication(BurstRule):
    """A stretch is written twice."""

    def __init__(self, length: int) -> None:
        super().__init__(f"dup{length}", length, 2 * length)

    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        return [deleted + deleted]

    def inverse(self) -> BurstRule:
        return Deduplication(self.t1)

    def patterns(self) -> Iterator[Pattern]:
        yield _copying([*range(self.t1), *range(self.t1)])


class Deduplication(BurstRule):
    """A stretch that stands twice in a row is written once."""

    def __init__(self, length: int) -> None:
        super().__init__(f"{UNDO}dup{length}", 2 * length, length)

    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        half = deleted[: self.t2]
        return [half] if deleted == half + half else []

    def inverse(self) -> BurstRule:
        return Duplication(self.t2)

    def patterns(self) -> Iterator[Pattern]:
        yield Pattern(tuple(Slot((index, index + self.t2)) for index in range(self.t2)))


class WindowDeletions(BurstRule):
    """Exactly `count` symbols of a window are deleted, adjacent or not."""

    def __init__(self, count: int, window: int) -> None:
        super().__init__(f"{count}in{window}", window, window - count)

    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        return {"".join(kept) for kept in combinations(deleted, self.t2)}

    def inverse(self) -> BurstRule:
        return WindowInsertions(self.t1 - self.t2, self.t1)

    def patterns(self) -> Iterator[Pattern]:
        return map(_copying, combinations(range(self.t1), self.t2))

    def most(self, q: int) -> int:
        return min(comb(self.t1, self.t2), q**self.t2)


class WindowInsertions(BurstRule):
    """Exactly `count` symbols are inserted, and end up within one window."""

    def __init__(self, count: int, window: int) -> None:
        super().__init__(f"{UNDO}{count}in{window}", window - count, window)

    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        words = {deleted}
        for length in range(self.t1, self.t2):
            places = range(length + 1)
            words = {word[:at] + symbol + word[at:] for word, at, symbol in product(words, places, alphabet)}
        return words

    def __call__(self, deleted: str, inserted: str) -> bool:
        return self.inverse()(inserted, deleted)

    def inverse(self) -> BurstRule:
        return WindowDeletions(self.t2 - self.t1, self.t2)

    def patterns(self) -> Iterator[Pattern]:
        for places in combinations(range(self.t2), self.t1):
            slots = [Slot() for _ in range(self.t2)]
            for index, place in enumerate(places):
                slots[place] = Slot((index,))
            yield Pattern(tuple(slots))

    def most(self, q: int) -> int:
        """Levenshtein's count of supersequences, which is the same for every word."""
        return sum(comb(self.t2, i) * (q - 1) ** i for i in range(self.t2 - self.t1 + 1))
