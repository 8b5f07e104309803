"""Two ``t:t`` bursts as symbol errors of a Reed-Solomon code (Theorem 6 and Remark 3).

A burst of t bits touches at most two symbols of t - 1 bits or more, so two bursts need
eight check symbols. For t = 1 a burst touches one symbol, and four suffice.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from codes.codecs.base import Codec
from codes.errors import DecodeError, InputError, LimitError
from codes.words.bits import Bits, as_bits, from_int, to_int

MAX_FIELD_BITS = 12
"""galois builds the whole generator matrix, which has about 4**bits entries."""

Symbols = NDArray[np.int64]


class _Code:
    """A shortened systematic code over GF(2**bits), on rows of integers."""

    def __init__(self, bits: int, checks: int) -> None:
        import galois

        # Compiling takes galois some ten seconds per field, so start without and switch once it would pay.
        self._field = galois.GF(2**bits, compile="python-calculate")
        self._code = galois.ReedSolomon(2**bits - 1, 2**bits - 1 - checks, field=self._field)
        self._spent = 0
        self._powers = np.array(self._field.primitive_element ** np.arange(2**bits - 1), np.int64)
        self._logs = np.zeros(2**bits, np.int64)
        self._logs[self._powers] = np.arange(2**bits - 1)
        self._check_logs = self._logs[np.array(self._code.G[:, -checks:], np.int64)]  # no entry of an MDS code's is 0

    def _charge(self, words: Symbols) -> None:
        self._spent += len(words) * self._field.order
        if self._spent > 2**16 and self._field.ufunc_mode == "python-calculate":
            self._field.compile("jit-lookup")

    def encode(self, messages: Symbols) -> Symbols:
        """Multiply by galois' generator matrix, through logarithms. Uncompiled, galois takes far longer over that."""
        check_logs = self._check_logs[-messages.shape[1] :]
        products = self._powers.take(self._logs[messages][:, :, None] + check_logs, mode="wrap")
        products[messages == 0] = 0
        return np.hstack((messages, np.bitwise_xor.reduce(products, axis=1)))

    def decode(self, words: Symbols) -> Symbols:
        self._charge(words)
        messages, errors = self._code.decode(self._field(words), errors=True)
        if (np.asarray(errors) < 0).any():
            raise DecodeError("more symbols are wrong than the Reed-Solomon code corrects")
        return np.array(messages, np.int64)


_code = cache(_Code)


def _to_symbols(bits: Bits, width: int) -> Symbols:
    return bits.reshape(-1, width).astype(np.int64) @ (1 << np.arange(width)[::-1])


def _to_bits(symbols: Symbols, width: int) -> Bits:
    return (symbols.reshape(-1, 1) >> np.arange(width)[::-1] & 1).astype(np.uint8).ravel()


def _check_two_bursts(word: Bits, received: Bits, t: int) -> None:
    """Reed-Solomon decoding can land on a codeword that two bursts do not explain. Refuse those."""
    wrong = np.flatnonzero(word != received)
    for _ in range(2):
        wrong = wrong[wrong >= wrong[0] + t] if len(wrong) else wrong
    if len(wrong):
        raise DecodeError(f"the nearest codeword is not within two {t}:{t} bursts of the received word")


class ReedSolomonCosets:
    """The paper's code: words of `n` bits, read as symbols of t - 1 bits, in one coset of a Reed-Solomon code.

    `sketch` names the coset of a word in `bits` bits. The field is the least GF(2**m) that
    has more elements than the word has symbols and, as the paper leaves unsaid, holds a symbol.
    """

    def __init__(self, n: int, t: int) -> None:
        if t < 1 or n < 2 * t:
            raise InputError(f"Reed-Solomon cosets need t >= 1 and n >= 2t, got t={t}, n={n}")
        self.n, self.t = n, t
        self._width, self._checks = max(t - 1, 1), 4 if t == 1 else 8
        self._length = max(-(-n // self._width), self._checks + 1)
        self._field_bits = max(self._width, self._length.bit_length())
        if self._field_bits > MAX_FIELD_BITS:
            raise LimitError(
                f"n={n}, t={t} needs GF(2^{self._field_bits}), past the limit of GF(2^{MAX_FIELD_BITS}); "
                "use the reed-solomon codec, which interleaves"
            )
        self.bits = self._checks * self._field_bits

    def _symbols(self, word: ArrayLike) -> Symbols:
        return _to_symbols(np.pad(as_bits(word, "word", self.n), (0, self._length * self._width - self.n)), self._width)

    def sketch(self, x: ArrayLike) -> int:
        """The coset of `x`: how its last symbols differ from the check symbols of the others. It is linear in `x`."""
        symbols = self._symbols(x)
        codeword = _code(self._field_bits, self._checks).encode(symbols[None, : -self._checks])[0]
        return to_int(_to_bits((symbols ^ codeword)[-self._checks :], self._field_bits))

    def recover(self, received: ArrayLike, sketch: int) -> Bits:
        """The word of that coset within two bursts of `received`, or `DecodeError`."""
        if not 0 <= sketch < 2**self.bits:
            raise DecodeError("the sketch is not one that this code makes")
        code, shift = _code(self._field_bits, self._checks), np.zeros(self._length, np.int64)
        shift[-self._checks :] = _to_symbols(from_int(sketch, self.bits), self._field_bits)
        symbols = code.encode(code.decode((self._symbols(received) ^ shift)[None]))[0] ^ shift
        bits = _to_bits(symbols, self._width)
        if (symbols >> self._width).any() or bits[self.n :].any():
            raise DecodeError("the nearest member of the coset is not a binary word of this length")
        _check_two_bursts(bits[: self.n], as_bits(received), self.t)
        return bits[: self.n]


class ReedSolomonCodec(Codec):
    """A systematic binary encoder for any t >= 1: the message, then the check symbols.

    Long bursts and long messages are dealt over several interleaved codewords, which keeps the field small.
    """

    def __init__(self, k: int, t1: int = 2, t2: int = 2) -> None:
        super().__init__(k, t1, t2)
        if t1 != t2:
            raise InputError(f"reed-solomon needs t1 = t2, got {t1}:{t2}; use certified, syndrome or matrix")
        self._checks = 4 if t1 == 1 else 8
        widths = []
        for bits in range(self._checks.bit_length(), MAX_FIELD_BITS + 1):
            lanes = max(-(-(self.t1 - 1) // bits), -(-self.k // (bits * (2**bits - 1 - self._checks))))
            widths.append((lanes * bits, bits))
        self._column, self._bits = min(widths)
        self._pad = -self.k % self._column  # leading zeros that are not sent
        self.n = self.k + self._checks * self._column

    def _lanes(self, bits: Bits) -> Symbols:
        return _to_symbols(np.pad(bits, (self._pad, 0)), self._bits).reshape(-1, self._column // self._bits).T

    def _encode(self, message: Bits) -> Bits:
        return _to_bits(_code(self._bits, self._checks).encode(self._lanes(message)).T, self._bits)[self._pad :]

    def _decode(self, received: Bits) -> Bits:
        message = _to_bits(_code(self._bits, self._checks).decode(self._lanes(received)).T, self._bits)[self._pad :]
        _check_two_bursts(self._encode(message), received, self.t1)
        return message
