"""The report's tables, and their export as CSV, LaTeX and Markdown. Cells stay text in each."""

import csv
import io
import re
import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from verify.evidence.optima import optimum_cells
from verify.report import latex
from verify.report.summary import Reading, Summary
from verify.trusted.results import Json, Result


class Table(NamedTuple):
    heading: list[str]
    rows: list[list[str]]


def _verdict_cells(summary: Summary) -> list[str]:
    return [reading.text if reading else "-" for reading in (summary.printed, summary.free)]


def claims_table(summaries: Sequence[Summary]) -> Table:
    rows = [
        [s.claim["id"], s.claim["source"], *_verdict_cells(s), s.reach, ", ".join(s.engines), s.coq, s.unchecked]
        for s in summaries
    ]
    return Table(["claim", "source", "as printed", "free", "reach", "engines", "coq", "not checked"], rows)


def legend(summaries: Sequence[Summary], claims_file: Path | None = None) -> str:
    """What the audit's table needs explained."""
    readings = [reading for summary in summaries for reading in summary.readings]
    sentences = []
    if any("/" in reading.text for reading in readings):
        sentences.append("a/b: at a of b settings.")
    if any(" | " in summary.reach for summary in summaries):
        sentences.append("Two reaches are those as printed and free.")
    if any(reading.verdict == "measured" for reading in readings):
        sentences.append("measured: a figure, which refutes nothing.")
    own = [] if claims_file is None else ["--claims", shlex.quote(str(claims_file))]
    return " ".join([*sentences, "Details and witnesses: burstcheck check CLAIM", *own])


def audit_table(summaries: Sequence[Summary]) -> Table:
    """The verdicts, for a terminal. A column that says nothing of any claim is left out."""
    heading = ["claim", "as printed", "free", "coq", "reach"]
    rows = [[s.claim["id"], *_verdict_cells(s), s.coq, s.reach] for s in summaries]
    for row, summary in zip(rows, summaries):
        if summary.unchecked:
            row[-1] += f"; not checked: {summary.unchecked}"
    if all(summary.coq == "-" for summary in summaries):
        for row in heading, *rows:
            del row[3]
    if not any(summary.printed for summary in summaries):
        for row in heading, *rows:
            del row[1]
    return Table(heading, rows)


def measurements_table(reading: Reading) -> Table:
    measured = [result for result in reading.results if result.verdict == "measured"]
    return Table(["parameters", "measured"], [[result.params_text, result.detail] for result in measured])


def results_table(results: Sequence[Result]) -> Table:
    rows = [[r.claim, r.model, r.setting_text, str(r.params["n"]), r.engine, r.verdict, r.detail] for r in results]
    return Table(["claim", "model", "parameters", "n", "engine", "verdict", "detail"], rows)


def optima_table(entries: Sequence[Json]) -> Table:
    """A row per length and a column per burst. A cell is the optimum, or ``lower..upper`` and what is published."""
    cells = optimum_cells(entries)
    bursts = list(dict.fromkeys(entry["bursts"] for entry in entries))
    rows = [[str(n), *(cells.get((spec, n), "") for spec in bursts)] for n in sorted({entry["n"] for entry in entries})]
    return Table(["n", *(spec.split(",")[0] for spec in bursts)], rows)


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
    return re.sub(r"[\\`*_|\[\]~]|<(?=[\w/!?])", lambda match: "\\" + match[0], " ".join(text.split()))


def as_markdown(table: Table) -> str:
    rows = [
        list(map(markdown_text, table.heading)),
        ["---"] * len(table.heading),
        *(list(map(markdown_text, row)) for row in table.rows),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
