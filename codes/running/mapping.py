"""Map a function over a stream, in order, and on all cores once the job proves long."""

import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from contextlib import closing
from functools import partial
from itertools import islice
from typing import TypeVar

from codes.running.machine import core_count
from codes.running.pool import LocalPool
from codes.running.worker import Setup, Worker

_SECONDS_ALONE = 1.0  # starting other processes takes about this long, so short jobs do without
_BATCHES_PER_SECOND = 5
_PATIENCE = 30
"""A batch is taken to hang after this many times all that the items before the first batch took."""

Item = TypeVar("Item")
Output = TypeVar("Output")


def _map_batch(job: Callable[[Item], Output], batch: list[tuple[int, Item]]) -> list[Output]:
    return [job(item) for _, item in batch]


def _on_all_cores(
    job: Callable[[Item], Output], numbered: Iterator[tuple[int, Item]], batch_size: int, patience: float, doing: str
) -> Iterator[Output]:
    def send(batch: list[tuple[int, Item]], worker: Worker) -> list[Output]:
        (first, _), (last, _) = batch[0], batch[-1]
        call = partial(_map_batch, job, batch)
        return worker.call_with_second_try(call, f"{doing} {first} to {last}", patience=patience)

    running: deque[Future[list[Output]]] = deque()
    with closing(LocalPool(Setup(), core_count())) as pool:
        while batch := list(islice(numbered, batch_size)):
            running.append(pool.submit(send, batch))
            if len(running) > 2 * pool.slots():
                yield from running.popleft().result()
        for future in running:
            yield from future.result()


def ordered_map(job: Callable[[Item], Output], items: Iterable[Item], doing: str) -> Iterator[Output]:
    """As `map`, for a job that pickles. `doing` is such as "encoding codewords".

    The first item pays for compiling and is not timed.
    """
    numbered, started = enumerate(items, 1), None
    for number, item in numbered:
        yield job(item)
        started = started or time.monotonic()
        seconds = time.monotonic() - started
        if seconds > _SECONDS_ALONE and core_count() > 1:
            batch_size = max(number // _BATCHES_PER_SECOND, 1)
            yield from _on_all_cores(job, numbered, batch_size, _PATIENCE * max(seconds, 1), doing)
