"""The codes that the manual says the search has found."""

import re
from functools import cache

import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein
from rapidfuzz.process import cdist
from support import ROOT

from benchmarks.bounds import RECORDS, Cell, record_of
from verify import read_codebooks
from verify.evidence.documents import read_document

EVIDENCE = ROOT / "proofs_small_n"
TABLE = (ROOT / "docs" / "reference" / "bounds.md").read_text().partition("## Records")[2].partition("\n## ")[0]
ROWS = re.findall(r"^\| (?:`(\S+)`|Distance (\d)) \| (\d) \| (\d+) \| (\**)(\d+)\** \| (\d+) \|", TABLE, re.MULTILINE)
FILES = {
    ("del,del,del", 2): "three_deletions.txt",
    **{(3, q): f"one_edit_q{q}.txt" for q in (2, 3, 4)},
    **{(4, q): f"distance_4_q{q}.txt" for q in (2, 4)},
    **{(5, q): f"two_edits_q{q}.txt" for q in (3, 4)},
}


@cache
def stored_codes(cell):
    channel = cell.requirements.channel
    if file := FILES.get((cell.errors, cell.q)):
        return [book.words for book in read_codebooks(EVIDENCE / "records" / file, alphabet=channel.alphabet)]
    entries = read_document(EVIDENCE / "optima.json", "optima")["entries"]
    return [entry["code"] for entry in entries if entry["bursts"] == channel.spec]


def cell_of(bursts, distance, q, n):
    return Cell(bursts or int(distance), int(q), int(n))


def test_the_table_has_every_cell_of_the_benchmark():
    assert [cell_of(*row[:4]) for row in ROWS] == RECORDS


@pytest.mark.parametrize("row", ROWS, ids=lambda row: str(cell_of(*row[:4])))
def test_each_size_in_the_manual_has_a_stored_code(row):
    cell, (bold, ours, elsewhere) = cell_of(*row[:4]), row[4:]
    (code,) = (code for code in stored_codes(cell._replace(n=0)) if len(code[0]) == cell.n)
    assert len(code) == int(ours) and cell.requirements.are_met_by(code, cell.n)
    assert int(elsewhere) == record_of(cell) and bool(bold) == (int(ours) > int(elsewhere))
    if cell.requirements.distance:
        distances = cdist(code, code, scorer=Levenshtein.distance, dtype=np.uint8)
        assert np.count_nonzero(distances < cell.requirements.distance) == len(code)
