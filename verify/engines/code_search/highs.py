"""Solve a covering LP with HiGHS. It cannot be interrupted, so a large one is given to a worker."""

from contextlib import closing
from functools import partial
from typing import Any

import numpy as np

from codes.running.budget import Budget
from codes.running.worker import OverBudget, Setup, Worker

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


def least_cover(costs: np.ndarray, matrix: Any, budget: Budget) -> np.ndarray | None:
    """The cheapest x >= 0 with ``matrix @ x >= 1``; None if it was not found in time. Raises `HighsFailed`."""
    try:
        if matrix.nnz <= _MOST_ENTRIES_IN_PROCESS:
            return _solve(costs, matrix, max(budget.seconds_left, 1))
        with closing(Worker(Setup())) as worker:
            call = partial(_solve, costs, matrix, budget.seconds_left)
            return worker.call(call, "solving the covering LP", stopped=lambda: budget.over)
    except OverBudget:
        return None
    except (Exception, SystemExit) as error:
        cause = " ".join(str(error).split())[:200] or type(error).__name__
        raise HighsFailed(f"HiGHS failed: {cause}") from None
