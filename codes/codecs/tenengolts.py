"""Tenengolts's code: one deletion or one insertion, over any alphabet."""

import numpy as np

from codes.channels.alphabets import choose_alphabet
from codes.channels.definition import Channel
from codes.codecs.base import Codec
from codes.errors import DecodeError, InputError, LimitError
from codes.words.symbols import Symbols

MAX_SIZE = 1100
"""The limit on k q. The encoder's table has about its square in entries."""


def _completions(n: int, q: int) -> list[np.ndarray]:
    """For each position from 0, the ways to finish a codeword after it.

    An entry is indexed by the symbol at that position, and by the two sums up to and including it.
    """
    last = np.zeros((q, n, q), object)
    last[:, 0, 0] = 1
    tables = [last]
    for position in range(n - 1, 0, -1):
        following = np.stack([np.roll(tables[-1][symbol], -symbol, axis=1) for symbol in range(q)])
        at_least = np.cumsum(following[::-1], axis=0)[::-1]
        below = at_least[0] - at_least
        tables.append(below + np.roll(at_least, -position, axis=1))
    return tables[::-1]


class TenengoltsCodec(Codec):
    """The words whose symbols sum to 0 modulo q, and whose weak ascents have places that sum to 0 modulo n.

    A weak ascent at place i is x_i <= x_(i+1). Message number m is the m-th such word in dictionary
    order, so n is the least length at which the code has enough words.

    >>> code = TenengoltsCodec(3, alphabet="ACGT")
    >>> code.n, code.decode(code.encode("GAT")[1:]).tolist()
    (6, [2, 0, 3])
    """

    def __init__(self, k: int, t1: int = 1, t2: int = 0, q: int | None = None, alphabet: str | None = None) -> None:
        super().__init__(k, t1, t2)
        if (t1, t2) not in ((1, 0), (0, 1)):
            raise InputError(f"tenengolts corrects one burst 1:0 or 0:1, got {t1}:{t2}")
        self.alphabet = choose_alphabet(q, alphabet, default="0123")
        self.q = len(self.alphabet)
        if self.k * self.q > MAX_SIZE:
            raise LimitError(f"tenengolts takes k up to {MAX_SIZE // self.q} at q={self.q}, got {k}")
        deletion = Channel.parse("1:0", up_to=True, alphabet=self.alphabet)
        self.channels = (deletion, Channel.parse("0:1", alphabet=self.alphabet))
        self.n = self.k + 1
        self._tables = _completions(self.n, self.q)
        while sum(self._counts([])) < self.q**self.k:
            self.n += 1
            self._tables = _completions(self.n, self.q)

    def _sums(self, words: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """The two sums of a word, or of each row of a matrix."""
        ascents = words[..., 1:] >= words[..., :-1]
        places = np.arange(1, words.shape[-1])
        return ascents @ places % self.n, words.sum(axis=-1, dtype=np.int64) % self.q

    def _counts(self, prefix: list[int]) -> list[int]:
        """For each next symbol, the number of codewords that begin with `prefix` and that symbol."""
        extended = np.array([[*prefix, symbol] for symbol in range(self.q)])
        ascent_sums, symbol_sums = self._sums(extended)
        return self._tables[len(prefix)][np.arange(self.q), ascent_sums, symbol_sums].tolist()

    def _encode(self, message: Symbols) -> Symbols:
        rank = 0
        for symbol in message.tolist():
            rank = rank * self.q + symbol
        word: list[int] = []
        while len(word) < self.n:
            counts, symbol = self._counts(word), 0
            while rank >= counts[symbol]:
                rank -= counts[symbol]
                symbol += 1
            word.append(symbol)
        return np.array(word, np.uint8)

    def _candidates(self, received: Symbols) -> np.ndarray:
        """Words of length n that may have been sent. The symbol sum tells which symbol was lost."""
        if len(received) < self.n:
            lost = -int(received.sum()) % self.q
            return np.array([np.insert(received, at, lost) for at in range(self.n)])
        if len(received) > self.n:
            return np.array([np.delete(received, at) for at in range(len(received))])
        return np.array([received])

    def _decode(self, received: Symbols) -> Symbols:
        candidates = self._candidates(received)
        ascent_sums, symbol_sums = self._sums(candidates)
        codewords = candidates[(ascent_sums == 0) & (symbol_sums == 0)]
        if not len(codewords):
            raise DecodeError("no codeword is within one deletion or insertion of the received word")
        word = codewords[0].tolist()
        rank = sum(sum(self._counts(word[:at])[:symbol]) for at, symbol in enumerate(word))
        if rank >= self.q**self.k:
            raise DecodeError("the nearest word of the code stands for no message")
        message = np.zeros(self.k, np.uint8)
        for at in reversed(range(self.k)):
            rank, message[at] = divmod(rank, self.q)
        return message
