"""Find the words in rows of cells: which column, which rows are titles or the header, and each word's name."""

import re
from collections import Counter
from collections.abc import Sequence

from codes.errors import InputError
from verify.codebook.entries import Codebook, guess_alphabet, tidy

Row = tuple[str, list[str]]
"""Where the row stands in the file, and its cells."""

_WORD_HEADING = re.compile(
    r"(dna|code|bit)?[ _-]?(word|barcode|seq|sequence|code|bit|string|tag|oligo)s?", re.IGNORECASE
)
_NAME_HEADING = re.compile(r"(.*[ _-])?(name|id|label|no\.?|number|sample|well|row)|#|", re.IGNORECASE)
_WHOLE_DECIMAL = re.compile(r"[0-9](\.0*|(\.0*)?[eE][+-]?0+)")
_SAMPLE = 400


def _cell(cells: Sequence[str], i: int) -> str:
    return cells[i] if i < len(cells) else ""


def _mostly(cells: Sequence[str], pattern: str) -> bool:
    filled = [cell for cell in cells if cell]
    return bool(filled) and 2 * sum(bool(re.fullmatch(pattern, cell)) for cell in filled) >= len(filled)


def _like_word(word: str, alphabet: str) -> bool:
    """Whether a cell is a word, perhaps with a slip in it, and so must not be passed over as a title."""
    return 2 * sum(symbol in alphabet for symbol in word) > len(word) and not _WORD_HEADING.fullmatch(word)


def _counts_up(cells: Sequence[str]) -> bool:
    return len(cells) > 2 and any(list(cells) == [str(i + first) for i in range(len(cells))] for first in (0, 1))


def _named_column(rows: Sequence[Row], column: str) -> int:
    for _, cells in rows[:50]:
        if len(hits := [i for i, cell in enumerate(cells) if cell.casefold() == column.strip().casefold()]) > 1:
            raise InputError(f"two columns are headed {column!r}; give --column its number")
        if hits:
            return hits[0]
    width = max(len(cells) for _, cells in rows)
    if column.isdecimal() and 1 <= int(column) <= width:
        return int(column) - 1
    first = next(cells for _, cells in rows if len(cells) == width)
    raise InputError(
        f"there is no column {column!r}; use a number from 1 to {width}, or a heading among: {', '.join(first)[:200]}"
    )


def _symbol_columns(rows: Sequence[Row], columns: dict[int, list[str]], heading: list[str]) -> list[int]:
    """The columns that hold one symbol each, if the table is of that kind; less a first one that numbers the rows."""
    single = [
        i
        for i, cells in columns.items()
        if all(len(cell) == 1 for cell in cells[1:] or cells) or (len(columns) > 3 and _mostly(cells, r"\w"))
    ]
    if len(single) < max(2, len(columns) - 1):
        return []
    index = [_cell(cells, single[0]) for _, cells in rows]
    headed = len(heading) > 1 and len(heading[-1]) > 1 and _NAME_HEADING.fullmatch(heading[single[0]])
    symbols = {cell for i in single[1:] for cell in columns[i]}
    numbers = (headed or _counts_up(index) or _counts_up(index[1:])) and not set(index) <= symbols
    return single[1:] if numbers else single


def _word_columns(rows: Sequence[Row], sample: Sequence[list[str]], width: int, alphabet: str | None) -> list[int]:
    """The one column of words, or the columns that hold one symbol each."""
    columns = {i: cells for i in range(width) if any(cells := [tidy(_cell(row, i)) for row in sample])}
    if len(columns) == 1:
        return list(columns)
    heading = next((cells for _, cells in rows if len(cells) >= width and all(cells[i] for i in [*columns][1:])), [])
    plain = f"[{alphabet}]{{2,}}" if alphabet else "[01]{3,}|[ACGTUN]{3,}"
    likely = [i for i in columns if _mostly(columns[i], plain)]
    possible = [i for i in columns if i not in likely and _mostly(columns[i], "[0-9]{2,}|[ACGTUN]{2}")]
    named = [i for i in columns if _WORD_HEADING.fullmatch(_cell(heading, i))]
    if not likely and not named and (symbols := _symbol_columns(rows, columns, heading)):
        return symbols
    unnamed = [i for i in possible if not _NAME_HEADING.fullmatch(_cell(heading, i) or "?")]
    choices = sorted({*likely, *(i for i in possible if i in named)}) or named or unnamed or possible
    if len(choices) != 1:
        options = ", ".join(f"{i + 1} ({_cell(heading, i)[:20]})" for i in (choices or [*columns])[:10])
        raise InputError(f"{rows[0][0]}: the column of words is ambiguous among {options}; choose one with --column")
    return choices


