"""The exhaustive and Z3 engines."""

import json
import tempfile
from collections import defaultdict
from collections.abc import Hashable, Sequence
from itertools import product

from benchmarks.measure import clock, command, heading, row, timed
from codes import Channel
from verify import check, equiv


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


def neighbour_masks(balls: Sequence[set[Hashable]]) -> list[int]:
    """Sets for balls, and an integer bit mask of neighbours for each word."""
    sources: dict[Hashable, int] = defaultdict(int)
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


def plain_neighbours(n: int, t1: int, t2: int) -> list[int]:
    return neighbour_masks([plain_ball(x, n, t1, t2) for x in range(2**n)])


def plain_quaternary_neighbours(n: int, shapes: list[tuple[int, int]]) -> list[int]:
    """Under two errors that are each one of `shapes`."""
    choices = [(t1, "".join(inserted)) for t1, t2 in shapes for inserted in product("0123", repeat=t2)]

    def ball(x: str) -> set[Hashable]:
        once = [
            [x[at:i] + new + x[i + t1 :] for t1, new in choices for i in range(at, n - t1 + 1)] for at in range(n + 1)
        ]
        tails = [set(words) for words in once]
        return {x[:i] + new + tail for t1, new in choices for i in range(n - t1 + 1) for tail in tails[i + t1]}

    return neighbour_masks([ball("".join(x)) for x in product("0123", repeat=n)])


def quaternary() -> None:
    first, second = (Channel.parse(spec, alphabet="0123") for spec in ("edit,edit", "del/sub,del/sub"))
    equiv(first, second, n=4, engine="exhaustive")
    edits = [(1, 0), (1, 1), (0, 1)]
    plain, same = timed(lambda: plain_quaternary_neighbours(6, edits) == plain_quaternary_neighbours(6, edits[:2]))
    ours, (result,) = timed(lambda: equiv(first, second, n=6, engine="exhaustive"), 5)
    assert same == (result.verdict == "holds")
    job = "`edit,edit` against `del/sub,del/sub` at q=4"
    row(f"{job}, n=6, warm", f"{clock(ours)}, {plain / ours:.0f}x plain Python's {clock(plain)}")
    with tempfile.TemporaryDirectory() as cache:
        line = "equiv edit,edit del/sub,del/sub --q 4 --n 8 --engine exhaustive --json"
        seconds, peak, out = command(*line.split(), NUMBA_CACHE_DIR=cache)
    assert json.loads(out)["results"][0]["verdict"] == result.verdict
    row("The same at n=8, whole command, compilation included", f"{clock(seconds)}, {peak:.0f} MB")


def theorem_1(n: int, engine: str) -> str:
    return check("thm1", t1=2, t2=1, n=n, model="free", engine=engine)[0].verdict


def main() -> None:
    heading("Job", "Measured")
    theorem_1(8, "exhaustive")
    plain, same = timed(lambda: plain_neighbours(14, 2, 1) == plain_neighbours(14, 1, 2))
    ours, verdict = timed(lambda: theorem_1(14, "exhaustive"), 5)
    assert same and verdict == "holds"
    row("Theorem 1 at 2:1, n=14, warm", f"{clock(ours)}, {plain / ours:.0f}x plain Python's {clock(plain)}")
    for n, engine in (20, "exhaustive"), (32, "z3"):
        seconds, peak, out = command(*f"check thm1 --t1 2 --t2 1 --model free --n {n} --engine {engine}".split())
        assert "holds" in out
        row(f"The same at n={n}, {engine}, whole command", f"{clock(seconds)}, {peak:.0f} MB")
    quaternary()
    row("`--help`", clock(timed(lambda: command("--help"), 5)[0]))


if __name__ == "__main__":
    main()
