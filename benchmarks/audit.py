"""The audit of each paper as a whole command: cold, with no compiled kernel, and then warm."""

import json
import tempfile

from benchmarks.measure import clock, command, heading, row
from codes.running.machine import core_count
from verify.papers.catalogue import paper_names


def main() -> None:
    heading("Audit", "Checks", f"Cold, {core_count()} cores", f"Warm, {core_count()} cores", "Warm, 1 core")
    for paper in paper_names():
        line: tuple[str, ...] = "audit", "--paper", paper, "--json"
        with tempfile.TemporaryDirectory() as cache:
            cold, _, printed = command(*line, NUMBA_CACHE_DIR=cache)
            warm, _, _ = command(*line, NUMBA_CACHE_DIR=cache)
            alone, _, printed_alone = command(*line, NUMBA_CACHE_DIR=cache, BURSTCHECK_THREADS="1")
        assert printed == printed_alone, "the results depend on the number of cores"
        row(paper, len(json.loads(printed)["results"]), clock(cold), clock(warm), clock(alone))
    line = "audit", "--engine", "coq", "--json"
    together, _, printed = command(*line)
    alone, _, _ = command(*line, BURSTCHECK_THREADS="1")
    verdicts = [result["verdict"] for result in json.loads(printed)["results"]]
    assert set(verdicts) == {"proved"}, "a proof does not check"
    row("liu-duman, `--engine coq`", len(verdicts), clock(together), "-", f"{clock(alone)}, cold")


if __name__ == "__main__":
    main()
