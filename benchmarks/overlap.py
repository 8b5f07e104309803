"""The largest overlap of four deletions, among pairs that two deletions do not confuse."""

import json
import tempfile
from collections import Counter, defaultdict
from itertools import chain, product

from benchmarks.measure import clock, command, heading, row, timed
from codes import Channel
from verify.engines.exhaustive.overlaps import find_overlap
from verify.trusted.kinds.overlap import Pairs

N = 13


def deletion_ball(x: str, deletions: int) -> set[str]:
    ball = {x}
    for _ in range(deletions):
        ball = {word[:i] + word[i + 1 :] for word in ball for i in range(len(word))}
    return ball


def plain_overlap(n: int) -> int:
    """Sets for balls, an index from each received word to the earlier words that reach it, and a `Counter`."""
    far_sources: dict[str, list[int]] = defaultdict(list)
    near_sources: dict[str, list[int]] = defaultdict(list)
    largest = 0
    for number, x in enumerate(map("".join, product("01", repeat=n))):
        far, near = deletion_ball(x, 4), deletion_ball(x, 2)
        shared = Counter(chain.from_iterable(far_sources[z] for z in far))
        for confused in chain.from_iterable(near_sources[z] for z in near):
            shared[confused] = 0
        largest = max(largest, max(shared.values(), default=0))
        for z in far:
            far_sources[z].append(number)
        for z in near:
            near_sources[z].append(number)
    return largest


def main() -> None:
    heading("Job", "Measured")
    pairs = Pairs(Channel.parse("1:0,1:0,1:0,1:0"), among=Channel.parse("1:0,1:0"))
    find_overlap(pairs, 8)
    plain, expected = timed(lambda: plain_overlap(N))
    ours, found = timed(lambda: find_overlap(pairs, N), 5)
    assert found and found.shared == expected == 20 * N - 166
    row(f"The overlap 20n - 166 at n={N}, warm", f"{clock(ours)}, {plain / ours:.0f}x plain Python's {clock(plain)}")
    line = "overlap --bursts 1:0,1:0,1:0,1:0 --among 1:0,1:0 --claim 20*n-166 --json --n"
    jobs = (N, "compilation included"), (N, "compiled"), (16, "compiled")
    with tempfile.TemporaryDirectory() as cache:
        for n, state in jobs:
            seconds, peak, out = command(*line.split(), n, NUMBA_CACHE_DIR=cache)
            assert json.loads(out)["results"][0]["verdict"] == "holds"
            row(f"The same at n={n}, whole command, {state}", f"{clock(seconds)}, {peak:.0f} MB")


if __name__ == "__main__":
    main()
