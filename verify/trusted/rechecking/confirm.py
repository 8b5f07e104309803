"""Confirm one stored result against its live claim.

Each step raises `Invalid` or `Rejected` if the result is false, and `Undecided` if it cannot tell.
An `InputError` is a slip in the claim, and any other exception a fault of ours or of the claim. Either says
nothing of the evidence.
"""

from dataclasses import replace
from typing import NamedTuple, Protocol

from codes.errors import InputError, LimitError
from verify.running.settings import AUDIT_EXAMPLES, DEFAULT_EXAMPLES, Settings, Undecided
from verify.trusted.certificates import needed_certificates, proof
from verify.trusted.check import Check
from verify.trusted.kinds.all_of import parts_of
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.code_size import DERIVATION, CodeSizeAtMost
from verify.trusted.kinds.confusion import SameConfusion
from verify.trusted.rechecking.figures import difference, leaves_open
from verify.trusted.rechecking.form import check_form, checkers, misfit, stored_certificates, witness_at
from verify.trusted.requirements import Requirements
from verify.trusted.results import TOOL_FAILED, Json, Outcome, Result
from verify.trusted.shapes import Invalid, Number, demand, validate
from verify.trusted.upper_bounds import basis_of, is_certified

_MORE_EXAMPLES = 4
"""Hypothesis samples differently in each version, so a rerun that falls short is given this many times as many."""


class NeedsSearch(Exception):
    """The result cannot be confirmed without a search, and none was allowed."""


class Engines(Protocol):
    """The searches that a result may rest on. Each may raise `NeedsSearch`, `LimitError` or `Undecided`."""

    def afford(self, form: Property, n: int) -> None:
        """Raise `LimitError` if the claim's code would take too long to build. This is no search."""

    def run(self, check: Check, settings: Settings) -> Result:
        """Run the check again. Raises `Invalid` if its engine does not take it."""

    def finds_again(self, check: Check, witness: Json, n: int, settings: Settings) -> bool:
        """Whether the search that a witness rests on bears it out."""

    def satisfiable(self, script: str, budget: float) -> bool:
        """Solve SMT-LIB. Raises `InputError` if the text is not that."""


class Confirmed(NamedTuple):
    """How a result was confirmed, and the result with its sentences as they are worded today."""

    how: str
    result: Result


def _check_length(form: Property, n: int) -> None:
    try:
        form.check_length(n)
    except LimitError:
        raise
    except InputError as problem:
        raise Invalid(str(problem)) from None


def _has_derivation(data: object) -> bool:
    """Whether a result's `data`, or that of one of its parts, has one."""
    if not isinstance(data, dict):
        return False
    parts = data.get("parts")
    return DERIVATION in data or (isinstance(parts, list) and any(map(_has_derivation, parts)))


