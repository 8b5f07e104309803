"""Find words whose balls meet by hashing every member of every ball. Linear in the number of words.

A word is read as a number in some base, modulo 2**64. The value of a received word is then
the word's own plus one term per burst, so no received word is ever written out.
"""

from collections.abc import Iterator
from itertools import combinations_with_replacement, product

import numpy as np
from numpy.typing import NDArray

from codes.channels.channel import Burst, Channel, net_loss

Words = NDArray[np.uint8]
Keys = NDArray[np.uint64]
_BASE = 0x9E3779B97F4A7C15
_CHUNK = 2**20


def _legal(words: Words, burst: Burst, q: int, model: str) -> NDArray[np.bool_]:
    """Whether the model allows each (word, start, inserted string)."""
    inserted = np.array(list(product(range(q), repeat=burst.t2)))
    legal = words[:, : words.shape[1] - burst.t1 + 1, None] != inserted[:, 0]
    return legal & (words[:, burst.t1 - 1 :, None] != inserted[:, -1]) if model == "strict" else legal


def _values(
    words: Words, q: int, order: tuple[Burst, ...], starts: NDArray[np.intp], model: str, base: int
) -> tuple[Keys, NDArray[np.bool_]]:
    """For each word, the value of every received word that bursts in `order` at `starts` make, and which are legal."""
    count, n = words.shape
    powers = np.cumprod(np.array([1] + [base] * (n + sum(burst.t2 for burst in order)), np.uint64))
    prefix = np.zeros((n + 1, count), np.uint64)
    for i in range(n):
        prefix[i + 1] = prefix[i] * np.uint64(base) + words[:, i]
    prefix = prefix.T
    values, legal = prefix[:, n, None, None], np.ones((1, 1, 1), bool)
    for k, (t1, t2) in enumerate(order):
        inserted: np.ndarray = np.zeros(1, np.uint64)
        for _ in range(t2):
            inserted = (inserted[:, None] * np.uint64(base) + np.arange(q, dtype=np.uint64)).ravel()
        at = starts[:, k]
        after = powers[n - at - t1 - net_loss(order[k + 1 :])]
        term = ((prefix[:, at] * powers[t2] - prefix[:, at + t1])[:, :, None] + inserted) * after[:, None]
        if model != "free":
            allowed = _legal(words, order[k], q, model)[:, at] if t1 and t2 else np.ones(term.shape, bool)
            legal = (legal[..., None] & allowed[:, :, None, :]).reshape(count, len(starts), -1)
        values = (values[..., None] + term[:, :, None, :]).reshape(count, len(starts), -1)
    return values.reshape(count, -1), legal.reshape(len(legal), -1)


def _distinct(keys: Keys) -> Keys:
    keys.sort()
    return keys[np.append(True, keys[1:] != keys[:-1])[: len(keys)]]


def _keys(words: Words, q: int, orders: list[tuple[Burst, ...]], model: str, exact: bool, id_bits: int) -> Keys:
    """Sorted and distinct: the value of a received word in the high bits, the number of its source in the low ones."""
    count, n = words.shape
    parts = []
    for order in orders:
        spare = n - sum(burst.t1 for burst in order)
        gaps = list(combinations_with_replacement(range(spare + 1), len(order)))
        starts = np.array(gaps, np.intp).reshape(len(gaps), -1) + np.cumsum([0, *(b.t1 for b in order)])[:-1]
        step = max(_CHUNK // max(len(starts) * q ** sum(burst.t2 for burst in order), n), 1)
        for low in range(0, count, step):
            values, legal = _values(words[low : low + step], q, order, starts, model, q if exact else _BASE)
            high = values if exact else values * np.uint64(_BASE) >> np.uint64(id_bits)
            keys = high << np.uint64(id_bits) | np.arange(low, low + len(values), dtype=np.uint64)[:, None]
            parts.append(
                _distinct(keys.ravel() if legal.size == 1 and legal.all() else keys[np.broadcast_to(legal, keys.shape)])
            )
    return parts[0] if len(parts) == 1 else _distinct(np.concatenate(parts))


def shared_outputs(
    words: Words, q: int, channel: Channel
) -> Iterator[tuple[NDArray[np.int64], NDArray[np.int64], bool]]:
    """For each received length: the words that share a hash with another, a label per hash, and whether it is exact.

    Where it is not, equal hashes are only suspects. Words that are not listed collide with none.
    """
    count, n = words.shape
    id_bits = max(count - 1, 1).bit_length()
    by_length: dict[int, list[tuple[Burst, ...]]] = {}
    for order in channel.orders():
        if sum(burst.t1 for burst in order) <= n:
            by_length.setdefault(n - net_loss(order), []).append(order)
    for length, orders in by_length.items():
        exact = length < 64 and q**length <= 2 ** (64 - id_bits)
        keys = _keys(words, q, orders, channel.model, exact, id_bits)
        same = (keys[1:] ^ keys[:-1]) >> np.uint64(id_bits) == 0
        follows, leads = np.append(False, same)[: len(keys)], np.append(same, False)[: len(keys)]
        if (shared := follows | leads).any():
            yield (keys[shared] & np.uint64(2**id_bits - 1)).astype(np.int64), np.cumsum(~follows[shared]) - 1, exact
