"""What every codec has in common."""

from abc import ABC, abstractmethod
from functools import cached_property
from numbers import Integral

from numpy.typing import ArrayLike

from codes.bits import Bits, as_bits
from codes.channels.channel import Channel
from codes.errors import DecodeError, InputError, LimitError

MAX_MESSAGE_BITS = 2**20
MAX_BURST_LENGTH = 1024


class _LengthError(DecodeError, InputError):
    """No error that the code corrects leaves a word of this length: bad input, and undecodable too."""


class Codec(ABC):
    """Encodes `k` bits as `n` bits, and decodes after any of `channels`."""

    n: int
    channels: tuple[Channel, ...]

    def __init__(self, k: int, t1: int, t2: int) -> None:
        for name, value, low, high in (
            ("k", k, 1, MAX_MESSAGE_BITS),
            ("t1", t1, 0, MAX_BURST_LENGTH),
            ("t2", t2, 0, MAX_BURST_LENGTH),
        ):
            if not isinstance(value, Integral) or value < low:
                raise InputError(f"{name} must be a whole number, at least {low}; got {value!r}")
            if value > high:
                raise LimitError(f"{name} may be at most {high}, got {value}")
        if t1 == t2 == 0:
            raise InputError("t1 and t2 must not both be 0: such a burst changes nothing")
        self.k, self.t1, self.t2 = int(k), int(t1), int(t2)
        self.channels = (Channel([(self.t1, self.t2)] * 2, up_to=True),)

    @cached_property
    def _lengths(self) -> list[int]:
        return sorted({length for channel in self.channels for length in channel.received_lengths(self.n)})

    def _received(self, word: ArrayLike) -> Bits:
        bits = as_bits(word, "received word", empty=True)
        if len(bits) not in self._lengths:
            raise _LengthError(
                f"a received word must have {' or '.join(map(str, self._lengths))} bits, got {len(bits)}"
            )
        return bits

    def encode(self, bits: ArrayLike) -> Bits:
        """The codeword of a `k`-bit message."""
        return self._encode(as_bits(bits, "message", self.k))

    def decode(self, word: ArrayLike) -> Bits:
        """The message behind a received word. Raises `DecodeError` rather than guess."""
        return self._decode(self._received(word))

    @abstractmethod
    def _encode(self, message: Bits) -> Bits: ...

    @abstractmethod
    def _decode(self, received: Bits) -> Bits: ...
