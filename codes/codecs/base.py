"""What every codec has in common."""

from abc import ABC, abstractmethod
from functools import cached_property
from numbers import Integral

from numpy.typing import ArrayLike

from codes.channels.alignment import explain
from codes.channels.definition import Channel, Event
from codes.errors import DecodeError, InputError, LimitError
from codes.words.bits import Bits
from codes.words.symbols import as_symbols, to_word

MAX_MESSAGE_BITS = 2**20
MAX_BURST_LENGTH = 1024


class _LengthError(DecodeError, InputError):
    """No error that the code corrects leaves a word of this length: bad input, and undecodable too."""


class Codec(ABC):
    """Encodes `k` symbols as `n` symbols, and decodes after any of `channels`. The symbols are bits by default."""

    n: int
    alphabet: str = "01"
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
        received = as_symbols(word, self.alphabet, "received word", empty=True)
        if len(received) not in self._lengths:
            lengths = " or ".join(map(str, self._lengths))
            unit = "bits" if len(self.alphabet) == 2 else "symbols"
            raise _LengthError(f"a received word must have {lengths} {unit}, got {len(received)}")
        return received

    def encode(self, bits: ArrayLike) -> Bits:
        """The codeword of a message of `k` symbols."""
        return self._encode(as_symbols(bits, self.alphabet, "message", self.k))

    def decode(self, word: ArrayLike) -> Bits:
        """The message behind a received word. Raises `DecodeError` rather than guess."""
        return self._decode(self._received(word))

    def decode_with_bursts(self, word: ArrayLike) -> tuple[Bits, tuple[Event, ...]]:
        """The message, and bursts that turn `encode(message)` into `word`. This costs an `encode` too."""
        received = self._received(word)
        message = self._decode(received)
        sent = to_word(self._encode(message), self.alphabet)
        for channel in self.channels:
            bursts = explain(sent, to_word(received, self.alphabet), channel)
            if bursts is not None:
                return message, bursts
        raise DecodeError("no error that the code corrects turns the decoded message's codeword into this word")

    @abstractmethod
    def _encode(self, message: Bits) -> Bits: ...

    @abstractmethod
    def _decode(self, received: Bits) -> Bits: ...
