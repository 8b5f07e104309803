"""The exhaustive and Z3 engines, and the audit as a whole."""

import tempfile
from collections import defaultdict

from benchmarks.measure import clock, command, heading, row, timed
from verify import check


def plain_ball(x: int, n: int, t1: int, t2: int) -> set[int]:
    once = {
        ((x >> (after + t1) << t2 | bits) << after | x & (2**after - 1), after)
        for after in range(t1, n - t1 + 1)
        for bits in range(2**t2)
    }
    return {
        (word >> (after + t1) << t2 | bits) << after | word & ((1 << after) - 1)
        for word, room in once
        for after in range(room - t1 + 1)
        for bits in range(2**t2)
    }


def plain_neighbours(n: int, t1: int, t2: int) -> list[int]:
    """Sets for balls, and an integer bit mask of neighbours for each word."""
    balls = [plain_ball(x, n, t1, t2) for x in range(2**n)]
    sources: dict[int, int] = defaultdict(int)
    for x, ball in enumerate(balls):
        bit = 1 << x
        for z in ball:
            sources[z] |= bit
    masks = []
    for ball in balls:
        mask = 0
        for z in ball:
            mask |= sources[z]
        masks.append(mask)
    return masks


def theorem_1(n: int, engine: str) -> str:
    return check("thm1", t1=2, t2=1, n=n, model="free", engine=engine)[0].verdict


def main() -> None:
    heading("Job", "Measured", "Target")
    theorem_1(8, "exhaustive")
    plain, same = timed(lambda: plain_neighbours(14, 2, 1) == plain_neighbours(14, 1, 2))
    ours, verdict = timed(lambda: theorem_1(14, "exhaustive"), 5)
    assert same and verdict == "holds"
    row("Theorem 1 at 2:1, n=14, warm", f"{clock(ours)}, {plain / ours:.0f}x plain Python's {clock(plain)}", "50x")
    for n, engine, target in (20, "exhaustive", "10 min, 2 GB"), (32, "z3", "60 s"):
        seconds, peak, out = command(*f"check thm1 --t1 2 --t2 1 --model free --n {n} --engine {engine}".split())
        assert "holds" in out
        row(f"The same at n={n}, {engine}, whole command", f"{clock(seconds)}, {peak:.0f} MB", target)
    with tempfile.TemporaryDirectory() as cache:
        seconds, peak, _ = command("audit", NUMBA_CACHE_DIR=cache)
    row("`audit`, compilation included", f"{clock(seconds)}, {peak:.0f} MB", "2 min")
    row("`--help`", clock(timed(lambda: command("--help"), 5)[0]), "500 ms")


if __name__ == "__main__":
    main()
