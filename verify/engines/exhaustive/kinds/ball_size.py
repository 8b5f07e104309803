"""Measure the ball of every word."""

from collections import Counter
from collections.abc import Sequence

from verify.engines.exhaustive import scanning
from verify.engines.exhaustive.judging import Judge
from verify.engines.exhaustive.packed import spell
from verify.engines.registry import WHOLE, Method, Shard, Sharding
from verify.running.settings import Counting, Settings
from verify.trusted.kinds.ball_extremes import BallSizeBetween, LargestBall
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.results import Json, Outcome

BallClaim = BallSize | BallSizeBetween | LargestBall


def _judge(prop: BallClaim) -> Judge:
    if isinstance(prop, BallSizeBetween):
        return Judge(prop.channel, prop.formulas, prop.fails, prop.fixed_window)
    return Judge(prop.channel, [prop.formula], lambda word, size: size != prop.value(word), prop.fixed_window)


def estimate(prop: BallClaim, n: int) -> int:
    return _judge(prop).estimate(n)


def check_limits(prop: BallClaim, n: int) -> None:
    instead = "a smaller n" if isinstance(prop, LargestBall) else "--engine fuzz"
    if isinstance(prop, BallSize) and not prop.fixed_window:
        instead = "--n all or --engine fuzz" if prop.formula.uses_word else scanning.other_engines(prop.channel)
    scanning.check_scan(n, prop.channel.q, lambda: estimate(prop, n), instead)


def scan(prop: BallClaim, n: int, shard: Shard = WHOLE, progress: Counting | None = None) -> Json:
    return _judge(prop).scan(n, shard, progress)


def _distribution(counts: Counter[int]) -> Json:
    return {"distribution": {str(size): counts[size] for size in sorted(counts)}}


def conclude_each(prop: BallSize | BallSizeBetween, n: int, parts: Sequence[Json]) -> Outcome:
    counts, _ = scanning.join_measures(parts)
    data = _distribution(counts)
    if failure := _judge(prop).first_failure(n, parts):
        witness = prop.witness(*failure)
        return Outcome("refuted", prop.describe(witness), witness, data)
    if isinstance(prop, BallSize) and not prop.formula.uses_word:
        return Outcome("holds", f"every ball has {prop.formula(n)} words", data=data)
    if isinstance(prop, BallSizeBetween) and prop.could_not_fail(n):
        return Outcome("vacuous", "any set of received words would meet the bounds", data=data)
    return Outcome("holds", f"every ball fits, with sizes from {min(counts)} to {max(counts)}", data=data)


def conclude_largest(prop: LargestBall, n: int, parts: Sequence[Json]) -> Outcome:
    counts, first_word = scanning.join_measures(parts)
    largest = max(counts, default=0)
    if counts.total() < prop.channel.q**n and (not counts or largest <= prop.formula(n)):
        return Outcome("unknown", "some words were not measured")
    x = spell(first_word[largest], n, prop.channel.alphabet)
    data = {"largest": largest, "x": x, **_distribution(counts)}
    if largest == prop.formula(n):
        return Outcome("holds", f"the largest ball has {largest} words", data=data)
    witness = prop.witness(x, largest)
    return Outcome("refuted", prop.describe(witness), witness, data)


def decide_each(prop: BallSize | BallSizeBetween, n: int, settings: Settings) -> Outcome:
    return conclude_each(prop, n, [scan(prop, n, progress=settings.progress)])


def decide_largest(prop: LargestBall, n: int, settings: Settings) -> Outcome:
    return conclude_largest(prop, n, [scan(prop, n, progress=settings.progress)])


def rerun(prop: LargestBall, witness: Json, n: int, settings: Settings) -> bool:
    return decide_largest(prop, n, settings).data["largest"] == witness["size"]


_EACH = Method(decide=decide_each, check_limits=check_limits, estimate=estimate, sharding=Sharding(scan, conclude_each))
METHODS = {
    BallSize: _EACH,
    BallSizeBetween: _EACH,
    LargestBall: Method(
        decide=decide_largest,
        check_limits=check_limits,
        estimate=estimate,
        sharding=Sharding(scan, conclude_largest),
        rerun=rerun,
    ),
}
