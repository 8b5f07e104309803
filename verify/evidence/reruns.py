"""The engines, as a recheck is lent them. Each is loaded only when a stored result turns out to rest on it."""

from __future__ import annotations

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import TYPE_CHECKING

from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from codes.running.budget import Budget
from verify.checking.listed_codes import check_buildable
from verify.running.settings import Settings, Undecided
from verify.trusted.check import Check
from verify.trusted.kinds.base import Property
from verify.trusted.rechecking.confirm import NeedsSearch
from verify.trusted.results import Json, Result
from verify.trusted.shapes import Invalid

if TYPE_CHECKING:
    from verify.checking.tasks import Task


RERUN_BUDGET = 600.0
"""The seconds for each search of a recheck, unless the user gives a budget."""


@dataclass(frozen=True)
class Reruns:
    """Without `search`, whatever would take one raises `NeedsSearch`. `bounds_scans` is as in `Settings`."""

    search: bool
    bounds_scans: bool = False

    def _allow_search(self) -> None:
        if not self.search:
            raise NeedsSearch

    def _task(self, check: Check) -> Task:
        self._allow_search()
        from verify.checking.tasks import Task

        task = Task(check.claim, check.model, check.setting, check.n, check.engine)
        try:
            task.validate()
        except LimitError:
            raise
        except InputError as error:
            raise Invalid(str(error)) from None
        return task

    def afford(self, form: Property, n: int) -> None:
        check_buildable(form, n)

    def run(self, check: Check, settings: Settings) -> Result:
        return self._task(check).run(replace(settings, bounds_scans=self.bounds_scans))

    def finds_again(self, check: Check, witness: Json, n: int, settings: Settings) -> bool:
        task = self._task(check)
        return task.method.rerun(task.prop, witness, n, settings)

    def satisfiable(self, script: str, budget: float) -> bool:
        from verify.engines.z3.query import Query, Unreadable

        try:
            answer = Query(script, Budget(budget)).satisfiable()
        except Unreadable as problem:  # it has only just read a fresh export
            raise InputError(str(problem)) from None
        if answer is None:
            raise Undecided("Z3 did not finish a stored export; raise --budget")
        return answer

    def compiled_bound(self, certificate: Json, n: int, channel: Channel) -> Fraction | None:
        from verify.evidence.optimum_entries import compiled_bound

        return compiled_bound(certificate, n, channel)

    def closed_form(self, n: int, channel: Channel) -> int:
        from verify.engines.sizes.known import known_bracket

        return known_bracket(n, channel).upper.size

    def check_largest(self, entry: Json, channel: Channel) -> None:
        self._allow_search()
        from verify.evidence.optimum_entries import check_largest

        check_largest(entry, channel)
