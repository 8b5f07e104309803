"""Excel workbooks: a table per sheet."""

import io
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import Any

from codes.errors import InputError, LimitError
from codes.files.text import plain_characters
from verify.codebook import cells as c
from verify.codebook.formats import sample_sheet
from verify.codebook.formats.delimited import is_comment, settle_comments, uncommented
from verify.codebook.source import Choices, Row, Table, cell_at

MAX_UNPACKED_BYTES = 128 * 2**20
MAX_CELLS = 2 * 10**7


class _Uncomputed(str):
    """The address of a cell whose formula has no stored value."""


def _text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and value == int(value):
        if abs(value) >= 10**15:  # a spreadsheet keeps 15 digits, so the rest are not the user's
            return f"{value:E}"
        padded = set(cell.number_format) == {"0"}
        return str(int(value)).zfill(len(cell.number_format) if padded else 1)
    return "" if value is None else plain_characters(str(value)).strip()


def _filled(row: Sequence[Any]) -> list[int]:
    """The columns that hold something. A formatted cell far to the right makes a row long, so stop early."""
    wanted = len(row) - row.count(None)
    found: list[int] = []
    for i, value in enumerate(row):
        if len(found) == wanted:
            break
        if value is not None:
            found.append(i)
    return found


def _rows(written: Any, computed: Any) -> Iterator[Row]:
    """The rows of a sheet that is open twice: with its formulas, and with their stored values."""
    written.reset_dimensions()  # the stored ones are often wrong, and rows past them would be lost
    computed.reset_dimensions()
    filled = {n: found for n, row in enumerate(written.iter_rows(values_only=True), 1) if (found := _filled(row))}
    if not filled:
        return
    width = max(found[-1] for found in filled.values()) + 1
    if width * max(filled) > MAX_CELLS:
        raise LimitError(
            f"sheet {written.title} spans {max(filled)} rows of {width} cells, past the limit of {MAX_CELLS}"
        )
    for number, row in enumerate(computed.iter_rows(max_row=max(filled), max_col=width), 1):
        if number in filled:
            cells = [""] * (filled[number][-1] + 1)
            for i in filled[number]:
                is_missing = row[i].value is None and row[i].data_type == "n"
                cells[i] = _Uncomputed(row[i].coordinate) if is_missing else _text(row[i])
            yield f"row {number}", cells


def _sheets(data: bytes) -> list[Table]:
    import openpyxl

    try:
        size = sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())
        if size > MAX_UNPACKED_BYTES:
            raise LimitError(
                f"the workbook unpacks to {size >> 20} MB, past the limit of {MAX_UNPACKED_BYTES >> 20} MB; save it "
                "as CSV"
            )
        with warnings.catch_warnings(action="ignore"):
            written = openpyxl.load_workbook(io.BytesIO(data), read_only=True).worksheets
            computed = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
            return [
                Table(sheet.title, list(_rows(sheet, values)), aligned=True) for sheet, values in zip(written, computed)
            ]
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"it is not a workbook that can be read ({error}); save it as xlsx or CSV") from None


def _settle_formulas(sheet: Table, choices: Choices) -> None:
    """A formula without a value may be a word, unless its column's heading says otherwise."""
    for _, cells in sheet.rows:
        for i, cell in enumerate(cells):
            if not isinstance(cell, _Uncomputed):
                continue
            tops = [row for _, row in sheet.rows[:50] if any(map(c.may_head_words, row))]
            heading = cell_at(tops[0], i) if tops else ""
            is_chosen = {heading.casefold(), str(i + 1)} & {name.casefold() for name in choices.columns}
            if not heading or isinstance(heading, _Uncomputed) or c.may_head_words(heading) or is_chosen:
                raise InputError(
                    f"cell {cell} of sheet {sheet.name} has a formula with no stored value; open the workbook in a "
                    "spreadsheet and save it again"
                )
            cells[i] = "="


def _settle_comments(sheet: Table, choices: Choices) -> None:
    rows = sheet.rows
    comments = {place: cells for place, cells in rows if cells[0] != "#" and is_comment("".join(cells))}
    sheet.rows = [row for row in rows if row[0] not in comments]
    kept = settle_comments(sheet, list(comments.items()), choices)
    sheet.rows = [
        (place, uncommented(cells) if place in kept else cells)
        for place, cells in rows
        if place in kept or place not in comments
    ]


def _may_hold_words(sheet: Table, choices: Choices) -> bool:
    cells = (cell for _, row in sheet.rows for cell in row)
    return any(
        c.symbol_of(cell) or c.kind_of(cell) != "text" or set(cell.upper() or "?") <= set(choices.alphabet or "")
        for cell in cells
    )


def read(data: bytes, choices: Choices) -> list[Table]:
    sheets = _sheets(data)
    sheets = [sheet for sheet in sheets if sheet.name == choices.group] or sheets
    for sheet in sheets:
        _settle_formulas(sheet, choices)
    filled = [sheet for sheet in sheets if sheet.rows]
    used = [sheet for sheet in filled if _may_hold_words(sheet, choices)] or filled or sheets[:1] or [Table()]
    tables = []
    for sheet in used:
        if sample_sheet.recognises("\n".join(",".join(cells) for _, cells in sheet.rows[:200])):
            for lane in sample_sheet.read_rows(sheet.rows, choices):
                lane.name = f"{sheet.name} {lane.name}".strip()
                tables.append(lane)
        else:
            _settle_comments(sheet, choices)
            tables.append(sheet)
    for sheet in filled:
        if not any(sheet is other for other in used):
            tables[0].notes.append(f"sheet {sheet.name} holds no words")
            tables[0].aside += [(f"sheet {sheet.name}, {place}", " ".join(cells)) for place, cells in sheet.rows]
    return tables
