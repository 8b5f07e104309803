"""Checking users' codebooks."""

import random
import tempfile
import tracemalloc
from functools import partial
from itertools import combinations
from pathlib import Path

import numpy as np

from benchmarks.measure import clock, command, heading, row, timed
from codes import Channel
from verify import VTCode, check_code
from verify.engines.exhaustive.packed import Packed

ONE, TWO = Channel.parse("1:0"), Channel.parse("1:0,1:0")


def two_deletion_code(size: int) -> list[str]:
    """A code of length 16: take words with small balls first, then swap one for another until more fit."""
    balls = [ball - 2**14 for ball in Packed(TWO, 16, undo=False).balls(range(2**16))]
    small = sorted((x for x in range(2**16) if len(balls[x]) <= 56), key=lambda x: len(balls[x]))
    table = np.array([np.resize(balls[x], 56) for x in small])
    owner, rng = np.full(2**14, -1, np.int32), random.Random(0)
    code: set[int] = set()
    candidates = list(range(len(small)))
    while len(code) < size:
        for i in candidates:
            if len(rivals := set(owner[table[i]].tolist()) - {-1}) <= 1 and not (
                rivals and len(candidates) == len(small)
            ):
                for rival in rivals:
                    owner[table[rival]] = -1
                owner[table[i]], code = i, code - rivals | {i}
        owners = owner[table]
        candidates = np.flatnonzero(((owners == owners.max(axis=1, keepdims=True)) | (owners < 0)).all(axis=1)).tolist()
        rng.shuffle(candidates)
    return [f"{small[i]:016b}" for i in sorted(code)[:size]]


def common_subsequence(x: str, y: str) -> int:
    previous = [0] * (len(y) + 1)
    for a in x:
        current = [0]
        for j, b in enumerate(y):
            current.append(previous[j] + 1 if a == b else max(previous[j + 1], current[j]))
        previous = current
    return previous[-1]


def main() -> None:
    heading("Job", "Measured", "Target")
    code = two_deletion_code(200)
    check_code(code, TWO)
    ours, result = timed(lambda: check_code(code, TWO), 21)
    plain, fine = timed(lambda: all(common_subsequence(x, y) < 14 for x, y in combinations(code, 2)))
    assert fine and result.verdict == "holds"
    row(
        "200 words, n=16, two deletions, warm",
        f"{clock(ours)}, {plain / ours:.0f}x all-pairs LCS's {clock(plain)}",
        "100x",
    )
    with tempfile.TemporaryDirectory() as folder:
        (file := Path(folder) / "vt.txt").write_text("\n".join(VTCode(20).classes()[0]))
        seconds, peak, out = command("code", file, "--bursts", "1:0", NUMBA_CACHE_DIR=folder)
    assert "49940 words" in out and "holds" in out
    row("VT_0(20), 49,940 words, whole command, cold", f"{clock(seconds)}, {peak:.0f} MB", "3 s")
    words, figures = list(VTCode(24).classes()[0]), []
    for count in 60_000, 600_000:
        job = partial(check_code, random.Random(0).sample(words, count), ONE)
        seconds = timed(job, 3)[0]
        tracemalloc.start()
        job()
        figures.append((seconds, tracemalloc.get_traced_memory()[1] / 2**20))
        tracemalloc.stop()
        row(f"{count:,} words of VT_0(24)", f"{clock(seconds)}, {figures[-1][1]:.0f} MB allocated", "")
    (time_a, memory_a), (time_b, memory_b) = figures
    row("Ten times the words", f"{time_b / time_a:.1f}x the time, {memory_b / memory_a:.1f}x the memory", "about 10x")


if __name__ == "__main__":
    main()
