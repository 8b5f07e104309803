"""How soon the code search reaches published sizes, from nothing and on all cores.

python -m benchmarks.bounds                                  # sizes that take seconds
python -m benchmarks.bounds --records del,del:16 edit:7      # the best published, for these cells or else all
"""

import argparse
import time
from collections.abc import Sequence
from pathlib import Path

from benchmarks.measure import clock, heading, row
from codes import Channel
from codes.files.atomic import write_text
from codes.running.budget import Budget
from verify.bounds.published import published
from verify.engines.code_search.optimum import find_optimum
from verify.trusted.replay import is_code

ALPHABETS = {"edit": "0123"}
SIZES = {
    "del,del": {12: 36, 13: 55, 14: 85, 15: 132, 16: 208},  # CPro1, arXiv 2505.23881
    "del,del,del": {13: 16, 14: 21, 15: 29, 16: 42},  # the same
    "sub,sub": {12: 32},
    "edit": {6: 114},
}
RECORDS = {"del,del": range(12, 17), "del,del,del": range(13, 17), "edit": range(6, 9)}


def channel_of(bursts: str) -> Channel:
    return Channel.parse(bursts, alphabet=ALPHABETS.get(bursts, "01"))


def record_of(bursts: str, n: int) -> int:
    value = published(n, channel_of(bursts))
    assert value is not None
    return value.size


def search(bursts: str, n: int, size: int, seconds: float, beyond: float) -> tuple[list[str], dict[int, float]]:
    """The best code, replayed, and when each size was found. The search ends `beyond` seconds after `size` words."""
    channel, began, budget = channel_of(bursts), time.monotonic(), Budget(seconds)
    found_after: dict[int, float] = {}

    def watch(code: Sequence[str]) -> None:
        found_after[len(code)] = time.monotonic() - began
        if len(code) >= size:
            budget.seconds = min(budget.seconds, budget.seconds_spent + beyond)

    best = find_optimum(n, channel, budget, watcher=watch)
    if not is_code(best.code, n, channel):
        raise SystemExit(f"the code for {bursts} at n={n} does not replay")
    return best.code, found_after


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cells", nargs="*", metavar="BURSTS:N")
    parser.add_argument("--records", action="store_true", help="aim at the best published sizes")
    parser.add_argument("--budget", type=float, help="seconds a cell: 60, or 600 for records")
    parser.add_argument("--beyond", type=float, default=0, help="seconds to go on once a size is reached")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="keep the codes")
    options = parser.parse_args()
    sizes = SIZES
    if options.records:
        sizes = {bursts: {n: record_of(bursts, n) for n in lengths} for bursts, lengths in RECORDS.items()}
    cells = {f"{bursts}:{n}": (bursts, n, size) for bursts in sizes for n, size in sizes[bursts].items()}
    if unknown := set(options.cells) - set(cells):
        parser.error(f"there is no cell {min(unknown)}; the cells are {' '.join(cells)}")
    seconds = options.budget or (600 if options.records else 60)
    find_optimum(8, channel_of("del,del"), Budget(60))  # loads or compiles the kernels
    heading("Errors", "q", "n", "Published" if options.records else "Target", "Reached after", "Best found", "After")
    for name in options.cells or cells:
        bursts, n, size = cells[name]
        code, found_after = search(bursts, n, size, seconds, options.beyond)
        reaching = [after for found, after in found_after.items() if found >= size]
        reached = clock(min(reaching)) if reaching else "not reached"
        row(f"`{bursts}`", channel_of(bursts).q, n, size, reached, len(code), clock(found_after[len(code)]))
        if options.save:
            write_text(options.save / f"{bursts}-{n}-{len(code)}.txt", "\n".join(code) + "\n")


if __name__ == "__main__":
    main()
