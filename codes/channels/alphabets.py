"""Alphabets are strings of distinct symbols. A symbol's value is its index."""

from collections.abc import Iterable
from numbers import Integral
from string import ascii_uppercase, digits

from codes.errors import InputError

BINARY = "01"
Word = str | Iterable[int]
"""Text, or a row of numbers as a codec returns it: each symbol is its place in the alphabet, from 0."""
DIGITS = digits + ascii_uppercase


def digits_of(q: int) -> str:
    """The standard alphabet of `q` symbols.

    >>> digits_of(4), digits_of(12)
    ('0123', '0123456789AB')
    """
    if not isinstance(q, int) or not 2 <= q <= len(DIGITS):
        raise InputError(f"q must be a whole number in 2..{len(DIGITS)}, got {q!r}")
    return DIGITS[:q]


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


def spelled(word: Word, alphabet: str = BINARY) -> str:
    """A word as text. Text is returned as it is, unchecked.

    >>> spelled([2, 0, 3, 1], "ACGT")
    'GATC'
    """
    if isinstance(word, str):
        return word
    if not isinstance(word, Iterable) or isinstance(word, set | dict):
        raise InputError(f"a word must be a string such as '0110' or a row of numbers, got {type(word).__name__}")
    places = list(word)
    for at, place in enumerate(places, 1):
        if not isinstance(place, Integral) or not 0 <= place < len(alphabet):
            wanted = f"the numbers 0 to {len(alphabet) - 1}"
            raise InputError(f"a word over {alphabet} must hold {wanted}, got {place!r:.20} at position {at}")
    return "".join(alphabet[place] for place in places)


def as_word(word: Word, alphabet: str = BINARY) -> str:
    """A word as text, checked against the alphabet."""
    text = spelled(word, alphabet)
    check_word(text, alphabet)
    return text


def choose_alphabet(q: int | None, alphabet: str | None, *, default: str = BINARY) -> str:
    """The alphabet that a size, a list of symbols, or both ask for."""
    if alphabet is None:
        return default if q is None else digits_of(q)
    check_alphabet(alphabet)
    if q not in (None, len(alphabet)):
        raise InputError(f"q={q} and the alphabet {alphabet}, of {len(alphabet)} symbols, disagree; give only one")
    return alphabet
