"""What the harness needs of any kind of errors."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from functools import cached_property

from codes.channels.definition import Event
from verify.harness.calling.spelling import Spelling, spelling_of
from verify.trusted.results import Json

LENGTHS_KEPT = 64
"""Errors are drawn a block at a time for each length of codeword, and so many blocks are kept."""


class Noise(ABC):
    """What happens to a codeword."""

    alphabet: str
    seed: int

    @cached_property
    def spelling(self) -> Spelling:
        return spelling_of(self.alphabet)

    @abstractmethod
    def hit(self, x: bytes, number: int) -> bytes | None:
        """The received word, or None if the errors cannot happen to `x`."""

    def frequent_enough_for(self, n: int) -> "Noise":
        """Errors of the same kind, of which a few words of length `n` are sure to meet some."""
        return self

    @abstractmethod
    def can_make(self, x: bytes, received: bytes) -> bool: ...

    @abstractmethod
    def events(self, x: bytes, received: bytes, number: int) -> Sequence[Event] | None:
        """Errors that turn `x` into `received`, replayed on the plain definition. None if they are not known."""

    @property
    @abstractmethod
    def model(self) -> str: ...

    @property
    @abstractmethod
    def params(self) -> Json:
        """As a result names it."""

    @abstractmethod
    def to_json(self) -> Json:
        """As a witness names it."""
