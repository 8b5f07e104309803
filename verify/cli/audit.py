"""Commands about a whole paper: audit and report."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

from codes.errors import InputError
from verify.cli import options as o
from verify.cli.output import EXIT_UNDECIDED, counted, emit, progress_bar, say, table, warn
from verify.cli.outputs import Role

if TYPE_CHECKING:
    from verify.report.gathering import Gathered
    from verify.trusted.claim import Claim
    from verify.trusted.results import Result


def show_summary(claims: Sequence[Claim], results: Sequence[Result], claims_file: Path | None = None) -> None:
    """One row per statement, then one per variant, then the findings."""
    from verify.report import coverage, digest, proofs, tables
    from verify.report.summary import summarise

    summaries = summarise([claim.to_json() for claim in claims], results)
    statements = [summary for summary in summaries if summary.parent is None]
    variants = [summary for summary in summaries if summary.parent is not None]
    if statements:
        table(*tables.audit_table(statements))
    if statements and variants:
        say()
    if variants:
        table(*tables.audit_table(variants, "variant or step"))
    for summary in summaries:
        for reading in summary.readings:
            if reading.aside:
                say(f"{summary.name} {reading.model}. {coverage.set_aside(reading)}")
    say((tables.legend(summaries, claims_file), "dim"))
    if any(proofs.formal_cell(summary) != "-" for summary in summaries):
        say((proofs.LEGEND, "dim"))
    say()
    for title, text in digest.closing_lines(summaries):
        say((f"{title}: ", "bold"), text)


def _warn_of_omissions(gathered: Gathered) -> None:
    """A line on each kind of result that the report leaves out, or does not vouch for."""
    if gathered.rejected:
        what, how = gathered.rejected[0]
        warn(f"the report leaves out {counted(len(gathered.rejected), 'result')} as rejected; first {what}: {how}")
    if gathered.superseded:
        results = counted(gathered.superseded.total(), "superseded result")
        warn(f"the report leaves out {results}; check again: {', '.join(gathered.superseded)}")
    if gathered.unread:
        warn(f"the report leaves out evidence that lies too deep; name its folder: {', '.join(gathered.unread)}")
    if gathered.as_stored:
        names = ", ".join(gathered.as_stored)
        warn(f"the report cannot tell whether these claims have changed: {names}; give --claims and --confirm")
    for reason, count in gathered.obstacles.items():
        warn(f"{counted(count, 'result')} not confirmed: {reason}")


def _report_audit(out: Path, results: Sequence[Result], claims_file: Path | None) -> str:
    """Write the report of an audit whose evidence is stored, and say where both are."""
    from verify.evidence.current import Review
    from verify.report.targets import WouldLoseWording
    from verify.report.write import make_report

    try:
        written = make_report(out, Review(fresh=results), claims_file=claims_file)
    except WouldLoseWording as reason:
        warn(f"the report was not renewed, as {reason}")
        return f"Wrote the evidence to {out}"
    _warn_of_omissions(written.gathered)
    return f"Wrote the evidence to {out}, and the report to {written.files[0]}"


def audit(
    out: Annotated[
        Path | None, Option(help="Write the evidence and the report to this folder."), Role.OUTPUT_FOLDER
    ] = None,
    paper: o.Paper = None,
    model: o.Reading = None,
    engine: Annotated[str | None, Option(help="coq, to check the formal proofs instead.")] = None,
    claims_file: o.ClaimsFile = None,
    budget: o.Budget = None,
    scheduler: o.Scheduler = None,
    as_json: o.AsJson = False,
) -> int:
    """Check every claim of a paper, and print a table of verdicts.

    Example: burstcheck audit --out evidence
    """
    from verify.checking import run as checking
    from verify.checking.auditing import run_audit
    from verify.evidence.store import prepare_folder, without_large_files, write_evidence
    from verify.papers.catalogue import find_paper, list_claims, open_claims_file, paper_in
    from verify.report.targets import check_targets
    from verify.trusted.results import TOOL_FAILED, exit_code

    if out:
        check_targets(out)
    if engine is not None and (budget is not None or scheduler):
        raise InputError("--budget and --scheduler are for each claim's own engines; leave them out with --engine")
    file = open_claims_file(claims_file) if claims_file and paper is None else None
    claims = list(paper_in(file).claims) if file else list_claims(claims_file, paper=paper)
    prepare_folder(out)
    with progress_bar() as progress:
        if engine is None:
            found = run_audit(claims, model, progress, claims_file=file, budget=budget, scheduler=scheduler)
            checking.check_agreement(found)
        else:
            found = checking.audit(claims, model=model, engine=engine, progress=progress)
    results = [without_large_files(result) for result in found]
    if as_json:
        emit({"results": [result.to_json() for result in results]})
    else:
        show_summary(claims, results, claims_file)
        if paper and (caveat := find_paper(paper).caveat):
            say(caveat)
    if out:
        write_evidence(out, results, claims)
        wrote = _report_audit(out, results, claims_file)
        if not as_json:
            say(wrote)
    if engine is not None:  # a formal proof that does not check is a failure of the audit, and no finding
        return exit_code(result.verdict for result in results)
    undecided = [result for result in results if result.verdict == "unknown"]
    cut_short = [result for result in undecided if budget is not None or TOOL_FAILED in result.data]
    if cut_short:
        warn(f"{counted(len(cut_short), 'check')} did not finish; first {cut_short[0].label}: {cut_short[0].detail}")
    return EXIT_UNDECIDED if cut_short else 0


def report(
    folder: o.EvidenceFolder,
    out: Annotated[
        str | None, Option("--out", "-o", metavar="FILE", help="The page. Default: DIR/report.html."), Role.OUTPUT
    ] = None,
    markdown: Annotated[
        str | None, Option(metavar="FILE", help="Also write the findings as Markdown."), Role.OUTPUT
    ] = None,
    claims_file: o.ClaimsFile = None,
    confirm: Annotated[bool, Option("--confirm", help="Recheck each result, and leave out any that is false.")] = False,
    deep: Annotated[bool, Option("--deep", help="With --confirm: also rerun the searches of subfolders.")] = False,
    budget: o.RecheckBudget = None,
    as_json: o.AsJson = False,
) -> int:
    """Write one self-contained HTML page, and CSV and LaTeX tables, from evidence.

    Example: burstcheck report proofs_small_n --confirm
    """
    from verify.evidence.current import Review
    from verify.report.write import make_report

    if deep and not confirm:
        raise InputError("--deep says how far to confirm; give --confirm too")
    with progress_bar() as progress:
        review = Review(confirm=confirm, deep=deep, budget=budget, progress=progress)
        files, gathered = make_report(folder, review, out=out, markdown=markdown, claims_file=claims_file)
    if as_json:
        emit({"files": list(map(str, files)), **gathered.counts, "unread": gathered.unread})
    else:
        for file in files:
            say(str(file))
    _warn_of_omissions(gathered)
    if gathered.rejected:
        return 1
    return EXIT_UNDECIDED if confirm and not gathered.is_all_confirmed else 0
