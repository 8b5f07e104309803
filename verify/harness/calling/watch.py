"""Tell a call that hangs from one that is slow, by watching a trail."""

import os
import time
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace

from codes.running.budget import GRACE_SECONDS, Budget
from codes.running.clock import Clock
from verify.harness.calling.findings import DECODE, ENCODE, HANG, UNDECIDED, Finding
from verify.harness.calling.trail import SHOW_STACK, Call, Trail

LEAST_HANG_SECONDS = 10.0
TIMES_THE_SLOWEST = 30
_SECONDS_TO_WRITE_STACKS = 0.2
WHO = {ENCODE: "the encoder", DECODE: "the decoder"}


@dataclass(frozen=True)
class Patience:
    """How long one call may take. `slowest` has the longest call so far of each stage that has ever answered."""

    budget: float
    timeout: float | None
    slowest: Mapping[str, float] = field(default_factory=dict)
    first_decode: float | None = None
    """In place of the budget, for a decoder that has never answered."""

    def having_seen(self, slowest: Mapping[str, float]) -> "Patience":
        stages = {*self.slowest, *slowest}
        return replace(self, slowest={s: max(self.slowest.get(s, 0), slowest.get(s, 0)) for s in stages})

    def seconds(self, stage: str) -> float:
        if self.timeout is not None:
            return self.timeout
        if stage in self.slowest:
            return max(LEAST_HANG_SECONDS, self.budget / 2, TIMES_THE_SLOWEST * self.slowest[stage])
        if stage == DECODE and self.first_decode is not None:
            return self.first_decode
        return self.budget + GRACE_SECONDS

    def finding(self, call: Call) -> Finding:
        """For a call that took longer than that. With nothing to compare it with, it may only be slow."""
        silence = f"{WHO[call.stage]} gives no answer in {self.seconds(call.stage):.3g} s"
        if self.timeout is not None:
            failure, problem = HANG, silence
        elif call.stage in self.slowest:
            failure, problem = HANG, f"{silence}, far longer than on other words; if it is only slow, give --timeout"
        else:
            failure, problem = UNDECIDED, f"{silence}; raise --budget, or give --timeout to call that a hang"
        return Finding(failure, problem, call.message, call.x, call.received, number=call.number)


class Watch(Budget):
    """A budget that is over once a call has taken too long, or the harness itself has outlasted `deadline`.

    It must be consulted many times a second. `finding` is then set if the codec was the cause.
    """

    def __init__(self, trail: Trail, patience: Patience, clock: Clock, deadline: Budget | None) -> None:
        super().__init__(clock=clock)
        self._trail, self._deadline = trail, deadline
        self.patience = patience
        self.finding: Finding | None = None
        self._ticks = trail.ticks()
        self._since_change = Budget(clock=clock)
        self._seconds_unchanged = 0.0

    def _running_stage(self) -> str | None:
        return next((stage for stage, ticks in self._ticks.items() if ticks % 2), None)

    def note_changes(self) -> None:
        ticks = self._trail.ticks()
        if ticks == self._ticks:
            self._seconds_unchanged = self._since_change.seconds_spent
            return
        answered = {stage: 0.0 for stage, count in ticks.items() if count >= 2}
        if stage := self._running_stage():
            answered[stage] = self._seconds_unchanged
        self.patience = self.patience.having_seen(answered)
        self._ticks, self._since_change, self._seconds_unchanged = ticks, Budget(clock=self.clock), 0.0

    def _give_up_on_call(self) -> None:
        call = self._trail.last_call()
        assert call
        self.finding = self.patience.finding(call)
        self._trail.is_abandoned = True
        if self._trail.process and SHOW_STACK:
            with suppress(OSError):
                os.kill(self._trail.process, SHOW_STACK)
            time.sleep(_SECONDS_TO_WRITE_STACKS)
            self.finding.place = self._trail.place()
        self.stop()

    @property
    def over(self) -> bool:
        if not self._stopped:
            self.note_changes()
            stage = self._running_stage()
            if stage and self._seconds_unchanged > self.patience.seconds(stage):
                self._give_up_on_call()
            elif not stage and self._seconds_unchanged > GRACE_SECONDS and self._deadline and self._deadline.over:
                self.stop()
        return self._stopped
