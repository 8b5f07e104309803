"""Plan a sweep, run what is not yet done, and write the evidence."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import partial
from os import PathLike
from pathlib import Path

from codes.channels.definition import MODELS
from codes.errors import InputError
from codes.running.machine import core_count
from codes.running.memory import affordable
from codes.running.pool import LocalPool
from codes.running.worker import Crashed, Setup
from verify.checking.alphabets import NAMES as ALPHABET_NAMES
from verify.checking.alphabets import with_alphabet
from verify.checking.remote import label, prepare_worker
from verify.checking.run import check_agreement
from verify.checking.tasks import parse_lengths
from verify.engines.registry import load_engine
from verify.evidence.documents import digest
from verify.evidence.inputs import Present
from verify.evidence.store import prepare_folder, without_large_files, write_evidence
from verify.papers.catalogue import find_claim, list_claims, open_claims_file, paper_in
from verify.running.cluster import DaskPool
from verify.running.settings import DEFAULT_EXAMPLES, Progress, Settings
from verify.sweep.answering import answer_piece
from verify.sweep.pieces import Limits, PieceStore, cut, join
from verify.sweep.planning import plan_sweep
from verify.trusted.claim import Claim, Length
from verify.trusted.results import Json, Result

DEFAULT_BUDGET = 300.0
DEFAULT_MEMORY = 4096


@dataclass
class Sweep:
    """`ran` and `reused` count pieces. `skipped` counts combinations outside a claim's range or an engine's limits."""

    results: list[Result]
    ran: int
    reused: int
    skipped: int


def _check_alphabets(claim: Claim, ranges: Mapping[str, Sequence[object]], others: Sequence[Claim]) -> None:
    """A claim that was asked for by name must take each alphabet that was asked for."""
    for name in ALPHABET_NAMES:
        for value in ranges.get(name, ()):
            with_alphabet(claim, {name: value}, others)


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
    memory: int | None = None,
    examples: int = DEFAULT_EXAMPLES,
    seed: int = 0,
    keep_files: bool = True,
    jobs: int | None = None,
    scheduler: str | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Check `claims` (by default all) at every combination of `ranges`, such as ``{"t1": [2, 3]}``, and add to `out`.

    What is left out comes from each claim's defaults. `budget` seconds and `memory` MB apply to each piece.
    By default that is 4096 MB, or three quarters of the machine if that is less.
    Without `keep_files` no certificate or export is stored, and `recheck` regenerates them.
    Calling again with the same arguments goes on where the last call stopped.
    """
    settings = Settings(budget=budget, examples=examples, seed=seed)
    memory = affordable(DEFAULT_MEMORY) if memory is None else memory
    if memory < 1 or (jobs is not None and not 1 <= jobs <= 1024):
        raise InputError(f"--memory must be at least 1 and --jobs in 1..1024, got {memory} and {jobs}")
    if unknown := set(models) - set(MODELS):
        raise InputError(f"model must be one of {', '.join(MODELS)}, got {min(unknown)!r}")
    for engine in engines:
        load_engine(engine)
    file = open_claims_file(claims_file) if claims_file else None
    extra = list(paper_in(file).claims) if file else []
    chosen = [find_claim(name, extra) for name in claims] or extra or list_claims()
    for claim in chosen if claims else ():
        _check_alphabets(claim, ranges or {}, extra)
    lengths: Sequence[Length | None] = [None] if n is None else parse_lengths(n)
    tasks, skipped = plan_sweep(chosen, ranges or {}, lengths, [*models] or [None], [*engines] or [None], progress)
    prepare_folder(out)
    limits = Limits(budget, memory)
    store = PieceStore(Path(out), limits)
    pieces = [cut(task, settings, file if task.claim in extra else None) for task in tasks]
    answers: dict[str, Json] = {}
    total, ran = sum(map(len, pieces)), 0

    def unfinished() -> Iterator[Json]:
        """Looked up at the last moment, since another sweep may be doing the same pieces."""
        for piece in (piece for group in pieces for piece in group):
            if (saved := store.load(piece)) is None:
                yield piece
            else:
                answers[digest(piece)] = saved

    def tell(what: str) -> None:
        if progress:
            progress(what, len(answers), total)

    present = Present()
    setup = Setup(prepare=prepare_worker, megabytes=memory)
    with closing(DaskPool(setup, scheduler, tell) if scheduler else LocalPool(setup, jobs or core_count())) as pool:
        for piece, answer in pool.run(partial(answer_piece, budget), unfinished()):
            if isinstance(answer, Crashed):
                answer = {"crash": str(answer)}
            if scheduler and (conflict := present.first_conflict(answer.get("inputs", {}))):
                answer = {"crash": f"the claim read {conflict}, which differs between the cluster and this machine"}
            if "result" in answer:
                answer["result"] = vars(without_large_files(Result(**answer["result"])))
            store.save(piece, answer)
            answers[digest(piece)], ran = answer, ran + 1
            tell(label(piece))
    results = [join(task, [answers[digest(piece)] for piece in group]) for task, group in zip(tasks, pieces)]
    results = results if keep_files else [replace(result, files={}) for result in results]
    check_agreement(results)
    write_evidence(out, results, extra)
    return Sweep(results, ran, total - ran, skipped)
