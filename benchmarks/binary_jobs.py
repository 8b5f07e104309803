"""Binary jobs for `benchmarks.binary`, which runs this file on two versions of the source. It prints JSON."""

import json
import random
import time
from collections.abc import Callable
from typing import Any

from codes import Channel, ball, ball_size, confusion, corrupt, explain
from verify import BallSize, Claim, NeighboursAtMost, check, equiv, find_bounds

REPEATS = 3
TWO = Channel.parse("2:1,2:1")
LONGER = Channel.parse("3:2,3:2")
LONG_WORD = "".join(random.Random(0).choices("01", k=10_000))


def decided(prop: BallSize | NeighboursAtMost, n: int) -> list:
    claim = Claim(id="job", source="", statement="", build=lambda model: prop)
    (result,) = check(claim, n=n, model="free", engine="exhaustive")
    return [result.verdict, result.witness, result.data]


def compared(model: str, n: int) -> list:
    channel = Channel.parse("2:1,2:1", model=model)
    (result,) = equiv(channel, channel.inverse(), n=n, engine="exhaustive")
    return [result.verdict, result.witness, result.data]


def bracketed(n: int) -> list:
    found = find_bounds(n, Channel.parse("1:0,1:0"), budget=600)
    return [found.lower, found.upper]


def verdicts(claim: str, **options: Any) -> list:
    return [result.verdict for result in check(claim, **options)]


def aligned() -> list:
    received, _ = corrupt(LONG_WORD, LONGER, seed=0)
    rival = f"{LONG_WORD[:-1]}0"
    return [ball_size(LONG_WORD, LONGER), explain(LONG_WORD, received, LONGER), confusion(LONG_WORD, rival, LONGER)]


JOBS: dict[str, Callable[[], list]] = {
    "Theorem 1 at 2:1, free and strict, n=14": lambda: compared("free", 14) + compared("strict", 14),
    "Ball sizes of `2:1,2:1`, n=20": lambda: decided(BallSize(TWO, "n"), 20),
    "Neighbours under strict `2:1,2:1`, n=15": lambda: decided(
        NeighboursAtMost(Channel(TWO.bursts, "strict"), "n"), 15
    ),
    "The largest code for `1:0,1:0`, n=9": lambda: bracketed(9),
    "Theorem 2 at 10:7, all n": lambda: verdicts("thm2", t1=10, t2=7, n="all", model="free"),
    "Theorem 1 at strict 4:1, all n": lambda: verdicts("thm1", t1=4, t2=1, n="all", model="strict"),
    "The ball size at 6:4, all n": lambda: verdicts("eq9.exact", t1=6, t2=4, n="all"),
    "Theorem 1 at 3:1, Z3, n=16": lambda: verdicts("thm1", t1=3, t2=1, n=16, model="free", engine="z3"),
    "Theorem 1 at 3:1, fuzz, n=200": lambda: verdicts("thm1", t1=3, t2=1, n=200, model="free", engine="fuzz"),
    "`ball_size`, `explain` and `confusion`, n=10,000": aligned,
    "`ball`, n=200": lambda: [len(ball(LONG_WORD[:200], LONGER))],
}


def fastest(job: Callable[[], list]) -> tuple[float, list]:
    """The least CPU seconds of several runs, which leaves out compilation, and the answer."""
    seconds = []
    for _ in range(REPEATS):
        started = time.process_time()
        answer = job()
        seconds.append(time.process_time() - started)
    return min(seconds), answer


if __name__ == "__main__":
    print(json.dumps({name: fastest(job) for name, job in JOBS.items()}))
