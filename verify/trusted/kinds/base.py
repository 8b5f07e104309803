"""What a property is. A claim is a function from parameters to one, and each kind can test a witness."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import ClassVar, final

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.trusted.automata.statements import Count, Inclusion
from verify.trusted.formula import Formula
from verify.trusted.language.arithmetic import bit_size
from verify.trusted.results import Json
from verify.trusted.shapes import Invalid, Shapes, demand, validate

MAX_SHOWN_BITS = 14_000
"""Python refuses to write a longer number in decimal."""

Rerun = Callable[[], bool]
"""Repeats the search that a witness rests on, and says whether that bears it out."""


def show(value: Fraction) -> int | str:
    """An exact number for JSON: an integer, or a string such as ``16/7``."""
    if bit_size(value) > MAX_SHOWN_BITS:
        raise LimitError(f"the formula's value passes the limit of {MAX_SHOWN_BITS} bits for a figure in a result")
    return int(value) if value.denominator == 1 else str(value)


class Property(ABC):
    """Something that is true or false at each length n from `least_n` on.

    A kind states the `shape` of its witnesses and the test `refutes`. It cannot replace `confirm`
    or `replay`, so its test never sees a witness that was not validated.
    """

    premises: tuple[Property, ...] = ()
    """Ball sizes from which the property follows at every length, if there are any."""

    def __init_subclass__(cls) -> None:
        for name in "confirm", "replay":
            if name in vars(cls):
                raise TypeError(f"{cls.__name__} may not replace {name}; define shape and refutes")

    def __bool__(self) -> bool:
        """``a and b`` would stand for b alone."""
        raise InputError("a property is not true or false until it is checked; join several with AllOf(a, b)")

    @property
    @abstractmethod
    def least_n(self) -> int: ...

    @property
    def vacuous_because(self) -> str | None:
        """Why the property could not fail at any length, if that is plain without a search."""
        return None

    def check_length(self, n: int) -> None:
        """Raise `InputError` if the property cannot be put at length `n`."""
        return None

    def admits(self, n: int) -> bool:
        """Whether the statement speaks of length `n`. Other lengths are left out of a range."""
        return True

    @property
    def conditions(self) -> list[tuple[str, object]]:
        """What narrows the statement, each as a kind and a value. They become part of the scope of its results."""
        return []

    def statements(self, least: int) -> list[Inclusion | Count]:
        """What must be certified for the property to hold from length `least` on. Empty if nothing would do."""
        return [statement for premise in self.premises for statement in premise.statements(least)]

    @abstractmethod
    def shape(self, n: int) -> Shapes:
        """Every key of a witness of length `n`, with what its value may be."""

    def witness_shape(self, witness: object, n: int) -> Shapes:
        """The shape that this witness is held to."""
        return self.shape(n)

    def check_premises(self, witness: Json, n: int) -> None:
        """Raise `Invalid` if a witness of the right shape is outside what the statement speaks of."""
        return None

    def rests_on_search(self, witness: Json) -> bool:
        """Whether the plain definition alone cannot confirm the witness, so that an engine must search again."""
        return False

    @abstractmethod
    def refutes(self, witness: Json, n: int) -> bool:
        """Whether a valid witness refutes the property, with every figure in it recomputed."""

    @abstractmethod
    def describe(self, witness: Json) -> str:
        """What the witness shows, in a few words."""

    def reworded(self, witness: Json, n: int) -> Json:
        """A confirmed witness, with any sentence in it as the claim words it today."""
        return witness

    @final
    def confirm(self, witness: Json, n: int, rerun: Rerun | None = None) -> None:
        """Return if `witness` refutes the property at length `n`; otherwise raise `Invalid` with the reason."""
        demand(n >= self.least_n, f"the statement starts at n={self.least_n}")
        validate(witness, self.witness_shape(witness, n))
        self.check_premises(witness, n)
        if self.rests_on_search(witness):
            demand(rerun is not None and rerun(), "no rerun of the search bears it out")
        demand(self.refutes(witness, n), "it does not refute the statement, or a figure in it is wrong")

    @final
    def replay(self, witness: Json, n: int, rerun: Rerun | None = None) -> bool:
        """Whether `witness` refutes the property at length `n`."""
        try:
            self.confirm(witness, n, rerun)
        except Invalid:
            return False
        return True


@dataclass(frozen=True, init=False)
class Measured(Property):
    """A channel, and a formula that something is held against."""

    channel: Channel
    formula: Formula
    takes_word: ClassVar[bool] = False
    """Whether the formula may read a word."""

    def __init__(self, channel: Channel | str, formula: str) -> None:
        kind = type(self).__name__
        channel = as_channel(channel)
        object.__setattr__(self, "channel", channel)
        object.__setattr__(self, "formula", Formula.under(channel, formula))
        if self.formula.uses_word and not self.takes_word:
            raise InputError(f"{kind} speaks of no one word, so its formula cannot use r, runs or x; got {formula}")

    @property
    def least_n(self) -> int:
        return self.channel.least_n

    def value(self, word: str) -> Fraction:
        """What the formula gives for this word."""
        return self.formula(len(word), word)
