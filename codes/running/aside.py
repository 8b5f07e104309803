"""Keep a thread listening for Ctrl-C and time limits during long calls into compiled code."""

import threading
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import TypeVar

Value = TypeVar("Value")
POLL_SECONDS = 0.05


def start_aside(job: Callable[[], Value]) -> Future[Value]:
    """Run `job` on another thread. Unlike a thread of a pool, that does not keep the process from ending."""
    outcome: Future[Value] = Future()

    def work() -> None:
        try:
            outcome.set_result(job())
        except BaseException as error:
            outcome.set_exception(error)

    threading.Thread(target=work, daemon=True).start()
    return outcome


def run_aside(job: Callable[[], Value]) -> Value:
    """Start `job` aside and wait. If the wait is interrupted, the job runs out unheeded."""
    outcome = start_aside(job)
    while not outcome.done():
        wait([outcome], POLL_SECONDS)
    return outcome.result()
