"""Keep a thread listening for Ctrl-C and time limits during one long call into compiled code."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

Value = TypeVar("Value")
_POLL_SECONDS = 0.05


def run_aside(job: Callable[[], Value]) -> Value:
    """Run `job` on another thread and wait. If the wait is interrupted, the job runs out unheeded."""
    outcome: Future[Value] = Future()

    def work() -> None:
        try:
            outcome.set_result(job())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    while not outcome.done():
        wait([outcome], _POLL_SECONDS)
    return outcome.result()
