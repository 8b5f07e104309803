"""The report's tables, and their export as CSV, LaTeX and Markdown. Cells stay text in each."""

import csv
import io
import re
from collections.abc import Sequence
from typing import NamedTuple

from verify.checking.summary import Summary
from verify.trusted.results import Json, Result

_LATEX = {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}


class Table(NamedTuple):
    heading: list[str]
    rows: list[list[str]]


def claims_table(summaries: Sequence[Summary]) -> Table:
    rows = [
        [
            s.claim["id"],
            s.claim["source"],
            *(r.text if r else "-" for r in (s.printed, s.free)),
            s.reach,
            ", ".join(s.engines),
        ]
        for s in summaries
    ]
    return Table(["claim", "source", "as printed", "free", "reach", "engines"], rows)


def results_table(results: Sequence[Result]) -> Table:
    rows = [[r.claim, r.model, r.setting_text, str(r.params["n"]), r.engine, r.verdict, r.detail] for r in results]
    return Table(["claim", "model", "parameters", "n", "engine", "verdict", "detail"], rows)


def optima_table(entries: Sequence[Json]) -> Table:
    """A row per length and a column per burst. A cell is the optimum, or ``lower..upper``."""
    cells = {(e["n"], e["bursts"]): str(e["lower"]) + f"..{e['upper']}" * (e["upper"] > e["lower"]) for e in entries}
    bursts = list(dict.fromkeys(entry["bursts"] for entry in entries))
    rows = [[str(n), *(cells.get((n, spec), "") for spec in bursts)] for n in sorted({entry["n"] for entry in entries})]
    return Table(["n", *(spec.split(",")[0] for spec in bursts)], rows)


def as_csv(table: Table) -> str:
    """A cell that a spreadsheet would take for a formula gets a leading apostrophe."""
    text = io.StringIO()
    rows = (
        ["'" * bool(re.match(r"\s*[=+@]|\s*-.|[\t\r]", cell)) + cell for cell in row]
        for row in (table.heading, *table.rows)
    )
    csv.writer(text).writerows(rows)
    return text.getvalue()


def as_latex(table: Table) -> str:
    """A ``tabular`` that needs no package."""

    def line(row: list[str]) -> str:
        cells = (
            re.sub(r"[\\~^<>|\[*&%$#_{}]", lambda m: _LATEX.get(m[0], "\\" + m[0]), " ".join(cell.split()))
            for cell in row
        )
        return " & ".join(cells) + r" \\"

    columns = "l" * len(table.heading)
    return "\n".join(
        [
            rf"\begin{{tabular}}{{{columns}}}",
            r"\hline",
            line(table.heading),
            r"\hline",
            *map(line, table.rows),
            r"\hline",
            r"\end{tabular}",
            "",
        ]
    )


def markdown_text(text: str) -> str:
    return re.sub(r"[\\`*_|\[\]~]|<(?=[\w/!?])", lambda match: "\\" + match[0], " ".join(text.split()))


def as_markdown(table: Table) -> str:
    rows = [
        list(map(markdown_text, table.heading)),
        ["---"] * len(table.heading),
        *(list(map(markdown_text, row)) for row in table.rows),
    ]
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)
