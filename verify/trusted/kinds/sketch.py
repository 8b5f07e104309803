"""Every class of a sketch corrects a channel, outright or up to a short list."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial
from typing import TYPE_CHECKING

from codes.channels.alignment import confusion
from codes.channels.definition import Channel
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.list_size import ListSizeAtMost
from verify.trusted.results import Json, Outcome, events_from, pair_witness
from verify.trusted.shapes import Number, Shapes, demand, pair_shape

if TYPE_CHECKING:
    from verify.trusted.sketches.sketch import Sketch


class AboutSketch(Property):
    """What the two kinds share: the lengths that a sketch speaks of."""

    channel: Channel
    sketch: Sketch
    within: int | None = None

    @cached_property
    def least_n(self) -> int:
        return self.sketch.first_length(max(self.channel.least_n, self.within or 1))

    def admits(self, n: int) -> bool:
        return self.sketch.admits(n)

    def check_length(self, n: int) -> None:
        if self.admits(n):
            self.sketch.check_moduli(n)


@dataclass(frozen=True)
class SketchCorrects(AboutSketch):
    """No two words with one sketch are confusable. With `within`, their errors lie in one stretch of that length."""

    channel: Channel
    sketch: Sketch
    within: int | None = None
    most = 1

    @property
    def vacuous_because(self) -> str | None:
        if self.within is not None and self.within < self.channel.shortest_n:
            return f"{self.channel.spec} does not fit within {self.within} positions"
        return None

    def certificates(self, least: int) -> dict[str, Callable[[str], None]]:
        from verify.trusted.sketches.checker import certificate_path, check_certificate

        return {certificate_path(self, least): partial(check_certificate, prop=self, least=least)}

    def proof(self, least: int) -> Outcome:
        """All that a checked certificate shows."""
        lengths = f"n >= {least}"
        if self.sketch.where:
            lengths += f" with {self.sketch.where}"
        if least == self.least_n > max(self.channel.least_n, self.within or 1):
            lengths += " (before that, a modulus is below 1)"
        outcome = Outcome("proved", f"for every {lengths}; certificate checked", data={"least_n": least})
        if self.sketch.has_moduli:
            factors = [term.modulus_text for term in self.sketch.written]
            if len(factors) > 1:
                factors = [factor if factor.isalnum() else f"({factor})" for factor in factors]
            outcome.data["redundancy_at_most"] = bound = f"log2({'*'.join(factors)})"
            outcome.detail += f"; redundancy at most {bound}"
        return outcome

    def pair(self, x: str, y: str) -> Json | None:
        """The witness that two words of one class make, if they are confusable."""
        if self.within is None:
            meeting = confusion(x, y, self.channel)
            return pair_witness(x, y, meeting, self.channel) if meeting else None
        for start in range(len(x) - self.within + 1):
            end = start + self.within
            if (x[:start], x[end:]) != (y[:start], y[end:]):
                continue
            if meeting := confusion(x[start:end], y[start:end], self.channel):
                witness = pair_witness(x, y, meeting, self.channel)
                for event in witness["x_bursts"] + witness["y_bursts"]:
                    event["position"] += start
                return {**witness, "received": x[:start] + meeting.received + x[end:], "window_start": start + 1}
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

    def __init__(self, channel: Channel, sketch: Sketch, most: int) -> None:
        ListSizeAtMost.__init__(self, channel, sketch, most)
        object.__setattr__(self, "sketch", sketch)
