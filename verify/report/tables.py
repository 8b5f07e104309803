"""The report's tables, and their export as CSV, LaTeX and Markdown. Cells stay text in each."""

import csv
import io
import re
import shlex
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from verify.evidence.current import AS_STORED, ReviewedOptimum
from verify.evidence.optima import optimum_cells
from verify.report import latex
from verify.report.proofs import formal_cell
from verify.report.readings import Reading, reach_of
from verify.report.summary import Summary
from verify.trusted.results import Json, Result
from verify.trusted.scope import scope_of


class Table(NamedTuple):
    heading: list[str]
    rows: list[list[str]]


def verdict_cells(summary: Summary) -> list[str]:
    """The verdict as printed, and with free bursts."""
    printed, free = (summary.text(reading) if reading else "-" for reading in (summary.printed, summary.free))
    if summary.disproof and not (summary.printed and summary.printed.headline):
        printed = f"{summary.qualified('refuted')} by {summary.disproof.name}"
    return [printed, free]


def confirmed_cell(results: Sequence[Result], status_of: Callable[[Result], str]) -> str:
    count = [status_of(result) for result in results].count("confirmed")
    return f"{count} of {len(results)}"


def claims_table(summaries: Sequence[Summary], status_of: Callable[[Result], str]) -> Table:
    rows = []
    for summary in summaries:
        verdicts = [summary.claim["id"], summary.source, *verdict_cells(summary), summary.reach(room=2)]
        engines = ", ".join(sorted({result.engine for result in summary.results}))
        confirmed = confirmed_cell(summary.results, status_of)
        rows.append([*verdicts, engines, formal_cell(summary), summary.unchecked, confirmed])
    return Table(["claim", "source", "as printed", "free", "reach", "engines", "coq", "not checked", "confirmed"], rows)


def legend(summaries: Sequence[Summary], claims_file: Path | None = None) -> str:
    """What the audit's table needs explained."""
    readings = [reading for summary in summaries for reading in summary.readings]
    sentences = []
    if any("/" in reading.text for reading in readings):
        sentences.append("a/b: at a of b settings.")
    if any(reading.verdict == "measured" for reading in readings):
        sentences.append("measured: a figure, which refutes nothing.")
    own = [] if claims_file is None else ["--claims", shlex.quote(str(claims_file))]
    return " ".join([*sentences, "Details and witnesses: burstcheck check CLAIM", *own])


def audit_table(summaries: Sequence[Summary], subject: str = "claim") -> Table:
    """The verdicts, for a terminal. A column that says nothing of any claim is left out."""
    heading = [subject, "as printed", "free", "coq", "reach"]
    rows = [[s.name, *verdict_cells(s), formal_cell(s), s.reach(room=1)] for s in summaries]
    for row, summary in zip(rows, summaries):
        if summary.unchecked:
            row[-1] += f". Not checked: {summary.unchecked}"
    for column, is_needed in (3, any(row[3] != "-" for row in rows)), (1, any(s.is_printed for s in summaries)):
        if not is_needed:
            for row in heading, *rows:
                del row[column]
    return Table(heading, rows)


def measurements_table(reading: Reading) -> Table:
    measured = reading.with_verdict("measured")
    return Table(["parameters", "measured"], [[result.params_text, result.detail] for result in measured])


def _length_cell(result: Result) -> str:
    """The length that was asked for, or the only one that a proof is about."""
    last = scope_of(result).last
    return str(result.params["n"] if last is None or result.witness else last)


def results_table(results: Sequence[Result], status_of: Callable[[Result], str]) -> Table:
    rows = []
    for result in results:
        status = status_of(result)
        verdict = f"stored as {result.verdict}" if status == AS_STORED else result.verdict
        check = [result.claim, result.model, result.setting_text, _length_cell(result), result.engine]
        rows.append([*check, verdict, result.detail, reach_of([result]), status])
    return Table(["claim", "model", "parameters", "n", "engine", "verdict", "detail", "reach", "status"], rows)


def optima_table(entries: Sequence[Json]) -> Table:
    """A row per length and a column per burst. A cell is the optimum, or ``lower..upper`` and what is published."""
    cells = optimum_cells(entries)
    bursts = list(dict.fromkeys(entry["bursts"] for entry in entries))
    rows = [[str(n), *(cells.get((spec, n), "") for spec in bursts)] for n in sorted({entry["n"] for entry in entries})]
    return Table(["n", *(spec.split(",")[0] for spec in bursts)], rows)


def _confirmed_optima(row: Sequence[ReviewedOptimum]) -> str:
    others = [item.entry["bursts"].split(",")[0] for item in row if item.status != "confirmed"]
    if len(others) == len(row):
        return "none"
    return f"all but {', '.join(others)}" if others else "all"


def reviewed_optima_table(optima: Sequence[ReviewedOptimum]) -> Table:
    """`optima_table`, with a column that says which cells of each row were confirmed."""
    heading, rows = optima_table([item.entry for item in optima])
    for row in rows:
        row.append(_confirmed_optima([item for item in optima if str(item.entry["n"]) == row[0]]))
    return Table([*heading, "confirmed"], rows)


def _spreadsheet_text(cell: str) -> str:
    """A cell that a spreadsheet would take for a formula gets a leading apostrophe."""
    return f"'{cell}" if re.match(r"\s*[=+@]|\s*-.|[\t\r]", cell) else cell


def as_csv(table: Table) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(map(_spreadsheet_text, row) for row in (table.heading, *table.rows))
    return text.getvalue()


def as_latex(table: Table) -> str:
    return latex.table(table.heading, table.rows)


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_|\[\]~]|<(?=[\w/!?])|&(?=[\w#]+;)", lambda match: "\\" + match[0], " ".join(text.split()))


def as_markdown(table: Table) -> str:
    rows = [
        list(map(markdown_text, table.heading)),
        ["---"] * len(table.heading),
        *(list(map(markdown_text, row)) for row in table.rows),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
