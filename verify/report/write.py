"""Gather the evidence in a folder, and write the report from it."""

import textwrap
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, PackageLoader, StrictUndefined

from codes.files.atomic import STANDARD_OUTPUT, file_path, write_text
from codes.running.collecting import collecting_seldom
from verify import drawing
from verify.evidence.current import Review
from verify.evidence.optima import published_credit
from verify.evidence.optimum_entries import optimum_entry
from verify.evidence.store import OPTIMA, evidence_folders
from verify.evidence.wording import TYPED_CLAIMS, live_claim
from verify.papers.catalogue import all_papers, read_claims_file
from verify.papers.paper import Paper, Plot
from verify.report import commands, convention, coverage, findings, layout, paper_map, proofs, tables
from verify.report.gathering import Gathered, gather
from verify.report.groups import group_findings
from verify.report.readings import Reading
from verify.report.summary import summarise
from verify.report.targets import check_targets, keep_worded_report
from verify.running.settings import user_settings
from verify.trusted.claim import Claim
from verify.trusted.results import Json, Result

File = str | PathLike[str]


class Report(NamedTuple):
    """The files that were written, and the evidence that they were written from."""

    files: list[Path]
    gathered: Gathered


def _claims_shown(gathered: Gathered, papers: Sequence[Paper]) -> list[Json]:
    """Every claim of the papers, then any other that has results, and the built-in ones that those use."""
    wordings: dict[str, Json] = {}
    for paper in papers:
        wordings |= {claim.id: claim.to_json() for claim in paper.claims if claim.id not in wordings}
    wordings |= gathered.wordings
    used = {name for wording in wordings.values() for name in wording.get("uses", ())}
    borrowed = filter(None, map(live_claim, sorted(used - wordings.keys())))
    return [*wordings.values(), *(claim.to_json() for claim in borrowed)]


def _context(gathered: Gathered, own: Sequence[Paper], own_claims: Sequence[Claim], claims_file: File | None) -> Json:
    named = gathered.wordings.keys() | gathered.superseded.keys()
    built_in = named - {claim.id for claim in own_claims if claim is not live_claim(claim.id)}
    papers = [*own, *(paper for paper in all_papers() if any(claim.id in built_in for claim in paper.claims))]
    claims = _claims_shown(gathered, papers)
    summaries = summarise(claims, gathered.results, gathered.as_stored)
    nodes = paper_map.map_nodes(claims, summaries)

    unsound_first = sorted(nodes.values(), key=lambda node: not node.rests_on)

    def command(reading: Reading) -> str:
        result = commands.representative(reading)
        name = "FILE" if claims_file is None else Path(claims_file).name  # the report travels; its folder does not
        is_built_in = result.claim in built_in and result.claim not in TYPED_CLAIMS and bool(live_claim(result.claim))
        return commands.command(result, builtin=is_built_in, claims_file=name)

    optima = [item.entry for item in gathered.optima]
    return {
        "papers": papers,
        "gathered": gathered,
        "summaries": summaries,
        "groups": group_findings(summaries),
        "nodes": nodes,
        "layout": layout.lay_out({node.name: node.uses for node in unsound_first}),
        "absent": [
            name for name in gathered.as_stored if live_claim(name, own_claims) in (None, TYPED_CLAIMS.get(name))
        ],
        "command": command,
        "optima": optima,
        "optima_table": tables.reviewed_optima_table(gathered.optima),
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
    modules = {"findings": findings, "coverage": coverage, "tables": tables, "drawing": drawing, "proofs": proofs}
    modules["convention"] = convention
    helpers = {"published_credit": published_credit, "resting_on": paper_map.resting_on, "wrap": textwrap.wrap}
    return environment.get_template(template).render(
        **modules, **helpers, node_size=(layout.WIDTH, layout.HEIGHT), **context
    )


def findings_markdown(folder: File) -> str:
    """The findings as Markdown, as in docs/findings.md."""
    return _render("findings.md.j2", _context(gather(folder, Review()), [], [], None))


def make_report(
    folder: File,
    review: Review,
    *,
    out: File | None = None,
    markdown: File | None = None,
    claims_file: File | None = None,
) -> Report:
    """`write_report`, for a caller that must know what the report says of its evidence."""
    user_settings(review.budget)
    own = [] if claims_file is None else [read_claims_file(claims_file)]
    own_claims = [*(claim for paper in own for claim in paper.claims), *review.claims]
    page = Path(folder) / "report.html" if out is None else file_path(out)
    findings_file = None if markdown is None else file_path(markdown)
    has_optima = any((path / OPTIMA).is_file() for path in evidence_folders(folder))
    names = ["claims", "results", "optima"] if has_optima else ["claims", "results"]
    check_targets(Path(folder), out=None if out is None else page, markdown=findings_file, tables=names)

    with collecting_seldom():
        gathered = gather(folder, replace(review, claims=own_claims))
    context = _context(gathered, own, own_claims, claims_file)
    keep_worded_report(filter(None, [page, findings_file]), context["absent"])
    plots = _plots(context["papers"], gathered.current, context["optima"])
    files = {page: _render("report.html.j2", {**context, "plots": plots})}
    exported = {
        "claims": tables.claims_table(context["summaries"], gathered.status_of),
        "results": tables.results_table(gathered.results, gathered.status_of),
        "optima": context["optima_table"],
    }
    if page != STANDARD_OUTPUT:  # which has no folder beside it
        for name in names:
            files[page.parent / "tables" / f"{name}.csv"] = tables.as_csv(exported[name])
            files[page.parent / "tables" / f"{name}.tex"] = tables.as_latex(exported[name])
    if findings_file:
        files[findings_file] = _render("findings.md.j2", context)

    for path, text in files.items():
        write_text(path, text)
    return Report(list(files), gathered)


def write_report(
    folder: File,
    *,
    out: File | None = None,
    markdown: File | None = None,
    claims_file: File | None = None,
    claims: Sequence[Claim] = (),
    confirm: bool = False,
    deep: bool = False,
    budget: float | None = None,
) -> list[Path]:
    """Write the page to `out`, by default ``report.html`` in `folder`, and a folder ``tables`` beside it.

    The evidence of direct subfolders is included. `claims_file` gives the title, and with `claims` the claims that
    are not built in. With `confirm`, each result is rechecked first, with `deep` and `budget` as for `recheck`.
    One that is rejected is left out, and the report says so. Returns the files written.
    """
    review = Review(claims, confirm=confirm, deep=deep, budget=budget)
    return make_report(folder, review, out=out, markdown=markdown, claims_file=claims_file).files
