"""The paper's sketches as whole codecs: a body, then its sketch as a `certified` codeword.

The paper fixes the sketch and so needs no protection for it; an encoder must send it along.
Wherever two bursts fall, the border included, the start of the received word is within two
free bursts of the body, and its end within two of the tail. So each part decodes alone.
"""

import numpy as np

from codes.channels.definition import Burst, Channel
from codes.codecs.base import Codec
from codes.codecs.certified import CertifiedCodec
from codes.constructions.matrix import MatrixSketcher, as_two_bursts, unequal_burst
from codes.constructions.regular import FirstRowEncoder
from codes.constructions.rows import row_burst
from codes.constructions.syndrome import Sketcher
from codes.errors import DecodeError
from codes.words.bits import Bits, from_int, to_int


class _Framed(Codec):
    sketcher: Sketcher | MatrixSketcher

    def _frame(self, sketcher: Sketcher | MatrixSketcher) -> None:
        sketcher.check_cost()
        self.sketcher = sketcher
        self._tail = CertifiedCodec(sketcher.bits, self.t1, self.t2)
        self.n = sketcher.n + self._tail.n

    def _with_sketch(self, body: Bits) -> Bits:
        return np.concatenate((body, self._tail.encode(from_int(self.sketcher.sketch(body), self.sketcher.bits))))

    def _body(self, received: Bits) -> Bits:
        word, lost = as_two_bursts(received, self.n, Burst(self.t1, self.t2)), 2 * (self.t1 - self.t2)
        sketch = to_int(self._tail.decode(word[-(self._tail.n - lost) :]))
        return self.sketcher.recover(word[: self.sketcher.n - lost], sketch)

    def _unpadded(self, bits: Bits) -> Bits:
        if bits[self.k :].any():
            raise DecodeError("the recovered word is not one that the encoder makes")
        return bits[: self.k]


class SyndromeCodec(_Framed):
    """Construction 1: the message and its sketch f2. `h` is ``"word"`` or ``"moments"``."""

    def __init__(self, k: int, t1: int = 2, t2: int = 1, *, h: str = "word") -> None:
        super().__init__(k, t1, t2)
        self._frame(Sketcher(max(self.k, 2 * self.t1), Channel([(self.t1, self.t2)] * 2), h=h))

    def _encode(self, message: Bits) -> Bits:
        return self._with_sketch(np.pad(message, (0, self.sketcher.n - self.k)))

    def _decode(self, received: Bits) -> Bits:
        return self._unpadded(self._body(received))


class MatrixCodec(_Framed):
    """Construction 2: the message with its first row made regular, and its sketch psi."""

    def __init__(self, k: int, t1: int = 2, t2: int = 1, *, window: int | None = None) -> None:
        super().__init__(k, t1, t2)
        burst = unequal_burst(self.t1, self.t2)
        rows = abs(self.t1 - self.t2)
        self._regular = FirstRowEncoder(max(self.k, 2 * max(row_burst(burst)) * rows), rows, window=window)
        self._frame(MatrixSketcher(self._regular.n, *burst, window=self._regular.window))

    def _encode(self, message: Bits) -> Bits:
        return self._with_sketch(self._regular.encode(np.pad(message, (0, self._regular.k - self.k))))

    def _decode(self, received: Bits) -> Bits:
        return self._unpadded(self._regular.decode(self._body(received)))
