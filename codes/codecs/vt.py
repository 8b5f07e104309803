"""The Varshamov-Tenengolts code: the classical baseline, for one deletion or one insertion."""

import numpy as np

from codes.channels.definition import Channel
from codes.codecs.base import Codec
from codes.errors import DecodeError, InputError
from codes.words.bits import Bits


def _checksum(word: Bits) -> int:
    return int(np.flatnonzero(word).sum() + word.sum())


class VTCodec(Codec):
    """VT_0(n), the words with sum of i x_i divisible by n + 1, with check bits at the powers of two."""

    def __init__(self, k: int, t1: int = 1, t2: int = 0) -> None:
        super().__init__(k, t1, t2)
        if (t1, t2) not in ((1, 0), (0, 1)):
            raise InputError(f"vt corrects one burst 1:0 or 0:1, got {t1}:{t2}; use certified for two bursts")
        self.channels = (Channel([(1, 0)], up_to=True), Channel([(0, 1)]))
        self.n = self.k + 2
        while self.n - self.n.bit_length() < self.k:
            self.n += 1
        self._checks = 2 ** np.arange(self.n.bit_length()) - 1
        self._data = np.setdiff1d(np.arange(self.n), self._checks)

    def _encode(self, message: Bits) -> Bits:
        word = np.zeros(self.n, np.uint8)
        word[self._data] = message
        lacking = -_checksum(word) % (self.n + 1)
        word[self._checks] = (lacking >> np.arange(len(self._checks))) & 1
        return word

    def _decode(self, received: Bits) -> Bits:
        word, places = received, np.arange(1, len(received) + 2)
        ones_from = np.append(np.cumsum(received[::-1], dtype=np.int64)[::-1], 0)
        if len(received) < self.n:
            sums = _checksum(received) + ones_from + np.outer([0, 1], places)
            bit, at = np.argwhere(sums % (self.n + 1) == 0)[0]  # the code is perfect: there always is one
            word = np.insert(received, at, bit)
        elif len(received) > self.n:
            sums = _checksum(received) - ones_from[1:] - places[:-1] * received
            word = np.delete(received, np.argmin(sums % (self.n + 1)))
        if not np.array_equal(self._encode(word[self._data]), word):
            raise DecodeError("no codeword is within one deletion or insertion of the received word")
        return word[self._data]
