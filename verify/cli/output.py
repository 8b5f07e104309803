"""Results go to stdout and progress to stderr. Text is never read as markup."""

from __future__ import annotations

import json
import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.text import Text

    from verify.engines.base import Progress
    from verify.trusted.results import Json, Result

_STYLES = {
    "proved": "bold green", "holds": "green", "tested": "cyan", "refuted": "bold red", "vacuous": "yellow",
    "unknown": "yellow", "violated": "bold red", "rejected": "bold red", "deleted": "red", "inserted": "green",
}  # fmt: skip
_MOST_DRAWN = 4


def say(*parts: str | Text | tuple[str, str]) -> None:
    from rich.console import Console
    from rich.text import Text

    line = Text.assemble(*parts)
    line.plain = "".join(symbol if symbol.isprintable() else " " for symbol in line.plain)
    line.rstrip()
    Console(soft_wrap=True, highlight=False).print(line)


def styled(text: str) -> tuple[str, str]:
    """Colour a cell by its first word, if that is a verdict."""
    return text, _STYLES.get(text.split(" ")[0], "")


def emit(document: Json) -> None:
    print(json.dumps(document))


def table(heading: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """Aligned columns that never wrap or cut a cell."""
    cells = [list(map(str, row)) for row in rows]
    widths = [max(map(len, column)) + 2 for column in zip(heading, *cells)]
    say(("".join(map(str.ljust, heading, widths)), "bold"))
    for row in cells:
        say(*(styled(cell.ljust(width)) for cell, width in zip(row, widths)))


def show_witness(witness: Json | None) -> None:
    from verify.drawing import padded

    for line in padded(witness):
        say(
            "  ",
            (line.label, "dim"),
            *((text, _STYLES.get(style, "")) for text, style in line.pieces),
            (line.comment, "dim"),
        )


def show_results(results: Sequence[Result], as_json: bool) -> int:
    """A row per result, then the first witness of each reading. Returns the exit code."""
    from verify.trusted.results import exit_code

    if as_json:
        emit({"results": [result.to_json() for result in results]})
    else:
        rows = [(r.model, r.params_text, r.engine, r.verdict, r.detail) for r in results]
        table(("model", "parameters", "engine", "verdict", ""), rows)
        first = {(r.model, str(r.setting)): r for r in reversed(results) if r.witness}
        for result in list(reversed(first.values()))[:_MOST_DRAWN]:
            say()
            say(("Witness for ", "bold"), result.label, ":")
            show_witness(result.witness)
    return exit_code(result.verdict for result in results)


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on stderr if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn
    from rich.progress import Progress as Bar

    columns = BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), TextColumn("{task.description}", markup=False)
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)
        yield lambda what, done, total: bar.update(task, description=what, completed=done, total=total)
