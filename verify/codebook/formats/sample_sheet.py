"""Illumina sample sheets, v1 and v2. Only samples in one lane can be confused, so each lane is a group."""

import re
from collections.abc import Sequence

from codes.errors import InputError
from verify.codebook.cells import is_plain_word, tokens, word_of
from verify.codebook.columns import label, named_columns
from verify.codebook.formats import delimited
from verify.codebook.source import Choices, Row, Table, cell_at, check_count

_HEADER = re.compile(r'(?im)^(?=.*\bsample_?id"?\s*(?:[,;\t]|$))(?=(?:.*[,;\t])?\s*"?index"?\s*(?:[,;\t]|$)).*')
_DATA = re.compile(r'(?im)^"?\[(BCLConvert_)?Data\].*\n(?:[,;\t ]*\n)*((?:.*[,;\t])?"?index"?\s*(?:[,;\t].*)?)$')


def _header_line(text: str) -> str | None:
    if found := _DATA.search(text):
        return found[2]
    return found[0] if (found := _HEADER.search(text)) else None


def recognises(top: str) -> bool:
    if re.search(r'(?im)^"?(IEMFileVersion|FileFormatVersion)"?[,;\t]', top):
        return True
    return _header_line("\n".join(line[:1000] for line in top.split("\n"))) is not None


def _sections(rows: Sequence[Row]) -> dict[str, list[Row]]:
    sections: dict[str, list[Row]] = {"": []}
    name = ""
    for place, cells in rows:
        if filled := [cell for cell in cells if cell]:
            if heading := delimited.section_name(filled[0]):
                if heading in sections:
                    raise InputError(f"{place} starts a second [{heading}] section; check one sheet at a time")
                name = heading
                sections[name] = []
            else:
                sections[name].append((place, cells))
    return sections


def _header_at(rows: Sequence[Row]) -> int | None:
    return next((i for i, (_, cells) in enumerate(rows) if len(cells) > 1 and "index" in map(str.lower, cells)), None)


def _lanes(place: str, cell: str) -> list[str]:
    """The lanes in a cell such as ``1``, ``1;2`` or ``1-4``. A blank cell gives none."""
    lanes: list[str] = []
    for part in filter(None, re.split(r"[,;+ ]+", cell)):
        if not (span := re.fullmatch(r"([0-9]{1,2})(?:\.0)?(?:-([0-9]{1,2}))?", part)):
            raise InputError(f"{place}: a lane must be a number, or a list or range of them, got {cell!r}")
        lanes += map(str, range(int(span[1]), int(span[2] or span[1]) + 1))
    return list(dict.fromkeys(lanes))


def read_rows(rows: Sequence[Row], choices: Choices) -> list[Table]:
    """A table per lane, whose words are index and index2 joined."""
    check_count(len(rows))
    sections = _sections(rows)
    indexed = {name: at for name, part in sections.items() if (at := _header_at(part)) is not None}
    if not indexed:
        raise InputError("it looks like a sample sheet, but no table in it has an index column")
    data = next((name for name in indexed if name.lower() in ("data", "bclconvert_data")), next(iter(indexed)))
    above, (top, *samples) = sections[data][: indexed[data]], sections[data][indexed[data] :]
    header = top[1]
    headings = [re.sub("[ _]", "", cell.lower()) for cell in header]
    chosen = named_columns([top], choices.columns) or [i for i, h in enumerate(headings) if h in ("index", "index2")]
    if not choices.columns:
        chosen = [i for i in sorted(chosen, key=headings.__getitem__) if any(cell_at(row, i) for _, row in samples)]
    lane, sample = (headings.index(name) if name in headings else None for name in ("lane", "sampleid"))
    notes = [f"each word joins the columns {' and '.join(label(i, header) for i in chosen)}"]
    if len(chosen) == 1:
        notes = [f"the words are in column {label(chosen[0], header)}"]
    if passed := [f"[{name}]" for name in sections if name and name != data]:
        notes.append(f"other sections of the sample sheet are passed over: {', '.join(passed)[:200]}")
    if passed := [label(i, header) for i, cell in enumerate(header) if cell and i not in (*chosen, lane, sample)]:
        notes.append(f"other columns are passed over: {', '.join(passed)[:200]}")
    aside = [(place, " ".join(cells)) for place, cells in (above if data == "" else [*sections[""], *above])]
    notes += [f"{place} is taken as a title: {text.strip()[:60]}" for place, text in aside]
    entries = []
    for place, cells in samples:
        word = "".join(word_of(cell_at(cells, i)) for i in chosen)
        is_sample = delimited.is_numbered_name(cells[0]) or any(map(is_plain_word, tokens(word)))
        if delimited.is_comment(cells[0]) and (choices.comments == "skip" or not is_sample):
            notes.append(f"{place} is taken as a comment")
            continue
        if not choices.columns and any(map(is_plain_word, cells[len(header) :])):
            raise InputError(f"{place} has a word beyond the last heading; put one sample on each row")
        name = "" if sample is None else cell_at(cells, sample)[:200]
        lanes = [] if lane is None else _lanes(place, cell_at(cells, lane))
        entries.append((word, f"{place} ({name})" if name else place, lanes))
    every_lane = sorted({name for _, _, lanes in entries for name in lanes}, key=int) or [""]
    tables = {name: Table(name and f"lane {name}", notes=list(notes), aside=aside) for name in every_lane}
    for word, place, lanes in entries:
        for name in lanes or every_lane:
            tables[name].add(word, place)
    return list(tables.values())


def read(text: str, choices: Choices) -> list[Table]:
    header = _header_line(text[: 2**16]) or ""
    delimiter = max(",;\t", key=header.count)
    return read_rows(list(delimited.split_rows(delimited.numbered_lines(text), delimiter)), choices)
