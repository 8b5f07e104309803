"""The table of bounds at one length."""

from dataclasses import dataclass, field

from codes.channels.definition import Channel
from verify.engines.sizes.bound import Bound, Skipped
from verify.engines.sizes.numerals import exact
from verify.trusted.results import Json, channel_json


@dataclass
class Bounds:
    """The largest code has between `lower` and `upper` words. `code` is the best one found, if one was sought."""

    n: int
    channel: Channel
    lower: int
    upper: int
    code: list[str] | None
    bounds: list[Bound]
    certificate: Json | None
    skipped: list[Skipped] = field(default_factory=list)
    tool_failed: str = ""
    fixed_window: bool = False
    distance: int | None = None
    only: str | None = None
    derivations: dict[str, Json] = field(default_factory=dict)
    """What a derived upper bound rests on, by the name of its row."""

    def _row_json(self, row: Bound) -> Json:
        redundancy = row.redundancy(self.n, self.channel.q)
        return {**vars(row), "value": exact(row.value), "size": exact(row.size), "redundancy": redundancy}

    def to_json(self) -> Json:
        narrowing = {key: value for key, value in (("distance", self.distance), ("only", self.only)) if value}
        return {
            "n": self.n,
            "channel": channel_json(self.channel, self.fixed_window),
            **narrowing,
            "lower": exact(self.lower),
            "upper": exact(self.upper),
            "optimum": exact(self.lower) if self.lower == self.upper else None,
            "code": self.code,
            "bounds": [self._row_json(row) for row in self.bounds],
            "certificate": self.certificate,
            "derivations": self.derivations,
            "skipped": [method._asdict() for method in self.skipped],
        }
