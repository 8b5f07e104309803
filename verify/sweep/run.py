"""Plan a sweep, run what is not yet done, and write the evidence."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from importlib.util import decode_source
from itertools import product
from math import prod
from os import PathLike
from pathlib import Path

from codes.channels.channel import MODELS
from codes.errors import InputError, LimitError
from verify.checking.run import check_agreement
from verify.checking.tasks import Task, engine_module, parse_lengths, plan_tasks
from verify.engines.base import DEFAULT_EXAMPLES, Progress, Settings, core_count
from verify.evidence.documents import digest
from verify.evidence.store import prepare_folder, without_large_files, write_evidence
from verify.papers.catalogue import find_claim, list_claims
from verify.sweep.executors import DaskExecutor, LocalExecutor
from verify.sweep.guard import Limits
from verify.sweep.pieces import PieceStore, cut, join
from verify.trusted.claim import Claim, Length
from verify.trusted.results import Json, Result

DEFAULT_BUDGET = 300.0
DEFAULT_MEMORY = 4096
MAX_COMBINATIONS = 200_000


@dataclass
class Sweep:
    """`ran` and `reused` count pieces. `skipped` counts combinations outside a claim's range or an engine's limits."""

    results: list[Result]
    ran: int
    reused: int
    skipped: int


def _plan(
    claims: Sequence[Claim], ranges: Mapping[str, Sequence[object]], lengths: Sequence[Length | None],
    models: Sequence[str | None], engines: Sequence[str | None],
) -> tuple[list[Task], int]:  # fmt: skip
    if (size := prod(map(len, (claims, lengths, models, engines, *ranges.values())))) > MAX_COMBINATIONS:
        raise LimitError(f"a sweep may have at most {MAX_COMBINATIONS} combinations, got {size}; split it")
    if unused := [
        name for name in ranges if name != "m" and not any(name in claim.parameter_names for claim in claims)
    ]:
        raise InputError(f"none of these claims has a parameter {unused[0]}")
    tasks: dict[str, Task] = {}
    errors = []
    for claim in claims:
        names = [name for name in ranges if name in claim.parameter_names]
        for n, model, engine, values in product(lengths, models, engines, product(*(ranges[name] for name in names))):
            try:
                planned = plan_tasks(
                    claim, dict(zip(names, values)), lengths=None if n is None else [n], model=model, engine=engine
                )
                tasks |= {f"{t.claim.id} {t.model} {t.setting} {t.n} {t.engine}": t for t in planned if not t.trivial}
            except InputError as error:
                errors.append(error)
    if not tasks:
        raise InputError(
            f"nothing in these ranges can be checked: {errors[0] if errors else 'the two channels are the same'}"
        )
    return list(tasks.values()), len(errors)


def run_sweep(
    out: str | PathLike[str],
    claims: Sequence[str] = (),
    *,
    ranges: Mapping[str, Sequence[object]] | None = None,
    n: int | str | Sequence[Length] | None = None,
    models: Sequence[str] = (),
    engines: Sequence[str] = (),
    claims_file: str | PathLike[str] | None = None,
    budget: float = DEFAULT_BUDGET,
    memory: int = DEFAULT_MEMORY,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    keep_files: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Check `claims` (by default all) at every combination of `ranges`, such as ``{"t1": [2, 3]}``, and add to `out`.

    What is left out comes from each claim's defaults. `budget` seconds and `memory` MB apply to each piece.
    Without `keep_files` no certificate or export is stored, and `recheck` regenerates them.
    Calling again with the same arguments goes on where the last call stopped.
    """
    settings = Settings(budget=budget, examples=examples, seed=seed)
    if memory < 1 or (jobs is not None and not 1 <= jobs <= 1024):
        raise InputError(f"--memory must be at least 1 and --jobs in 1..1024, got {memory} and {jobs}")
    if unknown := set(models) - set(MODELS):
        raise InputError(f"model must be one of {', '.join(MODELS)}, got {min(unknown)!r}")
    for engine in engines:
        engine_module(engine)
    extra = list_claims(claims_file) if claims_file else []
    source = decode_source(Path(claims_file).read_bytes()) if claims_file else None
    chosen = [find_claim(name, extra) for name in claims] or extra or list_claims()
    tasks, skipped = _plan(
        chosen, ranges or {}, [None] if n is None else [*parse_lengths(n)], [*models] or [None], [*engines] or [None]
    )
    prepare_folder(out)
    limits = Limits(budget, memory)
    store = PieceStore(Path(out), limits)
    pieces = [cut(task, settings, source if task.claim in extra else None) for task in tasks]
    answers: dict[str, Json] = {}
    total, ran = sum(map(len, pieces)), 0

    def unfinished() -> Iterator[Json]:
        """Looked up at the last moment, since another sweep may be doing the same pieces."""
        for piece in (piece for group in pieces for piece in group):
            if (saved := store.load(piece)) is None:
                yield piece
            else:
                answers[digest(piece)] = saved

    with closing(DaskExecutor(scheduler) if scheduler else LocalExecutor(jobs or core_count())) as executor:
        for piece, answer in executor.run(unfinished(), limits):
            if "result" in answer:
                answer = {"result": vars(without_large_files(Result(**answer["result"])))}
            store.save(piece, answer)
            answers[digest(piece)], ran = answer, ran + 1
            if progress:
                progress(f"{piece['claim']} {piece['model']} n={piece['n']} {piece['engine']}", len(answers), total)
    results = [join(task, [answers[digest(piece)] for piece in group]) for task, group in zip(tasks, pieces)]
    results = results if keep_files else [replace(result, files={}) for result in results]
    check_agreement(results)
    write_evidence(out, results, extra)
    return Sweep(results, ran, total - ran, skipped)
