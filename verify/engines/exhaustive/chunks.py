"""Run a kernel on all cores."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

from codes.running.machine import core_count
from verify.running.settings import Counting

Part = TypeVar("Part")
_STEPS_PER_CHUNK = 2 * 10**8
_LONGEST_CHUNK = 2**16
_CHUNKS_PER_CORE = 16


def in_chunks(job: Callable[[int, int], Part], ranks: range, steps: int, progress: Counting | None) -> Iterator[Part]:
    """Run `job` over consecutive parts of `ranks`, each rank costing `steps`, and yield the results in order.

    Chunks are short and few are in flight, so stopping early or Ctrl-C takes effect at once.
    """
    cores = core_count()
    even_share = -(-len(ranks) // (_CHUNKS_PER_CORE * cores))
    stride = max(min(_STEPS_PER_CHUNK // max(steps, 1), even_share, _LONGEST_CHUNK), 1)
    running: deque[Future[Part]] = deque()
    starts = ranks[::stride]
    with ThreadPoolExecutor(cores) as pool:
        try:
            for done in range(len(starts)):
                for low in starts[done + len(running) : done + 2 * cores]:
                    running.append(pool.submit(job, low, min(low + stride, ranks.stop)))
                yield running.popleft().result()
                if progress:
                    progress(done + 1, len(starts))
        finally:
            pool.shutdown(cancel_futures=True)
