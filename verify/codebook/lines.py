"""Codebooks in plain text: lists, delimited tables, sections and FASTA."""

import csv
import re
from collections.abc import Iterator, Sequence

from codes.errors import InputError
from verify.codebook.entries import Codebook, tidy
from verify.codebook.tables import Row, read_rows

Line = tuple[int, str]

_SECTION = re.compile(r"\[\s*([^\[\]]+?)\s*\][,;\t]*")
BRACKETED_SYMBOLS = re.compile(r"[\[(]+\s*\w(?:[\s,]+\w)+[\s,]*[\])]+,?")
_COMMENT = re.compile(r'[ \t"]*(#(?![,;]|N/A|NAME\?|(DIV/0|NULL|NUM|REF|VALUE)!)|//|```)')
_TRAILING_COMMENT = re.compile(r"\s#(\s.*|[^,;\t]*)$")


def is_comment(line: str) -> bool:
    """A header that starts with the cell ``#`` is no comment, and nor is a spreadsheet's error such as ``#N/A``."""
    return bool(_COMMENT.match(line))


def content_lines(text: str) -> list[Line]:
    """The numbered lines, less comments and blank ones."""
    lines = []
    for number, line in enumerate(text.split("\n"), 1):
        if "#" in line or "//" in line or "```" in line:
            line = "" if is_comment(line) else _TRAILING_COMMENT.sub("", line)
        if line.strip():
            lines.append((number, line))
    return lines


def _rows(lines: Sequence[Line]) -> Iterator[Row]:
    sample = [line for _, line in lines[len(lines) // 2 :][:200] if not BRACKETED_SYMBOLS.fullmatch(line.strip())]
    bare = [re.sub(r'"[^"]*"', "", line) for line in sample]
    delimiter = next(
        (mark for mark in "\t;,|:=" if sample and 2 * sum(mark in line.lstrip("=") for line in bare) >= len(sample)),
        None,
    )
    if delimiter is None:
        for number, line in lines:
            whole = line.strip()
            yield (
                f"line {number}",
                [re.sub(r"\W", "", whole)]
                if BRACKETED_SYMBOLS.fullmatch(whole)
                else [whole]
                if whole[0] in "\"'"
                else whole.split(),
            )
        return
    reader, at = csv.reader((line + "\n" for _, line in lines), delimiter=delimiter, skipinitialspace=True), 0
    try:
        for cells in reader:
            if reader.line_num > at + 1 and reader.line_num == len(lines) and '"' not in lines[-1][1]:
                raise csv.Error("a quote is never closed")
            yield f"line {lines[at][0]}", [cell.strip() for cell in cells]
            at = reader.line_num
    except csv.Error as error:
        raise InputError(f"line {lines[at][0]} cannot be read as a table: {error}") from None


def _fasta(name: str, lines: Sequence[Line]) -> Codebook:
    book, parts = Codebook(name), []
    for number, line in lines:
        if (line := line.strip()).startswith(">"):
            book.add("", f"line {number} ({line[1:].strip()[:40]})")
            parts.append([""])
        elif parts and not line.startswith(";"):
            parts[-1].append(tidy("".join(line.split())))
        elif re.fullmatch("[0-9]+|[ACGTU]+", line, re.IGNORECASE):
            raise InputError(f"line {number}: a sequence comes before the first > line; give it a name")
        elif not line.startswith(";"):
            book.notes.append(f"line {number} is taken as a title: {line[:60]}")
    book.words = ["".join(part) for part in parts]
    return book


def read_lines(lines: Sequence[Line], column: str | None, alphabet: str | None) -> list[Codebook]:
    """One codebook per ``[section]``, or one for the whole text."""
    sections: list[tuple[str, list[Line]]] = [("", [])]
    for number, line in lines:
        if (
            "[" in line
            and (heading := _SECTION.fullmatch(line.strip()))
            and not BRACKETED_SYMBOLS.fullmatch(line.strip())
        ):
            sections.append((heading[1], []))
        else:
            sections[-1][1].append((number, line))
    titles = []
    if len(sections) > 1 and not any(
        re.search(r"(?i)(^|[\s:,;=])([0-9]{3,}|[ACGTU]{3,})\s*$", line) and len(line.split()) < 3
        for _, line in sections[0][1]
    ):
        titles = [f"line {number} is taken as a title: {line.strip()[:60]}" for number, line in sections.pop(0)[1]]
    books = [
        _fasta(name, part)
        if any(line.lstrip().startswith(">") for _, line in part[:50])
        else read_rows(name, list(_rows(part)), column, alphabet)
        for name, part in sections
    ]
    books[0].notes[:0] = titles
    return books
