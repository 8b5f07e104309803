"""One codec, ready to be tested: on workers that each hold it, or in this process."""

import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from math import inf
from typing import Any

from codes.errors import InputError
from codes.running.budget import GRACE_SECONDS, Budget
from codes.running.machine import core_count
from codes.running.memory import MemoryCap, own_megabytes
from codes.running.pool import LocalPool, Pool
from codes.running.worker import Crashed, Setup, Worker
from verify.evidence.inputs import Inputs, Present, fingerprint
from verify.harness.calling import copying, settling, station
from verify.harness.calling import findings as f
from verify.harness.calling.conventions import Conventions
from verify.harness.calling.declarations import Declarations
from verify.harness.calling.errands import Errand, Return, build_on, run_here, run_on_worker
from verify.harness.calling.findings import Finding
from verify.harness.calling.forms import Forms
from verify.harness.calling.settling import Damage, undamaged
from verify.harness.calling.sources import Command, Live, Source
from verify.harness.calling.station import Station
from verify.harness.calling.subject import Subject
from verify.harness.calling.watch import Patience
from verify.running.cluster import DaskPool
from verify.running.settings import Progress

_SHARE_OF_MEMORY_AT_START = 0.5
_NOTICEABLE_SECONDS = 0.05
_COMPARED_ANSWERS, _SECONDS_TO_COMPARE = 500, 0.2
NO_COPY = "--scheduler needs a codec that can be pickled, and that is as a fresh import would make it"
_SYSTEM_FILES = ("file:/usr/lib", "file:/lib")
"""Those of a cluster may differ from this machine's."""


def _call(call: Callable[[], Any], worker: Worker) -> Any:
    return worker.call(call, "comparing the codec's modules")


def _used_megabytes() -> float:
    return MemoryCap(own_megabytes()).used_megabytes()


