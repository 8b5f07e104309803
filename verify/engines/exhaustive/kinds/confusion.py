"""Compare the neighbours of every word under two channels."""

from collections.abc import Sequence

from verify.engines.exhaustive import kernels, scanning, table_kernels
from verify.engines.exhaustive.chunks import in_chunks
from verify.engines.exhaustive.orbits import Orbits
from verify.engines.exhaustive.packed import BitPacked, TablePacked, pack, spell
from verify.engines.registry import WHOLE, Method, Shard, Sharding
from verify.running.settings import Counting, Settings
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Json, Outcome


class _Comparison:
    """Both channels at one length, packed for the same kernels."""

    def __init__(self, prop: SameConfusion, n: int) -> None:
        self._first, self._second = pack(prop.first, n), pack(prop.second, n)
        if type(self._first) is not type(self._second):
            self._first, self._second = TablePacked(prop.first, n), TablePacked(prop.second, n)
        self._one_way = prop.one_way
        self.orbits = Orbits(n, prop.first.q, self._first.symmetry & self._second.symmetry)
        self.steps_per_word = self._first.neighbourhood_steps + self._second.neighbourhood_steps

    def first_difference(self, low: int, high: int) -> tuple[int, int, int]:
        first, second, n = self._first, self._second, self.orbits.n
        if isinstance(first, BitPacked) and isinstance(second, BitPacked):
            reversible, size = self.orbits.symmetry.reverse, max(first.size, second.size)
            return kernels.first_difference(
                low, high, n, reversible, self._one_way, *first.arguments, *second.arguments, size
            )
        assert isinstance(first, TablePacked) and isinstance(second, TablePacked)
        words, weights = self.orbits.leaders(low, high)
        return table_kernels.first_difference(
            words, weights, n, self._one_way,
            first.plan, first.inverse, first.scratch(neighbours=True),
            second.plan, second.inverse, second.scratch(neighbours=True),
        )  # fmt: skip


def estimate(prop: SameConfusion, n: int) -> int:
    comparison = _Comparison(prop, n)
    return comparison.orbits.visited * comparison.steps_per_word


def check_limits(prop: SameConfusion, n: int) -> None:
    instead = scanning.other_engines(prop.first, prop.second)
    scanning.check_scan(n, prop.first.q, lambda: estimate(prop, n), instead)


def scan(prop: SameConfusion, n: int, shard: Shard = WHOLE, progress: Counting | None = None) -> Json:
    comparison = _Comparison(prop, n)
    ranks = comparison.orbits.shard(shard)
    neighbours = 0
    for x, y, seen in in_chunks(comparison.first_difference, ranks, comparison.steps_per_word, progress):
        if x >= 0:
            return {"pair": [x, y]}
        neighbours += seen
    return {"neighbours": neighbours}


def conclude(prop: SameConfusion, n: int, parts: Sequence[Json]) -> Outcome:
    for part in parts:
        if "pair" in part:
            x, y = (spell(word, n, prop.first.alphabet) for word in part["pair"])
            witness = prop.witness(x, y) or {}
            return Outcome("refuted", prop.describe(witness), witness)
    pairs = sum(part["neighbours"] for part in parts) // 2
    if prop.one_way and not pairs:
        return Outcome("vacuous", "the first channel confuses no pair", data={"pairs": 0})
    if prop.one_way:
        return Outcome("holds", f"the second channel confuses all {pairs} pairs of the first", data={"pairs": pairs})
    return Outcome("holds", f"both channels confuse the same {pairs} pairs", data={"pairs": pairs})


def decide(prop: SameConfusion, n: int, settings: Settings) -> Outcome:
    return conclude(prop, n, [scan(prop, n, progress=settings.progress)])


METHODS = {
    SameConfusion: Method(
        decide=decide, check_limits=check_limits, estimate=estimate, sharding=Sharding(scan, conclude)
    )
}
