"""Count the neighbours of every word."""

from collections.abc import Sequence

from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.packed import spell
from verify.engines.registry import WHOLE, Method, Shard, Sharding
from verify.running.settings import Counting, Settings
from verify.trusted.kinds.base import show
from verify.trusted.kinds.neighbours import NeighboursAtMost
from verify.trusted.results import Json, Outcome


def estimate(prop: NeighboursAtMost, n: int) -> int:
    return scanning.estimate_measuring(prop.channel, n, neighbours=True)


def check_limits(prop: NeighboursAtMost, n: int) -> None:
    scanning.check_scan(n, prop.channel.q, lambda: estimate(prop, n))


def scan(prop: NeighboursAtMost, n: int, shard: Shard = WHOLE, progress: Counting | None = None) -> Json:
    return scanning.measure_words(prop.channel, n, shard, progress, neighbours=True)


def conclude(prop: NeighboursAtMost, n: int, parts: Sequence[Json]) -> Outcome:
    counts, first_word = scanning.join_measures(parts)
    claimed, most = prop.formula(n), max(counts)
    pairs = sum(neighbours * words for neighbours, words in counts.items()) // 2
    data = {"fewest": min(counts), "most": most, "pairs": pairs}
    if claimed >= prop.channel.q**n - 1:
        return Outcome("vacuous", "the bound is no less than the number of other words; use a larger n", data=data)
    if most <= claimed:
        return Outcome("holds", f"at most {most} neighbours, against a bound of {show(claimed)}", data=data)
    witness = prop.witness(spell(first_word[most], n, prop.channel.alphabet), most)
    return Outcome("refuted", prop.describe(witness), witness, data)


def decide(prop: NeighboursAtMost, n: int, settings: Settings) -> Outcome:
    return conclude(prop, n, [scan(prop, n, progress=settings.progress)])


METHODS = {
    NeighboursAtMost: Method(
        decide=decide, check_limits=check_limits, estimate=estimate, sharding=Sharding(scan, conclude)
    )
}
