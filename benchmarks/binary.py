"""What alphabets and choices cost binary work: today's source beside the last release that knew only bits."""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

from benchmarks.measure import clock, heading, row

ROOT = Path(__file__).parent.parent
BINARY_RELEASE = "b081836"
ROUNDS = 2
"""The two versions take turns, so that a slow spell of the machine does not fall on one alone."""

Timings = dict[str, tuple[float, list]]


def run_jobs(source: Path) -> Timings:
    """The CPU seconds and the answer of each job, in a process that imports from `source`."""
    line = [sys.executable, str(ROOT / "benchmarks" / "binary_jobs.py")]
    return json.loads(subprocess.check_output(line, cwd=source, env=os.environ | {"PYTHONPATH": str(source)}))


def best(rounds: list[Timings], name: str) -> tuple[float, list]:
    return min((timings[name] for timings in rounds), key=lambda timing: timing[0])


def main() -> None:
    archive = subprocess.run(["git", "archive", BINARY_RELEASE, "codes", "verify"], cwd=ROOT, capture_output=True)
    if archive.returncode:
        print(f"This checkout lacks commit {BINARY_RELEASE}, so that comparison is left out.")
        return
    before, now = [], []
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run(["tar", "-x", "-C", folder], input=archive.stdout, check=True)
        for _ in range(ROUNDS):
            before.append(run_jobs(Path(folder)))
            now.append(run_jobs(ROOT))
    heading("Job", "CPU time", f"Ratio to {BINARY_RELEASE}")
    for name in now[0]:
        earlier_seconds, earlier_answer = best(before, name)
        seconds, answer = best(now, name)
        assert answer == earlier_answer, f"{name} gives another answer than at {BINARY_RELEASE}"
        row(name, clock(seconds), f"{seconds / earlier_seconds:.2f}")


if __name__ == "__main__":
    main()
