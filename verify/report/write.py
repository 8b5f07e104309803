"""Gather the evidence in a folder, and write the report from it."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined

from codes.atomic import STANDARD_OUTPUT, write_text
from verify import drawing
from verify.checking.run import check_agreement
from verify.evidence.current import read_current
from verify.evidence.documents import read_document
from verify.evidence.optima import published_credit
from verify.evidence.optimum_entries import optimum_entry
from verify.evidence.store import OPTIMA, RESULTS, evidence_folders
from verify.evidence.wording import live_claim
from verify.papers.catalogue import all_papers, read_claims_file
from verify.papers.paper import Paper, Plot
from verify.report import commands, coverage, findings, tables
from verify.report.summary import Reading, summarise
from verify.report.targets import check_targets
from verify.trusted.claim import Claim
from verify.trusted.results import Json, Result

File = str | PathLike[str]


@dataclass
class _Gathered:
    """The evidence of a folder and its subfolders. `superseded` counts results by claim."""

    claims: dict[str, Json] = field(default_factory=dict)
    results: dict[str, Result] = field(default_factory=dict)
    superseded: Counter[str] = field(default_factory=Counter)
    optima: list[Json] = field(default_factory=list)

    def add(self, folder: Path, own_claims: Sequence[Claim]) -> None:
        """What is there already stays, unless it is ``unknown``."""
        if (folder / OPTIMA).is_file() and not self.optima:
            self.optima = read_document(folder / OPTIMA, "optima")["entries"]
        if not (folder / RESULTS).is_file():
            return
        evidence = read_current(folder, own_claims)
        check_agreement([*self.results.values(), *evidence.results])
        self.superseded.update(result.claim for _, result in evidence.superseded)
        for claim in evidence.claims:
            self.claims.setdefault(claim["id"], claim)
        for result in evidence.results:
            if result.label not in self.results or self.results[result.label].verdict == "unknown":
                self.results[result.label] = result


def _context(folder: File, claims_file: File | None) -> Json:
    own = [] if claims_file is None else [read_claims_file(claims_file)]
    own_claims = [claim for paper in own for claim in paper.claims]
    gathered = _Gathered()
    for path in evidence_folders(folder):
        gathered.add(path, own_claims)

    named = gathered.claims.keys() | gathered.superseded.keys()
    papers = [paper for paper in (*own, *all_papers()) if any(claim.id in named for claim in paper.claims)]
    order = dict.fromkeys([*(claim.id for paper in papers for claim in paper.claims), *gathered.claims])
    results = list(gathered.results.values())
    summaries = summarise([gathered.claims[name] for name in order if name in gathered.claims], results)

    def command(reading: Reading) -> str:
        result = commands.representative(reading)
        name = "FILE" if claims_file is None else Path(claims_file).name  # the report travels; its folder does not
        return commands.command(result, builtin=live_claim(result.claim, ()) is not None, claims_file=name)

    return {
        "papers": papers,
        "results": results,
        "summaries": summaries,
        "groups": findings.group_findings(summaries),
        "superseded": dict(sorted(gathered.superseded.items())),
        "as_stored": [name for name in gathered.claims if live_claim(name, own_claims) is None],
        "command": command,
        "optima": gathered.optima,
    }


def _plots(papers: Sequence[Paper], results: list[Result], optima: list[Json]) -> list[Plot]:
    """A table of optima alone is drawn by every paper that plots optima."""
    if optima and not papers:
        papers = [paper for paper in all_papers() if paper.plotted_optima]
    plots = []
    for paper in papers:
        plots += paper.plots(results, optima or [optimum_entry(n, channel) for n, channel in paper.plotted_optima])
    return plots


def _render(template: str, context: Json) -> str:
    environment = Environment(
        loader=PackageLoader("verify.report"), autoescape=template.endswith("html.j2"), undefined=StrictUndefined,
        trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True,
    )  # fmt: skip
    environment.filters["md"] = tables.markdown_text
    helpers = {"findings": findings, "coverage": coverage, "tables": tables, "drawing": drawing}
    return environment.get_template(template).render(**helpers, published_credit=published_credit, **context)


def findings_markdown(folder: File) -> str:
    """The findings as Markdown, as in docs/findings.md."""
    return _render("findings.md.j2", _context(folder, None))


def write_report(
    folder: File, *, out: File | None = None, markdown: File | None = None, claims_file: File | None = None
) -> list[Path]:
    """Write the page to `out`, by default ``report.html`` in `folder`, and a folder ``tables`` beside it.

    The evidence of direct subfolders is included. `claims_file` gives the title and the wording of claims
    that are not built in. Returns the files written.
    """
    context = _context(folder, claims_file)
    page = Path(folder) / "report.html" if out is None else Path(out)
    check_targets(
        Path(folder),
        out=None if out is None else page,
        markdown=None if markdown is None else Path(markdown),
        tables=["claims", "results", "optima"] if context["optima"] else ["claims", "results"],
    )
    plots = _plots(context["papers"], context["results"], context["optima"])
    files = {page: _render("report.html.j2", {**context, "plots": plots})}

    exported = {
        "claims": tables.claims_table(context["summaries"]),
        "results": tables.results_table(context["results"]),
    }
    if context["optima"]:
        exported["optima"] = tables.optima_table(context["optima"])
    if page == STANDARD_OUTPUT:  # which has no folder beside it
        exported = {}
    for name, table in exported.items():
        files[page.parent / "tables" / f"{name}.csv"] = tables.as_csv(table)
        files[page.parent / "tables" / f"{name}.tex"] = tables.as_latex(table)
    if markdown is not None:
        files[Path(markdown)] = _render("findings.md.j2", context)

    for path, text in files.items():
        write_text(path, text)
    return list(files)
