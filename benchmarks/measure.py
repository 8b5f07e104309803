"""Timing and printing, shared by the benchmarks."""

import os
import random
import statistics
import subprocess
import sys
import time
from collections.abc import Callable
from typing import TypeVar

Value = TypeVar("Value")


def timed(job: Callable[[], Value], repeat: int = 1) -> tuple[float, Value]:
    """The median seconds over `repeat` calls, and the last value."""
    seconds = []
    for _ in range(repeat):
        started = time.perf_counter()
        value = job()
        seconds.append(time.perf_counter() - started)
    return statistics.median(seconds), value


def command(*words: object, **environment: str) -> tuple[float, float, str]:
    """Seconds, peak MB and output of a whole `burstcheck` command. The peak is read in the child, from Linux."""
    script = (
        "import sys, verify.cli\n"
        "try: verify.cli.main()\n"
        "finally: print(open('/proc/self/status').read().split('VmHWM:')[1].split()[0], file=sys.stderr)"
    )
    line = [sys.executable, "-c", script, *map(str, words)]
    seconds, run = timed(lambda: subprocess.run(line, capture_output=True, text=True, env=os.environ | environment))
    if run.returncode not in (0, 1):
        raise SystemExit(f"burstcheck {' '.join(line[3:])} failed: {run.stderr}")
    return seconds, int(run.stderr.split()[-1]) / 1024, run.stdout


def random_bits(n: int, seed: int) -> str:
    return f"{random.Random(seed).getrandbits(n):0{n}b}"


def clock(seconds: float) -> str:
    return f"{seconds:.3g} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def heading(*cells: str) -> None:
    print()
    row(*cells)
    row(*["---"] * len(cells))


def row(*cells: object) -> None:
    print(f"| {' | '.join(map(str, cells))} |", flush=True)
