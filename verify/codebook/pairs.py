"""Write the colliding pairs of a code as CSV."""

import csv
import io
import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO

from rapidfuzz.distance import Levenshtein

from codes.files.atomic import replacing
from verify.codebook.entries import Codebook
from verify.engines.exhaustive.hashing import Ints

HEADINGS = ("group", "x", "x_name", "x_place", "y", "y_name", "y_place", "levenshtein")
_NAMED = re.compile(r"(.*?(?:line|row|item) [0-9]+|key .*?) \((.*)\)", re.DOTALL)


def _as_text(cell: str) -> str:
    """A spreadsheet would run a cell that starts like a formula."""
    return f"'{cell}" if cell.startswith(("=", "+", "-", "@", "\t", "\r")) else cell


def _described(book: Codebook, i: int) -> tuple[str, str, str]:
    place, name = book.places[i], ""
    if named := _NAMED.fullmatch(place):
        place, name = named.groups()
    elif place.startswith("key "):
        name = place.removeprefix("key ")
    return book.words[i], _as_text(name), _as_text(place)


class PairWriter:
    def __init__(self, file: TextIO) -> None:
        self._writer = csv.writer(file, lineterminator="\n")
        self.count = 0

    def start(self) -> None:
        self._writer.writerow(HEADINGS)

    def write(self, book: Codebook, firsts: Ints, seconds: Ints) -> None:
        group = _as_text(book.name)
        for i, j in zip(firsts, seconds):
            distance = Levenshtein.distance(book.words[i], book.words[j])
            self._writer.writerow((group, *_described(book, i), *_described(book, j), distance))
        self.count += len(firsts)


@contextmanager
def pair_writer(target: str) -> Iterator[PairWriter]:
    """Open `target`, or standard output for ``-``. A file is replaced only if the block ends well."""
    if target == "-":
        yield PairWriter(sys.stdout)
        return
    with replacing(Path(target)) as file:
        text = io.TextIOWrapper(file, "utf-8", errors="replace", newline="")
        try:
            yield PairWriter(text)
        finally:
            text.detach()
