"""The Python types in which a codec takes words, and in which it answers."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from codes.errors import InputError
from verify.harness.calling.spelling import Spelling

NAMED_FORMS = ("uint8", "int64", "list", "bytes", "text")
"""Those that a user may ask for. A codec may also answer in ``bytearray``, or in ``ascii`` such as ``b"GATC"``."""
UINT8 = np.dtype(np.uint8)
_BYTES_LIKE = bytes, bytearray, memoryview


class Forms(NamedTuple):
    """What `encode` is given, and what `decode` is."""

    message: str
    received: str


class NoWord(Exception):
    """An answer is not a row of symbols at all."""


class StraySymbol(Exception):
    """An answer is a row, with something in it that is not of the alphabet."""


def giver(form: str, spelling: Spelling) -> Callable[[bytes], Any]:
    """Makes a word in that form. It is fresh each time, since a codec may write to it."""
    givers: dict[str, Callable[[bytes], Any]] = {
        "uint8": lambda values: np.frombuffer(bytearray(values), UINT8),
        "int64": lambda values: np.frombuffer(values, UINT8).astype(np.int64),
        "list": list,
        "bytes": bytes,
        "bytearray": bytearray,
        "text": spelling.shown,
        "ascii": lambda values: spelling.shown(values).encode(),
    }
    return givers[form]


def form_of(answer: object, spelling: Spelling) -> str:
    """The form that is nearest to an answer's own."""
    if isinstance(answer, str):
        return "text"
    if isinstance(answer, bytes | bytearray):
        if not spelling.holds(bytes(answer)):
            return "ascii"
        return "bytes" if isinstance(answer, bytes) else "bytearray"
    return "list" if isinstance(answer, list | tuple) else "uint8"


def _from_text(text: str, spelling: Spelling) -> bytes:
    try:
        return spelling.read(text)
    except InputError:
        raise StraySymbol(f"{text!r:.40}") from None


def _from_any_row(answer: Any, spelling: Spelling) -> bytes:
    try:
        row = np.asarray(answer)
    except (ValueError, TypeError):
        raise NoWord(f"a ragged {type(answer).__name__}") from None
    if row.ndim != 1:
        raise NoWord(f"{answer!r:.40}" if row.ndim == 0 else f"something of shape {row.shape}")
    if row.dtype.kind == "U" and all(len(symbol) == 1 for symbol in row):
        return _from_text("".join(row), spelling)
    if row.dtype.kind not in "biuf":
        raise NoWord(f"a row of {row.dtype.name} values")
    stray = ~np.isin(row, np.arange(spelling.q))
    if stray.any():
        raise StraySymbol(f"{row[stray.argmax()]} at position {stray.argmax() + 1}")
    return row.astype(UINT8).tobytes()


def values_of(answer: Any, spelling: Spelling) -> bytes:
    """The word in a codec's answer. Raises `NoWord` or `StraySymbol`, which say what was there instead."""
    if type(answer) is np.ndarray and answer.dtype is UINT8 and answer.ndim == 1:  # the usual answer, quickly
        values = answer.tobytes()
        return values if spelling.holds(values) else _from_any_row(answer, spelling)
    if isinstance(answer, str):
        return _from_text(answer, spelling)
    if isinstance(answer, _BYTES_LIKE):
        values = bytes(answer)
        if spelling.holds(values):
            return values
        if values.isascii() and not spelling.is_hex:
            with suppress(InputError):
                return spelling.read(values.decode())
        raise StraySymbol(f"the bytes {values!r:.40}")
    try:
        row = answer.tolist() if type(answer) is np.ndarray else answer
        if type(row) is list and spelling.holds(values := bytes(row)):
            return values
    except (TypeError, ValueError):  # not all are whole numbers below 256
        pass
    return _from_any_row(answer, spelling)


def candidates_in(answer: Any, k: int) -> list[Any] | None:
    """The items of an answer that is a collection of words, and None for any other answer."""
    if isinstance(answer, np.ndarray):
        return list(answer) if answer.ndim == 2 else None
    if isinstance(answer, set | frozenset):
        return list(answer)
    if not isinstance(answer, list | tuple) or not answer:
        return None
    if isinstance(answer[0], str):
        are_symbols = k > 1 and len(answer[0]) == 1
        return None if are_symbols else list(answer)
    return list(answer) if hasattr(answer[0], "__len__") else None
