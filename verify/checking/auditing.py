"""Run an audit's checks on all cores, with the results that one core would give.

This process runs the checks on the exhaustive engine's kernels, so that each is compiled once. It also runs every claim
that is not built in, since no other process could find it. The rest is cut into jobs, which workers take, whole claims
first. This process joins them when its own part is done, single settings first, so that two processes seldom build the
same thing. A job that fails in a worker is offered again, so its error is raised here in the end.
"""

import queue
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import ExitStack
from typing import NamedTuple

from codes.running.machine import core_count
from verify.checking.tasks import Task, plan_tasks
from verify.checking.worker_process import WorkerLost, WorkerProcess
from verify.papers.catalogue import all_claims
from verify.running.collecting import collecting_seldom
from verify.running.settings import AUDIT_EXAMPLES, Progress, Settings, within
from verify.trusted.claim import Claim
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import Result

FEWEST_SHARED_CHECKS = 100
"""For fewer, starting a worker costs more than it saves."""
MOST_WORKERS = 7
"""With more, the audit only waits for this process."""
_POLL_SECONDS = 0.1

Found = dict[int, Result]
"""Results by the number of their task within its claim."""


class Job(NamedTuple):
    """Some tasks of the claim at `place`, by number. `refuted` numbers those of its tasks known to refute it."""

    place: int
    numbers: list[int]
    refuted: list[int]


def _series(task: Task) -> tuple[str, str]:
    return task.model, str(task.setting)


def run_job(tasks: Sequence[Task], job: Job, settings_for: Callable[[Task], Settings]) -> Found:
    """What an earlier task has refuted is not fuzzed: how Hypothesis shrinks varies with its version."""
    found: Found = {}
    refuted = list(job.refuted)
    for number in job.numbers:
        task = tasks[number]
        settled = any(other < number and _series(tasks[other]) == _series(task) for other in refuted)
        if task.engine == "fuzz" and settled:
            continue
        found[number] = task.run(settings_for(task))
        if found[number].verdict == "refuted" and task.engine != "fuzz":
            refuted.append(number)
    return found


def _needs_kernels(task: Task) -> bool:
    return task.engine == "exhaustive" and not isinstance(task.prop, ForAll)


def _shares_work(tasks: Sequence[Task]) -> bool:
    """The tasks of a `ForAll` reuse the codes and tables that the first of them builds."""
    return any(isinstance(task.prop, ForAll) for task in tasks)


def _divide(tasks: Sequence[Task]) -> tuple[list[int], list[list[int]]]:
    """The tasks that stay here, and the jobs: the rest of the claim whole, or setting by setting."""
    own: list[int] = []
    jobs: dict[tuple[str, str] | None, list[int]] = defaultdict(list)
    together = _shares_work(tasks)
    for number, task in enumerate(tasks):
        if _needs_kernels(task):
            own.append(number)
        else:
            jobs[None if together else _series(task)].append(number)
    return own, list(jobs.values())


class _Audit:
    def __init__(self, claims: Sequence[Claim], model: str | None, progress: Progress | None) -> None:
        self._claims, self._model, self._progress = claims, model, progress
        self._tasks = [plan_tasks(claim, {}, model=model) for claim in claims]
        built_in = {id(claim) for claim in all_claims()}
        self._parts = [
            _divide(tasks) if id(claim) in built_in else (list(range(len(tasks))), [])
            for claim, tasks in zip(claims, self._tasks)
        ]
        self._found: list[Found] = [{} for _ in claims]
        self._whole_claims: queue.PriorityQueue[Job] = queue.PriorityQueue()
        self._single_settings: queue.PriorityQueue[Job] = queue.PriorityQueue()
        self._total, self._done = sum(map(len, self._tasks)), 0
        self._lock, self._over = threading.Lock(), threading.Event()

    def _record(self, job: Job, found: Found) -> None:
        with self._lock:
            self._found[job.place].update(found)
            self._done += len(job.numbers)

    def _run_here(self, job: Job) -> Found:
        started = 0

        def settings_for(task: Task) -> Settings:
            nonlocal started
            what = f"{task.claim.id} {task.model} n={task.n} {task.engine}"
            count = within(self._progress, what, self._done + started, self._total)
            count(0, 1)
            started += 1
            return Settings(examples=AUDIT_EXAMPLES, progress=count)

        found = run_job(self._tasks[job.place], job, settings_for)
        self._record(job, found)
        return found

    def _jobs(self, preferred: queue.PriorityQueue[Job], other: queue.PriorityQueue[Job]) -> Iterator[Job]:
        """Jobs in the paper's order, until the audit is over."""
        while self._done < self._total and not self._over.is_set():
            source = other if preferred.empty() else preferred
            try:
                job = source.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            yield job

    def _offer(self, job: Job) -> None:
        waiting = self._whole_claims if _shares_work(self._tasks[job.place]) else self._single_settings
        waiting.put(job)

    def _feed(self, worker: WorkerProcess) -> None:
        for job in self._jobs(self._whole_claims, self._single_settings):
            try:
                self._record(job, worker.ask((self._claims[job.place].id, self._model, job)))
            except WorkerLost:
                self._offer(job)
                return

    def _release(self, place: int, found: Found) -> None:
        refuted = [number for number, result in found.items() if result.verdict == "refuted"]
        for numbers in self._parts[place][1]:
            self._offer(Job(place, numbers, refuted))

    def _worker_count(self) -> int:
        shared = sum(len(numbers) for _, jobs in self._parts for numbers in jobs)
        return min(core_count() - 1, MOST_WORKERS) if shared >= FEWEST_SHARED_CHECKS else 0

    def run(self) -> list[Result]:
        with ExitStack() as stack:
            stack.callback(self._over.set)
            for _ in range(self._worker_count()):
                worker = stack.enter_context(WorkerProcess("verify.checking.audit_worker"))
                threading.Thread(target=self._feed, args=(worker,), daemon=True).start()
            for place, (own, _) in enumerate(self._parts):
                if not own:
                    self._release(place, {})
            for place, (own, _) in enumerate(self._parts):
                if own:
                    self._release(place, self._run_here(Job(place, own, [])))
            for job in self._jobs(self._single_settings, self._whole_claims):
                self._run_here(job)
        return [found[number] for found in self._found for number in sorted(found)]


def run_audit(claims: Iterable[Claim], model: str | None, progress: Progress | None) -> list[Result]:
    """Each claim's default checks, in the order of the claims and of their plans."""
    with collecting_seldom():
        return _Audit(list(claims), model, progress).run()
