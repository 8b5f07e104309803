"""Where a report may be written. A file that the user did not name is replaced only if an earlier report wrote it."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

from codes.errors import InputError
from codes.files.atomic import STANDARD_OUTPUT, check_writable
from verify.evidence.protection import refuse_evidence

_NEXT = "(?:,| & )"
_TABLES = {
    "claims": f"^claim{_NEXT}source{_NEXT}",
    "results": f"^claim{_NEXT}model{_NEXT}parameters{_NEXT}n{_NEXT}engine{_NEXT}verdict",
    "optima": f"^n{_NEXT}[0-9]+:[0-9]+",
}
"""The heading of each table, in CSV and in LaTeX, as every release has written it."""
_PAGE = r'<link rel="icon" href="data:,">\s*<style>'
_WITHOUT_CLAIMS = ("shown as stored", "Worded as stored")
"""What the page and the findings say, in every release, if they were made without the claims file."""
_HEAD_BYTES = 4096


def _check_unnamed(file: Path, mark: str) -> None:
    check_writable(file)
    if not file.exists():
        return
    with file.open("rb") as stream:
        head = stream.read(_HEAD_BYTES).decode("utf-8-sig", errors="replace")
    if not re.search(mark, head, re.MULTILINE):
        raise InputError(f"{file} is not from an earlier report and would be lost; move it, or use another folder")


class WouldLoseWording(InputError):
    """A report that was made from a claims file would be replaced by one that is made without it."""


def keep_worded_report(files: Iterable[Path], absent: Sequence[str]) -> None:
    """Raise `WouldLoseWording` if one of the files shows a claim in `absent` as its claims file worded it."""
    for file in files:
        if file == STANDARD_OUTPUT or not file.is_file():
            continue
        text = file.read_text("utf-8", errors="replace")
        shown = [name for name in absent if f'<article id="{name}"' in text or f"(`{name}`)" in text]
        if shown and not any(mark in text for mark in _WITHOUT_CLAIMS):
            raise WouldLoseWording(
                f"{file} was made from the claims file of {shown[0]}; give that with --claims, or name another file"
            )


def check_targets(
    folder: Path, *, out: Path | None = None, markdown: Path | None = None, tables: Iterable[str] = tuple(_TABLES)
) -> None:
    """Raise `InputError` unless the page, the findings and these tables can all be written with nothing lost."""
    page = out or folder / "report.html"
    files = []
    if out is None:
        _check_unnamed(page, _PAGE)
    if page != STANDARD_OUTPUT:
        files.append(page)
        for name in tables:
            for suffix in "csv", "tex":
                files.append(page.parent / "tables" / f"{name}.{suffix}")
                _check_unnamed(files[-1], _TABLES[name])
    for named in out, markdown:
        if named and named != STANDARD_OUTPUT:
            check_writable(named)
            refuse_evidence(named)
    if markdown and (markdown == page or markdown.resolve() in [file.resolve() for file in files]):
        raise InputError(f"--markdown {markdown} is also where the report goes; name another file")
