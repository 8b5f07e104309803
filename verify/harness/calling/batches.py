"""Run numbered items of work in batches on all workers, and hear of them in order."""

import time
from abc import ABC, abstractmethod
from collections import deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from functools import partial
from math import inf
from typing import Any

from codes.running.budget import Budget, Spent
from verify.harness.calling import findings as f
from verify.harness.calling.bench import Bench
from verify.harness.calling.errands import Return
from verify.harness.calling.findings import EncodeFailed, Finding
from verify.harness.calling.settling import blame_on_forms
from verify.harness.calling.subject import Subject

_PASSED = 0
OUTCOMES = {f.DECLARED: 1, f.WRONG: 2, f.UNTOUCHED: 3}
"""How a report records an item that failed and did not end the run."""
ENDLESS = 2**62
_BATCH_SECONDS, _REMOTE_BATCH_SECONDS = 0.4, 2.0
_MOST_GROWTH = 8
_SECONDS_TO_DOUBT = 1.0
_SECONDS_WORTH_SHARING = 1.0  # starting another worker takes about half of this


class Deadline(Budget):
    """A budget that is cheap to consult, and that takes what is left of it to another process."""

    def __init__(self, seconds: float) -> None:
        super().__init__(seconds)
        self._earliest = time.monotonic() + seconds

    def check(self) -> None:
        """Raise `Spent` if it is over."""
        if time.monotonic() > self._earliest and self.over:
            raise Spent

    def __reduce__(self) -> tuple[Any, ...]:
        return Deadline, (self.seconds_left,)


class Work(ABC):
    """Items that each depend on their number alone, so that any worker may do any of them."""

    counted: tuple[str, ...] = (f.UNTOUCHED,)
    """The failures that do not end the run."""

    @abstractmethod
    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None: ...

    def smaller(self, subject: Subject, finding: Finding) -> Finding:
        """A finding of the same kind that is easier to read."""
        return finding


@dataclass
class Report:
    """On the items from `start`, each with a byte in `outcomes`. A `finding` ends the run."""

    start: int
    outcomes: bytearray = field(default_factory=bytearray)
    examples: dict[str, Finding] = field(default_factory=dict)
    """The first of each failure that is counted."""
    finding: Finding | None = None
    decodes: int = 0
    lengths: set[int] = field(default_factory=set)
    seconds: float = 0.0

    @property
    def stop(self) -> int:
        return self.start + len(self.outcomes)

    def failed(self) -> Iterator[int]:
        """The numbers of the items whose failure was counted."""
        failures = OUTCOMES[f.DECLARED], OUTCOMES[f.WRONG]
        return (number for number, outcome in enumerate(self.outcomes, self.start) if outcome in failures)


def _attempt(work: Work, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
    try:
        return work.attempt(subject, number, deadline)
    except EncodeFailed as failed:
        return failed.finding


def _run_batch(work: Work, numbers: range, deadline: Deadline, subject: Subject) -> Report:
    report, timer = Report(numbers.start), Budget()
    subject.lengths, subject.decodes = report.lengths, 0
    start_item, record = subject.trail.start_item, report.outcomes.append
    try:
        for number in numbers:
            deadline.check()
            start_item(number)
            finding = _attempt(work, subject, number, deadline)
            if finding is None:
                record(_PASSED)
                continue
            finding.number = number
            if finding.failure not in work.counted:
                report.finding = replace(work.smaller(subject, finding), number=number)
                break
            report.examples.setdefault(finding.failure, finding)
            record(OUTCOMES[finding.failure])
    except Spent:
        pass
    report.seconds, report.decodes = timer.seconds_spent, subject.decodes
    return report


def _blame_on_forms(work: Work, numbers: Sequence[int], subject: Subject) -> Finding | None:
    time_for_more = Budget(_SECONDS_TO_DOUBT)
    for number in numbers:
        if finding := blame_on_forms(partial(_attempt, work, subject, number, Deadline(inf)), subject):
            return finding
        if time_for_more.over:
            break
    return None


def doubt(bench: Bench, work: Work, numbers: Sequence[int]) -> Finding | None:
    """An undecided finding, if one of these items failed only for the form of its words.

    It is a call of its own, since a crash in another form is no fault of the codec.
    """
    return bench.run(partial(_blame_on_forms, work, numbers)).value if bench.may_mean_other_forms else None


class _Pace:
    """Sizes the batches, and calls for more workers once the job proves long."""

    def __init__(self, bench: Bench) -> None:
        self._batch_seconds = _REMOTE_BATCH_SECONDS if bench.is_remote else _BATCH_SECONDS
        self.size, self.is_shared = 1, False

    def learn(self, report: Report, items_left: int, seconds_left: float) -> None:
        if report.outcomes:
            seconds_each = max(report.seconds, 1e-6) / len(report.outcomes)
            fitting = int(self._batch_seconds / seconds_each)
            self.size = max(min(fitting, _MOST_GROWTH * len(report.outcomes)), 1)
            is_measured = report.seconds > self._batch_seconds / _MOST_GROWTH
            self.is_shared |= is_measured and min(items_left * seconds_each, seconds_left) > _SECONDS_WORTH_SHARING


def reports(bench: Bench, work: Work, start: int, stop: int, seconds: float) -> Iterator[Report]:
    """Reports on the items from `start`, with no gap, until `stop` or the `seconds`, or one has a finding.

    A batch that ends early is taken up again where it ended, and those behind it count only if they have a finding.
    So no item is left out for being slow.
    """
    budget, pace = Deadline(seconds), _Pace(bench)
    running: deque[tuple[range, Future[Return]]] = deque()
    heard = sent = start
    prepared_before = bench.seconds_preparing
    try:
        while True:
            room = bench.most_errands() if pace.is_shared else 1
            while sent < stop and len(running) < room and not budget.over:
                numbers = range(sent, min(sent + pace.size, stop))
                running.append((numbers, bench.send(partial(_run_batch, work, numbers, budget), budget)))
                sent = numbers.stop
            if not running:
                return
            numbers, future = running.popleft()
            back = bench.receive(future)
            report: Report = back.value or Report(numbers.start, finding=back.finding)
            if back.value and report.finding:
                report.finding = doubt(bench, work, [report.finding.number]) or report.finding
            budget.seconds = seconds + bench.seconds_preparing - prepared_before
            if report.start != heard:
                report = Report(heard, finding=report.finding)
            heard = report.stop
            pace.learn(report, stop - heard, budget.seconds_left)
            yield report
            if report.finding:
                return
            if not running:
                sent = heard
            elif heard != running[0][0].start:
                sent = stop  # nothing more is sent until those behind the gap are in
    finally:
        for _, future in running:
            future.cancel()
