"""Situations, kept so as to tell quickly whether one of them is at least as dangerous as another. Trusted."""

from collections import defaultdict
from collections.abc import Hashable
from functools import cache

from verify.trusted.counting.overlaps import Frozen, Situation


class Dominance:
    """One situation dominates another if it has the same control, no smaller a count, and no other confusion.

    Below `horizon` it must also be as long. Counts are packed into one integer, each in a field with a spare top bit.
    Subtracting one such integer from another then compares all fields at once: a spare bit is borrowed just where
    the count is smaller.
    """

    def __init__(self, cap: int, horizon: int) -> None:
        self._field, self._horizon = cap.bit_length() + 1, horizon
        self._kept: dict[Hashable, dict[frozenset[int], list[int]]] = defaultdict(dict)
        self._packed = cache(self._pack)

    def _pack(self, counts: Frozen) -> tuple[int, int]:
        """The counts, and the spare bits of their fields."""
        spare = 1 << (self._field - 1)
        packed = sum(count << (key * self._field) for key, count in counts)
        return packed, sum(spare << (key * self._field) for key, _ in counts)

    def _rivals(self, situation: Situation) -> dict[frozenset[int], list[int]]:
        return self._kept[min(len(situation.x), self._horizon), situation.control]

    def add(self, situation: Situation) -> None:
        self._rivals(situation).setdefault(situation.confusions, []).append(self._packed(situation.counts)[0])

    def covers(self, situation: Situation) -> bool:
        lower, spares = self._packed(situation.counts)
        for confusions, rivals in self._rivals(situation).items():
            if confusions <= situation.confusions:
                for upper in reversed(rivals):
                    if ((upper | spares) - lower) & spares == spares:
                        return True
        return False
