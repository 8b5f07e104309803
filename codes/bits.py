"""Conversions between bit arrays, strings and integers. The first bit is the most significant."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from codes.channels.channel import check_word
from codes.errors import InputError

Bits = NDArray[np.uint8]


def as_bits(value: ArrayLike, what: str = "word", length: int | None = None, *, empty: bool = False) -> Bits:
    """Check that `value` is a row of bits, or a string of them, and return a fresh uint8 array."""
    if isinstance(value, str):
        check_word(value)
        value = np.frombuffer(value.encode(), np.uint8) - ord("0")
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{what} must be one row of bits, got a ragged list") from None
    if array.ndim != 1:
        raise InputError(f"{what} must be one row of bits, got shape {array.shape}")
    if not array.size and not empty:
        raise InputError(f"{what} must not be empty")
    if array.dtype.kind not in "biuf":
        raise InputError(f"{what} must hold the numbers 0 and 1, got {array.dtype.name} values")
    if (stray := (array != 0) & (array != 1)).any():
        at = int(stray.argmax())
        raise InputError(f"{what} must hold only 0 and 1, got {array[at]} at position {at + 1}")
    if length is not None and array.size != length:
        raise InputError(f"{what} must have {length} bits, got {array.size}")
    return array.astype(np.uint8)


def to_text(bits: Bits) -> str:
    """The bits as a string of 0 and 1."""
    return (bits + np.uint8(ord("0"))).tobytes().decode()


def to_int(bits: Bits) -> int:
    """The bits as a number."""
    return int.from_bytes(np.packbits(bits).tobytes(), "big") >> (-len(bits) % 8)


def from_int(value: int, width: int) -> Bits:
    """A number below 2**width as exactly `width` bits."""
    return np.unpackbits(np.frombuffer(value.to_bytes((width + 7) // 8, "big"), np.uint8))[-width % 8 :]
