"""Greedy packing: take each word that conflicts with none taken before. It needs no graph."""

from collections.abc import Iterable, Iterator
from math import gcd

import numpy as np

from codes.running.budget import Budget
from verify.engines.code_search import kernels
from verify.engines.code_search.balls import STEPS_PER_MEMBER, starts_of
from verify.engines.code_search.pairwise import Pairwise
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints
from verify.engines.exhaustive.packed import TablePacked

MAX_MEMBERS = 2**23
"""Of the balls of a code. The set of them takes up to 32 bytes each."""
_GOLDEN_RATIO = 0x9E3779B97F4A7C15
"""Its fractional part, times 2**64."""
_BLOCK = 2**12
_LEAST_BATCH_MEMBERS = 2**17
_BATCH_STEPS = 2**27
_MOST_ORDERED_STEPS = 2**29
_MOST_COMPARED = 2**10
_STEPS_PER_CONDITION = 200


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


def greedy_order(space: Space) -> Iterable[Ints]:
    """Words in rising order pack well, if there is time for all. Otherwise the first are too alike to give a code."""
    is_slow = space.pairwise and space.pairwise.steps_per_word * len(space.words) > _MOST_ORDERED_STEPS
    return scattered(space.word_count) if is_slow else [space.words]


def _pack_balls(packed: TablePacked, blocks: Iterable[Ints], most: int, best: Best, budget: Budget) -> None:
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


def _pack_pairs(pairs: Pairwise, blocks: Iterable[Ints], most: int, best: Best, budget: Budget) -> None:
    stride = min(max(_BATCH_STEPS // pairs.steps_per_word, 1), _MOST_COMPARED)
    code = np.zeros(0, np.int64)
    for block in blocks:
        for low in range(0, len(block), stride):
            words = block[low : low + stride]
            compared = np.append(code, words)
            conflicts = pairs.against(words)(compared)
            is_free = ~np.logical_or.reduce(conflicts[: len(code)])
            taken = []
            for place in np.flatnonzero(is_free):
                if is_free[place]:
                    taken.append(place)
                    is_free &= ~conflicts[len(code) + place]
            code = np.append(code, words[taken])[:most]
            best.offer(code)
            if len(code) == most:
                return
            budget.spend(len(compared) * pairs.steps_per_word + conflicts.size * pairs.steps_per_pair)


def _admitted(space: Space, blocks: Iterable[Ints], budget: Budget) -> Iterator[Ints]:
    for block in blocks:
        words = block[space.admits(block)]
        if len(words):
            yield words
        else:
            budget.spend(_STEPS_PER_CONDITION * len(block))


def pack_greedily(space: Space, blocks: Iterable[Ints], most: int, best: Best, budget: Budget) -> None:
    """Offer `best` a code of up to `most` of the words, tried in order. One batch is tried whatever the budget."""
    admitted = _admitted(space, blocks, budget)
    if space.pairwise:
        _pack_pairs(space.pairwise, admitted, most, best, budget)
    else:
        _pack_balls(space.packed, admitted, most, best, budget)
