"""Commands about a whole paper: audit and report."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Argument, Option

from verify.cli import options as o
from verify.cli.output import emit, progress_bar, say, table

if TYPE_CHECKING:
    from verify.trusted.claim import Claim
    from verify.trusted.results import Result


def show_summary(claims: Sequence[Claim], results: Sequence[Result], claims_file: Path | None = None) -> None:
    """One row per claim, then the findings."""
    from verify.checking import formal
    from verify.report import coverage, digest, tables
    from verify.report.summary import summarise

    summaries = summarise([claim.to_json() for claim in claims], results)
    verdicts = tables.audit_table(summaries)
    table(*verdicts)
    for summary in summaries:
        for reading in summary.readings:
            if reading.aside:
                say(f"{summary.claim['id']} {reading.model}. {coverage.set_aside(reading)}")
    say((tables.legend(summaries, claims_file), "dim"))
    if "coq" in verdicts.heading:
        say((formal.LEGEND, "dim"))
    say()
    for title, text in digest.closing_lines(summaries):
        say((f"{title}: ", "bold"), text)


def audit(
    out: Annotated[Path | None, Option(help="Write the evidence and the report to this folder.")] = None,
    paper: o.Paper = None,
    model: o.Reading = None,
    engine: Annotated[str | None, Option(help="coq, to check the formal proofs instead.")] = None,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> int:
    """Check every claim of a paper, and print one table.

    Example: burstcheck audit --out evidence
    """
    from verify.checking import run as checking
    from verify.evidence.store import prepare_folder, without_large_files, write_evidence
    from verify.papers.catalogue import find_paper, list_claims
    from verify.trusted.results import exit_code

    claims = list_claims(claims_file, paper=paper)
    prepare_folder(out)
    with progress_bar() as progress:
        found = checking.audit(claims, model=model, engine=engine, progress=progress)
    results = [without_large_files(result) for result in found]
    if as_json:
        emit({"results": [result.to_json() for result in results]})
    else:
        show_summary(claims, results, claims_file)
        if paper and (caveat := find_paper(paper).caveat):
            say(caveat)
    if out:
        from verify.report.write import write_report

        write_evidence(out, results, claims)
        page, *_ = write_report(out, claims_file=claims_file)
        if not as_json:
            say(f"Wrote the evidence to {out}, and the report to {page}")
    # A refuted claim is a finding of the audit. A formal proof that does not check is a failure of it.
    return 0 if engine is None else exit_code(result.verdict for result in results)


def report(
    folder: Annotated[Path, Argument(metavar="DIR", help="An evidence folder.")],
    out: Annotated[Path | None, Option("--out", "-o", help="The page. Default: DIR/report.html.")] = None,
    markdown: Annotated[Path | None, Option(help="Also write the findings as Markdown to this file.")] = None,
    claims_file: o.ClaimsFile = None,
    as_json: o.AsJson = False,
) -> None:
    """Write one self-contained HTML page, and CSV and LaTeX tables, from evidence.

    Example: burstcheck report proofs_small_n
    """
    from verify.report.write import write_report

    files = [str(path) for path in write_report(folder, out=out, markdown=markdown, claims_file=claims_file)]
    if as_json:
        emit({"files": files})
    else:
        for file in files:
            say(file)
