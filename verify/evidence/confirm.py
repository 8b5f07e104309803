"""Confirm one stored result against its live claim.

Each step raises `Invalid` or `Rejected` if the result is false, and `Undecided` if it cannot tell.
Any other exception is a fault of ours, or of the claim, and says nothing of the evidence.
"""

from dataclasses import replace

from codes.errors import InputError, LimitError
from verify.checking.run import AUDIT_EXAMPLES
from verify.checking.tasks import Task
from verify.evidence.figures import LEFT_OPEN, detail_agrees, wrong_figure
from verify.evidence.standing import check_form, checkers, stored_certificates, witness_at
from verify.running.settings import DEFAULT_EXAMPLES, Settings, Undecided
from verify.trusted.certificates import needed_certificates, proof
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.results import Json, Outcome, Result
from verify.trusted.shapes import Invalid, Number, demand, validate

_MORE_EXAMPLES = 4
"""Hypothesis samples differently in each version, so a rerun that falls short is given this many times as many."""


class NeedsSearch(Exception):
    """The result cannot be confirmed without a search, and none was allowed."""


class Confirmation:
    """`search` says whether engines may run, each for `budget` seconds."""

    def __init__(self, result: Result, task: Task, budget: float, search: bool) -> None:
        self._result, self._task, self._budget, self._search = result, task, budget, search

    def run(self) -> str:
        """How the result was confirmed."""
        result = self._result
        check_form(result, self._task)
        try:
            self._task.validate()
        except LimitError:
            raise
        except InputError as error:
            raise Invalid(str(error)) from None
        self._check_certificates()
        if result.witness is not None:
            return self._confirm_witness(result.witness)
        if self._is_certified():
            return "certificate checked"
        self._confirm_by_rerun()
        proved_here = result.verdict == "proved" and result.engine == "automata"
        return "certificate regenerated and checked" if proved_here else "search rerun"

    def _settings(self) -> Settings:
        """The settings of the stored run. Version 1 kept the count of cases in place of the examples asked for."""
        data = self._result.data
        examples = data.get("examples", data.get("count") or DEFAULT_EXAMPLES)
        sampling: Json = {"seed": data.get("seed", 0), "examples": examples}
        validate(sampling, {"seed": Number(), "examples": Number(1)})
        return Settings(budget=self._budget, **sampling)

    def _allow_search(self) -> None:
        if not self._search:
            raise NeedsSearch

    def _check_certificates(self) -> None:
        result, task = self._result, self._task
        for path, text in stored_certificates(result, task).items():
            checkers(task)[path](text)
        if isinstance(task.n, str) and result.verdict in ("proved", "refuted"):
            least = result.data.get("least_n")
            demand(type(least) is int and least == task.length, "its least n belongs to another statement")

    def _says_no_more_than(self, outcome: Outcome) -> bool:
        expected = self._task.qualified(outcome)
        result = self._result
        agrees = detail_agrees(result.detail, expected.detail) and not wrong_figure(result.data, expected.data)
        return result.verdict == expected.verdict and agrees

    def _is_certified(self) -> bool:
        """Whether the stored certificates alone show all that the result says."""
        task, prop = self._task, self._task.prop
        if self._result.engine != "automata" or prop.vacuous_because:
            return False
        needed, stored = needed_certificates(prop, task.length), stored_certificates(self._result, task)
        if not needed or needed.keys() != stored.keys():
            return False
        return self._says_no_more_than(proof(prop, task.length, stored.values()))

    def _confirm_witness(self, witness: Json) -> str:
        task, at = self._task, witness_at(self._result, self._task)
        try:
            task.prop.confirm(witness, at, lambda: self._found_again(witness, at))
        except Invalid as problem:
            raise Invalid(f"the witness does not replay: {problem}") from None
        if self._result.engine == "automata":
            demand("shortest" in self._result.data, "it does not say whether its witness is the shortest")
        if not self._witness_shows_all(witness, at):
            self._confirm_by_rerun()
            return "witness replayed, figures recomputed"
        return "witness replayed, search rerun" if task.prop.rests_on_search(witness) else "witness replayed"

    def _found_again(self, witness: Json, at: int) -> bool:
        self._allow_search()
        task, settings = self._task, self._settings()
        if task.method.rerun(task.prop, witness, at, settings):
            return True
        if task.engine == "fuzz" and "examples" not in self._result.data:
            return task.method.rerun(task.prop, witness, at, replace(settings, examples=AUDIT_EXAMPLES))
        return False

    def _witness_shows_all(self, witness: Json, at: int) -> bool:
        """Whether the detail and the figures follow from the witness and the certificates, with no search."""
        result, task = self._result, self._task
        if any(not name.startswith("certificates/") for name in result.files):
            return False
        described, data = task.prop.describe(witness), {"n": at}
        details = [described]
        if result.engine == "fuzz":
            data["seed"] = self._settings().seed
        if result.engine == "automata":
            data |= {"least_n": task.length, "shortest": at == task.length}
            if isinstance(task.prop, SameConfusion) and not task.prop.one_way:
                # The refuted direction can have no certificate, so one that was checked is of the other.
                details.append(described + ("; the other direction is proved" if result.files else LEFT_OPEN))
        return any(self._says_no_more_than(Outcome("refuted", detail, witness, data)) for detail in details)

    def _confirm_by_rerun(self) -> None:
        self._allow_search()
        result, task, settings = self._result, self._task, self._settings()
        if "sampled_n" in result.data:
            validate({"sampled_n": result.data["sampled_n"]}, {"sampled_n": Number(task.length + 1)})
            task = replace(task, n=result.data["sampled_n"])
            task.validate()
        fresh = task.run(settings)
        problem = self._difference(fresh)
        if problem and "seed" in fresh.data and fresh.witness is None:
            fresh = task.run(replace(settings, examples=_MORE_EXAMPLES * settings.examples))
            problem = self._difference(fresh)
        if problem is None:
            return self._check_exports(fresh)
        if fresh.verdict == "unknown" or LEFT_OPEN in fresh.detail:
            raise Undecided(fresh.detail)
        if "seed" in fresh.data and fresh.witness is None and result.verdict in ("refuted", "vacuous"):
            raise Undecided(f"{problem}, which another version of Hypothesis could explain")
        raise Invalid(problem)

    def _difference(self, fresh: Result) -> str | None:
        result, detail, data = self._result, fresh.detail, fresh.data
        if fresh.verdict != result.verdict or (fresh.witness is None) != (result.witness is None):
            return f"a rerun gives {fresh.verdict}"
        if fresh.witness is not None and result.witness is not None:
            # The stored witness has replayed, so the rerun need not come upon the same one.
            describe = self._task.prop.describe
            detail = detail.replace(describe(fresh.witness), describe(result.witness), 1)
            if result.engine == "fuzz" or result.data.get("shortest") is False:
                data = {**data, "n": witness_at(result, self._task)}
        if key := wrong_figure(result.data, data):
            return f"a rerun gives other figures: {key} is {data.get(key)}"
        if not detail_agrees(result.detail, detail):
            return f"a rerun gives another detail: {detail}"
        return None

    def _check_exports(self, fresh: Result) -> None:
        """An SMT-LIB export of an earlier release may be worded differently; it must have the same answer."""
        for name, text in self._result.files.items():
            if name.startswith("certificates/") or fresh.files.get(name) == text:
                continue
            demand(any(other.startswith("smt/") for other in fresh.files), f"a rerun writes nothing like {name}")
            from z3 import Z3Exception

            from verify.engines.z3.solving import satisfiable

            try:
                answer = satisfiable(text, self._budget)
            except Z3Exception:
                raise Invalid(f"{name} is not SMT-LIB") from None
            if answer is None:
                raise Undecided(f"Z3 did not finish {name}; raise --budget")
            demand(answer == (self._result.witness is not None), f"{name} has another answer than the result")
