"""Random draws by number. They are made a block at a time, which is fast and lets a worker start anywhere."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

import numpy as np

Item = TypeVar("Item")
_BLOCK_SYMBOLS, _MOST_BLOCK_ROWS = 2**17, 1024


def generator(seed: int, *stream: int) -> np.random.Generator:
    """Independent of that of any other seed or stream. The seed may be negative."""
    return np.random.default_rng([*stream, int(seed < 0), abs(seed)])


def block_rows(k: int) -> int:
    """Random numbers are drawn for so many items at a time."""
    return min(max(_BLOCK_SYMBOLS // max(k, 1), 1), _MOST_BLOCK_ROWS)


class Blocks(Generic[Item]):
    """`make` gives the `rows` items of a block from its number. Only the last block is kept."""

    def __init__(self, rows: int, make: Callable[[int], Sequence[Item]]) -> None:
        self._rows, self._make = rows, make
        self._block = -1
        self._items: Sequence[Item] = ()

    def item(self, number: int) -> Item:
        block = number // self._rows
        if block != self._block:
            self._block, self._items = block, self._make(block)
        return self._items[number % self._rows]

    def __reduce__(self) -> tuple[object, ...]:
        return Blocks, (self._rows, self._make)