class _Table:
    """Where the words stand in some rows, judged from a sample that leaves out the top."""

    def __init__(self, rows: Sequence[Row], column: str | None, alphabet: str | None) -> None:
        body = rows[len(rows) // (2 if len(rows) < 8 else 4) :]
        sample = [cells for _, cells in body[:: max(len(body) // _SAMPLE, 1)]]
        self.width = Counter(map(len, sample)).most_common(1)[0][0]
        named = column is not None
        self.chosen = (
            [_named_column(rows, column or "")] if named else _word_columns(rows, sample, self.width, alphabet)
        )
        self.others = [i for i in range(self.width) if i not in self.chosen and any(_cell(row, i) for row in sample)]
        self.alone = len(self.chosen) == 1 and not self.others
        self.alphabet = alphabet or guess_alphabet(map(self.word, sample))
        self._given_heading = column.strip().casefold() if column and not column.isdecimal() else None

    def word(self, cells: list[str]) -> str:
        """Cells that should not be there go into the word, so that it is refused rather than cut short."""
        if len(self.chosen) > 1:
            to_the_end = self.chosen[-1] == self.width - 1
            parts = cells[self.chosen[0] :] if to_the_end else [_cell(cells, i) for i in self.chosen]
            return "".join(tidy(part) or " " for part in parts)
        if self.alone and len(cells) != self.width:
            return tidy(" ".join(filter(None, cells)))
        return tidy(_cell(cells, self.chosen[0]))

    def is_data(self, cells: list[str]) -> bool:
        word = self.word(cells)
        numbers_the_columns = _counts_up(cells[self.chosen[0] :]) and not set(word) <= set(self.alphabet)
        names_the_column = self._given_heading in [cell.casefold() for cell in cells]
        return _like_word(word, self.alphabet) and not numbers_the_columns and not names_the_column

    def is_heading(self, cells: list[str]) -> bool:
        return len(cells) >= self.width > 1 and all(_cell(cells, i) for i in self.chosen)


def _cleaned(rows: Sequence[Row], column: str | None) -> list[Row]:
    """Without blank rows or trailing blank cells, with symbols written as decimals made plain, and one word a row."""
    rows = [(place, cells) for place, cells in rows if any(cells)]
    for _, cells in rows:
        while not cells[-1]:
            cells.pop()
        if len(cells) > 3 and max(map(len, cells)) > 1:
            cells[:] = [cell[0] if _WHOLE_DECIMAL.fullmatch(cell) else cell for cell in cells]
    if len(rows) == 1 and column is None:
        place, cells = rows[0]
        if len(cells) > 1 and len(set(map(len, cells))) == 1 and len(cells[0]) > 1:
            return [(f"{place}, word {i}", [cell]) for i, cell in enumerate(cells, 1)]
    return rows


def read_rows(name: str, rows: Sequence[Row], column: str | None, alphabet: str | None) -> Codebook:
    """Every row becomes a word, a note or an error; only blank ones vanish."""
    book, rows = Codebook(name), _cleaned(rows, column)
    if not rows:
        return book
    table, start = _Table(rows, column, alphabet), 0
    heading: list[str] = []
    while start < len(rows) and (table.alone or not heading) and not table.is_data(rows[start][1]):
        place, cells = rows[start]
        heading, role = (cells, "the header") if table.is_heading(cells) else (heading, "a title")
        book.notes.append(f"{place} is taken as {role}: {' '.join(filter(None, cells))[:60]}")
        start += 1
    first, last = table.chosen[0], table.chosen[-1]
    if table.others:
        where = f"columns {first + 1} to {last + 1}" if first < last else f"column {first + 1}"
        book.notes.append(f"the words are in {where}" + (f" ({heading[first]})" if heading and first == last else ""))
    labels = [i for i in table.others if not heading or _NAME_HEADING.fullmatch(heading[i])]
    for place, cells in rows[start:]:
        word, label = table.word(cells), _cell(cells, labels[0]) if labels else ""
        overlong = table.others and first == last and len(cells) > max(table.width, len(heading))
        if overlong and len(cells[-1]) == len(word) and _like_word(tidy(cells[-1]), table.alphabet):
            raise InputError(f"{place} has a second word in an extra column; put one word on each row")
        book.add(word, f"{place} ({label[:40]})" if label else place)
    return book
