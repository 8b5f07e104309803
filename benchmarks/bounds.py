"""How soon the code search reaches published sizes, from nothing and on all cores.

python -m benchmarks.bounds                                  # sizes that take seconds
python -m benchmarks.bounds --records del,del:16 edit:7      # the best published, for these cells or else all
"""

import argparse
import time
from collections.abc import Callable
from pathlib import Path

from benchmarks.measure import clock, heading, row
from codes import Channel
from codes.atomic import write_text
from verify.bounds.published import published
from verify.engines.exhaustive.optimum import find_optimum
from verify.engines.exhaustive.search.effort import Effort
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


def search(bursts: str, n: int, size: int, seconds: float, timer: Callable[[], float]) -> tuple[list[str], float]:
    """The best code, replayed, and when it was found. The search stops at `size` words."""
    channel, began, times = channel_of(bursts), timer(), []
    effort = Effort(seconds, clock=timer)
    best = find_optimum(n, channel, effort, threshold=size, watcher=lambda code: times.append(timer() - began))
    if not is_code(best.code, n, channel):
        raise SystemExit(f"the code for {bursts} at n={n} does not replay")
    return best.code, times[-1]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("cells", nargs="*", metavar="BURSTS:N")
    parser.add_argument("--records", action="store_true", help="aim at the best published sizes")
    parser.add_argument("--beyond", action="store_true", help="aim at one word more")
    parser.add_argument("--budget", type=float, help="seconds a cell: 60, or 600 for records")
    parser.add_argument("--cpu", action="store_true", help="count CPU seconds, for a busy machine")
    parser.add_argument("--save", type=Path, metavar="FOLDER", help="keep the codes")
    options = parser.parse_args()
    sizes = SIZES
    if options.records:
        sizes = {bursts: {n: record_of(bursts, n) for n in lengths} for bursts, lengths in RECORDS.items()}
    cells = {f"{bursts}:{n}": (bursts, n, size) for bursts in sizes for n, size in sizes[bursts].items()}
    if unknown := set(options.cells) - set(cells):
        parser.error(f"there is no cell {min(unknown)}; the cells are {' '.join(cells)}")
    seconds = options.budget or (600 if options.records else 60)
    timer = time.process_time if options.cpu else time.monotonic
    find_optimum(8, channel_of("del,del"), Effort(60))  # loads or compiles the kernels
    heading("Errors", "q", "n", "Published", "Found", "After, in CPU time" if options.cpu else "After")
    for name in options.cells or cells:
        bursts, n, size = cells[name]
        code, found_after = search(bursts, n, size + 1 if options.beyond else size, seconds, timer)
        row(f"`{bursts}`", channel_of(bursts).q, n, size, len(code), clock(found_after))
        if options.save:
            write_text(options.save / f"{bursts}-{n}-{len(code)}.txt", "\n".join(code) + "\n")


if __name__ == "__main__":
    main()
