"""Words over any alphabet as arrays: each symbol is its place in the alphabet, from 0."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from codes.channels.definition import check_word
from codes.errors import InputError

Symbols = NDArray[np.uint8]


def as_symbols(
    value: ArrayLike, alphabet: str, what: str = "word", length: int | None = None, *, empty: bool = False
) -> Symbols:
    """Check that `value` is a row of numbers below q, or a string over `alphabet`, and return a fresh uint8 array.

    >>> as_symbols("GATC", "ACGT").tolist()
    [2, 0, 3, 1]
    """
    q = len(alphabet)
    unit = "bits" if q == 2 else "symbols"
    numbers = "0 and 1" if q == 2 else f"0 to {q - 1}"
    if isinstance(value, str):
        check_word(value, alphabet)
        places = {ord(symbol): place for place, symbol in enumerate(alphabet)}
        value = np.frombuffer(value.translate(places).encode("latin-1"), np.uint8)
    if value is None:
        raise InputError(f"{what} must be one row of {unit}, got None")
    try:
        array = np.asarray(value)
    except ValueError:
        raise InputError(f"{what} must be one row of {unit}, got a ragged list") from None
    if array.ndim != 1:
        raise InputError(f"{what} must be one row of {unit}, got shape {array.shape}")
    if not array.size and not empty:
        raise InputError(f"{what} must not be empty")
    if array.dtype.kind not in "biuf":
        raise InputError(f"{what} must hold the numbers {numbers}, got {array.dtype.name} values")
    stray = array >= q if array.dtype.kind == "u" else ~np.isin(array, np.arange(q))
    if stray.any():
        at = int(stray.argmax())
        raise InputError(f"{what} must hold only {numbers}, got {array[at]} at position {at + 1}")
    if length is not None and array.size != length:
        raise InputError(f"{what} must have {length} {unit}, got {array.size}")
    return array.astype(np.uint8)


def to_word(symbols: Symbols, alphabet: str) -> str:
    """The symbols as a string over `alphabet`."""
    return symbols.tobytes().decode("latin-1").translate(dict(enumerate(alphabet)))
