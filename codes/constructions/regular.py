"""Regular words: every stretch of `window` symbols holds both 00 and 11 (Definition 4, Lemmas 1, 2 and 8).

The paper's window is d log2 n with d = 7. No word shorter than 37 has a stretch that
long, so everything here takes the window as a parameter.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from codes.channels.alphabets import Word, spelled
from codes.constructions.rows import row_length
from codes.errors import DecodeError, InputError
from codes.words.bits import Bits, as_bits, from_int, to_int, to_text

MAX_WINDOW = 400


def paper_window(n: int, d: int = 7) -> int:
    """The least whole length that is at least d log2 n, and at least 7.

    >>> paper_window(1024)
    70
    """
    return max((n**d - 1).bit_length(), 7)


def _in_every_stretch(pair: str, word: str, window: int) -> bool:
    start = 0
    while start + window <= len(word):
        last = word.rfind(pair, start, start + window)
        if last < 0:
            return False
        start = last + 1  # the stretches that start before this hold that same pair
    return True


def is_regular(word: Word, window: int) -> bool:
    """Whether each stretch of `window` symbols holds both 00 and 11."""
    word = spelled(word)
    return _in_every_stretch("00", word, window) and _in_every_stretch("11", word, window)


def count_regular(n: int, window: int) -> int:
    """The exact number of regular words of length `n`.

    >>> count_regular(4, 4)
    2
    """
    if n < window:
        return 2**n
    # counts[a, b]: words ending in 0 whose longest suffixes without 00 and without 11 have lengths a and b.
    # Complementing swaps a and b, so the transpose counts the words ending in 1.
    counts = np.zeros((max(window, 2), max(window, 2)), object)
    if window > 1:
        counts[1, 1] = 1
    for _ in range(n - 1):
        following = np.zeros_like(counts)
        following[1:, 1:] = counts.T[:-1, :-1]
        following[1, 1:] += counts.sum(axis=0)[:-1]
        counts = following
    return 2 * int(counts.sum())


@cache
def _completions(left: int, last: str, has00: bool, has11: bool) -> int:
    """The ways to add `left` symbols to a block so that it holds both 00 and 11."""
    if not left:
        return 1 if has00 and has11 else 0
    return sum(_completions(left - 1, *_extend(last, has00, has11, bit)) for bit in "01")


def _extend(last: str, has00: bool, has11: bool, bit: str) -> tuple[str, bool, bool]:
    return bit, has00 or last + bit == "00", has11 or last + bit == "11"


def _unrank(rank: int, size: int) -> str:
    block, state = "", ("", False, False)
    for left in reversed(range(size)):
        with_zero = _completions(left, *_extend(*state, "0"))
        if rank < with_zero:
            bit = "0"
        else:
            bit = "1"
            rank -= with_zero
        block += bit
        state = _extend(*state, bit)
    return block


def _rank(block: str) -> int:
    rank, state = 0, ("", False, False)
    for i, bit in enumerate(block):
        if bit == "1":
            rank += _completions(len(block) - i - 1, *_extend(*state, "0"))
        state = _extend(*state, bit)
    return rank


class RegularEncoder:
    """RegEnc: a one-to-one map from the numbers below `size` to regular words of length `n`.

    As in Guruswami and Hastad's lemma, the word is cut into blocks of half a window, each of
    which holds 00 and 11. With the paper's window, `size` is at least 2**(n - 1).

    >>> encoder = RegularEncoder(12, window=9)
    >>> encoder.encode(100), encoder.decode(encoder.encode(100))
    ('011000011000', 100)
    """

    def __init__(self, n: int, *, window: int | None = None) -> None:
        self.n, self.window = n, paper_window(n) if window is None else window
        if n < 1 or not isinstance(self.window, int) or not 7 <= self.window <= MAX_WINDOW:
            raise InputError(f"RegEnc needs n >= 1 and a window in 7..{MAX_WINDOW}, got n={n}, window={self.window}")
        self._block = (self.window + 1) // 2
        self._blocks = 0 if n < self.window else n // self._block
        self._rest = n - self._blocks * self._block
        self._choices = _completions(self._block, "", False, False)
        self.size = self._choices**self._blocks << self._rest

    def encode(self, number: int) -> str:
        """The regular word with this number."""
        if not 0 <= number < self.size:
            raise InputError(f"RegEnc takes a number from 0 to below 2^{self.size.bit_length()}, got one outside")
        number, rest = divmod(number, 2**self._rest)
        parts = [to_text(from_int(rest, self._rest))]
        for _ in range(self._blocks):
            number, rank = divmod(number, self._choices)
            parts.append(_unrank(rank, self._block))
        return "".join(reversed(parts))

    def decode(self, word: str) -> int:
        """The number of a word that `encode` makes; `DecodeError` for any other word."""
        as_bits(word, "word", self.n)
        number = 0
        for start in range(0, self.n - self._rest, self._block):
            block = word[start : start + self._block]
            if "00" not in block or "11" not in block:
                raise DecodeError(f"the block at position {start + 1} lacks 00 or 11, so RegEnc did not make this word")
            number = number * self._choices + _rank(block)
        return number << self._rest | int("0" + word[self.n - self._rest :], 2)


class FirstRowEncoder:
    """Lemma 8's map: `k` bits to a word of length `n` whose first row, of `rows`, is regular.

    With the paper's window it costs one bit.
    """

    def __init__(self, k: int, rows: int, *, window: int | None = None) -> None:
        if k < 1 or rows < 1:
            raise InputError(f"k and rows must be at least 1, got k={k}, rows={rows}")
        self.k, self.rows, self.n = k, rows, k + 1
        while True:
            self._first = RegularEncoder(row_length(self.n, rows), window=window)
            self._carried = k - (self.n - self._first.n)  # the message bits that the first row must hold
            if (lacking := self._carried - (self._first.size.bit_length() - 1)) <= 0:
                break
            self.n += lacking
        self.window = self._first.window
        self._other = np.arange(self.n) % rows != 0
        # The first row takes the message's own first row, and with short windows fewer of its bits.
        ranked = np.argsort(np.arange(k) % rows != 0, kind="stable")
        self._into_first = np.isin(np.arange(k), ranked[: max(self._carried, 0)])

    def encode(self, message: ArrayLike) -> Bits:
        """The word for `message`."""
        bits = as_bits(message, "message", self.k)
        word = np.zeros(self.n, np.uint8)
        word[:: self.rows] = as_bits(self._first.encode(to_int(bits[self._into_first])))
        rest = bits[~self._into_first]
        word[np.flatnonzero(self._other)[: len(rest)]] = rest
        return word

    def decode(self, word: ArrayLike) -> Bits:
        """The message of a word that `encode` makes; `DecodeError` for any other word."""
        bits = as_bits(word, "word", self.n)
        number, carried = self._first.decode(to_text(bits[:: self.rows])), int(self._into_first.sum())
        rest = bits[self._other]
        if number >> carried or rest[self.k - carried :].any():
            raise DecodeError("the word is regular, but no message maps to it")
        message = np.empty(self.k, np.uint8)
        message[self._into_first], message[~self._into_first] = from_int(number, carried), rest[: self.k - carried]
        return message
