"""Solve a covering LP with HiGHS. It cannot be interrupted, so a large one is given a process of its own.

That process runs this file, which therefore imports nothing of the project.
"""

import pickle
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from tempfile import TemporaryFile
from typing import Any

import numpy as np

_MOST_ENTRIES_IN_PROCESS = 12_000
"""Such an LP takes well under a second."""
_SOLVED, _OUT_OF_TIME = 0, 1
_NEARLY_ONE = 0.999


class HighsFailed(Exception):
    """HiGHS is missing, or ended without an answer though it had time."""


def _solve(costs: np.ndarray, matrix: Any, seconds: float) -> np.ndarray | None:
    from scipy.optimize import linprog

    answer = linprog(costs, -matrix, -np.ones(matrix.shape[0]), method="highs-ipm", options={"time_limit": seconds})
    if answer.status == _OUT_OF_TIME:
        return None
    if answer.status != _SOLVED:  # every covering LP has an optimum
        raise RuntimeError(answer.message)
    if not np.all(matrix @ answer.x > _NEARLY_ONE):
        raise RuntimeError("its answer is no cover")
    return np.clip(answer.x, 0, None)


def least_cover(costs: np.ndarray, matrix: Any, seconds: float, stopped: Callable[[], bool]) -> np.ndarray | None:
    """The cheapest x >= 0 with ``matrix @ x >= 1``; None if it was not found in time. Raises `HighsFailed`."""
    try:
        if matrix.nnz <= _MOST_ENTRIES_IN_PROCESS:
            return _solve(costs, matrix, max(seconds, 1))
        return _solve_apart(costs, matrix, seconds, stopped)
    except (Exception, SystemExit) as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise HighsFailed(f"HiGHS failed: {cause}") from None


def _ending(code: int, complaints: bytes) -> str:
    """How a process ended, with the last line that it wrote."""
    how = f"its process was stopped by signal {-code}" if code < 0 else f"its process exited with code {code}"
    return ": ".join([how, *complaints.decode(errors="replace").splitlines()[-1:]])


def _solve_apart(costs: np.ndarray, matrix: Any, seconds: float, stopped: Callable[[], bool]) -> np.ndarray | None:
    with TemporaryFile() as question, TemporaryFile() as answer, TemporaryFile() as complaints:
        pickle.dump((costs, matrix, seconds), question)
        question.seek(0)
        command = [
            sys.executable,
            "-c",
            "import runpy, sys; runpy.run_path(sys.argv[1], run_name='__main__')",
            __file__,
        ]
        with subprocess.Popen(command, stdin=question, stdout=answer, stderr=complaints) as solver:
            while solver.poll() is None and not stopped():
                with suppress(subprocess.TimeoutExpired):
                    solver.wait(0.05)
            if solver.poll() is None:
                solver.kill()
                return None
        if solver.returncode:
            complaints.seek(0)
            raise RuntimeError(_ending(solver.returncode, complaints.read()))
        answer.seek(0)
        return pickle.load(answer)


if __name__ == "__main__":
    pickle.dump(_solve(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
