"""Solve a covering LP with HiGHS. It cannot be interrupted, so a large one is given a process of its own.

That process runs this file, which therefore imports nothing of the project.
"""

import pickle
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

_MOST_ENTRIES_IN_PROCESS = 12_000
"""Such an LP takes well under a second."""


def _solve(costs: np.ndarray, matrix: Any, seconds: float) -> np.ndarray | None:
    from scipy.optimize import linprog

    answer = linprog(costs, -matrix, -np.ones(matrix.shape[0]), method="highs-ipm", options={"time_limit": seconds})
    return np.clip(answer.x, 0, None) if answer.status == 0 else None


def least_cover(costs: np.ndarray, matrix: Any, seconds: float, stopped: Callable[[], bool]) -> np.ndarray | None:
    """The cheapest x >= 0 with ``matrix @ x >= 1``; None if it was not found in time."""
    if matrix.nnz <= _MOST_ENTRIES_IN_PROCESS:
        return _solve(costs, matrix, max(seconds, 1))
    with tempfile.TemporaryFile() as question, tempfile.TemporaryFile() as answer:
        pickle.dump((costs, matrix, seconds), question)
        question.seek(0)
        command = [
            sys.executable,
            "-c",
            "import runpy, sys; runpy.run_path(sys.argv[1], run_name='__main__')",
            __file__,
        ]
        with subprocess.Popen(command, stdin=question, stdout=answer, stderr=subprocess.DEVNULL) as solver:
            while solver.poll() is None and not stopped():
                with suppress(subprocess.TimeoutExpired):
                    solver.wait(0.05)
            solver.kill()
        answer.seek(0)
        return pickle.load(answer) if solver.returncode == 0 else None


if __name__ == "__main__":
    pickle.dump(_solve(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
