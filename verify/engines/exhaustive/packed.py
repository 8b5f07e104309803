"""The kernels' view of a channel at one length, and a way to run them on all cores."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from codes.channels.channel import Channel
from codes.channels.counting import free_ball_bound, pattern_count
from codes.errors import LimitError
from verify.engines.base import Counting, core_count
from verify.engines.exhaustive import kernels

MAX_PACKED_BITS = 60
MAX_BALL = 2**24

Part = TypeVar("Part")


class Packed:
    """A channel at length `n`, ready for the kernels. Without `undo` there is no room for reverse balls."""

    def __init__(self, channel: Channel, n: int, *, undo: bool = True) -> None:
        self.channel, self.n = channel, n
        lengths = channel.received_lengths(n)
        if max([n, *lengths]) > MAX_PACKED_BITS:
            raise LimitError(
                f"packed words hold at most {MAX_PACKED_BITS} bits, and {channel.spec} at n={n} needs more; use a "
                "smaller n"
            )
        sides = [(n, channel), *((length, channel.inverse()) for length in lengths if undo)]
        listed = [self._listed(*side) for side in sides]
        if max(listed) > (most := MAX_BALL // kernels.BATCH if undo else MAX_BALL):
            raise LimitError(f"balls of {channel.spec} at n={n} pass the limit of {most} words; use shorter bursts")
        self.ball_steps, self.steps = listed[0], listed[0] * max(listed[1:], default=1)
        """About how many words the kernels list for one ball, and for one neighbourhood."""
        self.size = (len(channel.bursts) + 1) * (max(listed) + 2) * (kernels.BATCH if undo else 1)
        self.plan, self.model = kernels.pack_channel(channel)
        self.inverse = kernels.pack_channel(channel.inverse())[0]
        self.reversible = channel.model != "leading"

    @staticmethod
    def _listed(n: int, channel: Channel) -> int:
        if all(min(burst) for burst in channel.bursts):
            return sum(free_ball_bound(n, order) for order in channel.orders())
        return 2 * pattern_count(n, channel)

    @property
    def arguments(self) -> tuple[kernels.Ints, kernels.Ints, int]:
        return self.plan, self.inverse, self.model

    def balls(self, words: Iterable[int]) -> Iterator[kernels.Ints]:
        """The ball of each word, sorted, with a leading 1 on each member."""
        room = np.empty((2, self.size), np.int64)
        for word in words:
            count = kernels.fill_ball(word, self.n, self.plan, self.model, room[0], room[1])
            listed = np.sort(room[0, :count])
            yield listed[np.append(True, listed[1:] != listed[:-1])[:count]]

    def adjacency(self) -> NDArray[np.uint8]:
        return kernels.adjacency(self.n, *self.arguments, self.size)


def in_chunks(job: Callable[[int, int], Part], words: range, steps: int, progress: Counting | None) -> Iterator[Part]:
    """Run `job` over consecutive ranges of words on all cores, and yield the results in order.

    Chunks are short and few are in flight, so stopping early or Ctrl-C takes effect at once.
    """
    cores = core_count()
    stride = max(min(2 * 10**8 // max(steps, 1), -(-len(words) // (16 * cores)), 2**16), 1)
    running: deque[Future[Part]] = deque()
    starts = words[::stride]
    with ThreadPoolExecutor(cores) as pool:
        try:
            for done in range(len(starts)):
                for low in starts[done + len(running) : done + 2 * cores]:
                    running.append(pool.submit(job, low, min(low + stride, words.stop)))
                yield running.popleft().result()
                if progress:
                    progress(done + 1, len(starts))
        finally:
            pool.shutdown(cancel_futures=True)
