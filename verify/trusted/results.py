"""Verdicts, and the record of one check."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

from codes.channels.alignment import Confusion
from codes.channels.channel import Channel, Event

VERDICTS = ("proved", "holds", "tested", "refuted", "vacuous", "unknown")
ENGINES = ("exhaustive", "z3", "automata", "fuzz")

Json = dict[str, Any]


@dataclass
class Outcome:
    """What an engine found. `files` maps a path in the evidence folder to its text."""

    verdict: str
    detail: str
    witness: Json | None = None
    data: Json = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict)


@dataclass
class Result:
    """One claim under one model, at one choice of parameters, by one engine.

    `params` holds ``n`` as a number, or as ``"all"`` with the least length in `data`.
    `files` maps the path of each certificate or SMT-LIB export to its text.
    """

    claim: str
    model: str
    params: Json
    engine: str
    verdict: str
    witness: Json | None = None
    detail: str = ""
    data: Json = field(default_factory=dict)
    files: dict[str, str] = field(default_factory=dict, repr=False)

    def to_json(self) -> Json:
        """The result as the commands print it: files by name only."""
        return {**vars(self), "files": sorted(self.files)}

    @property
    def setting(self) -> Json:
        """The parameters other than n."""
        return {key: value for key, value in self.params.items() if key != "n"}

    @property
    def setting_text(self) -> str:
        return " ".join(f"{key}={value}" for key, value in self.setting.items())

    @property
    def params_text(self) -> str:
        return f"{self.setting_text} n={self.params['n']}".strip()

    @property
    def label(self) -> str:
        """Everything that identifies the check, on one line."""
        return f"{self.claim} {self.model} {self.params_text} {self.engine}"


def exit_code(verdicts: Iterable[str]) -> int:
    """1 if anything is refuted, else 3 if anything is undecided, else 0."""
    seen = set(verdicts)
    return 1 if "refuted" in seen else 3 if seen & {"vacuous", "unknown"} or not seen else 0


def channel_json(channel: Channel) -> Json:
    return {"bursts": channel.spec, "model": channel.model, "up_to": channel.up_to}


def channel_from(data: Json) -> Channel:
    return Channel.parse(data["bursts"], model=data["model"], up_to=data["up_to"])


def events_json(events: Iterable[Event]) -> list[Json]:
    return [event._asdict() for event in events]


def events_from(data: Iterable[Json]) -> list[Event]:
    return [Event(**event) for event in data]


def pair_witness(x: str, y: str, meeting: Confusion, channel: Channel) -> Json:
    """Two words, a word that both reach through `channel`, and the bursts that lead there."""
    return {
        "x": x,
        "y": y,
        "received": meeting.received,
        "x_bursts": events_json(meeting.x_bursts),
        "y_bursts": events_json(meeting.y_bursts),
        "channel": channel_json(channel),
    }
