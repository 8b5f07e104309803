"""Read a codebook file, whatever its kind. The content decides, not the file's name."""

import io
import re
import sys
import unicodedata
import warnings
import zipfile
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from codes.errors import InputError, LimitError
from codes.text import decode_text
from verify.codebook import nested
from verify.codebook.entries import MAX_WORDS, Codebook, finish, tidy
from verify.codebook.lines import BRACKETED_SYMBOLS, content_lines, is_comment, read_lines
from verify.codebook.tables import read_rows
from verify.engines.exhaustive.collisions import MAX_ALPHABET

MAX_BYTES = 128 * 2**20
_NESTED = re.compile(
    r"\s*(\{|[\[(]\s*([\[({\"'\]]|$|[\w.]+\s*,)|(import|from)\s+\w|\"\"\"|\w+\s*(:[^=]*)?=\s*([\[({]|[\w.]*array\())"
)
_NESTED_LATER = re.compile(r"\w+\s*=\s*[\[({]|\s*(\{|\[\s*[\"'])")
_WORDLIKE = re.compile("[0-9]+|[ACGTUN]+")


def _cell_text(cell: Any) -> str:
    value = cell.value
    if isinstance(value, int | float) and value == int(value):
        if abs(value) >= 10**15:  # a spreadsheet keeps 15 digits, so the rest are not the user's
            return f"{value:E}"
        return str(int(value)).zfill(len(cell.number_format) if set(cell.number_format) == {"0"} else 1)
    return "" if value is None else _plain(str(value)).strip()


def _workbook(data: bytes, column: str | None, alphabet: str | None, group: str | None) -> list[Codebook]:
    import openpyxl

    try:
        if (size := sum(item.file_size for item in zipfile.ZipFile(io.BytesIO(data)).infolist())) > MAX_BYTES:
            raise LimitError(
                f"the workbook unpacks to {size >> 20} MB, past the limit of {MAX_BYTES >> 20} MB; save it as CSV"
            )
        sheets = []
        with warnings.catch_warnings(action="ignore"):
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                sheet.reset_dimensions()  # the stored ones are often wrong, and rows past them would be lost
                rows = [(f"row {i}", [_cell_text(cell) for cell in row]) for i, row in enumerate(sheet.iter_rows(), 1)]
                kept = [row for row in rows if any(row[1]) and (row[1][0] == "#" or not is_comment("".join(row[1])))]
                sheets.append((sheet.title, kept))
    except InputError:
        raise
    except Exception as error:
        raise InputError(f"it is not a workbook that can be read ({error}); save it as xlsx or CSV") from None
    if group in (name for name, _ in sheets):
        sheets = [sheet for sheet in sheets if sheet[0] == group]
    wordy = [
        sheet for sheet in sheets if any(_WORDLIKE.fullmatch(tidy(cell)) for _, cells in sheet[1] for cell in cells)
    ]
    used = wordy or [sheet for sheet in sheets if sheet[1]] or sheets[:1]
    books = [read_rows(name, rows, column, alphabet) for name, rows in used]
    books[0].notes += [f"sheet {sheet[0]} holds no words" for sheet in sheets if sheet[1] and sheet not in used]
    return books


def _array(data: bytes) -> list[Any]:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError) as error:
        raise InputError(f"it is not a plain .npy array ({error}); save numbers or strings, not objects") from None
    if not 1 <= array.ndim <= 3 or array.dtype.kind not in "biufSU":
        raise InputError(f"the array must hold one word per row, got shape {array.shape} of {array.dtype}")
    if len(array) > MAX_WORDS:
        raise LimitError(f"a code may have at most {MAX_WORDS} words, got {len(array)}")
    return array.tolist()


def _plain(text: str) -> str:
    """Turn no-break spaces and full-width digits into plain ones, and drop invisible marks."""
    return text if text.isascii() else re.sub("[\u200b-\u200f\u2060\ufeff]", "", unicodedata.normalize("NFKC", text))


def _read(data: bytes, column: str | None, alphabet: str | None, group: str | None) -> list[Codebook]:
    if data.startswith(b"PK\x03\x04"):
        return _workbook(data, column, alphabet, group)
    if data.startswith(b"\x93NUMPY"):
        return nested.read_nested(_array(data), column, alphabet)
    text = _plain(decode_text(data)).rstrip("\x1a")
    if "\0" in text:
        raise InputError("it is not text, xlsx or .npy; unpack it or save it as one of those")
    if text.count("\n") > 3 * MAX_WORDS:
        raise LimitError(f"a code may have at most {MAX_WORDS} words, and the file has {text.count(chr(10))} lines")
    lines = content_lines(text)
    if lines and (_NESTED.match(lines[0][1]) or any(_NESTED_LATER.match(line) for _, line in lines[:20])):
        try:
            return nested.read_nested(nested.parse(re.sub(r"(?m)^[ \t]*(//|```).*", "", text)), column, alphabet)
        except InputError:
            if not all(BRACKETED_SYMBOLS.fullmatch(line.strip()) for _, line in lines):
                raise
    return read_lines(lines, column, alphabet)


def read_codebooks(
    file: str | PathLike[str], *, column: str | None = None, group: str | None = None, alphabet: str | None = None
) -> list[Codebook]:
    """The groups of words in a file, or in standard input for ``-``. docs/codebooks.md lists the forms.

    `column` is a heading or a 1-based number. `alphabet` overrides the one inferred from the words.
    """
    if alphabet is not None:
        alphabet = "".join(dict.fromkeys(alphabet.upper()))
        if not (2 <= len(alphabet) <= MAX_ALPHABET and alphabet.isascii() and alphabet.isalnum()):
            raise InputError(
                f"--alphabet must be 2 to {MAX_ALPHABET} letters or digits, such as ACGT; got {alphabet!r}"
            )
    source = "standard input" if str(file) == "-" else str(file)
    with sys.stdin.buffer if str(file) == "-" else Path(file).open("rb") as stream:
        data = stream.read(MAX_BYTES + 1)
    try:
        if len(data) > MAX_BYTES:
            raise LimitError(f"a codebook may have at most {MAX_BYTES >> 20} MB")
        books = _read(data, column, alphabet, group)
        if group is not None:
            names = ", ".join(book.name for book in books if book.name)[:200]
            if not (books := [book for book in books if book.name == group]):
                raise InputError(
                    f"there is no group {group!r}; " + (f"use one of {names}" if names else "the file has none")
                )
        for book in books:
            source = f"{source.split(', group ')[0]}, group {book.name}" if book.name else source
            finish(book, alphabet)
    except InputError as error:
        raise type(error)(f"{source}: {error}") from None
    return books
