"""Tabulate what each burst of a channel may insert, for `table_kernels`."""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

from codes.channels.counting import most_replacements
from codes.channels.definition import Burst, Channel
from codes.errors import LimitError
from verify.engines.exhaustive.table_kernels import ENDS, NOTHING, WHOLE, Ints, Plan

MAX_TABLE = 2**24
MAX_PACKED_BITS = 60


class _Table(NamedTuple):
    """With `key` read off the deleted symbols, a burst may insert ``inserted[starts[key] : starts[key + 1]]``."""

    starts: Ints
    inserted: Ints


def longest_packed(q: int) -> int:
    """The most symbols that fit in a packed word."""
    return max(k for k in range(MAX_PACKED_BITS + 1) if q**k <= 2**MAX_PACKED_BITS)


def _depends_on(burst: Burst, model: str) -> int:
    if burst.rule is not None:
        return WHOLE
    return ENDS if model != "free" and burst.t1 and burst.t2 else NOTHING


def check_tables(channel: Channel) -> None:
    """Raise `LimitError` if `make_plan` would be too large."""
    q = channel.q
    for burst in channel.alternatives:
        key_length = {NOTHING: 0, ENDS: 2, WHOLE: burst.t1}[_depends_on(burst, channel.model)]
        if q**key_length * most_replacements(burst, q) > MAX_TABLE:
            raise LimitError(
                f"{burst} over {q} symbols passes the exhaustive limit of {MAX_TABLE} table entries; "
                "use shorter bursts or a smaller alphabet"
            )


def _rows_by_ends(t2: int, model: str, q: int) -> list[Ints]:
    """The insertions that the model allows, for each first and last deleted symbol."""
    everything = np.arange(q**t2)
    rows = []
    for first, last in product(range(q), repeat=2):
        legal = everything // q ** (t2 - 1) != first
        if model == "strict":
            legal &= everything % q != last
        rows.append(everything[legal])
    return rows


def _number(word: str, alphabet: str) -> int:
    number = 0
    for symbol in word:
        number = number * len(alphabet) + alphabet.index(symbol)
    return number


@lru_cache(32)
def _table(burst: Burst, model: str, alphabet: str) -> _Table:
    q = len(alphabet)
    if burst.rule is not None:
        starts, inserted = [0], []
        for deleted in map("".join, product(alphabet, repeat=burst.t1)):
            inserted += [_number(word, alphabet) for word in burst.rule.replacements(deleted, alphabet)]
            starts.append(len(inserted))
        return _Table(np.array(starts, np.int64), np.array(inserted, np.int64))
    rows = _rows_by_ends(burst.t2, model, q) if _depends_on(burst, model) == ENDS else [np.arange(q**burst.t2)]
    return _Table(np.cumsum([0, *map(len, rows)]), np.concatenate(rows))


def _order_rows(channel: Channel) -> Ints:
    shape_numbers = {burst: number for number, burst in enumerate(channel.alternatives)}
    orders = channel.orders()
    rows = np.zeros((len(orders), 3 + len(channel.errors)), np.int64)
    for row, order in zip(rows, orders):
        deleted = sum(burst.t1 for burst in order)
        gain = sum(burst.t2 for burst in order) - deleted
        row[: 3 + len(order)] = [len(order), deleted, gain, *(shape_numbers[burst] for burst in order)]
    return rows


def make_plan(channel: Channel) -> Plan:
    shapes, spans, inserted = [], [], []
    span_count = entry_count = 0
    for burst in channel.alternatives:
        table = _table(burst, channel.model, channel.alphabet)
        shapes.append([burst.t1, burst.t2, _depends_on(burst, channel.model), span_count])
        spans.append(entry_count + np.column_stack((table.starts[:-1], table.starts[1:])))
        inserted.append(table.inserted)
        span_count += len(table.starts) - 1
        entry_count += len(table.inserted)
    powers = [channel.q**k for k in range(longest_packed(channel.q) + 1)]
    beyond_every_word = np.iinfo(np.int64).max
    return Plan(
        orders=_order_rows(channel),
        shapes=np.array(shapes, np.int64),
        spans=np.concatenate(spans),
        inserted=np.concatenate(inserted),
        powers=np.array([*powers, beyond_every_word], np.int64),
    )
