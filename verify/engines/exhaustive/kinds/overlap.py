"""Count the words that each pair of balls shares."""

from collections.abc import Sequence

from verify.engines.exhaustive import overlaps
from verify.engines.registry import WHOLE, Method, Shard, Sharding
from verify.running.settings import Counting, Settings
from verify.trusted.kinds.base import show
from verify.trusted.kinds.overlap import OverlapAtMost
from verify.trusted.results import Json, Outcome


def estimate(prop: OverlapAtMost, n: int) -> int:
    return overlaps.estimate(prop.pairs, n)


def check_limits(prop: OverlapAtMost, n: int) -> None:
    overlaps.check_limits(prop.pairs, n)


def scan(prop: OverlapAtMost, n: int, shard: Shard = WHOLE, progress: Counting | None = None) -> Json:
    found = overlaps.find_overlap(prop.pairs, n, shard, progress)
    return {"overlap": list(found) if found else None, "shards": shard[1]}


def conclude(prop: OverlapAtMost, n: int, parts: Sequence[Json]) -> Outcome:
    found = [overlaps.Overlap(*part["overlap"]) for part in parts if part["overlap"]]
    best = max(found, key=lambda overlap: overlap.shared, default=None)
    claimed = prop.formula(n)
    exceeded = best is not None and best.shared > claimed
    if len(parts) < parts[0]["shards"] and not exceeded:
        return Outcome("unknown", "some pairs were not tried")
    if best is None:
        return Outcome("vacuous", "no pair of words meets the conditions")
    data = {"largest": best.shared, "x": best.x, "y": best.y}
    if prop.fails(best.shared, n):
        witness = prop.witness(best.x, best.y, best.shared)
        return Outcome("refuted", prop.describe(witness), witness, data)
    if prop.exact:
        return Outcome("holds", f"the largest overlap is exactly {best.shared}", data=data)
    if claimed >= sum(prop.channel.q**length for length in prop.channel.received_lengths(n)):
        return Outcome("vacuous", "the bound is no less than the number of received words", data=data)
    return Outcome("holds", f"the largest overlap is {best.shared}, against a bound of {show(claimed)}", data=data)


def decide(prop: OverlapAtMost, n: int, settings: Settings) -> Outcome:
    return conclude(prop, n, [scan(prop, n, progress=settings.progress)])


def rerun(prop: OverlapAtMost, witness: Json, n: int, settings: Settings) -> bool:
    found = overlaps.find_overlap(prop.pairs, n)
    return found is not None and found.shared == witness["shared"]


METHODS = {
    OverlapAtMost: Method(
        decide=decide, check_limits=check_limits, estimate=estimate, sharding=Sharding(scan, conclude), rerun=rerun
    )
}
