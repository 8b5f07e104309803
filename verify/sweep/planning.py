"""From ranges of parameters to the tasks of a sweep."""

from collections.abc import Mapping, Sequence
from itertools import product
from math import prod

from codes.errors import InputError, LimitError
from verify.checking.alphabets import NAMES as ALPHABET_NAMES
from verify.checking.alphabets import with_alphabet
from verify.checking.tasks import Task, noting_omissions, plan_tasks
from verify.running.settings import Progress
from verify.trusted.claim import NO_MODEL, Claim, Length, MalformedClaim
from verify.trusted.results import Json

MAX_COMBINATIONS = 200_000


def _least_length(claim: Claim, params: Json, model: str | None) -> float:
    """The least length that any reading of the claim covers at these parameters; infinite if none does."""
    least = float("inf")
    try:
        settings = claim.settings(with_alphabet(claim, params))
    except InputError:
        return least
    readings = [model] if model and claim.models != [NO_MODEL] else claim.models
    for setting, reading in product(settings, readings):
        try:
            least = min(least, claim.least_n(reading, setting))
        except MalformedClaim:
            raise
        except InputError:
            continue
    return least


class _Planner:
    """Gathers tasks, and counts the combinations that give none."""

    def __init__(self) -> None:
        self.tasks: dict[str, Task] = {}
        self.skipped = 0
        self.first_error: InputError | None = None

    def add(
        self, claim: Claim, params: Json, model: str | None, runs: Sequence[tuple[Length | None, str | None]]
    ) -> None:
        """`runs` are pairs of a length and an engine. Those that are too short are dropped without being planned."""
        least = _least_length(claim, params, model)
        for n, engine in runs:
            if self.first_error and isinstance(n, int) and n < least:
                self.skipped += 1
                continue
            try:
                with noting_omissions() as left_out:
                    planned = plan_tasks(claim, params, lengths=None if n is None else [n], model=model, engine=engine)
            except MalformedClaim:
                raise
            except InputError as error:
                self.skipped += 1
                self.first_error = self.first_error or error
                continue
            self.skipped += len(left_out)
            for task in planned:
                if not task.prop.vacuous_because:
                    self.tasks[f"{claim.id} {task.model} {task.setting} {task.n} {task.engine}"] = task


def plan_sweep(
    claims: Sequence[Claim],
    ranges: Mapping[str, Sequence[object]],
    lengths: Sequence[Length | None],
    models: Sequence[str | None],
    engines: Sequence[str | None],
    progress: Progress | None = None,
) -> tuple[list[Task], int]:
    """The tasks, and how many combinations are outside a claim's range or a limit."""
    if (size := prod(map(len, (claims, lengths, models, engines, *ranges.values())))) > MAX_COMBINATIONS:
        raise LimitError(f"a sweep may have at most {MAX_COMBINATIONS} combinations, got {size}; split it")
    for name in ranges:
        if name not in ("m", *ALPHABET_NAMES) and not any(name in claim.parameter_names for claim in claims):
            raise InputError(f"none of these claims has a parameter {name}")
    planner, runs = _Planner(), list(product(lengths, engines))
    for claim in claims:
        names = [name for name in ranges if name in (*claim.parameter_names, *ALPHABET_NAMES)]
        choices = list(product(models, product(*(ranges[name] for name in names))))
        for done, (model, values) in enumerate(choices):
            if progress:
                progress(f"planning {claim.id}", done, len(choices))
            planner.add(claim, dict(zip(names, values)), model, runs)
    if not planner.tasks:
        reason = planner.first_error or "the two channels are the same"
        raise InputError(f"nothing in these ranges can be checked: {reason}")
    claim_ranks = {claim.id: rank for rank, claim in enumerate(claims)}
    length_ranks = {n: rank for rank, n in enumerate(lengths)}
    short_first = sorted(planner.tasks.values(), key=lambda t: (claim_ranks[t.claim.id], length_ranks.get(t.n, 0)))
    return short_first, planner.skipped
