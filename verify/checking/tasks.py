"""From a claim and the user's choices to single checks, and from each check to a result."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import replace
from functools import partial
from typing import Any

from codes.channels.definition import MODELS
from codes.errors import InputError, LimitError
from verify.checking.alphabets import with_alphabet
from verify.checking.listed_codes import check_buildable, lists_many_words
from verify.engines.budgets import within_budget
from verify.engines.registry import Method, load_engine
from verify.running.settings import WHILE_CHECKING, Settings, ToolProblem
from verify.trusted.check import Check
from verify.trusted.claim import NO_MODEL, Claim, Length, MalformedClaim, Plan
from verify.trusted.kinds.base import Property
from verify.trusted.results import ENGINES, Json, Outcome, Result, tool_failure

MAX_RANGE = 10_000
_QUICK = 3 * 10**10  # estimated nanoseconds up to which the exhaustive engine is the default
_omissions: ContextVar[list[Json] | None] = ContextVar("omissions", default=None)


def parse_numbers(text: str, option: str) -> list[int]:
    """Read ``12``, ``7..12`` or a list of those with commas."""
    numbers: list[int] = []
    for part in text.split(","):
        if re.search(r"[0-9]{10}", part):
            raise LimitError(f"{option} takes numbers of at most 9 digits, got {text!r}")
        if not (match := re.fullmatch(r"\s*([0-9]{1,9})(?:\.\.([0-9]{1,9}))?\s*", part)):
            raise InputError(f"{option} must be a number such as 12 or a range such as 7..12, got {text!r}")
        span = range(int(match[1]), int(match[2] or match[1]) + 1)
        if not span:
            raise InputError(f"{option} must run upward, as in 7..12, got {part!r}")
        if len(numbers) + len(span) > MAX_RANGE:
            raise LimitError(f"{option} may cover at most {MAX_RANGE} values, got {text!r}")
        numbers += span
    return list(dict.fromkeys(numbers))


def parse_lengths(n: int | str | Iterable[Length]) -> list[Length]:
    """Lengths as `parse_numbers` reads them, or ``all``, or ``8..`` for all from 8."""
    lengths: list[Length] = []
    for part in n.split(",") if isinstance(n, str) else n if isinstance(n, Iterable) else [n]:
        text = str(part).strip()
        lengths += [text] if re.fullmatch(r"all|[0-9]{1,4}\.\.", text) else parse_numbers(text, "--n")
    return list(dict.fromkeys(lengths))


class Task(Check):
    """A check that its engine can run."""

    @property
    def prop(self) -> Property:
        """The form of the claim that this engine decides."""
        forms = self.forms
        for form in forms:
            if load_engine(self.engine).supports(form):
                return form
        obstacle = load_engine(self.engine).obstacle(forms[0])
        others = [name for name in ENGINES if any(map(load_engine(name).supports, forms))]
        advice = f"use --engine {' or '.join(others)}" if others else "no engine can"
        if others and isinstance(self.n, str):
            advice = "give --n a length or a range"
        raise InputError(f"the {self.engine} engine cannot decide {self.claim.id}: {obstacle}; {advice}")

    @property
    def method(self) -> Method[Any]:
        return load_engine(self.engine).method(self.prop)

    def validate(self) -> None:
        """Raise `InputError` now if the task cannot be run."""
        prop = self.prop
        self.check_range()
        prop.check_length(self.length)
        self.method.check_limits(prop, self.length)
        check_buildable(prop, self.length)

    def run(self, settings: Settings) -> Result:
        prop = self.prop
        if prop.vacuous_because:
            return self.result(Outcome("vacuous", prop.vacuous_because))
        decide = partial(self.method.decide, prop, self.length, replace(settings, least_n=self.least_n))
        try:
            outcome = within_budget(settings.budget, decide) if settings.bounds_scans else decide()
        except ToolProblem as problem:
            outcome = tool_failure(problem)
        except InputError:
            raise
        except Exception as error:
            error.add_note(f"{WHILE_CHECKING} {self.claim.id} at n={self.n}")
            raise
        return self.result(outcome)

    def result(self, outcome: Outcome) -> Result:
        return self.record(outcome, self.prop)


def _default_plan(forms: Sequence[Property], least: int) -> Plan:
    plan: Plan = {
        "exhaustive": range(least + 1, least + 7),
        "z3": [least + 6, least + 16],
        "automata": ["all"],
        "fuzz": [max(200, least)],
    }
    plan = {name: lengths for name, lengths in plan.items() if any(map(load_engine(name).supports, forms))}
    for name in "z3", "fuzz":
        if name in plan:
            plan[name] = [n for n in plan[name] if not lists_many_words(forms[0], int(n))]
    return plan


def _choose_engine(claim: Claim, model: str, setting: Json, n: Length) -> str:
    """Exhaustive while that is quick; then Z3; then exhaustive up to its limit; then fuzz."""
    if isinstance(n, str):
        return "automata"
    usable, errors = [], []
    check_buildable(claim.properties(model, setting)[0], n)  # no engine helps with that
    for name in "exhaustive", "z3", "fuzz":
        task = Task(claim, model, setting, n, name)
        if any(map(load_engine(name).supports, claim.properties(model, setting))):
            try:
                task.validate()
            except LimitError as error:
                errors.append(error)
                continue
            if name == "exhaustive" and task.method.estimate(task.prop, n) <= _QUICK:
                return name
            usable.append(name)
    if not usable:
        raise errors[0] if errors else InputError(f"no engine can decide {claim.id} at one length")
    return "z3" if "z3" in usable else usable[0]


@contextmanager
def noting_omissions() -> Iterator[list[Json]]:
    """Yield a list that gains the model, parameters and reason of all that a check leaves out meanwhile."""
    omissions: list[Json] = []
    token = _omissions.set(omissions)
    try:
        yield omissions
    finally:
        _omissions.reset(token)


def note_omission(model: str, params: Json, error: InputError) -> None:
    if (omissions := _omissions.get()) is not None:
        omissions.append({"model": model, "params": params, "reason": str(error)})


def plan_tasks(
    claim: Claim,
    params: Json,
    *,
    lengths: Sequence[Length] | None = None,
    model: str | None = None,
    engine: str | None = None,
) -> list[Task]:
    """The checks that a request stands for, each validated.

    A reading or a grid row that the request does not suit is left out, unless that leaves nothing at some length.
    """
    if model not in (None, *MODELS):
        raise InputError(f"model must be one of {', '.join(MODELS)}, got {model!r}")
    if engine == "coq":
        raise InputError("the coq engine checks a paper's proofs, whole; give it to `check` or `audit`")
    if engine is not None:
        load_engine(engine)
    tasks: list[Task] = []
    errors: list[InputError] = []
    refused: dict[Length, InputError] = {}
    for setting in claim.settings(with_alphabet(claim, params)):
        for reading in [model] if model and claim.models != [NO_MODEL] else claim.models:
            try:
                if lengths is None:
                    tasks += _default_tasks(claim, reading, setting, engine, errors)
                else:
                    tasks += _asked_tasks(claim, reading, setting, lengths, engine, refused)
            except MalformedClaim:
                raise
            except LimitError as error:
                if lengths is not None:
                    raise
                note_omission(reading, setting, error)
            except InputError as error:
                note_omission(reading, setting, error)
                errors.append(error)
    if not tasks:
        raise errors[0] if errors else InputError(f"{claim.id} has no default lengths for this request; give --n")
    for n, refusal in refused.items():
        if not any(task.n == n for task in tasks):
            raise refusal
    return tasks


def _admitted(form: Property, lengths: Sequence[Length]) -> Sequence[Length]:
    """The lengths that the statement speaks of. If there are none, all are kept, to be reported as vacuous."""
    return [n for n in lengths if isinstance(n, str) or form.admits(n)] or lengths


def _default_tasks(claim: Claim, model: str, setting: Json, engine: str | None, errors: list[InputError]) -> list[Task]:
    """A default length that does not work is dropped, and its error added to `errors`."""
    forms, least = claim.properties(model, setting), claim.least_n(model, setting)
    plan = claim.plan(setting, least) if claim.plan else _default_plan(forms, least)
    runs = [(n, name) for name, ns in plan.items() for n in dict.fromkeys(ns) if engine in (None, name)]
    admitted, kept = _admitted(forms[0], [n for n, _ in runs]), []
    for task in (Task(claim, model, setting, n, name) for n, name in runs if n in admitted):
        try:
            task.validate()
            kept.append(task)
        except InputError as error:
            note_omission(model, {**setting, "n": task.n}, error)
            errors.append(error)
    return kept


def _asked_tasks(
    claim: Claim,
    model: str,
    setting: Json,
    lengths: Sequence[Length],
    engine: str | None,
    refused: dict[Length, InputError],
) -> list[Task]:
    """A length that does not suit this setting is added to `refused`, and does not cost it the other lengths."""
    kept: list[Task] = []
    errors: dict[Length, InputError] = {}
    for n in _admitted(claim.properties(model, setting)[0], lengths):
        try:
            task = Task(claim, model, setting, n, engine or _choose_engine(claim, model, setting, n))
            task.validate()
            kept.append(task)
        except (LimitError, MalformedClaim):
            raise
        except InputError as error:
            errors[n] = error
    if not kept and errors:
        raise next(iter(errors.values()))
    for n, cause in errors.items():
        note_omission(model, {**setting, "n": n}, cause)
        refused.setdefault(n, cause)
    return kept
