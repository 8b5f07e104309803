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


def _word_columns(rows: Sequence[Row], sample: Sequence[list[str]], alphabet: str | None) -> list[int]:
    """The one column of words, or the columns that hold one symbol each."""
    width = Counter(map(len, sample)).most_common(1)[0][0]
    columns = [[tidy(_cell(cells, i)) for cells in sample] for i in range(width)]
    if len(filled := [i for i in range(width) if any(columns[i])]) == 1:
        return filled
    heading = next((cells for _, cells in rows if len(cells) >= width and all(cells[i] for i in filled[1:])), [])
    plain = f"[{re.escape(alphabet)}]{{2,}}" if alphabet else "[01]{3,}|[ACGTUN]{3,}"
    likely = [i for i in filled if _mostly(columns[i], plain)]
    possible = [i for i in filled if i not in likely and _mostly(columns[i], "[0-9]{2,}|[ACGTUN]{2}")]
    named = [i for i in filled if _WORD_HEADING.fullmatch(_cell(heading, i))]
    single = [
        i
        for i in filled
        if all(len(cell) == 1 for cell in columns[i][1:] or columns[i])
        or (len(filled) > 3 and _mostly(columns[i], r"\w"))
    ]
    if not likely and not named and len(single) >= max(2, len(filled) - 1):
        index = [_cell(cells, single[0]) for _, cells in rows]
        numbered = (
            _counts_up(index)
            or _counts_up(index[1:])
            or (len(heading) > 1 and len(heading[-1]) > 1 and _NAME_HEADING.fullmatch(heading[single[0]]))
        )
        return (
            single[1:]
            if numbered and not set(index) <= set("".join(c for i in single[1:] for c in columns[i]))
            else single
        )
    unnamed = [i for i in possible if not _NAME_HEADING.fullmatch(_cell(heading, i) or "?")]
    choices = sorted({*likely, *(i for i in possible if i in named)}) or named or unnamed or possible
    if len(choices) != 1:
        options = ", ".join(f"{i + 1} ({_cell(heading, i)[:20]})" for i in choices or filled)
        raise InputError(f"{rows[0][0]}: the column of words is ambiguous among {options}; choose one with --column")
    return choices


def read_rows(name: str, rows: Sequence[Row], column: str | None, alphabet: str | None) -> Codebook:
    """Every row becomes a word, a note or an error; only blank ones vanish."""
    book = Codebook(name)
    rows = [(place, cells) for place, cells in rows if any(cells)]
    if not rows:
        return book
    for _, cells in rows:
        while not cells[-1]:
            cells.pop()
    if len(rows) == 1 and column is None and len({len(cell) for cell in rows[0][1]}) == 1 and len(rows[0][1][0]) > 1:
        rows = [
            (f"{rows[0][0]}, word {i}" if len(rows[0][1]) > 1 else rows[0][0], [cell])
            for i, cell in enumerate(rows[0][1], 1)
        ]
    body = rows[len(rows) // 2 :] if len(rows) < 8 else rows[len(rows) // 4 :]
    sample = [cells for _, cells in body[:: max(len(body) // _SAMPLE, 1)]]
    chosen = [_named_column(rows, column)] if column is not None else _word_columns(rows, sample, alphabet)
    width = Counter(map(len, sample)).most_common(1)[0][0]
    alone = all(not any(cells[: chosen[0]]) for cells in sample) and width == chosen[0] + 1

    def word(cells: list[str]) -> str:
        if len(chosen) > 1:
            parts = cells[chosen[0] :] if chosen[-1] == width - 1 else [_cell(cells, i) for i in chosen]
            return "".join(tidy(part) or " " for part in parts)
        return tidy(" ".join(filter(None, cells)) if alone and len(cells) != width else _cell(cells, chosen[0]))

    symbols = alphabet or guess_alphabet(map(word, sample))
    start, heading = 0, []
    while start < len(rows) and not (heading and not alone):
        place, cells = rows[start]
        numbered = len(chosen) > 1 and _counts_up(cells[chosen[0] :]) and not set(word(cells)) <= set(symbols)
        if (
            _like_word(word(cells), symbols)
            and not numbered
            and (column is None or column.casefold() not in map(str.casefold, cells) or column.isdecimal())
        ):
            break
        if len(cells) >= width > 1 and all(_cell(cells, i) for i in chosen):
            heading = cells
        book.notes.append(
            f"{place} is taken as {'the header' if heading is cells else 'a title'}: {' '.join(filter(None, cells))[:60]}"
        )
        start += 1
    others = [i for i in range(width) if i not in chosen and any(_cell(cells, i) for cells in sample)]
    labels = [i for i in others if _NAME_HEADING.fullmatch(heading[i])] if heading else others
    if others and len(chosen) == 1:
        book.notes.append(f"the words are in column {chosen[0] + 1}" + (f" ({heading[chosen[0]]})" if heading else ""))
    for place, cells in rows[start:]:
        if (
            others
            and len(chosen) == 1
            and len(cells) > max(width, len(heading))
            and _like_word(tidy(cells[-1]), symbols)
            and len(cells[-1]) == len(word(cells))
        ):
            raise InputError(f"{place} has a second word in an extra column; put one word on each row")
        label = _cell(cells, labels[0]) if labels else ""
        book.add(word(cells), f"{place} ({label[:40]})" if label else place)
    return book
