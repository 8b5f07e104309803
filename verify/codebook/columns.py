"""Which columns of a table hold the words? Where the cells and headings leave two answers, refuse and name both."""

import re
from collections.abc import Sequence

from codes.errors import InputError
from verify.codebook import cells as c
from verify.codebook.source import Choices, Row, cell_at

Columns = dict[int, list[str]]
"""The cells below the header, by column. Blank columns are left out."""


def named_columns(rows: Sequence[Row], names: Sequence[str]) -> list[int]:
    """The columns that ``--column`` names, each by heading, by number or as a range such as ``2-9``."""
    return [column for name in names for column in _named(rows, name.strip())]


def _named(rows: Sequence[Row], name: str) -> Sequence[int]:
    for _, cells in rows[:50]:
        hits = [i for i, cell in enumerate(cells) if cell.casefold() == name.casefold()]
        if name.isdecimal() and len(name) < 3:  # a cell such as 2 is far more often data than a heading
            break
        if len(hits) > 1:
            raise InputError(f"two columns are headed {name!r}; give --column its number")
        if hits:
            return hits
    width = max(len(cells) for _, cells in rows)
    if numbers := re.fullmatch(r"([0-9]{1,6})(?:(?:-|\.\.)([0-9]{1,6}))?", name):
        first, last = int(numbers[1]), int(numbers[2] or numbers[1])
        if 1 <= first <= last <= width:
            return range(first - 1, last)
    widest = next(cells for _, cells in rows if len(cells) == width)
    raise InputError(
        f"there is no column {name!r}; use a number from 1 to {width}, or a heading among: {', '.join(widest)[:200]}"
    )


def label(column: int, header: Sequence[str]) -> str:
    """A column as messages name it."""
    heading = cell_at(header, column)[:30]
    return f"{column + 1} ({heading})" if heading else str(column + 1)


def _kind(cells: Sequence[str], alphabet: str | None) -> str:
    """The kind that at least half of the filled cells have. Words over a given alphabet count as ``bases``."""
    filled = [cell for cell in cells if cell]
    kinds = [c.kind_of(cell) for cell in filled]
    if alphabet:
        over = sum(len(word) > 1 and set(word) <= set(alphabet) for word in map(c.word_of, filled))
        if 2 * over >= len(filled):
            return "bits" if alphabet.isdecimal() else "bases"
    for kind in "bases", "bits":
        if 2 * kinds.count(kind) >= len(kinds):
            return kind
    if all(re.fullmatch("[ACGTU]{2,}", c.word_of(cell)) for cell in filled):
        return "bases"
    return "digits" if 2 * (kinds.count("digits") + kinds.count("bits")) >= len(kinds) else "text"


def _numbers_rows(cells: Sequence[str]) -> bool:
    """Whether a column counts the rows, in decimal or as all the messages of some length."""
    if (len(cells) > 2 and c.counts_up(cells)) or c.counts_up_padded(cells):
        return True
    width = len(cells[0])
    return len(cells) == 2**width and all(cell == f"{i:0{width}b}" for i, cell in enumerate(cells))


def _lies_outside(cells: Sequence[str], others: Sequence[str]) -> float:
    """The share of `cells` that are no symbols of the alphabet that `others` use."""
    values = [c.symbol_value(c.symbol_of(cell) or "?") for cell in cells]
    known = {c.symbol_value(c.symbol_of(cell) or "?") for cell in set(others)}
    if numbers := [value for value in known if value is not None]:
        return sum(value is None or value > max(*numbers, 1) for value in values) / len(cells)
    usual = {cell.upper() for cell in others} | set("ACGT")
    return sum(cell.upper() not in usual for cell in cells) / len(cells)


def _holds_labels(column: int, columns: Columns, symbols: list[int], header: Sequence[str]) -> bool:
    """Whether the first or last of the `symbols` columns holds labels instead."""
    cells = columns[column]
    others = [cell for i in symbols if i != column for cell in columns[i]]
    outside = _lies_outside(cells, others)
    heading = cell_at(header, column)
    if heading and c.heads_names(heading):
        return True
    is_first = column == symbols[0]
    counts = is_first and len(cells) > 1 and c.counts_up(cells)
    is_corner = is_first and bool(header) and not heading
    if is_corner and (counts or outside or len(cells) == 1):
        return True
    other_kind = cells[0].isdecimal() != others[0].isdecimal()
    few_symbols = len(set(others)) <= 2 or len(others) >= 8 * len(set(others))
    if outside and ((counts and few_symbols) or (other_kind and outside == 1)):
        return True
    stems = {cell_at(header, i).rstrip("0123456789") for i in symbols if i != column}
    is_odd_heading = len(stems) == 1 and heading.rstrip("0123456789") not in stems
    if outside > 0.5 or is_corner or is_odd_heading or (counts and len(cells) > 2 and not header):
        first, last = symbols[0] + 1, symbols[-1] + 1
        without = f"{first + 1}-{last}" if is_first else f"{first}-{last - 1}"
        raise InputError(
            f"column {label(column, header)} may hold labels or symbols; give --column {without} to leave it out, or "
            f"--column {first}-{last} to keep it"
        )
    return False


