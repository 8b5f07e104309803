"""Commands about whole bodies of evidence: audit, recheck, sweep, report."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.output import emit, progress_bar, say, table
from verify.engines.base import DEFAULT_EXAMPLES

if TYPE_CHECKING:
    from verify.trusted.claim import Claim
    from verify.trusted.results import Result

_SHORT = {"exhaustive": "exh", "z3": "z3", "automata": "aut", "fuzz": "fz"}


def _show_summary(claims: Sequence[Claim], results: Sequence[Result]) -> None:
    from verify.checking.summary import summarise

    rows = [
        (
            s.claim["id"],
            *(reading.text if reading else "-" for reading in (s.printed, s.free)),
            s.reach,
            " ".join(_SHORT[e] for e in s.engines),
        )
        for s in summarise([claim.to_json() for claim in claims], results)
    ]
    table(("claim", "as printed", "free", "reach", "engines"), rows)
    say(("a/b: at a of b settings. ~n: sampled. Witnesses: burstcheck check CLAIM", "dim"))


def audit(
    out: Annotated[Path | None, Option(help="Write the evidence and the report to this folder.")] = None,
    model: o.Reading = None,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> None:
    """Check every claim of the paper, and print one table.

    Example: burstcheck audit --out evidence
    """
    from verify.checking import run as checking
    from verify.evidence.store import prepare_folder, without_large_files, write_evidence
    from verify.papers.catalogue import list_claims

    claims = list_claims(claims_file)
    prepare_folder(out)
    with progress_bar() as progress:
        results = [without_large_files(result) for result in checking.audit(claims, model=model, progress=progress)]
    if as_json:
        emit({"results": [result.to_json() for result in results]})
    else:
        _show_summary(claims, results)
    if out:
        from verify.report.write import write_report

        write_evidence(out, results, claims)
        write_report(out)


def recheck(
    folder: Annotated[Path, Argument(metavar="DIR", help="An evidence folder.")],
    deep: Annotated[bool, Option("--deep", help="Also rerun the searches of subfolders.")] = False,
    budget: o.Budget = 600.0,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> int:
    """Confirm stored evidence, and reject it if it was altered.

    Example: burstcheck recheck proofs_small_n
    """
    from verify.evidence.recheck import recheck as confirm
    from verify.papers.catalogue import list_claims

    with progress_bar() as progress:
        outcomes = confirm(
            folder, claims=list_claims(claims_file) if claims_file else (), deep=deep, budget=budget, progress=progress
        )
    if as_json:
        emit({"results": [outcome.to_json() for outcome in outcomes]})
    else:
        fine = Counter(
            (outcome.status, outcome.how) for outcome in outcomes if outcome.status in ("confirmed", "skipped")
        )
        rows = [
            (status, count, how + " (use --deep)" * (how == "search not rerun"))
            for (status, how), count in sorted(fine.items())
        ]
        rows += [
            (x.status, 1, x.how if x.what in x.how else f"{x.what}: {x.how}")
            for x in outcomes
            if (x.status, x.how) not in fine
        ]
        table(("status", "results", ""), rows)
    statuses = {outcome.status for outcome in outcomes}
    return 1 if "rejected" in statuses else 3 if "undecided" in statuses or "confirmed" not in statuses else 0


def sweep(
    out: Annotated[Path, Option(help="The evidence folder. Run the same command again to go on.")],
    ids: Annotated[list[str] | None, Argument(metavar="[ID]...", help="Claims. Default: all.")] = None,
    t1: Annotated[str | None, Option("--t1", help="Values such as 2..5 or 2,4.")] = None,
    t2: Annotated[str | None, Option("--t2", help="Likewise.")] = None,
    m: Annotated[str | None, Option("--m", help="Likewise.")] = None,
    window: Annotated[str | None, Option(help="Likewise.")] = None,
    n: Annotated[str | None, Option("--n", help="Likewise, and all.")] = None,
    more: o.Assignments = None,
    model: Annotated[list[str] | None, Option(help="Models, with commas. Default: as printed, and free.")] = None,
    engine: Annotated[list[str] | None, Option(help="Engines, with commas. Default: whichever suits n.")] = None,
    budget: Annotated[float, Option(metavar="SECONDS", help="Time for each piece.")] = 300.0,
    memory: Annotated[int, Option(metavar="MB", help="Memory for each piece.")] = 4096,
    examples: o.Examples = DEFAULT_EXAMPLES,
    seed: o.Seed = 0,
    keep_files: Annotated[bool, Option(help="Store small certificates and SMT-LIB exports.")] = True,
    jobs: Annotated[int | None, Option(help="Local processes. Default: one per core.")] = None,
    scheduler: Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask scheduler instead.")] = None,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> int:
    """Check claims over ranges, in pieces that survive interruption.

    Example: burstcheck sweep thm1 thm2 --t1 2..5 --t2 1..4 --n all --out deep
    """
    from verify.checking.tasks import parse_numbers
    from verify.papers.catalogue import list_claims
    from verify.sweep.run import run_sweep
    from verify.trusted.results import exit_code

    texts = {"t1": t1, "t2": t2, "m": m, "window": window, **o.assignments(more)}
    ranges = {
        name: text.split(",")
        if name not in ("t1", "t2", "m", "window") and text[0].isalpha()
        else parse_numbers(text, f"--{name}")
        for name, text in texts.items()
        if text is not None
    }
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
        _show_summary([*list_claims(), *(list_claims(claims_file) if claims_file else ())], done.results)
        for result in [result for result in done.results if result.verdict == "unknown"][:10]:
            say(("unknown", "yellow"), f" {result.label}: {result.detail}")
        say(
            f"{done.ran} pieces run, {done.reused} reused; {done.skipped} combinations were outside a claim's "
            "range or a limit"
        )
    return exit_code(result.verdict for result in done.results)


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="An evidence folder.")],
    out: Annotated[Path | None, Option("--out", "-o", help="The page. Default: DIR/report.html.")] = None,
    markdown: Annotated[Path | None, Option(help="Also write the findings as Markdown to this file.")] = None,
    as_json: o.AsJson = False,
) -> None:
    """Write one self-contained HTML page, and CSV and LaTeX tables, from evidence.

    Example: burstcheck report proofs_small_n
    """
    from verify.report.write import write_report

    files = [str(path) for path in write_report(folder, out=out, markdown=markdown)]
    if as_json:
        emit({"files": files})
    else:
        print(*files, sep="\n")
