"""Run one task with the codec, on a worker or in this process, and bring back its value or what became of the call."""

import signal
import sys
import time
from collections.abc import Callable
from contextlib import closing, redirect_stdout
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from codes.errors import InputError, LimitError
from codes.running.budget import Budget
from codes.running.clock import PROCESS_CLOCK
from codes.running.interrupting import OutOfTime, run_within
from codes.running.worker import Crashed, OverBudget, Worker
from verify.evidence.inputs import Inputs
from verify.harness.calling import findings as f
from verify.harness.calling import station
from verify.harness.calling.declarations import Declarations
from verify.harness.calling.findings import Finding, Place, place_of
from verify.harness.calling.forms import Forms
from verify.harness.calling.subject import Subject
from verify.harness.calling.trail import Trail, new_trail
from verify.harness.calling.watch import LEAST_HANG_SECONDS, WHO, Patience, Watch
from verify.running.settings import DEFAULT_BUDGET

_FROM_OUTSIDE = [-getattr(signal, name) for name in ("SIGKILL", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
"""A system that is short of memory or is shutting down ends a process so. Such a loss must happen twice."""


@dataclass(frozen=True)
class Errand:
    task: Callable[[Subject], Any]
    forms: Forms
    patience: Patience
    is_program: bool
    deadline: Budget | None = None
    needs_fresh: bool = False

    def __call__(self, subject: Subject) -> Any:
        subject.speak(self.forms)
        return self.task(subject)


@dataclass
class Return:
    """The `value` is None if the task was lost. Then `finding` is set if that was in a call of the codec."""

    value: Any
    finding: Finding | None
    patience: Patience
    inputs: Inputs = field(default_factory=dict)
    seconds_preparing: float = 0.0


def build_on(errand: Errand, worker: Worker) -> Declarations:
    """Have the worker build its codec, unless it has."""
    patience = errand.patience
    if errand.is_program:
        seconds = max(LEAST_HANG_SECONDS, patience.budget / 2) + (patience.timeout or 0)
        silent = f"the program gave no first answer in {seconds:g} s; it must flush its output after each line"
        lost = "before its first answer, the program"
    else:
        seconds = max(patience.budget, DEFAULT_BUDGET)
        silent = f"the codec was not built in {seconds:g} s; raise --budget"
        lost = "cannot build the codec: its process"
    try:
        return worker.call(station.build, "building the codec", seconds=seconds)
    except OverBudget:
        raise LimitError(silent) from None
    except Crashed as crash:
        raise InputError(f"{lost} {crash.ending}") from None


def _crash_finding(crash: Crashed, trail: Trail) -> Finding:
    call = trail.last_call()
    if call is None:
        return Finding(f.UNDECIDED, f"between calls of the codec, its process {crash.ending}")
    problem = f"{WHO[call.stage]} crashes: its process {crash.ending}"
    finding = Finding(f.CRASH, problem, call.message, call.x, call.received, place=trail.place(), number=call.number)
    if crash.status is not None and crash.status < 0:
        finding.signal = -crash.status
    return finding


def run_on_worker(errand: Errand, worker: Worker, *, is_last_try: bool = False) -> Return:
    started = time.monotonic()
    if errand.needs_fresh:
        worker.discard()
    build_on(errand, worker)
    with new_trail() as (trail, path):
        watch = Watch(trail, errand.patience, worker.clock, errand.deadline)
        at_work = worker.clock.now()
        try:
            call = partial(station.perform, errand, path)
            value, inputs, is_spoiled = worker.call(call, "testing the codec", stopped=lambda: watch.over)
        except OverBudget:
            return Return(None, watch.finding, watch.patience)
        except Crashed as crash:
            if crash.status in _FROM_OUTSIDE and not is_last_try:
                return run_on_worker(errand, worker, is_last_try=True)
            return Return(None, _crash_finding(crash, trail), watch.patience)
        watch.note_changes()
    seconds_working = watch.clock.now() - at_work
    if is_spoiled:
        worker.discard()
    return Return(value, None, watch.patience, inputs, time.monotonic() - started - seconds_working)


def _place_of_first(interruption: BaseException) -> Place | None:
    """The trail raises it again as the call ends."""
    while isinstance(interruption.__context__, OutOfTime):
        interruption = interruption.__context__
    return place_of(interruption)


def run_here(errand: Errand, subject: Subject) -> Return:
    """A hang is broken off between two lines of Python, and a crash of the process is the caller's too."""
    subject.trail = Trail()
    watch = Watch(subject.trail, errand.patience, PROCESS_CLOCK, errand.deadline)
    with closing(subject.trail), redirect_stdout(sys.stderr):
        try:
            value = run_within(watch, partial(errand, subject))
        except OutOfTime as interruption:
            if not watch.over:  # the limit of whoever called us
                raise
            if watch.finding:
                watch.finding.place = _place_of_first(interruption)
            return Return(None, watch.finding, watch.patience)
        watch.note_changes()
    return Return(value, None, watch.patience)
