"""Decide a conjunction, part by part. A part that the engine does not take goes to another."""

from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple

from codes.errors import InputError
from verify.engines.registry import Engine, Method, load_engine
from verify.running.settings import Settings
from verify.trusted.kinds.all_of import PART, AllOf, Unlabelled
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json, Outcome

_STAND_INS = ("exhaustive", "z3", "fuzz")
_WEAKEST_FIRST = ("unknown", "vacuous", "tested", "holds", "proved")
_OTHER_LENGTHS = 6
"""How far above its least length a part of a plain tuple is checked, if it cannot be at the length asked for."""


class _Job(NamedTuple):
    part: Property
    engine: str
    n: int
    elsewhere: bool = False
    """Whether this is another length than the one asked for."""

    @property
    def method(self) -> Method[Any]:
        return load_engine(self.engine).method(self.part)


def _first_possible(part: Property, engines: Sequence[str], n: int) -> _Job:
    problem = InputError("no engine decides it at the lengths asked for")
    for name in engines:
        if load_engine(name).supports(part):
            job = _Job(part, name, n)
            try:
                part.check_length(n)
                job.method.check_limits(part, n)
                return job
            except InputError as error:
                problem = error
    raise problem


def _job(engine: str, prop: AllOf, number: int, n: int) -> _Job:
    part = prop.parts[number - 1]
    engines = [engine] if engine == "automata" else [engine, *_STAND_INS]
    try:
        return _first_possible(part, engines, n)
    except InputError as error:
        problem = type(error)(f"part {number} of the claim cannot be checked: {error}")
    if isinstance(prop, Unlabelled):
        for other in range(prop.least_n + _OTHER_LENGTHS, prop.least_n - 1, -1):
            with suppress(InputError):
                return _first_possible(part, _STAND_INS, other)._replace(elsewhere=True)
    raise problem


def _jobs(engine: str, prop: AllOf, n: int) -> list[_Job]:
    return [_job(engine, prop, number, n) for number in range(1, len(prop.parts) + 1)]


def _obstacle(engine: Engine, prop: AllOf) -> str | None:
    obstacles = [engine.obstacle(part) for part in prop.parts]
    if all(obstacles):
        return obstacles[0]
    if engine.name == "automata" and not isinstance(prop, Unlabelled):
        return next(filter(None, obstacles), None)
    return None


def _check_limits(engine: str, prop: AllOf, n: int) -> None:
    jobs = _jobs(engine, prop, n)
    if not any(job.engine == engine and not job.elsewhere for job in jobs):
        own = next(part for part in prop.parts if load_engine(engine).supports(part))
        _first_possible(own, [engine], n)  # raises the limit that keeps the engine from its own part


def _estimate(engine: str, prop: AllOf, n: int) -> int:
    return sum(job.method.estimate(job.part, job.n) for job in _jobs(engine, prop, n))


def _run(job: _Job, settings: Settings) -> Outcome:
    if job.part.vacuous_because:
        return Outcome("vacuous", job.part.vacuous_because)
    outcome = job.method.decide(job.part, job.n, settings)
    if not job.elsewhere:
        return outcome
    if outcome.verdict == "refuted":
        return Outcome("unknown", f"it cannot be checked at this length, and fails at n={job.n}; check that length")
    verdict = "tested" if outcome.verdict == "holds" else outcome.verdict
    return Outcome(verdict, f"checked at n={job.n} only, where {outcome.detail}")


def _decide(engine: str, prop: AllOf, n: int, settings: Settings) -> Outcome:
    outcomes = []
    for number, job in enumerate(_jobs(engine, prop, n), 1):
        outcome = _run(job, settings)
        if outcome.verdict == "refuted":
            witness = {**(outcome.witness or {}), PART: number}
            return Outcome("refuted", f"part {number}: {outcome.detail}", witness, outcome.data, outcome.files)
        outcomes.append(outcome)
    verdict = min((outcome.verdict for outcome in outcomes), key=_WEAKEST_FIRST.index)
    detail = "; ".join(f"part {number}: {outcome.detail}" for number, outcome in enumerate(outcomes, 1))
    data: Json = {"parts": [outcome.data for outcome in outcomes]}
    if engine == "automata":
        data["least_n"] = n
    if any("seed" in outcome.data for outcome in outcomes):
        data |= {"seed": settings.seed, "examples": settings.examples}
    files = {name: text for outcome in outcomes for name, text in outcome.files.items()}
    return Outcome(verdict, detail, data=data, files=files)


def _rerun(engine: str, prop: AllOf, witness: Json, n: int, settings: Settings) -> bool:
    part, inner = prop.split(witness)
    return _first_possible(part, [engine, *_STAND_INS], n).method.rerun(part, inner, n, settings)


def conjunction_method(engine: Engine) -> Method[AllOf]:
    return Method(
        decide=partial(_decide, engine.name),
        obstacle=partial(_obstacle, engine),
        check_limits=partial(_check_limits, engine.name),
        estimate=partial(_estimate, engine.name),
        rerun=partial(_rerun, engine.name),
    )
