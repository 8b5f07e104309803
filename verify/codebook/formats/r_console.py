"""What R prints: a vector after ``[1]``, a list of vectors under ``[[1]]``, or a matrix with rows ``[1,]``."""

import re

from verify.codebook.cells import bare, symbol_of
from verify.codebook.formats.delimited import numbered_lines
from verify.codebook.source import Choices, Table, cut_short

_VECTOR = re.compile(r"\s*\[([0-9]+)\][ \t]+(\S.*)")
_MATRIX_ROW = re.compile(r"\s*\[([0-9]+),\][ \t]+(\S.*)")
_FURNITURE = re.compile(r"\s*((\[,[0-9]+\]\s*)+|\[\[[0-9]+\]\]\s*)")


def recognises(top: str) -> bool:
    return bool(re.search(r"(?m)^\s*\[1,?\][ \t]+[\"\w]", top))


def read(text: str, choices: Choices) -> list[Table]:
    table = Table()
    vectors: list[list[tuple[str, str]]] = []
    matrix: dict[str, tuple[str, list[str]]] = {}
    first_column = 1
    for number, line in numbered_lines(text):
        place = f"line {number}"
        if found := _VECTOR.fullmatch(line):
            if found[1] == "1" or not vectors:
                vectors.append([])
            if int(found[1]) > len(vectors[-1]) + 1:
                raise cut_short(place)
            vectors[-1] += [(f"{place}, item {i}", item) for i, item in enumerate(found[2].split(), int(found[1]))]
        elif found := _MATRIX_ROW.fullmatch(line):
            if found[1] not in matrix or first_column == 1:  # a wide matrix goes on in further blocks of columns
                matrix[found[1]] = place, []
                table.rows.append(matrix[found[1]])
            matrix[found[1]][1].extend(map(bare, found[2].split()))
        elif line.strip() in ("...", "…"):
            raise cut_short(place)
        elif _FURNITURE.fullmatch(line):
            first_column = int(re.findall("[0-9]+", line)[0])
        else:
            table.notes.append(f"{place} is taken as a title: {line.strip()[:60]}")
            table.aside.append((place, line))
    for vector in vectors:
        if all(symbol_of(item) for _, item in vector) and not choices.integers:
            table.add(" ".join(bare(item) for _, item in vector), vector[0][0].partition(",")[0])
        else:
            for place, item in vector:
                table.add(item, place)
    return [table]
