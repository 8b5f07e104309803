"""Which pairs of a list of words does a channel confuse? Picks the cheaper of two methods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from codes.channels.channel import Channel
from codes.channels.counting import pattern_count
from codes.channels.layout import layout
from codes.errors import InputError, LimitError
from verify.engines.exhaustive.hashing import Words, shared_outputs

MAX_ALPHABET = 36
MAX_HASHED = 2 * 10**8
"""Received words over all balls; they take up to 25 bytes each."""
MAX_PAIR_STEPS = 10**11
"""Estimated nanoseconds pair by pair."""
MAX_STATES = 2000
MAX_COUNTED = 2 * 10**8
"""Colliding pairs, with repeats, after which counting stops and the count is a lower bound."""
_NS_PER_HASH, _NS_PER_STATE_PAIR, _NS_TO_LOAD = 25, 25, 3 * 10**8
_BLOCK = 2**22

Ints = NDArray[np.int64]
Pairs = Iterator[tuple[Ints, Ints] | None]
"""Blocks of pairs i < j, in order of i. None says that the rest was not counted."""


@dataclass(frozen=True)
class Collisions:
    """`first` is the earliest colliding pair of indices. `pairs` is a lower bound unless `complete`."""

    first: tuple[int, int] | None
    pairs: int
    complete: bool
    method: str


def choose_method(count: int, n: int, q: int, channel: Channel) -> str:
    """``hashing`` or ``pairwise``, whichever is estimated cheaper; `LimitError` if both are past their limits."""
    if q > MAX_ALPHABET:
        raise LimitError(f"an alphabet may have at most {MAX_ALPHABET} symbols, got {q}")
    costs = {}
    small = sum(burst.t2 for burst in channel.bursts) <= MAX_STATES
    if small and (patterns := pattern_count(n, channel, q)) <= 2**24 and count * patterns <= MAX_HASHED:
        costs["hashing"] = count * patterns * _NS_PER_HASH
    if small and (states := len(layout(channel).moves)) <= MAX_STATES:
        steps = count * (count - 1) // 2 * (states**2 * (2 + max(map(max, channel.bursts)) // 2) * _NS_PER_STATE_PAIR)
        if steps <= MAX_PAIR_STEPS:
            costs["pairwise"] = steps + _NS_TO_LOAD
    if not costs:
        raise LimitError(
            f"{count} words of length {n} under {channel.spec} pass both limits, {MAX_HASHED:.0e} received words to "
            f"hash and about {MAX_PAIR_STEPS // 10**9} s pair by pair; use fewer words or fewer bursts"
        )
    return min(costs, key=costs.__getitem__)


def _by_hashing(words: Words, q: int, channel: Channel, twins: Ints) -> Pairs:
    groups = list(shared_outputs(words, q, channel))
    if (repeated := np.flatnonzero(np.bincount(twins)[twins] > 1)).size:  # they collide even with empty balls
        groups.append((repeated, twins[repeated], True))
    if not groups:
        return
    from scipy import sparse

    blocks = [
        sparse.csr_array((np.ones(len(ids), bool), (ids, labels)), (len(words), labels.max() + 1))
        for ids, labels, _ in groups
    ]
    incidence = sparse.hstack(blocks, format="csr")
    across = incidence.T.tocsr()
    work = np.cumsum(incidence @ np.diff(across.indptr).astype(np.int64))
    test = None
    if not all(exact for _, _, exact in groups):
        from verify.engines.exhaustive.pairwise import PairTest

        test = PairTest(words, q, channel)
    low, found = 0, False
    while low < len(words):
        if found and work[low] > MAX_COUNTED // (50 if test else 1):
            yield None
            return
        high = max(int(np.searchsorted(work, work[low] + _BLOCK)), low + 1)
        product = (incidence[low:high] @ across).tocoo()
        i, j = product.row.astype(np.int64) + low, product.col.astype(np.int64)
        i, j = i[i < j], j[i < j]
        if test:
            real = test(i, j) | (twins[i] == twins[j])
            i, j = i[real], j[real]
        found |= len(i) > 0
        yield i, j
        low = high


def _pair_by_pair(words: Words, q: int, channel: Channel, twins: Ints) -> Pairs:
    from verify.engines.exhaustive.pairwise import PairTest

    test, step = PairTest(words, q, channel), max(2**18 // len(words), 1)
    for low in range(0, len(words), step):
        i, j = np.nonzero(np.arange(low, min(low + step, len(words)))[:, None] < np.arange(len(words)))
        i, j = i + low, j.copy()
        real = test(i, j) | (twins[i] == twins[j])
        yield i[real], j[real]


def find_collisions(words: Sequence[str], alphabet: str, channel: Channel, *, method: str | None = None) -> Collisions:
    """Count the confusable pairs among equally long words. A word listed twice collides with itself."""
    count, n, q = len(words), len(words[0]), len(alphabet)
    if method not in (None, "hashing", "pairwise"):
        raise InputError(f"method must be hashing or pairwise, got {method!r}")
    cheaper = choose_method(count, n, q, channel)
    digits = "".join(words).translate({ord(symbol): i for i, symbol in enumerate(alphabet)})
    matrix = np.frombuffer(bytearray(digits, "latin-1"), np.uint8).reshape(count, n)
    index: dict[str, int] = {}
    twins = np.array([index.setdefault(word, i) for i, word in enumerate(words)])
    first, pairs, method = None, 0, method or cheaper
    for block in (_by_hashing if method == "hashing" else _pair_by_pair)(matrix, q, channel, twins):
        if block is None:
            return Collisions(first, pairs, False, method)
        i, j = block
        if first is None and len(i):
            first = int(i.min()), int(j[i == i.min()].min())
        pairs += len(i)
    return Collisions(first, pairs, True, method)
