"""How soon the code search reaches published sizes, from nothing and on all cores.

python -m benchmarks.bounds                                # sizes that take seconds, and the upper bounds
python -m benchmarks.bounds --records del,del:2:16 5:4:9   # the best published, for these cells or else all

A cell is the bursts or the Levenshtein distance, then q, then n.
"""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import clock, heading, row
from codes import Channel
from codes.channels.alphabets import digits_of
from codes.files.atomic import write_text
from codes.running.budget import Budget
from verify.bounds.claimed import audit
from verify.bounds.published import published
from verify.engines.code_search.optimum import find_optimum
from verify.trusted.requirements import Requirements


class Cell(NamedTuple):
    errors: str | int
    q: int
    n: int

    def __str__(self) -> str:
        return ":".join(map(str, self))

    @property
    def label(self) -> str:
        return f"Distance {self.errors}" if isinstance(self.errors, int) else f"`{self.errors}`"

    @property
    def requirements(self) -> Requirements:
        if isinstance(self.errors, int):
            return Requirements.of_distance(self.errors, digits_of(self.q))
        return Requirements(Channel.parse(self.errors, alphabet=digits_of(self.q)))


def cells_of(errors: str | int, q: int, first_n: int, last_n: int) -> list[Cell]:
    return [Cell(errors, q, n) for n in range(first_n, last_n + 1)]


SIZES = {
    **dict(zip(cells_of("del,del", 2, 12, 16), [36, 55, 85, 132, 208])),  # CPro1, arXiv 2505.23881
    **dict(zip(cells_of("del,del,del", 2, 13, 16), [16, 21, 29, 42])),  # the same
    Cell("sub,sub", 2, 12): 32,
    Cell(3, 4, 6): 114,
}
RECORDS = [
    *cells_of("del,del", 2, 12, 16),
    *cells_of("del,del,del", 2, 13, 16),
    *cells_of(3, 2, 11, 12),
    *cells_of(4, 2, 11, 12),
    *cells_of(3, 3, 7, 10),
    *cells_of(5, 3, 9, 10),
    *cells_of(3, 4, 6, 9),
    *cells_of(4, 4, 6, 9),
    *cells_of(5, 4, 7, 9),
]
UPPER_BOUNDS = {
    Cell("edit", 4, 6): 179,
    Cell("edit", 4, 7): 614,
    Cell("edit,edit", 4, 8): 128,
    Cell("sub,sub", 2, 12): 40,
    Cell("sub,sub", 2, 16): 425,
}


def record_of(cell: Cell) -> int:
    value = published(cell.n, cell.requirements)
    assert value is not None
    return value.size


def search(cell: Cell, size: int, seconds: float, beyond: float) -> tuple[list[str], dict[int, float]]:
    """The best code, replayed, and when each size was found. The search ends `beyond` seconds after `size` words."""
    began, budget = time.monotonic(), Budget(seconds)
    found_after: dict[int, float] = {}

    def watch(code: Sequence[str]) -> None:
        found_after[len(code)] = time.monotonic() - began
        if len(code) >= size:
            budget.seconds = min(budget.seconds, budget.seconds_spent + beyond)

    best = find_optimum(cell.n, cell.requirements, budget, watcher=watch)
    if not cell.requirements.are_met_by(best.code, cell.n):
        raise SystemExit(f"the code for {cell} does not replay")
    return best.code, found_after


def time_upper_bounds() -> None:
    heading("Errors", "q", "n", "Claimed at most", "Verdict", "After")
    for cell, size in UPPER_BOUNDS.items():
        began = time.monotonic()
        result, _ = audit(str(size), cell.n, cell.requirements, kind="upper", budget=60)
        row(cell.label, cell.q, cell.n, size, f"{result.verdict} {result.detail}", clock(time.monotonic() - began))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cells", nargs="*", metavar="ERRORS:Q:N")
    parser.add_argument("--records", action="store_true", help="aim at the best published sizes")
    parser.add_argument("--budget", type=float, help="seconds a cell: 60, or 600 for records")
    parser.add_argument("--beyond", type=float, default=0, help="seconds to go on once a size is reached")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="keep the codes")
    options = parser.parse_args()
    sizes = {cell: record_of(cell) for cell in RECORDS} if options.records else SIZES
    cells = {str(cell): cell for cell in sizes}
    if unknown := set(options.cells) - set(cells):
        parser.error(f"there is no cell {min(unknown)}; the cells are {' '.join(cells)}")
    seconds = options.budget or (600 if options.records else 60)
    for warming in Cell("del,del", 2, 8), Cell(4, 2, 8):  # loads or compiles the kernels
        find_optimum(warming.n, warming.requirements, Budget(60))
    heading("Errors", "q", "n", "Reached after", "Words beyond it", "After")
    for name in options.cells or cells:
        cell = cells[name]
        code, found_after = search(cell, sizes[cell], seconds, options.beyond)
        reaching = [after for found, after in found_after.items() if found >= sizes[cell]]
        reached = clock(min(reaching)) if reaching else "not reached"
        row(cell.label, cell.q, cell.n, reached, len(code) - sizes[cell], clock(found_after[len(code)]))
        if options.save:
            write_text(options.save / f"{name.replace(':', '-')}-{len(code)}.txt", "\n".join(code) + "\n")
    if not options.records and not options.cells:
        time_upper_bounds()


if __name__ == "__main__":
    main()
