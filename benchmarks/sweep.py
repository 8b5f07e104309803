"""A sweep on one core and on two, and the cost of resuming a finished one."""

import tempfile

from benchmarks.measure import clock, command, heading, row

SWEEP = "sweep thm1 --t1 2 --t2 1 --model free --engine exhaustive --n 14..18"


def main() -> None:
    command("check", "thm1", "--t1", 2, "--t2", 1, "--n", 6)  # compile first
    heading("Theorem 1 at 2:1, n=14..18", "Time", "Speed-up")
    with tempfile.TemporaryDirectory() as folder:
        runs = ("One process", 1, "a"), ("Two processes", 2, "b"), ("The same command again", 2, "b")
        seconds = [command(*SWEEP.split(), "--jobs", jobs, "--out", f"{folder}/{out}")[0] for _, jobs, out in runs]
    for (name, _, _), each in zip(runs, seconds):
        row(name, clock(each), f"{seconds[0] / each:.2f}x")


if __name__ == "__main__":
    main()
