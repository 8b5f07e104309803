"""Run an audit's checks on workers, with the results that one core would give.

A claim that is neither built in nor from a claims file runs in this process, since no other could find it.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import dataclass
from functools import partial

from codes.errors import InputError
from codes.running.collecting import collecting_seldom
from codes.running.machine import core_count
from codes.running.pool import LocalPool, Pool
from codes.running.worker import Crashed, Worker
from verify.checking import remote
from verify.checking.remote import Answer
from verify.checking.tasks import Task, plan_tasks
from verify.papers.catalogue import all_claims
from verify.running.cluster import DaskPool
from verify.running.settings import AUDIT_EXAMPLES, Progress, Settings, user_settings
from verify.running.user_files import UserFile
from verify.trusted.claim import Claim
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import Json, Result, tool_failure

FEWEST_SHARED_CHECKS = 100
"""For fewer checks of built-in claims, starting workers costs more than it saves."""
MOST_WORKERS = 8
"""With more, the audit only waits for its longest claim."""


@dataclass(eq=False)
class _Job:
    """Checks that one worker runs in order, each under its number in the audit."""

    checks: dict[int, Json]
    is_whole_claim: bool
    compiles: bool


def _series(check: Json) -> tuple[str, str]:
    return check["model"], str(check["setting"])


def _run_in_order(job: _Job, run: Callable[[int], Answer]) -> dict[int, Answer]:
    """What an earlier check has refuted is not fuzzed: how Hypothesis shrinks varies with its version."""
    answers, refuted = {}, set()
    for number, check in job.checks.items():
        if check["engine"] == "fuzz" and _series(check) in refuted:
            continue
        answers[number] = run(number)
        if answers[number].verdict == "refuted" and check["engine"] != "fuzz":
            refuted.add(_series(check))
    return answers


def _run_on_worker(settings: Settings, job: _Job, worker: Worker) -> dict[int, Answer]:
    return _run_in_order(job, lambda number: remote.ask(worker, job.checks[number], settings))


def _cut(tasks: dict[int, Task], claims_file: UserFile | None) -> list[_Job]:
    """One claim's jobs, setting by setting. A `ForAll` stays whole, since its checks share their tables."""
    whole = any(isinstance(task.prop, ForAll) for task in tasks.values())
    parts: dict[object, dict[int, Json]] = defaultdict(dict)
    for number, task in tasks.items():
        check = remote.describe(task, claims_file)
        parts[None if whole else _series(check)][number] = check
    compiles = not whole and any(task.engine == "exhaustive" for task in tasks.values())
    return [_Job(checks, whole, compiles) for checks in parts.values()]


def _in_turn(jobs: Sequence[_Job], running: list[_Job]) -> Iterator[_Job]:
    """Whole claims go first, being the longest. Jobs that compile go one at a time, so no kernel is compiled twice."""
    compiling = [job for job in jobs if job.compiles]
    others = sorted((job for job in jobs if not job.compiles), key=lambda job: not job.is_whole_claim)
    while compiling or others:
        one_compiles = any(job.compiles for job in running)
        waiting = (others or compiling) if one_compiles else (compiling or others)
        running.append(waiting.pop(0))
        yield running[-1]


class _Audit:
    def __init__(self, settings: Settings, progress: Progress | None) -> None:
        self._settings, self._progress = settings, progress
        self._tasks: list[Task] = []
        self._answers: dict[int, Answer] = {}
        self._done = 0

    def plan(self, claim: Claim, model: str | None, claims_file: UserFile | None) -> list[_Job]:
        tasks = dict(enumerate(plan_tasks(claim, {}, model=model), len(self._tasks)))
        self._tasks += tasks.values()
        return _cut(tasks, claims_file)

    def tell(self, what: str) -> None:
        if self._progress:
            self._progress(what, self._done, len(self._tasks))

    def _record(self, job: _Job, answers: dict[int, Answer]) -> None:
        self._answers |= answers
        self._done += len(job.checks)

    def run_here(self, job: _Job) -> None:
        def run(number: int) -> Result:
            self.tell(remote.label(job.checks[number]))
            return self._tasks[number].run(self._settings)

        self._record(job, _run_in_order(job, run))

    def run_on(self, pool: Pool, jobs: Sequence[_Job]) -> None:
        running: list[_Job] = []

        def announced() -> Iterator[_Job]:
            for job in _in_turn(jobs, running):
                self._tell_of(running)
                yield job

        for job, answers in pool.run(partial(_run_on_worker, self._settings), announced()):
            running.remove(job)
            if isinstance(answers, Crashed):
                answers = dict.fromkeys(job.checks, tool_failure(answers))
            self._record(job, answers)
            self._tell_of(running)

    def _tell_of(self, running: Sequence[_Job]) -> None:
        self.tell(", ".join(dict.fromkeys(check["claim"] for job in running for check in job.checks.values())))

    def results(self) -> list[Result]:
        return [remote.as_result(self._tasks[number], self._answers[number]) for number in sorted(self._answers)]


def run_audit(
    claims: Sequence[Claim],
    model: str | None,
    progress: Progress | None,
    *,
    claims_file: UserFile | None = None,
    budget: float | None = None,
    scheduler: str | None = None,
) -> list[Result]:
    """Each claim's default checks, in the order of the claims and of their plans. `claims_file` defines them all."""
    if scheduler and claims_file:
        raise InputError(
            "only a sweep notices if your claims read other data on a cluster; give --scheduler to `sweep`"
        )
    audit = _Audit(user_settings(budget, examples=AUDIT_EXAMPLES), progress)
    built_in = set() if claims_file else {id(claim) for claim in all_claims()}
    size = min(core_count(), MOST_WORKERS)
    with collecting_seldom(), ExitStack() as stack:
        pool: Pool | None = None
        if scheduler:
            pool = stack.enter_context(closing(DaskPool(remote.SETUP, scheduler, audit.tell)))
        elif claims_file:  # its workers get ready while the checks are planned
            pool = stack.enter_context(closing(LocalPool(remote.SETUP_FOR_USERS, size, at_once=1)))
        here: list[_Job] = []
        shared: list[_Job] = []
        for claim in claims:
            can_be_sent = claims_file is not None or id(claim) in built_in
            (shared if can_be_sent else here).extend(audit.plan(claim, model, claims_file))
        if pool is None and size > 1 and sum(len(job.checks) for job in shared) >= FEWEST_SHARED_CHECKS:
            pool = stack.enter_context(closing(LocalPool(remote.SETUP, size)))
        for job in here if pool else [*here, *shared]:
            audit.run_here(job)
        if pool:
            audit.run_on(pool, shared)
    return audit.results()
