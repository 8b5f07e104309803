"""What a witness may look like. Every witness is validated here before its own kind tests it.

A shape names each key of a witness with a field, which says what the value may be.

>>> validate({"x": "0120"}, {"x": Word(4)})
Traceback (most recent call last):
verify.trusted.shapes.Invalid: x: must use only the symbols 01
"""

from __future__ import annotations

import json
import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from codes.channels.channel import as_channel
from codes.channels.definition import Channel, apply
from codes.errors import InputError
from verify.trusted.results import Json, channel_json, events_from


class Invalid(Exception):
    """A witness is not a case of its statement. The message says why."""


def demand(condition: object, problem: str) -> None:
    if not condition:
        raise Invalid(problem)


def same_json(first: object, second: object) -> bool:
    """Equality as stored: a tuple is a list, while 1, 1.0 and True all differ."""
    return json.dumps(first, sort_keys=True) == json.dumps(second, sort_keys=True)


class Field(ABC):
    """What one value of a witness may be."""

    @abstractmethod
    def check(self, value: object, record: Json) -> None:
        """Raise `Invalid` unless `value` fits. `record` is the dictionary that holds it."""


Shape = Mapping[str, Field]
Shapes = Shape | Sequence[Shape]
"""One shape, or several of which any may fit."""


def alternatives(shapes: Shapes) -> list[Shape]:
    return [shapes] if isinstance(shapes, Mapping) else list(shapes)


def validate(witness: object, shapes: Shapes) -> None:
    """Raise `Invalid` unless the witness has exactly the keys of a shape, each with a value that fits."""
    Either(*map(Record, alternatives(shapes))).check(witness, {})


@dataclass(frozen=True)
class Anything(Field):
    """Any value. A witness that holds one is not validated in that part."""

    def check(self, value: object, record: Json) -> None:
        return None


@dataclass(frozen=True)
class Text(Field):
    """Any string."""

    def check(self, value: object, record: Json) -> None:
        demand(isinstance(value, str), "must be text")


@dataclass(frozen=True)
class Word(Field):
    """A word of `length` symbols, or of any length if that is None."""

    length: int | None
    alphabet: str = "01"

    def check(self, value: object, record: Json) -> None:
        if not isinstance(value, str):
            raise Invalid("must be a word")
        demand(set(value) <= set(self.alphabet), f"must use only the symbols {self.alphabet}")
        demand(self.length in (None, len(value)), f"must have {self.length} symbols, got {len(value)}")


@dataclass(frozen=True)
class Number(Field):
    """A whole number from `low` to `high`, both included. None leaves that end open."""

    low: int | None = None
    high: int | None = None

    def check(self, value: object, record: Json) -> None:
        if not isinstance(value, int) or isinstance(value, bool):
            raise Invalid("must be a whole number")
        demand(self.low is None or value >= self.low, f"must be at least {self.low}")
        demand(self.high is None or value <= self.high, f"must be at most {self.high}")


@dataclass(frozen=True)
class Figure(Field):
    """An exact number as JSON holds it: an integer, or a string such as ``16/7``."""

    def check(self, value: object, record: Json) -> None:
        if isinstance(value, str):
            demand(re.fullmatch(r"-?[0-9]+/[1-9][0-9]*", value), "must be a fraction")
        else:
            Number().check(value, record)


class OneOf(Field):
    """One of these JSON values."""

    def __init__(self, *values: object) -> None:
        self.values = values

    def check(self, value: object, record: Json) -> None:
        fits = any(same_json(value, option) for option in self.values)
        demand(fits, f"must be {' or '.join(map(json.dumps, self.values))}")


class Either(Field):
    """A value that fits at least one of these fields."""

    def __init__(self, *fields: Field) -> None:
        self.fields = fields

    def check(self, value: object, record: Json) -> None:
        problems = []
        for field in self.fields:
            try:
                return field.check(value, record)
            except Invalid as problem:
                problems.append(str(problem))
        raise Invalid("; or ".join(dict.fromkeys(problems)))


@dataclass(frozen=True)
class ListOf(Field):
    """A list of at least `least` values that each fit `item`."""

    item: Field
    least: int = 0

    def check(self, value: object, record: Json) -> None:
        if not isinstance(value, list | tuple):
            raise Invalid("must be a list")
        demand(len(value) >= self.least, f"must have at least {self.least} items")
        for item in value:
            self.item.check(item, record)


@dataclass(frozen=True)
class MapOf(Field):
    """A dictionary whose keys all fit `key` and whose values all fit `item`."""

    key: Field
    item: Field

    def check(self, value: object, record: Json) -> None:
        if not isinstance(value, dict):
            raise Invalid("must be a dictionary")
        for key, item in value.items():
            self.key.check(key, record)
            self.item.check(item, record)


@dataclass(frozen=True)
class Record(Field):
    """A dictionary with exactly the keys of `shape`."""

    shape: Shape

    def check(self, value: object, record: Json) -> None:
        if not isinstance(value, dict):
            raise Invalid("must be a dictionary")
        demand(value.keys() == self.shape.keys(), f"must have the keys {', '.join(self.shape)}")
        for key, field in self.shape.items():
            try:
                field.check(value[key], value)
            except Invalid as problem:
                raise Invalid(f"{key}: {problem}") from None


@dataclass(frozen=True, init=False)
class Bursts(Field):
    """Bursts that `channel` permits on the word under the key `word`, and that make the one under `received`.

    Give None as `received` if the case holds no received word.
    """

    channel: Channel
    word: str = "x"
    received: str | None = "received"

    def __init__(self, channel: Channel | str, word: str = "x", received: str | None = "received") -> None:
        object.__setattr__(self, "channel", as_channel(channel))
        object.__setattr__(self, "word", word)
        object.__setattr__(self, "received", received)

    def check(self, value: object, record: Json) -> None:
        symbols = Word(None, self.channel.alphabet)
        symbols.check(record[self.word], record)
        ListOf(Record({"position": Number(), "deleted": symbols, "inserted": symbols})).check(value, record)
        assert isinstance(value, list | tuple)
        try:
            reached = apply(record[self.word], events_from(value), self.channel)
        except InputError as problem:
            raise Invalid(str(problem)) from None
        if self.received is not None:
            demand(reached == record[self.received], f"must lead from {self.word} to {self.received}")


def hit_shape(n: int, channel: Channel | str) -> dict[str, Field]:
    """A word ``x`` of length `n`, the bursts ``x_bursts`` that hit it, and the word ``received``."""
    channel = as_channel(channel)
    return {
        "x": Word(n, channel.alphabet),
        "received": Word(None, channel.alphabet),
        "x_bursts": Bursts(channel),
    }


def pair_shape(n: int, channel: Channel) -> dict[str, Field]:
    """What `pair_witness` makes: two words of length `n`, and the bursts that take both to one word."""
    return {
        **hit_shape(n, channel),
        "y": Word(n, channel.alphabet),
        "y_bursts": Bursts(channel, "y"),
        "channel": OneOf(channel_json(channel)),
    }
