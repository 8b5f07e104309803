"""Spend a budget on messages: each under every burst pattern where that is affordable, and many more under a few."""

from dataclasses import dataclass, field
from math import inf

from codes.channels.counting import free_ball_bound, pattern_count
from codes.channels.definition import Channel
from codes.errors import LimitError
from codes.running.budget import Budget
from verify.harness.calling import findings as f
from verify.harness.calling.batches import ENDLESS, OUTCOMES, Work, reports
from verify.harness.calling.bench import Bench
from verify.harness.calling.findings import Finding
from verify.harness.messages import Messages
from verify.harness.noise.bursts import BurstNoise
from verify.harness.work import PATTERNS_A_MESSAGE, EveryPattern, SomePatterns
from verify.running.settings import Settings

MAX_DECODES = 10**8
MAX_SYMBOLS = 2 * 10**9
"""The received words of one message, times their length."""
LEAST_MESSAGES = 6
"""A sample of fewer gives no verdict, unless no more were asked for."""
_ENOUGH_MESSAGES = 4000
"""So many meet a fault in one message of 200, but for a chance below one in a million."""
_FIRST_LOOK, _WIDE_SHARE, _MOST_WIDE_SHARE = 1 / 12, 1 / 4, 1 / 2
_SATURATION = 20
"""Random draws end once each pair of a message and a pattern is due so many times."""


@dataclass
class Pass:
    """One kind of work on the first `done` messages of a sequence, which may be taken further, up to `most`."""

    bench: Bench
    work: Work
    messages: Messages
    most: int
    done: int = 0
    decodes: int = 0
    untouched: int = 0
    finding: Finding | None = None
    lengths: set[int] = field(default_factory=set)

    def advance(self, seconds: float, clock: "Clock", *, until: int = ENDLESS) -> None:
        if self.finding:
            return
        for report in reports(self.bench, self.work, self.done, min(self.most, until), seconds):
            self.done, self.finding = report.stop, report.finding
            self.decodes += report.decodes
            self.untouched += report.outcomes.count(OUTCOMES[f.UNTOUCHED])
            self.lengths |= report.lengths
            clock.show(self.done / self.most)

    @property
    def is_complete(self) -> bool:
        return self.done >= self.messages.total


class Clock(Budget):
    """The budget of one check, which also moves its progress bar. It leaves out what workers spend on preparing."""

    def __init__(self, bench: Bench, settings: Settings) -> None:
        self._bench, self._settings = bench, settings
        self._prepared_before = bench.seconds_preparing
        super().__init__(settings.budget)

    @property
    def seconds_spent(self) -> float:
        return super().seconds_spent - (self._bench.seconds_preparing - self._prepared_before)

    def share(self, part: float) -> float:
        return min(part * self.seconds, self.seconds_left)

    def show(self, share_done: float) -> None:
        if self._settings.progress:
            self._settings.progress(round(1000 * min(max(share_done, self.seconds_spent / self.seconds), 1)), 1000)


def _ball(n: int, channel: Channel) -> int:
    """About how many decodes a message takes."""
    bound = sum(free_ball_bound(n, order, channel.q) for order in channel.orders())
    return min(bound, pattern_count(n, channel))


def is_listable(n: int, channel: Channel, messages: int) -> bool:
    return messages * _ball(n, channel) <= MAX_DECODES and pattern_count(n, channel) * n <= MAX_SYMBOLS


def check_listable(engine: str, bench: Bench, channel: Channel) -> None:
    everything = Messages(bench.declared.k, bench.declared.messages.q).total
    if not is_listable(bench.length, channel, everything if engine == "exhaustive" else LEAST_MESSAGES):
        raise LimitError(
            f"the {engine} engine is limited to {MAX_DECODES:.0e} decodes; use a smaller k or --engine fuzz"
        )


class Search:
    """A `deep` pass, under every pattern, and a `wide` one. `examples` is the most messages that either samples."""

    def __init__(self, bench: Bench, channel: Channel, settings: Settings, examples: int | None) -> None:
        k, q = bench.declared.k, bench.declared.messages.q
        self._bench, self._channel, self._settings = bench, channel, settings
        self._examples = examples or ENDLESS
        self._clock = Clock(bench, settings)
        listed, sampled = Messages(k, q, settings.seed, stream=1), Messages(k, q, settings.seed, stream=2)
        noise = BurstNoise(channel, settings.seed, awkward=True)
        saturated = _SATURATION * sampled.total * pattern_count(bench.length, channel) // PATTERNS_A_MESSAGE
        self.deep = Pass(bench, EveryPattern(listed.fresh, channel), listed, min(listed.total, ENDLESS))
        self.wide = Pass(bench, SomePatterns(sampled.fresh, noise), sampled, min(self._examples, max(saturated, 100)))

    @property
    def finding(self) -> Finding | None:
        return self.deep.finding or self.wide.finding

    def exhaustive(self) -> None:
        """Only a budget that the user gave ends this early."""
        self.deep.work = EveryPattern(self.deep.messages.in_order, self._channel)
        self.deep.advance(self._clock.seconds_left if self._settings.bounds_scans else inf, self._clock)

    def patterns(self) -> None:
        if not self._settings.bounds_scans:
            self.deep.advance(inf, self._clock, until=min(LEAST_MESSAGES, self._examples))
        self.deep.advance(self._clock.seconds_left, self._clock, until=self._examples)

    def fuzz(self) -> None:
        self.wide.advance(self._clock.seconds_left, self._clock)

    def _can_list_all(self) -> bool:
        """Judged by the pace so far."""
        deep = self.deep
        if not deep.messages.are_few or not deep.done:
            return False
        return (deep.most - deep.done) * self._clock.seconds_spent / deep.done <= self._clock.seconds_left

    def strongest(self) -> None:
        """A first look at listing shows how much of that is affordable."""
        deep, wide, clock = self.deep, self.wide, self._clock
        if is_listable(self._bench.length, self._channel, 1):
            deep.advance(clock.share(_FIRST_LOOK), clock, until=ENDLESS if deep.messages.are_few else self._examples)
        if self._can_list_all():
            deep.advance(clock.seconds_left, clock)
        if deep.finding or deep.is_complete:
            return
        if deep.done >= min(2, self._examples):
            wide.advance(clock.share(_WIDE_SHARE), clock, until=wide.messages.total)
            wide.advance(clock.share(_MOST_WIDE_SHARE), clock, until=min(wide.messages.total, _ENOUGH_MESSAGES))
            if not wide.finding:
                deep.advance(clock.seconds_left, clock, until=self._examples)
        if not deep.finding and not deep.is_complete:
            self.fuzz()
