"""From a claim and the user's choices to single checks, and from each check to a result."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from importlib import import_module
from types import ModuleType

from codes.channels.channel import MODELS
from codes.errors import InputError, LimitError
from verify.engines.base import Settings
from verify.trusted.claim import NO_MODEL, Claim, Length, Plan
from verify.trusted.properties import Corrects, Property, SameConfusion
from verify.trusted.results import ENGINES, Json, Outcome, Result

MAX_RANGE = 10_000
_QUICK = 3 * 10**10  # estimated nanoseconds up to which the exhaustive engine is the default


def engine_module(name: str) -> ModuleType:
    """Each engine offers `supports`, `check_limits` and `decide`."""
    if name not in ENGINES:
        raise InputError(f"engine must be one of {', '.join(ENGINES)}, got {name!r}")
    homes = {"exhaustive": "scanning", "z3": "solving", "automata": "proving", "fuzz": "engine"}
    return import_module(f"verify.engines.{name}.{homes[name]}")


def parse_numbers(text: str, option: str) -> list[int]:
    """Read ``12``, ``7..12`` or a list of those with commas."""
    numbers: list[int] = []
    for part in text.split(","):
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


@dataclass(frozen=True)
class Task:
    """One claim, under one model, at one setting and length, for one engine."""

    claim: Claim
    model: str
    setting: Json
    n: Length
    engine: str

    @property
    def prop(self) -> Property:
        """The form of the claim that this engine decides."""
        forms = self.claim.properties(self.model, self.setting)
        for form in forms:
            if engine_module(self.engine).supports(form):
                return form
        others = [name for name in ENGINES if any(map(engine_module(name).supports, forms))]
        raise InputError(f"the {self.engine} engine cannot decide {self.claim.id}; use --engine {' or '.join(others)}")

    @property
    def length(self) -> int:
        """The length to check, or the least of them."""
        return self.claim.least_n(self.model, self.setting) if self.n == "all" else int(str(self.n).rstrip("."))

    def validate(self) -> None:
        """Raise `InputError` now if the task cannot be run."""
        prop, least = self.prop, self.claim.least_n(self.model, self.setting)
        if (self.engine == "automata") != isinstance(self.n, str):
            raise InputError(f"--n all and --engine automata go together, got --n {self.n} and --engine {self.engine}")
        if self.length < least:
            where = " ".join(f"{key}={value}" for key, value in self.setting.items())
            raise InputError(f"n={self.length} is too short for {self.claim.id} at {where or 'all'}; use n >= {least}")
        if isinstance(prop, Corrects) and prop.longest and self.length > prop.longest:
            raise LimitError(
                f"the codes of {self.claim.id} are listed up to n={prop.longest}, got {self.n}; use --engine fuzz"
            )
        engine_module(self.engine).check_limits(prop, self.length)

    @property
    def trivial(self) -> bool:
        return isinstance(prop := self.prop, SameConfusion) and prop.first == prop.second

    def run(self, settings: Settings) -> Result:
        if self.trivial:
            return self.result(Outcome("vacuous", "both sides are the same channel, so nothing could fail"))
        more = {"least": self.claim.least_n(self.model, self.setting)} if self.engine == "fuzz" else {}
        return self.result(engine_module(self.engine).decide(self.prop, self.length, settings, **more))

    def result(self, outcome: Outcome) -> Result:
        """Record an outcome. A refutation stands only if its witness replays on the plain definition."""
        n = self.n
        if outcome.verdict == "refuted":
            at = outcome.data.get("n", self.length)
            try:
                if not self.prop.replay(outcome.witness or {}, at):
                    raise AssertionError(
                        f"the {self.engine} engine gave a witness that does not replay: {outcome.witness}"
                    )
            except LimitError as error:
                outcome = Outcome("unknown", f"the engine reports a counterexample, but {error}; use a smaller n")
            else:
                if self.engine == "fuzz" and at != n:  # the verdict is about the length of its witness
                    n, outcome.data["sampled_n"] = at, self.n
                    outcome.detail += f" (found at n={self.n}, then shortened)"
        params = {**self.setting, "n": n}
        return Result(
            self.claim.id,
            self.model,
            params,
            self.engine,
            outcome.verdict,
            outcome.witness,
            outcome.detail,
            outcome.data,
            outcome.files,
        )


def _default_plan(forms: Sequence[Property], least: int) -> Plan:
    plan: Plan = {
        "exhaustive": range(least + 1, least + 7),
        "z3": [least + 6, least + 16],
        "automata": ["all"],
        "fuzz": [max(200, least)],
    }
    return {name: lengths for name, lengths in plan.items() if any(map(engine_module(name).supports, forms))}


def _choose_engine(claim: Claim, model: str, setting: Json, n: Length) -> str:
    """Exhaustive while that is quick; then Z3; then exhaustive up to its limit; then fuzz."""
    if isinstance(n, str):
        return "automata"
    usable, errors = [], []
    for name in "exhaustive", "z3", "fuzz":
        task = Task(claim, model, setting, n, name)
        if any(map(engine_module(name).supports, claim.properties(model, setting))):
            try:
                task.validate()
            except LimitError as error:
                errors.append(error)
                continue
            if name == "exhaustive" and engine_module(name).estimate(task.prop, n) <= _QUICK:
                return name
            usable.append(name)
    if not usable:
        raise errors[0]
    return "z3" if "z3" in usable else usable[0]


def plan_tasks(
    claim: Claim,
    params: Json,
    *,
    lengths: Sequence[Length] | None = None,
    model: str | None = None,
    engine: str | None = None,
) -> list[Task]:
    """The checks that a request stands for, each validated.

    A reading or a grid row that the request does not suit is left out, unless that leaves nothing.
    """
    if model not in (None, *MODELS):
        raise InputError(f"model must be one of {', '.join(MODELS)}, got {model!r}")
    if engine is not None:
        engine_module(engine)
    tasks: list[Task] = []
    errors: list[InputError] = []
    for setting in claim.settings(params):
        for reading in [model] if model and claim.models != [NO_MODEL] else claim.models:
            try:
                forms, least = claim.properties(reading, setting), claim.least_n(reading, setting)
                if lengths is None:
                    plan = claim.plan(setting, least) if claim.plan else _default_plan(forms, least)
                    runs = [(n, name) for name, ns in plan.items() for n in dict.fromkeys(ns) if engine in (None, name)]
                else:
                    runs = [(n, engine or _choose_engine(claim, reading, setting, n)) for n in lengths]
                batch = [Task(claim, reading, setting, n, name) for n, name in runs]
                tasks += _valid(batch, errors, all_or_none=lengths is not None)
            except LimitError:
                if lengths is not None:
                    raise
            except InputError as error:
                errors.append(error)
    if not tasks:
        raise errors[0] if errors else InputError(f"{claim.id} has no default lengths for this request; give --n")
    return tasks


def _valid(tasks: list[Task], errors: list[InputError], *, all_or_none: bool) -> list[Task]:
    """Lengths that the user asked for must all work; default ones that do not are dropped."""
    kept = []
    for task in tasks:
        try:
            task.validate()
            kept.append(task)
        except InputError as error:
            if all_or_none:
                raise
            errors.append(error)
    return kept
