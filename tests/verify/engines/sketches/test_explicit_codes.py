"""The manual's table of codes for two bursts: each row is built as the manual says, and proved."""

import re

import pytest
from sketch_support import decide
from support import ROOT

from verify import Sketch

PAGE = (ROOT / "docs" / "reference" / "sketches.md").read_text()
TABLE = PAGE.partition("## Explicit codes for two bursts")[2].replace("`", "")
ROWS = {line.split(" | ")[0]: line.split(" | ")[1:8] for line in re.findall(r"^\| (\d:\d .*)", TABLE, re.MULTILINE)}


def sketch_of(feature, last, rows, order, factor, total):
    features = [f"(i%{rows}=={row})*{feature}" for row in range(rows)]
    powers = range(1, order + 1)
    moments = [f"sum(i^{k}*{part}, 1, {last}) mod {factor}*{last}^{k}" for part in features for k in powers]
    return Sketch(*moments, *(f"sum({part}, 1, {last}) mod {total}" for part in features))


@pytest.mark.parametrize("burst", ["1:1", "2:2", "3:3", "2:1", "3:2", "1:0", "2:0"])
def test_each_row_is_proved_at_its_cost(burst):
    """The row for 3:1 takes as long as all the others twice over. benchmarks/sketches.py finds and proves it."""
    feature, last, *numbers = ROWS[burst]
    rows, order, factor, total, cost = map(int, numbers)
    result = decide(sketch_of(feature, last, rows, order, factor, total), f"{burst},{burst}", "all", "automata")
    assert (result.verdict, result.data["least_n"]) == ("proved", 2 * int(burst[0]))
    assert rows * sum(range(order + 1)) == cost


def test_a_row_without_its_last_moment_is_refuted():
    assert decide(sketch_of("x[i]", "n", 2, 1, 2, 5), "2:2,2:2", "all", "automata").verdict == "refuted"
