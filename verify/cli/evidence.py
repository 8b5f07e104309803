"""Commands that confirm evidence and add to it: recheck and sweep."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.audit import show_summary
from verify.cli.output import counted, emit, progress_bar, say, table
from verify.cli.outputs import Role
from verify.running.settings import DEFAULT_EXAMPLES

if TYPE_CHECKING:
    from verify.evidence.recheck import Rechecked


def recheck(
    folder: o.EvidenceFolder,
    deep: Annotated[bool, Option("--deep", help="Also rerun the searches of subfolders.")] = False,
    allow_skipped: Annotated[bool, Option("--allow-skipped", help="Exit 0 even if some results were skipped.")] = False,
    budget: o.RecheckBudget = None,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> int:
    """Confirm stored evidence, and reject it if it was altered.

    Example: burstcheck recheck proofs_small_n
    """
    from verify.evidence.recheck import recheck as confirm
    from verify.papers.catalogue import list_claims
    from verify.trusted.rechecking.status import exit_code

    with progress_bar() as progress:
        outcomes = confirm(
            folder, claims=list_claims(claims_file) if claims_file else (), deep=deep, budget=budget, progress=progress
        )
    if as_json:
        emit({"results": [outcome.to_json() for outcome in outcomes]})
    elif not outcomes:
        say(f"{folder} holds no results, so nothing was confirmed")
    else:
        table(("status", "results", ""), _recheck_rows(outcomes))
        if names := _unchecked_proofs(outcomes):
            say((f"Has a Coq proof, not checked here: {', '.join(names)}", "dim"))
    statuses = [outcome.status for outcome in outcomes]
    code = exit_code(statuses, allow_skipped=allow_skipped)
    if code and not as_json and exit_code(statuses, allow_skipped=True) == 0:
        say(("Not all was confirmed; --allow-skipped accepts that.", "dim"))
    return code


def _unchecked_proofs(outcomes: Sequence[Rechecked]) -> list[str]:
    """Among the claims with a confirmed result, those that have a Coq proof but no confirmed check of it."""
    from verify.papers.catalogue import proven_claims
    from verify.trusted.results import COQ

    confirmed = [outcome.stored for outcome in outcomes if outcome.status == "confirmed"]
    named = {stored.get("claim") for stored in confirmed}
    checked = {stored.get("claim") for stored in confirmed if stored.get("engine") == COQ}
    return [name for name in proven_claims() if name in named - checked]


def _recheck_rows(outcomes: Sequence[Rechecked]) -> list[tuple[str, int, str]]:
    """Each fault on a row of its own, below counts of the rest."""
    from verify.trusted.rechecking.status import NOT_RERUN

    faults = [outcome for outcome in outcomes if outcome.status in ("rejected", "undecided")]
    counts = Counter((x.status, x.how) for x in outcomes if x.status not in ("rejected", "undecided"))
    rows = []
    for (status, how), count in sorted(counts.items()):
        rows.append((status, count, f"{how} (use --deep)" if how == NOT_RERUN else how))
    for fault in faults:
        rows.append((fault.status, 1, fault.how if fault.what in fault.how else f"{fault.what}: {fault.how}"))
    return rows


def _sweep_values(name: str, text: str) -> Sequence[object]:
    from verify.checking.tasks import parse_numbers

    numeric = name in ("t1", "t2", "m", "q", "window") or not text[:1].isalpha()
    if name == "alphabet" or not numeric:
        return text.split(",")
    return parse_numbers(text, f"--{name}")


def sweep(
    out: Annotated[Path, Option(help="The evidence folder. Run the same command again to go on."), Role.OUTPUT_FOLDER],
    ids: Annotated[list[str] | None, Argument(metavar="[ID]...", help="Claims. Default: all.")] = None,
    t1: Annotated[str | None, Option("--t1", help="Values such as 2..5 or 2,4.")] = None,
    t2: Annotated[str | None, Option("--t2", help="Likewise.")] = None,
    m: Annotated[str | None, Option("--m", help="Likewise.")] = None,
    window: Annotated[str | None, Option(help="Likewise.")] = None,
    q: Annotated[str | None, Option("--q", help="Likewise: sizes of the alphabet.")] = None,
    alphabet: Annotated[str | None, Option(help="Alphabets such as ACGT, with commas.")] = None,
    n: Annotated[str | None, Option("--n", help="Likewise, and all.")] = None,
    more: o.Assignments = None,
    model: Annotated[list[str] | None, Option(help="Models, with commas. Default: as printed, and free.")] = None,
    engine: Annotated[list[str] | None, Option(help="Engines, with commas. Default: whichever suits n.")] = None,
    budget: Annotated[float, Option(metavar="SECONDS", help="Time for each piece.")] = 300.0,
    memory: Annotated[int | None, Option(metavar="MB", help="Memory for each piece. Default: 4096.")] = None,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    keep_files: Annotated[bool, Option(help="Store small certificates and SMT-LIB exports.")] = True,
    jobs: Annotated[int | None, Option(help="Local processes. Default: one per core.")] = None,
    scheduler: o.Scheduler = None,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> int:
    """Check claims over ranges, in pieces that survive interruption.

    Example: burstcheck sweep thm1 thm2 --t1 2..5 --t2 1..4 --n all --out deep
    """
    from verify.papers.catalogue import all_claims, list_claims
    from verify.sweep.run import run_sweep
    from verify.trusted.results import exit_code

    texts = {"t1": t1, "t2": t2, "m": m, "window": window, "q": q, "alphabet": alphabet, **o.assignments(more)}
    ranges = {name: _sweep_values(name, text) for name, text in texts.items() if text is not None}
    models, engines = ([part for text in option or () for part in text.split(",")] for option in (model, engine))
    with progress_bar() as progress:
        done = run_sweep(
            out, ids or (), ranges=ranges, n=n, models=models, engines=engines, claims_file=claims_file, budget=budget,
            memory=memory, examples=examples, seed=seed, keep_files=keep_files, jobs=jobs, scheduler=scheduler,
            progress=progress,
        )  # fmt: skip
    if as_json:
        emit({**vars(done), "results": [result.to_json() for result in done.results]})
    else:
        show_summary([*all_claims(), *(list_claims(claims_file) if claims_file else ())], done.results, claims_file)
        for result in [result for result in done.results if result.verdict == "unknown"][:10]:
            say(("unknown", "yellow"), f" {result.label}: {result.detail}")
        say(
            f"{counted(done.ran, 'piece')} run, {done.reused} reused; "
            f"{counted(done.skipped, 'combination')} outside a claim's range or a limit"
        )
    return exit_code(result.verdict for result in done.results)
