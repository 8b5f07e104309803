"""Results go to stdout and progress to stderr. Text is never read as markup."""

from __future__ import annotations

import json
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

from typer import Option

if TYPE_CHECKING:
    from rich.text import Text

    from verify.running.settings import Progress
    from verify.trusted.claim import Claim
    from verify.trusted.results import Json, Result

EXIT_UNDECIDED = 3
_STYLES = {
    "proved": "bold green", "holds": "green", "tested": "cyan", "refuted": "bold red", "vacuous": "yellow",
    "measured": "blue", "superseded": "yellow",
    "unknown": "yellow", "violated": "bold red", "rejected": "bold red", "deleted": "red", "inserted": "green",
}  # fmt: skip
_MOST_DRAWN = 4
_FEW_ROWS = 16
_FEW_OMISSIONS = 3
_LONG_NUMBER = re.compile(r"[0-9]{200,}")

Verbose = Annotated[bool, Option("--verbose", help="A row for every check, however many there are.")]


def printable(text: str) -> str:
    """The text with a space for each control character, which a terminal would obey."""
    return "".join(symbol if symbol.isprintable() else " " for symbol in text)


def warn(message: object) -> None:
    """One line on stderr."""
    line = printable(" ".join(str(message).split()))
    print(f"burstcheck: {line}", file=sys.stderr)


def say(*parts: str | Text | tuple[str, str]) -> None:
    from rich.console import Console
    from rich.text import Text

    line = Text.assemble(*parts)
    line.plain = printable(line.plain)
    line.rstrip()
    Console(soft_wrap=True, highlight=False).print(line)


def counted(count: int, noun: str) -> str:
    """A number with its noun, as in ``1 word`` or ``2 words``."""
    return f"1 {noun}" if count == 1 else f"{count} {noun}s"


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


def show_convention(result: Result) -> None:
    """Under a witness, say if it may come from our convention that errors do not overlap."""
    from verify.report.convention import convention_note

    if note := convention_note(result):
        say("  ", (note, "yellow"))


def _show_witnesses(refutations: Iterable[Result]) -> None:
    for result in refutations:
        say()
        say(("Witness for ", "bold"), result.label, ":")
        show_witness(result.witness)
        show_convention(result)


def _leading_witnesses(results: Sequence[Result]) -> list[Result]:
    """One result with a witness to draw for each reading and setting. Those an author could dismiss come last."""
    from verify.drawing import draw
    from verify.report.readings import readings_of

    def dismissible(result: Result) -> tuple[bool, bool, bool]:
        """For lying outside the source's range; for its setting, at any length; or only for being short."""
        (reading,) = readings_of([result])
        lengthened = replace(result, data={**result.data, "n": sys.maxsize})
        return bool(reading.aside), not reading.convincing(lengthened), not reading.convincing(result)

    leading: dict[tuple[str, str], Result] = {}
    for result in sorted((result for result in results if draw(result.witness)), key=dismissible):
        leading.setdefault((result.model, str(result.setting)), result)
    return list(leading.values())


def _without_long_numbers(detail: str) -> str:
    """The JSON has them whole."""
    return _LONG_NUMBER.sub(lambda found: f"{found[0][:12]}... ({len(found[0])} digits)", detail)


def _show_rows(results: Sequence[Result]) -> None:
    """A row per result, then the leading witnesses."""
    rows = [(r.model, r.params_text, r.engine, r.verdict, _without_long_numbers(r.detail)) for r in results]
    table(("model", "parameters", "engine", "verdict", ""), rows)
    _show_witnesses(_leading_witnesses(results)[:_MOST_DRAWN])


def _show_digest(results: Sequence[Result]) -> None:
    """A verdict per reading, what lies behind it, and one witness."""
    from verify.drawing import draw
    from verify.report.digest import reading_lines
    from verify.report.readings import readings_of

    readings = readings_of(results)
    for reading in readings:
        say((f"{reading.model}: ", "bold"), styled(reading.text), f", {reading.reach(room=1)}")
        for line in reading_lines(reading):
            say("  ", line)
    headlines = [reading.headline for reading in readings if reading.headline]
    refutations = [result for result in results if result.verdict == "refuted"]
    _show_witnesses([result for result in headlines or refutations if draw(result.witness)][:1])
    say()
    if any("/" in reading.text for reading in readings):
        say(("a/b: at a of b settings.", "dim"))
    say((f"--verbose shows all {len(results)} checks.", "dim"))


def _show_omissions(left_out: Sequence[Json], verbose: bool) -> None:
    """A line for each reason and setting, naming the readings that it kept out."""
    models: dict[tuple[str, str], list[str]] = {}
    for omission in left_out:
        params = " ".join(f"{name}={value}" for name, value in omission["params"].items())
        models.setdefault((params, omission["reason"]), []).append(omission["model"])
    shown = list(models) if verbose else list(models)[:_FEW_OMISSIONS]
    say()
    for params, reason in shown:
        subject = f"{'/'.join(dict.fromkeys(models[params, reason]))} {params}".strip()
        say(("Left out: ", "yellow"), f"{subject}: {reason}")
    if len(shown) < len(models):
        say(("Left out: ", "yellow"), f"{len(models) - len(shown)} more, which --verbose lists")


def show_results(
    results: Sequence[Result], as_json: bool, *, verbose: bool = True, left_out: Sequence[Json] = (), **beside: object
) -> int:
    """Show the results, and return the exit code. JSON also gets the keys `beside` them.

    Unless `verbose`, many results about one claim are summed up. Measurements never are: their rows are the point.
    """
    from verify.trusted.results import exit_code

    if as_json:
        omissions = {"left_out": list(left_out)} if left_out else {}
        emit({**beside, "results": [result.to_json() for result in results], **omissions})
    elif verbose or len(results) <= _FEW_ROWS or any(result.verdict == "measured" for result in results):
        _show_rows(results)
    else:
        _show_digest(results)
    if left_out and not as_json:
        _show_omissions(left_out, verbose)
    return exit_code(result.verdict for result in results)


def run_and_store(checks: Callable[..., list[Result]], out: Path | None, claims: Sequence[Claim] = ()) -> list[Result]:
    """Run `checks` with a `progress` bar, and add the results to the folder `out`, which is examined first."""
    from verify.evidence.store import prepare_folder, write_evidence

    prepare_folder(out)
    with progress_bar() as progress, redirect_stdout(sys.stderr):  # what a claim prints is no result
        results = checks(progress=progress)
    if out:
        write_evidence(out, results, claims)
    return results


def by_length(results: Iterable[Result]) -> list[Result]:
    """For showing the results of what was just typed, whose other parameters would only repeat it."""
    return [replace(result, params={"n": result.params["n"]}) for result in results]


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on stderr if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, SpinnerColumn, TaskProgressColumn, TextColumn, TimeElapsedColumn
    from rich.progress import Progress as Bar

    description = TextColumn("{task.description}", markup=False)
    columns = SpinnerColumn("line"), BarColumn(), TaskProgressColumn(), TimeElapsedColumn(), description
    with Bar(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("", total=None)

        def show(what: str, done: float, total: float) -> None:
            """The bar pulses, with no percentage, until some of the work is done."""
            bar.update(task, description=printable(what), completed=done, total=total if done else None)

        yield show
