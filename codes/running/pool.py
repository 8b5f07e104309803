"""Share jobs among workers. A job is a function that is lent a `Worker`, and makes its calls there."""

import threading
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, ThreadPoolExecutor, wait
from typing import Any, TypeVar

from codes.running.worker import Crashed, Setup, Worker

Item = TypeVar("Item")
Value = TypeVar("Value")
_POLL_SECONDS = 0.2  # a time limit or the cap on memory can stop the caller only between waits


class Crew:
    """The workers of one pool in one process. It grows to as many as there are jobs at a time."""

    def __init__(self, setup: Setup, at_once: int = 0) -> None:
        self._setup, self._lock, self._closed = setup, threading.Lock(), False
        self._idle = [Worker(setup) for _ in range(at_once)]
        self._busy: set[Worker] = set()

    def run(self, job: Callable[[Item, Worker], Value], item: Item) -> Value:
        with self._lock:
            if self._closed:
                raise CancelledError
            worker = self._idle.pop() if self._idle else Worker(self._setup)
            self._busy.add(worker)
        try:
            return job(item, worker)
        finally:
            with self._lock:
                self._busy.remove(worker)
                self._idle.append(worker)

    def dismiss_idle(self) -> None:
        with self._lock:
            while self._idle:
                self._idle.pop().close()

    def close(self) -> None:
        with self._lock:
            self._closed = True
            for worker in *self._idle, *self._busy:
                worker.close()


class Pool(ABC):
    """Workers on this machine or on a cluster. Whoever hands out jobs does not know which."""

    @abstractmethod
    def submit(self, job: Callable[[Item, Worker], Value], item: Item) -> Future[Value]: ...

    @abstractmethod
    def slots(self) -> int:
        """How many jobs to hand out at a time."""

    @abstractmethod
    def close(self) -> None:
        """Kill the workers, with whatever they are doing."""

    def _value(self, future: Future[Value]) -> Value | Crashed:
        return future.result()

    def outcome(self, future: Future[Value]) -> Value | Crashed:
        """Wait for one job."""
        while not wait([future], timeout=_POLL_SECONDS).done:
            self.slots()  # a cluster notices here that it has been lost
        return self._value(future)

    def run(
        self, job: Callable[[Item, Worker], Value], items: Iterable[Item]
    ) -> Iterator[tuple[Item, Value | Crashed]]:
        """Yield each item with the value of its job, or how a cluster lost it, as they finish.

        An item is drawn only when a slot is free.
        """
        pending, running = iter(items), dict[Future[Any], Item]()
        while True:
            while len(running) < self.slots() and (item := next(pending, None)) is not None:
                running[self.submit(job, item)] = item
            if not running:
                return
            for future in wait(running, timeout=_POLL_SECONDS, return_when=FIRST_COMPLETED).done:
                yield running.pop(future), self._value(future)


class LocalPool(Pool):
    """At most `size` workers. `at_once` of them start now, and the others when they are needed."""

    def __init__(self, setup: Setup, size: int, *, at_once: int = 0) -> None:
        self._size, self._crew, self._threads = size, Crew(setup, at_once), ThreadPoolExecutor(size)

    def submit(self, job: Callable[[Item, Worker], Value], item: Item) -> Future[Value]:
        return self._threads.submit(self._crew.run, job, item)

    def slots(self) -> int:
        return self._size

    def close(self) -> None:
        self._crew.close()
        self._threads.shutdown(cancel_futures=True)
