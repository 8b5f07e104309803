"""Conversions between bit arrays, strings and integers. The first bit is the most significant."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from codes.words.symbols import as_symbols

Bits = NDArray[np.uint8]


def as_bits(value: ArrayLike, what: str = "word", length: int | None = None, *, empty: bool = False) -> Bits:
    """Check that `value` is a row of bits, or a string of them, and return a fresh uint8 array."""
    return as_symbols(value, "01", what, length, empty=empty)


def to_text(bits: Bits) -> str:
    """The bits as a string of 0 and 1."""
    return (bits + np.uint8(ord("0"))).tobytes().decode()


def to_int(bits: Bits) -> int:
    """The bits as a number."""
    return int.from_bytes(np.packbits(bits).tobytes(), "big") >> (-len(bits) % 8)


def from_int(value: int, width: int) -> Bits:
    """A number below 2**width as exactly `width` bits."""
    return np.unpackbits(np.frombuffer(value.to_bytes((width + 7) // 8, "big"), np.uint8))[-width % 8 :]