class Confirmation:
    """Each search that `engines` run has `budget` seconds."""

    def __init__(self, result: Result, check: Check, engines: Engines, budget: float) -> None:
        self._result, self._check, self._engines, self._budget = result, check, engines, budget

    def run(self) -> Confirmed:
        result = self._result
        check_form(result, self._check)
        certificates = stored_certificates(result, self._check)
        for path, text in certificates.items():
            checkers(self._check)[path](text)
        if result.witness is not None:
            return self._confirm_witness(result.witness, certificates)
        for form in self._check.forms:
            if isinstance(form, CodeSizeAtMost) and DERIVATION in result.data:
                return self._confirm_derivation(form, result.data[DERIVATION])
            if self._is_proved_by(certificates, form):
                outcome = self._check.qualified(proof(form, self._check.length, certificates))
                if difference(result, outcome) is None:
                    return Confirmed("certificate checked", replace(result, detail=outcome.detail))
        detail = self._rerun(None)
        how = "certificate regenerated and checked" if result.verdict == "proved" else "search rerun"
        return Confirmed(how, replace(result, detail=detail))

    @property
    def _has_exports(self) -> bool:
        return any(name.startswith("smt/") for name in self._result.files)

    def _is_proved_by(self, certificates: dict[str, str], form: Property) -> bool:
        if self._check.engine != "automata" or not certificates or self._has_exports:
            return False
        if any(part.vacuous_because for part in parts_of([form])):
            return False
        return certificates.keys() == needed_certificates(form, self._check.length).keys()

    def _settings(self) -> Settings:
        """The settings of the stored run. Version 1 kept the count of cases in place of the examples asked for."""
        data = self._result.data
        examples = data.get("examples", data.get("count") or DEFAULT_EXAMPLES)
        sampling: Json = {"seed": data.get("seed", 0), "examples": examples}
        validate(sampling, {"seed": Number(), "examples": Number(1)})
        return Settings(budget=self._budget, derives_bounds=_has_derivation(data), **sampling)

    def _confirm_derivation(self, form: CodeSizeAtMost, derivation: Json) -> Confirmed:
        check, n = self._check, self._check.length
        demand(check.n == n and check.engine == "exhaustive", "a derivation is the exhaustive engine's, at one length")
        outcome = check.qualified(form.derived_pass(derivation, n))
        if problem := difference(self._result, outcome):
            raise Invalid(problem)
        basis = basis_of(derivation, n, Requirements(form.channel))
        if basis.needs_engine:
            demand(self._found_again(derivation, n), "no rerun bears out the bound that its derivation starts from")
            how = f"derivation checked, {basis.by} rerun"
        else:
            demand(is_certified(basis), "its certificate does not prove the bound")
            how = "certificate checked"
        return Confirmed(how, replace(self._result, detail=outcome.detail))

    def _confirm_witness(self, witness: Json, certificates: dict[str, str]) -> Confirmed:
        at = witness_at(self._result, self._check)
        form = self._refuted_form(witness, at)
        witness = form.reworded(witness, at)
        certified = not certificates.keys().isdisjoint(needed_certificates(form, self._check.length))
        shown = self._shown_by(witness, at, form, certified)
        if self._has_exports or difference(self._result, shown):
            how, detail = "witness replayed, figures recomputed", self._rerun(shown.detail)
        elif form.rests_on_search(witness):
            how, detail = "witness replayed, search rerun", shown.detail
        else:
            how, detail = "witness replayed", shown.detail
        return Confirmed(how, replace(self._result, witness=witness, detail=detail))

    def _refuted_form(self, witness: Json, at: int) -> Property:
        """The forms say the same, so it is enough that the witness refutes one of those whose shape it has."""
        problems = []
        for form in self._check.forms:
            self._engines.afford(form, at)
            if misfit(witness, at, form) is None:
                try:
                    _check_length(form, at)
                    form.confirm(witness, at, lambda: self._found_again(witness, at))
                    return form
                except Invalid as problem:
                    problems.append(str(problem))
        raise Invalid(f"the witness does not replay: {'; or '.join(problems)}")

    def _found_again(self, witness: Json, at: int) -> bool:
        check, settings = self._check, self._settings()
        if self._engines.finds_again(check, witness, at, settings):
            return True
        if check.engine == "fuzz" and "examples" not in self._result.data:
            return self._engines.finds_again(check, witness, at, replace(settings, examples=AUDIT_EXAMPLES))
        return False

    def _shown_by(self, witness: Json, at: int, form: Property, certified: bool) -> Outcome:
        """All that follows from a witness that has replayed, and from the certificates beside it."""
        check = self._check
        data: Json = {"n": at}
        if check.engine == "fuzz":
            data["seed"] = self._settings().seed
        if check.engine == "automata":
            data |= {"least_n": check.length, "shortest": at == check.length}
        if certified and isinstance(form, SameConfusion):  # the direction that is refuted can have no certificate
            data["other_direction"] = "proved"
        return check.qualified(Outcome("refuted", form.describe(witness), witness, data))

    def _rerun(self, described: str | None) -> str:
        """Run the check again, and return the result's detail. `described` is what its witness shows, if it has one."""
        result, check, settings = self._result, self._check, self._settings()
        if "sampled_n" in result.data:
            validate({"sampled_n": result.data["sampled_n"]}, {"sampled_n": Number(check.length + 1)})
            check = replace(check, n=result.data["sampled_n"])
        fresh = self._fresh(check, settings, described)
        sampled_in_vain = "seed" in fresh.data and fresh.witness is None
        if sampled_in_vain and difference(result, fresh):
            fresh = self._fresh(check, replace(settings, examples=_MORE_EXAMPLES * settings.examples), described)
        if problem := difference(result, fresh):
            raise self._doubt(problem, fresh) or Invalid(problem)
        self._check_exports(fresh)
        return fresh.detail

    def _fresh(self, check: Check, settings: Settings, described: str | None) -> Outcome:
        """The stored witness has replayed, so the rerun need not come upon the same one."""
        again = self._engines.run(check, settings)
        fresh = Outcome(again.verdict, again.detail, again.witness, again.data, again.files)
        if described is None or again.witness is None or again.witness == self._result.witness:
            return fresh
        fresh.detail = described
        if check.engine == "fuzz" or self._result.data.get("shortest") is False:
            fresh.data = {**fresh.data, "n": witness_at(self._result, self._check)}
        if check.engine == "fuzz":  # how far a witness is shortened depends on which one it is
            fresh.data["sampled_n"] = check.n
        return fresh

    def _doubt(self, problem: str, fresh: Outcome) -> Undecided | None:
        """Why a rerun that differs does not show the stored result to be false; None if it does."""
        stored = self._result
        if fresh.verdict == "unknown" or leaves_open(stored.data, fresh.data):
            return Undecided(fresh.detail)
        for run in fresh, stored:
            if TOOL_FAILED in run.data and fresh.witness is None:
                return Undecided(f"{problem}, which this could explain: {run.data[TOOL_FAILED]}")
        if stored.engine == "z3" and stored.witness is not None and fresh.witness is None:
            return Undecided("its witness replays, but Z3 finds none, so Z3 may be broken")
        if "seed" in fresh.data and fresh.witness is None and stored.verdict in ("refuted", "vacuous"):
            return Undecided(f"{problem}, which another version of Hypothesis could explain")
        return None

    def _check_exports(self, fresh: Outcome) -> None:
        """An SMT-LIB export of an earlier release may be worded differently; it must have the same answer."""
        for name, text in self._result.files.items():
            if not name.startswith("smt/") or fresh.files.get(name) == text:
                continue
            demand(any(other.startswith("smt/") for other in fresh.files), f"a rerun writes nothing like {name}")
            try:
                answer = self._engines.satisfiable(text, self._budget)
            except InputError as problem:
                raise Invalid(f"{name} is not SMT-LIB: {problem}") from None
            demand(answer == (self._result.witness is not None), f"{name} has another answer than the result")
