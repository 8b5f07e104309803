"""Greedy packing: take each word whose ball meets none taken before. It needs no graph."""

from collections.abc import Iterable, Iterator
from math import gcd

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search import kernels
from verify.engines.code_search.balls import STEPS_PER_MEMBER, starts_of
from verify.engines.code_search.sharing import Best
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.packed import TablePacked

MAX_MEMBERS = 2**23
"""Of the balls of a code. The set of them takes up to 32 bytes each."""
_GOLDEN_RATIO = 0x9E3779B97F4A7C15
"""Its fractional part, times 2**64."""
_BLOCK = 2**12
_LEAST_BATCH_MEMBERS = 2**17


def scattering_stride(word_count: int) -> int:
    """Its multiples visit every word, and each lands far from those before."""
    stride = _GOLDEN_RATIO * word_count >> 64
    while gcd(stride, word_count) > 1:
        stride += 1
    return stride


def scattered(word_count: int) -> Iterator[Ints]:
    """Every word, in blocks."""
    stride = scattering_stride(word_count)
    steps = np.array([i * stride % word_count for i in range(min(_BLOCK, word_count))])
    for done in range(0, word_count, _BLOCK):
        yield (steps[: word_count - done] + done * stride % word_count) % word_count


def pack_greedily(packed: TablePacked, blocks: Iterable[Ints], most: int, best: Best, budget: Budget) -> None:
    """Offer `best` a code of up to `most` of the words, tried in order. One batch is tried whatever the budget."""
    room = min(most * packed.ball_steps + _LEAST_BATCH_MEMBERS, MAX_MEMBERS)
    table = np.zeros(1 << (2 * room + 2 * packed.ball_steps).bit_length(), np.int64)
    code, stored = np.zeros(0, np.int64), 0
    for block in blocks:
        done = 0
        while done < len(block):
            fitting = min(room - stored, 2**20) // max(packed.ball_steps, 1)
            words = block[done : done + max(fitting, 1)]
            done += len(words)
            sizes, members = map(np.concatenate, zip(*packed.ball_batches(words)))
            taken = np.empty(len(words), bool)
            kernels.take_disjoint(starts_of(sizes), members, table, taken)
            code = np.append(code, words[taken])[:most]
            stored += int(sizes[taken].sum())
            best.offer(code)
            if len(code) == most or stored > room:
                return
            budget.spend(STEPS_PER_MEMBER * len(words) * packed.ball_steps)
