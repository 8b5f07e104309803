"""Audits, sweeps and file jobs as whole commands, here and in another checkout: ``python -m benchmarks.jobs FOLDER``.

The two take turns, and each job's median counts. What a job writes must be the same on one core as on all.
"""

import argparse
import os
import random
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import clock, heading, row, timed

HERE = Path(__file__).parents[1]
CLAIMS = """
from codes import Channel
from verify import BallSize, Claim, Corrects, SameConfusion, VTCode
DEL, INS, SUB = map(Channel.parse, ("del", "ins", "sub"))
kinds = {"mine.ball": BallSize(SUB, "n + 1"), "mine.same": SameConfusion(DEL, INS), "mine.vt": Corrects(DEL, VTCode)}
def claim(name): return Claim(id=name, source=name, statement="", build=lambda model: kinds[name])
CLAIMS = [claim(name) for name in kinds]
"""
JOBS = {
    "audit": "audit --out out",
    "audit-literature": "audit --paper literature --out out",
    "audit-cold": "audit --paper literature --out out",
    "audit-claims": "audit --claims {inputs}/mine.py --out out",
    "sweep-long": "sweep thm1 --t1 2 --t2 1 --model free --engine exhaustive --n 14..18 --out out",
    "sweep-short": "sweep thm1 thm2 --t1 2..4 --t2 1..3 --n 5..11 --out out",
    "sweep-claims": "sweep --claims {inputs}/mine.py --n 2..12 --out out",
    "encode": "encode {inputs}/small -o out",
    "encode-vt": "encode {inputs}/large -o out --codec vt",
    "decode-vt": "decode {inputs}/large.enc -o out",
}


def run(checkout: Path, line: str, *, cold: bool = False, **variables: str) -> tuple[float, list[bytes]]:
    """The seconds, and the bytes of the file or evidence that was written."""
    with tempfile.TemporaryDirectory() as folder:
        environment = {**os.environ, "PYTHONPATH": str(checkout), **variables}
        if cold:
            environment["NUMBA_CACHE_DIR"] = f"{folder}/cache"
        words = [sys.executable, "-m", "verify", *line.split()]
        seconds, done = timed(lambda: subprocess.run(words, cwd=folder, env=environment, capture_output=True))
        if done.returncode not in (0, 1):
            raise SystemExit(f"burstcheck {line} failed: {done.stderr.decode()}")
        out = Path(folder, "out")
        return seconds, [file.read_bytes() for file in (out, out / "results.json") if file.is_file()]


def write_inputs(folder: Path) -> None:
    (folder / "mine.py").write_text(CLAIMS)
    (folder / "small").write_bytes(random.Random(0).randbytes(50_000))
    (folder / "large").write_bytes(random.Random(0).randbytes(4_000_000))
    run(HERE, f"encode {folder}/large -o {folder}/large.enc --codec vt")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("other", type=Path, help="another checkout, as `git worktree add` makes one")
    parser.add_argument("jobs", nargs="*", metavar="JOB", help=", ".join(JOBS))
    parser.add_argument("--repeat", type=int, default=3)
    options = parser.parse_args()
    other = options.other.resolve()
    with tempfile.TemporaryDirectory() as inputs:
        write_inputs(Path(inputs))
        heading("Job", "There", "Here", "Ratio")
        for name in options.jobs or JOBS:
            line, cold = JOBS[name].format(inputs=inputs), name.endswith("-cold")
            run(other, line)  # these two also compile the kernels
            _, alone = run(HERE, line, BURSTCHECK_THREADS="1")
            turns = [(run(other, line, cold=cold), run(HERE, line, cold=cold)) for _ in range(options.repeat)]
            assert alone and all(written == alone for _, (_, written) in turns), "the output depends on the cores"
            there = statistics.median(seconds for (seconds, _), _ in turns)
            here = statistics.median(seconds for _, (seconds, _) in turns)
            row(name, clock(there), clock(here), f"{here / there:.2f}")


if __name__ == "__main__":
    main()