def _symbol_columns(columns: Columns, header: Sequence[str]) -> list[int]:
    """The columns that hold one symbol each, if the table is of that kind."""

    def holds_symbols(cells: list[str]) -> bool:
        found = [c.symbol_of(cell) for cell in cells if cell]
        if len(columns) < 3:
            return all(symbol and symbol.isascii() for symbol in found)
        return 2 * sum(map(bool, found)) > len(found)

    symbols = [i for i, cells in columns.items() if holds_symbols(cells)]
    if len(symbols) < max(2, len(columns) - 1):
        return []
    single = sum(len(c.symbol_of(cell) or "") == 1 and len(cell) != 2 for i in symbols for cell in columns[i])
    if not single:
        return []
    for end in symbols[0], symbols[-1]:
        if len(symbols) > 2 and _holds_labels(end, columns, symbols, header):
            symbols.remove(end)
    return symbols


def _refuse(candidates: Sequence[int], header: Sequence[str]) -> InputError:
    names = ", ".join(label(i, header) for i in candidates[:10])
    first, second = candidates[0] + 1, candidates[1] + 1
    return InputError(
        f"the column of words is ambiguous among {names}; give --column {first} to choose one, --column {first} "
        f"--column {second} to join them, or --grid if every cell is a word"
    )


def _empty(column: int, header: Sequence[str]) -> InputError:
    return InputError(f"column {label(column, header)} is empty; if the words are elsewhere, give --column")


def refuse_header_without_words(titles: Sequence[Row], rows: Sequence[Row]) -> None:
    """Above nothing but names, a header such as ``name,barcode`` passes for a title, and the names for words."""
    for at, (_, cells) in enumerate(titles):
        for_words = [i for i, cell in enumerate(cells) if c.may_head_words(cell)]
        if for_words and any(cell and c.heads_names(cell) for cell in cells):
            below = rows[at + 1 :]
            if below and not any(cell_at(others, i) for _, others in below for i in for_words):
                raise _empty(for_words[0], cells)


def _are_short_names(cells: Sequence[str], words: Sequence[str]) -> bool:
    """Whether cells such as ``gut`` or ``Cat`` spell bases by chance, beside longer `words` in upper case."""
    is_unlike = all(len(cell) <= 3 and not cell.isupper() for cell in cells if c.kind_of(cell) == "bases")
    return is_unlike and all(len(word) > 4 and not word.islower() for word in words)


def word_columns(columns: Columns, header: Sequence[str], choices: Choices) -> list[int]:
    """The one column of words, or the columns that hold one symbol each. None stands in for an empty column."""
    blank = [i for i, heading in enumerate(header) if c.may_head_words(heading) and i not in columns]
    titled = [i for i in blank if c.heads_words(header[i])]
    if titled and not any(c.may_head_words(cell_at(header, i)) for i in columns):
        raise _empty(titled[0], header)
    chosen = _best_columns(columns, header, choices)
    heading = cell_at(header, chosen[0])
    if not blank or len(chosen) > 1 or c.heads_words(heading):
        return chosen
    is_other = c.heads_names(heading) or c.heads_other_sequences(heading)
    if _kind(columns[chosen[0]], choices.alphabet) == "bases" and not is_other:
        return chosen
    if c.may_head_words(heading) and not titled:
        return chosen
    raise _empty((titled or blank)[0], header)


def _best_columns(columns: Columns, header: Sequence[str], choices: Choices) -> list[int]:
    if len(columns) == 1:
        return list(columns)
    kinds = {i: _kind(cells, choices.alphabet) for i, cells in columns.items()}
    if choices.integers:
        kinds = {i: "digits" if re.match("[0-9]", cells[-1]) else "text" for i, cells in columns.items()}
    headings = {i: cell_at(header, i) for i in columns}
    titled = [i for i in columns if c.heads_words(headings[i])]
    if (
        len(columns) > 2
        and not choices.integers
        and all(len(cell) == 1 for cells in columns.values() for cell in cells)
    ):
        titled = []  # a title such as "my binary code" happens to have a cell above each symbol
    for i in (i for i in columns if kinds[i] == "bases" and not c.may_head_words(headings[i])):
        if any(kinds[j] == "bases" and _are_short_names(columns[i], columns[j]) for j in titled):
            kinds[i] = "text"
    plain = [i for i in columns if kinds[i] in ("bases", "bits")]
    if not (plain or titled or choices.integers) and (symbols := _symbol_columns(columns, header)):
        return symbols

    def is_ruled_out(i: int) -> bool:
        if headings[i] and (c.heads_names(headings[i]) or c.heads_other_sequences(headings[i])):
            return True
        return kinds[i] != "bases" and i not in titled and _numbers_rows(columns[i])

    possible = [i for i in columns if kinds[i] != "text"]
    candidates = [i for i in possible if not is_ruled_out(i)]
    if any(kinds[i] == "bases" or i in titled for i in candidates):
        candidates = [i for i in candidates if kinds[i] != "digits" or i in titled]
        if any(kinds[i] == "bases" and i in titled for i in candidates):
            candidates = [i for i in candidates if kinds[i] == "bases" or c.may_head_words(headings[i])]
    elif bits := [i for i in candidates if kinds[i] == "bits"]:
        n = len(columns[bits[0]][0])
        candidates = [i for i in candidates if i in bits or min(map(len, columns[i])) >= n]
    if not candidates:
        hinted = [i for i in columns if c.may_head_words(headings[i]) and not _numbers_rows(columns[i])]
        candidates = titled or hinted or possible or list(columns)
    if len(candidates) > 1:
        raise _refuse(candidates, header)
    (chosen,) = candidates
    rivals = [i for i in columns if kinds[i] == "bases" and i != chosen and not c.heads_other_sequences(headings[i])]
    if rivals and kinds[chosen] != "bases":
        raise _refuse(sorted([chosen, *rivals]), header)
    return candidates
