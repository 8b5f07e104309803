"""Alphabets are strings of distinct symbols. A symbol's value is its index."""

from string import ascii_uppercase, digits

from codes.errors import InputError

BINARY = "01"
_DIGITS = digits + ascii_uppercase


def digits_of(q: int) -> str:
    """The standard alphabet of `q` symbols.

    >>> digits_of(4), digits_of(12)
    ('0123', '0123456789AB')
    """
    if not isinstance(q, int) or not 2 <= q <= len(_DIGITS):
        raise InputError(f"q must be a whole number in 2..{len(_DIGITS)}, got {q!r}")
    return _DIGITS[:q]


def check_alphabet(alphabet: str) -> None:
    """Raise `InputError` unless `alphabet` is a string of two or more distinct, printable symbols."""
    if not isinstance(alphabet, str) or not alphabet.isprintable():
        raise InputError(f"an alphabet must be a string of printable symbols, such as ACGT; got {alphabet!r}")
    if len(alphabet) < 2 or len(set(alphabet)) < len(alphabet):
        raise InputError(f"an alphabet must be two or more different symbols, got {alphabet!r}")


def check_word(word: str, alphabet: str = BINARY) -> None:
    """Raise `InputError` at the first symbol of `word` that is not in `alphabet`."""
    if not isinstance(word, str):
        raise InputError(f"a word must be a string such as '0110', got {type(word).__name__}")
    if stray := set(word) - set(alphabet):
        at = min(map(word.index, stray))
        raise InputError(f"a word must use only the symbols {alphabet}, got {word[at]!r} at position {at + 1}")


def choose_alphabet(q: int | None, alphabet: str | None, *, default: str = BINARY) -> str:
    """The alphabet that a size, a list of symbols, or both ask for."""
    if alphabet is None:
        return default if q is None else digits_of(q)
    check_alphabet(alphabet)
    if q not in (None, len(alphabet)):
        raise InputError(f"q={q} and the alphabet {alphabet}, of {len(alphabet)} symbols, disagree; give only one")
    return alphabet
