"""The harness holds a word as bytes, one for each symbol's place in the alphabet. This spells such words."""

from functools import cache

from codes.channels.alphabets import DIGITS, Word, check_alphabet, check_word, digits_of, spelled
from codes.errors import InputError, LimitError
from verify.trusted.results import Json

BYTES = "".join(map(chr, range(0x100, 0x200)))
"""Printable stand-ins, so that a channel can act on bytes. A user sees hexadecimal in their place."""


def symbols_of(q: int, option: str = "--q") -> str:
    """The alphabet of `q` symbols: digits while they last, and then bytes."""
    if not isinstance(q, int) or not 2 <= q <= len(BYTES):
        raise InputError(f"{option} must be a whole number in 2..{len(BYTES)}, got {q!r}")
    return digits_of(q) if q <= len(DIGITS) else BYTES[:q]


class Spelling:
    """One alphabet. A `word` is what a channel acts on, and what is `shown` is what a user reads and writes.

    >>> spelling_of("ACGT").shown(bytes([2, 0, 3])), spelling_of(symbols_of(256)).shown(bytes([2, 255]))
    ('GAT', '02ff')
    """

    def __init__(self, alphabet: str) -> None:
        check_alphabet(alphabet)
        if len(alphabet) > len(BYTES):
            raise LimitError(f"a codec may have at most {len(BYTES)} symbols, got {len(alphabet)}")
        self.alphabet, self.q = alphabet, len(alphabet)
        self.is_hex = self.q > len(DIGITS) and BYTES.startswith(alphabet)
        self._numbers = bytes(range(self.q))
        self._is_ascii = alphabet.isascii()
        self._places = {ord(symbol): place for place, symbol in enumerate(alphabet)}
        if self._is_ascii:
            self._to_ascii = bytes.maketrans(self._numbers, alphabet.encode())
            self._from_ascii = bytes.maketrans(alphabet.encode(), self._numbers)

    def __str__(self) -> str:
        return f"the bytes 0 to {self.q - 1}" if self.is_hex else self.alphabet

    def to_json(self) -> Json:
        """How parameters name the alphabet. Bits go without saying."""
        if self.is_hex:
            return {"q": self.q}
        return {} if self.alphabet == "01" else {"alphabet": self.alphabet}

    def holds(self, values: bytes) -> bool:
        return not values.translate(None, self._numbers)

    def word(self, values: bytes) -> str:
        if self._is_ascii:
            return values.translate(self._to_ascii).decode()
        return values.decode("latin-1").translate(self.alphabet)

    def values(self, word: str) -> bytes:
        if self._is_ascii:
            return word.encode().translate(self._from_ascii)
        return word.translate(self._places).encode("latin-1")

    def shown(self, values: bytes) -> str:
        return values.hex() if self.is_hex else self.word(values)

    def read(self, text: Word) -> bytes:
        """Undo `shown`, or take a row of numbers. Raises `InputError` for anything else."""
        if not isinstance(text, str):
            return self.values(spelled(text, self.alphabet))
        if not self.is_hex:
            check_word(text, self.alphabet)
            return self.values(text)
        try:
            values = bytes.fromhex(text)
        except ValueError:
            raise InputError(f"bytes are written as two hexadecimal digits each, got {text!r:.40}") from None
        if not self.holds(values):
            raise InputError(f"a word must use only {self}, got {max(values)}")
        return values


spelling_of = cache(Spelling)
