"""Gather the evidence in a folder, and write the report from it."""

from collections.abc import Callable
from os import PathLike
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from codes.atomic import write_text
from verify import drawing
from verify.checking.run import check_agreement
from verify.checking.summary import summarise
from verify.evidence.documents import read_document
from verify.evidence.store import OPTIMA, RESULTS, evidence_folders, read_evidence
from verify.papers.catalogue import list_claims
from verify.report import findings, tables
from verify.trusted.results import Json, Result


def _gather(folder: str | PathLike[str]) -> Json:
    claims: dict[str, Json] = {}
    results: dict[str, Result] = {}
    optima: list[Json] = []
    for path in evidence_folders(folder):
        if (path / RESULTS).is_file():
            evidence = read_evidence(path)
            claims |= {claim["id"]: claim for claim in evidence.claims if claim["id"] not in claims}
            check_agreement([*results.values(), *evidence.results])
            results |= {
                r.label: r for r in evidence.results if r.label not in results or results[r.label].verdict == "unknown"
            }
        if (path / OPTIMA).is_file() and not optima:
            optima = read_document(path / OPTIMA, "optima")["entries"]
    summaries, builtin = summarise(list(claims.values()), results.values()), {claim.id for claim in list_claims()}
    return {
        "results": list(results.values()),
        "summaries": summaries,
        "groups": findings.group_findings(summaries),
        "variants": lambda summary: [s for s in summaries if s.claim["id"].startswith(summary.claim["id"] + ".")],
        "command": lambda reading: findings.command(
            result := findings.representative(reading), result.claim in builtin
        ),
        "about_paper": bool(builtin & claims.keys()),
        "optima": optima,
    }


def _render(template: str, context: Json) -> str:
    environment = Environment(
        loader=PackageLoader("verify.report"), autoescape=template.endswith("html.j2"), undefined=StrictUndefined,
        trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True,
    )  # fmt: skip
    environment.filters["md"] = tables.markdown_text
    return environment.get_template(template).render(findings=findings, tables=tables, drawing=drawing, **context)


def findings_markdown(folder: str | PathLike[str]) -> str:
    """The findings as Markdown, as in docs/findings.md."""
    return _render("findings.md.j2", _gather(folder))


def write_report(
    folder: str | PathLike[str], *, out: str | PathLike[str] | None = None, markdown: str | PathLike[str] | None = None
) -> list[Path]:
    """Write the page to `out`, by default ``report.html`` in `folder`, and a folder ``tables`` beside it.

    The evidence of direct subfolders is included. Returns the files written.
    """
    from verify.papers.liu_duman.plots import make_plots

    context = _gather(folder)
    page = Path(out) if out is not None else Path(folder) / "report.html"
    plots = make_plots(context["results"], context["optima"]) if context["about_paper"] or context["optima"] else []
    files = {page: _render("report.html.j2", {**context, "plots": plots})}
    exported = {
        "claims": tables.claims_table(context["summaries"]),
        "results": tables.results_table(context["results"]),
    }
    exported |= {"optima": tables.optima_table(context["optima"])} if context["optima"] else {}
    writers: dict[str, Callable[[tables.Table], str]] = {"csv": tables.as_csv, "tex": tables.as_latex}
    files |= {
        page.parent / "tables" / f"{name}.{kind}": write(table)
        for name, table in exported.items()
        for kind, write in writers.items()
    }
    if markdown is not None:
        files[Path(markdown)] = _render("findings.md.j2", context)
    for path, text in files.items():
        write_text(path, text)
    return list(files)
