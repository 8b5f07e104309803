"""Every class of a sketch corrects a channel, outright or up to a short list."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.list_size import ListSizeAtMost
from verify.trusted.results import Json, events_from
from verify.trusted.shapes import Number, Shapes, demand, pair_shape
from verify.trusted.sketches.definition import SketchDefinition, SketchProblem
from verify.trusted.sketches.terms import Function

_IN_PYTHON = "a condition written in Python"
"""In place of the function's name, which may change while the claim does not."""


class AboutSketch(Property):
    """What the two kinds share: the lengths that a sketch speaks of."""

    channel: Channel
    sketch: SketchDefinition
    within: int | None = None
    most: int

    @property
    def conditions(self) -> list[tuple[str, object]]:
        sketch = self.sketch
        given: dict[str, object] = {
            "where": sketch.where and str(sketch.where),
            "only": _IN_PYTHON if isinstance(sketch.only, Function) else sketch.only and str(sketch.only),
            "within": self.within,
            "list": None if self.most == 1 else self.most,
        }
        return [(kind, value) for kind, value in given.items() if value is not None]

    @cached_property
    def least_n(self) -> int:
        return self.sketch.first_length(max(self.channel.least_n, self.within or 1))

    def admits(self, n: int) -> bool:
        return self.sketch.admits(n)

    def check_length(self, n: int) -> None:
        if self.admits(n):
            self.sketch.check_moduli(n)


@dataclass(frozen=True)
class SketchCorrects(SketchProblem, AboutSketch):
    """No two words with one sketch are confusable. With `within`, their errors lie in one stretch of that length."""

    most = 1

    @property
    def vacuous_because(self) -> str | None:
        if self.within is not None and self.within < self.channel.shortest_n:
            return f"{self.channel.spec} does not fit within {self.within} positions"
        return None

    def describe(self, witness: Json) -> str:
        return f"two words of length {len(witness['x'])} with one sketch reach the same word"

    def shape(self, n: int) -> Shapes:
        if self.within is None:
            return pair_shape(n, self.channel)
        return {**pair_shape(n, self.channel), "window_start": Number(1, n - self.within + 1)}

    def check_premises(self, witness: Json, n: int) -> None:
        demand(witness["x"] != witness["y"], "the two words must differ")
        if self.within is not None:
            start = witness["window_start"]
            for event in events_from([*witness["x_bursts"], *witness["y_bursts"]]):
                inside = start <= event.position <= start + self.within - len(event.deleted)
                demand(inside, "every burst must lie in the window")

    def refutes(self, witness: Json, n: int) -> bool:
        """The shape has shown that the balls meet."""
        return self.sketch(n).together(witness["x"], witness["y"])


class SketchLists(AboutSketch, ListSizeAtMost):
    """At most `most` words with one sketch can have become any one received word."""

    def __init__(self, channel: Channel, sketch: SketchDefinition, most: int) -> None:
        ListSizeAtMost.__init__(self, channel, sketch, most)
        object.__setattr__(self, "sketch", sketch)


def sketch_property(
    sketch: SketchDefinition, channel: Channel, list_size: int, within: int | None
) -> SketchCorrects | SketchLists:
    """That every class corrects `channel`, leaving at most `list_size` candidates."""
    for option, value in ("--list", list_size), ("--within", 1 if within is None else within):
        if type(value) is not int or value < 1:
            raise InputError(f"{option} must be a whole number from 1 up, got {value!r}")
    sketch = sketch.over(channel.alphabet)
    if list_size == 1:
        return SketchCorrects(channel, sketch, within)
    if within is not None:
        raise InputError("--within cannot be given with --list")
    return SketchLists(channel, sketch, list_size)