class Bench:
    """`budget` is that of one check. With `watches`, `inputs` holds what the codec has read."""

    def __init__(
        self,
        source: Source,
        conventions: Conventions,
        budget: float,
        *,
        watches: bool = False,
        echoes: bool = False,
        scheduler: str | None = None,
        progress: Progress | None = None,
    ) -> None:
        self.source = source
        self.conventions = replace(conventions, takes="text") if isinstance(source, Command) else conventions
        self.forms = Forms("uint8", "uint8")
        self.has_other_forms = False
        """Whether the codec did not work in the forms that were tried first."""
        self.inputs: Inputs = {name: fingerprint(name) for name in source.named_inputs()} if watches else {}
        self.is_remote = scheduler is not None
        self.seconds_preparing = 0.0
        """The time that went on starting workers and compiling there, which counts towards no budget."""
        self._prepared_at = time.monotonic()
        self.errands_at_once = 1
        """The most that have been under way."""
        self._under_way: set[Future[Return]] = set()
        self._patience = Patience(budget, conventions.timeout)
        self._length: int | None = None
        self._is_settled = False
        self._unusable: Finding | None = None
        self._present = Present()
        self._pool: Pool | None = None
        self._original: Live | None = None
        if isinstance(source, Live):
            self._stay_here(source)
            return
        self._setup = Setup(
            prepare=partial(station.occupy, Station(source, self.conventions, watches or self.is_remote)), echoes=echoes
        )
        if scheduler:
            self._pool = DaskPool(self._setup, scheduler, lambda what: progress(what, 0, 1) if progress else None)
        else:
            self._pool = LocalPool(self._setup, core_count())
        try:
            self.declared: Declarations = self._one(build_on, self._errand(settling.usual_forms))
            self._most_workers = self._affordable_workers()
        except BaseException:
            self.close()
            raise

    def _stay_here(self, source: Live) -> None:
        self.close()
        self.source, self._pool = source, None
        self._subject = Subject(source.code, self.conventions)
        self.declared = self._subject.declared

    def _one(self, job: Callable[[Any, Worker], Any], item: Any) -> Any:
        assert self._pool
        ((_, value),) = self._pool.run(job, [item])
        if isinstance(value, Crashed):
            raise InputError(f"{value}; run the same command again")
        return value

    def _affordable_workers(self) -> float:
        if self.is_remote:
            return inf
        room = _SHARE_OF_MEMORY_AT_START * own_megabytes()
        return max(int(room / self._one(_call, _used_megabytes)), 1)

    def is_copy_of(self, original: Live) -> bool:
        """As far as modules tell. `settle` goes on to compare answers."""
        self._original = original
        package = type(original.code).__module__.partition(".")[0]
        return copying.agrees_here(self._one(_call, partial(copying.loaded_marks, package)))

    def close(self) -> None:
        if self._pool:
            self._pool.close()

    @property
    def n(self) -> int:
        """The length that the codec states, or else that of one codeword."""
        return self.declared.n or self._length or self.declared.k

    @property
    def length(self) -> int:
        """The length of one codeword, as far as that is known."""
        return self._length or self.n

    @property
    def may_mean_other_forms(self) -> bool:
        """Whether it is given uint8 arrays only by our choice."""
        return "uint8" in self.forms and not self.conventions.takes and not self.declared.is_built_in

    def most_errands(self) -> int:
        """How many to have under way, so that each worker finds its next one waiting."""
        if self._pool is None:
            return 1
        slots = self._pool.slots()
        return 2 * slots if slots <= self._most_workers else int(self._most_workers)

    def _errand(self, task: Callable[[Subject], Any], deadline: Budget | None = None) -> Errand:
        return Errand(task, self.forms, self._patience, isinstance(self.source, Command), deadline)

    def _send(self, errand: Errand) -> Future[Return]:
        if self._pool:
            future = self._pool.submit(run_on_worker, errand)
            self._under_way = {future, *(each for each in self._under_way if not each.done())}
            self.errands_at_once = max(self.errands_at_once, len(self._under_way))
            return future
        done: Future[Return] = Future()
        done.set_result(run_here(errand, self._subject))
        return done

    def send(self, task: Callable[[Subject], Any], deadline: Budget | None = None) -> Future[Return]:
        return self._send(self._errand(task, deadline))

    def receive(self, future: Future[Return]) -> Return:
        back = self._pool.outcome(future) if self._pool else future.result()
        if isinstance(back, Crashed):
            return Return(None, Finding(f.UNDECIDED, f"{back}; run the same command again"), self._patience)
        if self.is_remote:
            self._refuse_other_inputs(back.inputs)
        self._patience = self._patience.having_seen(back.patience.slowest)
        self.inputs = back.inputs | self.inputs
        self._count_preparing(back.seconds_preparing)
        return back

    def _refuse_other_inputs(self, there: Inputs) -> None:
        compared = {name: state for name, state in there.items() if not name.startswith(_SYSTEM_FILES)}
        if conflict := self._present.first_conflict(compared):
            raise InputError(f"the codec read {conflict}, which differs between the cluster and this machine")

    def _count_preparing(self, seconds: float) -> None:
        """Workers prepare side by side, and the same stretch of time must not be counted for each."""
        now = time.monotonic()
        if seconds > _NOTICEABLE_SECONDS:
            self.seconds_preparing += min(seconds, now - self._prepared_at)
            self._prepared_at = now

    def run(self, task: Callable[[Subject], Any]) -> Return:
        return self.receive(self.send(task))

    def settle(self, damages: Sequence[Damage], *, decodes: bool = True) -> Finding | None:
        """Choose the forms, once. Returns a finding if the encoder hung or crashed, so that nothing can be tested."""
        if not self._is_settled:
            self._is_settled = True
            first = self.run(settling.usual_forms)
            if first.value is None:
                self._unusable = first.finding
            else:
                self.forms, self._length = first.value
                if decodes or self._length is None or self.forms.message != "uint8":
                    self._look_for_better_forms([undamaged, *damages])
        compared: Sequence[Damage | None] = [*damages] or [None]
        if self._original and not self._unusable and not all(map(self._answers_as_original, compared)):
            if self.is_remote:
                raise InputError(NO_COPY)
            self._stay_here(self._original)
            self.inputs |= {name: fingerprint(name) for name in self._original.named_inputs()}
            self._is_settled, self.has_other_forms, self._original = False, False, None
            return self.settle(damages, decodes=decodes)
        self._original = None
        return self._unusable

    def _answers_as_original(self, damage: Damage | None) -> bool:
        """This sees state that no module shows, such as a C library's. Only words that the copy survived are tried."""
        assert self._original
        there = self._briefly(partial(settling.sample_answers, damage, _COMPARED_ANSWERS, _SECONDS_TO_COMPARE)).value
        if there is None:
            return True
        errand = self._errand(partial(settling.sample_answers, damage, len(there), inf))
        return run_here(errand, Subject(self._original.code, self.conventions)).value == there

    def _briefly(self, task: Callable[[Subject], Any]) -> Return:
        """For a task whose loss is blamed on nobody. A decoder that has never answered is not awaited long."""
        patience = replace(self._patience, first_decode=GRACE_SECONDS)
        return self.receive(self._send(replace(self._errand(task), patience=patience)))

    def run_afresh(self, task: Callable[[Subject], Any]) -> Return | None:
        """On a codec that has not been called yet. None if no such codec can be had."""
        return self.receive(self._send(replace(self._errand(task), needs_fresh=True))) if self._pool else None

    def _look_for_better_forms(self, damages: list[Damage]) -> None:
        if better := self._briefly(partial(settling.better_forms, damages)).value:
            self.forms, self._length = better
            self.has_other_forms = True
