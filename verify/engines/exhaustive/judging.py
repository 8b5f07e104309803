"""Hold the ball size of each word against formulas, which may read the word.

Renaming symbols keeps all runs. Reversal keeps those of the whole word, but not those of its rows.
Neither need keep what a formula reads through ``x[i]``.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.orbits import Ints, Orbits, Symmetry
from verify.engines.exhaustive.packed import Packed, TablePacked, pack, spell
from verify.engines.exhaustive.window import WindowPacked
from verify.engines.registry import Shard
from verify.families.arrays import OnArrays, rank
from verify.running.settings import Counting
from verify.trusted.formula import Formula
from verify.trusted.language.tree import Node
from verify.trusted.language.whole import whole_form
from verify.trusted.results import Json

_NS_PER_FORMULA = 10**5
_NS_PER_STEP_ON_ARRAYS = 3


def _readings(node: Node) -> list[Node]:
    """The parts through which the expression sees the word."""
    if node.kind in ("read", "runs") or (node.kind == "fold" and node.parts[0].reads_word):
        return [node]
    return [reading for part in node.parts for reading in _readings(part)]


def _on_arrays(reading: Node, n: int, q: int) -> OnArrays | None:
    """None if whole numbers cannot follow it, or would give a value where it has none."""
    if any(node.kind == "call" and node.name == "comb" for node in reading.walk()):
        return None
    try:
        return OnArrays(whole_form(reading), n, q)
    except InputError:
        return None


def _columns(words: Ints, n: int, q: int) -> list[Ints]:
    return [words // q**place % q for place in reversed(range(n))]


def _first_of_each_kind(figures: Sequence[Ints]) -> Ints:
    """The rows whose figures no earlier row has."""
    kinds = np.zeros(len(figures[0]), np.int64)
    for figure in figures:
        places, count = rank(figure)
        kinds = rank(kinds * count + places)[0]
    return np.sort(np.unique(kinds, return_index=True)[1])


@dataclass(frozen=True)
class Judge:
    """`fails(word, size)` says whether a ball size breaks the claim. It sees the word only through `formulas`."""

    channel: Channel
    formulas: Sequence[Formula]
    fails: Callable[[str, int], bool]
    fixed_window: bool = False

    def _packed(self, n: int) -> Packed:
        if self.fixed_window:
            return WindowPacked(self.channel, n)
        if self._reads_symbols:  # the bit kernels never visit both a word and its complement
            return TablePacked(self.channel, n, undo=False)
        return pack(self.channel, n, undo=False)

    @property
    def _reads_symbols(self) -> bool:
        return any(formula.tree.has("read") for formula in self.formulas)

    @property
    def _uses_word(self) -> bool:
        return any(formula.uses_word for formula in self.formulas)

    def _orbits(self, packed: Packed) -> Orbits:
        nodes = [node for formula in self.formulas for node in formula.tree.walk()]
        reads_rows = any(node.kind == "runs" and node.parts for node in nodes)
        kept = Symmetry(rename=not self._reads_symbols, reverse=not (self._reads_symbols or reads_rows))
        return replace(packed.orbits, symmetry=packed.orbits.symmetry & kept)

    def _array_readings(self, n: int) -> list[OnArrays] | None:
        """None if the formulas must be evaluated word by word."""
        readings = dict.fromkeys(reading for formula in self.formulas for reading in _readings(formula.tree))
        on_arrays = [_on_arrays(reading, n, self.channel.q) for reading in readings]
        usable = [reading for reading in on_arrays if reading is not None]
        return usable if len(usable) == len(on_arrays) else None

    def estimate(self, n: int) -> int:
        packed = self._packed(n)
        readings = self._array_readings(n)
        if readings is None:
            judging = _NS_PER_FORMULA * n
        else:
            judging = _NS_PER_STEP_ON_ARRAYS * n * sum(reading.node.size for reading in readings)
        return self._orbits(packed).visited * (scanning.ball_steps(packed) + judging)

    def _first_failure(
        self, packed: Packed, rows: Ints, readings: list[OnArrays] | None, passed: set[tuple[int, ...]]
    ) -> list[int] | None:
        """Words with the same ball size and readings fare alike, so `passed` keeps those already tried."""
        words, _, sizes = rows.T
        if readings is None:
            for word, size in zip(words.tolist(), sizes.tolist()):
                if self.fails(packed.text(word), size):
                    return [word, size]
            return None
        columns = _columns(words, packed.n, packed.q)
        figures = [sizes, *(np.broadcast_to(reading(columns), sizes.shape) for reading in readings)]
        for row in _first_of_each_kind(figures):
            word, size = int(words[row]), int(sizes[row])
            kind = tuple(int(figure[row]) for figure in figures)
            if kind not in passed and self.fails(packed.text(word), size):
                return [word, size]
            passed.add(kind)
        return None

    def scan(self, n: int, shard: Shard, progress: Counting | None) -> Json:
        """The shard's `Tally`; and if a formula uses the word, the first word that fails, with its ball size."""
        packed = self._packed(n)
        tally, failure = scanning.Tally(), None
        readings = self._array_readings(n)
        passed: set[tuple[int, ...]] = set()
        for rows in scanning.measured_rows(packed, self._orbits(packed), shard, progress, neighbours=False):
            tally.add(rows)
            if self._uses_word and len(rows) and not failure:
                failure = self._first_failure(packed, rows, readings, passed)
        return {**tally.to_json(), "failure": failure} if self._uses_word else tally.to_json()

    def first_failure(self, n: int, parts: Sequence[Json]) -> tuple[str, int] | None:
        """The least word that fails in any of the scans, and its ball size."""
        if self._uses_word:
            suspects = [part["failure"] for part in parts if part["failure"]]
        else:
            suspects = sorted([word, value] for value, word in scanning.join_measures(parts)[1].items())
        for word, value in suspects:
            text = spell(word, n, self.channel.alphabet)
            if self.fails(text, value):
                return text, value
        return None
