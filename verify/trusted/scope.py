"""How far a result reaches, as data. A summary may word scopes and their unions, and nothing else."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from codes.channels.definition import Channel
from verify.trusted.kinds.all_of import Unlabelled, parts_of
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json, Result
from verify.trusted.shapes import Anything, Either, ListOf, MapOf, Number, OneOf, Record, Text

EVERY_ALPHABET = "all"
_ONE_LENGTH = re.compile(r"n == ([0-9]{1,9})")
"""How `sketch` has the automata engine decide one length alone."""

SCOPE_SHAPE = Record(
    {
        "reading": Text(),
        "parameters": MapOf(Text(), Anything()),
        "ranges": MapOf(Text(), Text()),
        "lengths": Record({"from": Either(Number(), Text()), "to": Either(Number(), OneOf(None))}),
        "conditions": ListOf(Record({"kind": Text(), "value": Anything()})),
        "alphabet": Either(Text(), OneOf(None)),
    }
)


@dataclass(frozen=True)
class Scope:
    """The lengths from `first` to `last`, or without end, that meet every one of `conditions`.

    A Coq proof has `ranges` of parameters, such as ``"2.."`` or ``"all"``, and its `first` may be a formula in them.
    A condition is a kind and a value; docs/reference/formats.md lists the kinds.
    `alphabet` is None if no channel names one.
    """

    reading: str
    parameters: Json
    first: int | str
    last: int | None
    conditions: tuple[tuple[str, object], ...] = ()
    alphabet: str | None = None
    ranges: dict[str, str] = field(default_factory=dict)

    def to_json(self) -> Json:
        return {
            "reading": self.reading,
            "parameters": self.parameters,
            "ranges": self.ranges,
            "lengths": {"from": self.first, "to": self.last},
            "conditions": [{"kind": kind, "value": value} for kind, value in self.conditions],
            "alphabet": self.alphabet,
        }

    @classmethod
    def from_json(cls, data: Json) -> Scope:
        first, last = data["lengths"]["from"], data["lengths"]["to"]
        conditions = tuple((condition["kind"], condition["value"]) for condition in data["conditions"])
        return cls(data["reading"], data["parameters"], first, last, conditions, data["alphabet"], data["ranges"])


def named_scope(result: Result, least: int) -> Scope:
    """The scope that a result's own parameters name. Lengths that have no end start at `least`."""
    parameters, n = result.setting, result.params["n"]
    first, last = (least, None) if isinstance(n, str) else (n, n)
    if result.claim == "sketch" and (alone := _ONE_LENGTH.fullmatch(str(parameters.get("where")))):
        del parameters["where"]
        first = last = int(alone[1]) if last is None else last
    if result.witness is not None:
        first = last = result.data.get("n", first)
    return Scope(result.model, parameters, first, last, alphabet=parameters.get("alphabet"))


def _channels(part: Property) -> list[Channel]:
    return [value for value in vars(part).values() if isinstance(value, Channel)]


def _other_models(part: Property, reading: str) -> list[tuple[str, object]]:
    """A claim may ignore the model that it is given. That matters only for a burst that both deletes and inserts."""
    channels = _channels(part)
    sensitive = [channel for channel in channels if any(burst.t1 and burst.t2 for burst in channel.alternatives)]
    if any(channel.model == reading for channel in channels):
        return []
    return [("model", channel.model) for channel in sensitive]


def _is_weak_test(result: Result) -> bool:
    """Whether a listing of a sketch passed, with classes too small to show much."""
    parts = result.data.get("parts")
    figures = [result.data, *parts] if isinstance(parts, list) else [result.data]
    is_flagged = any(isinstance(data, dict) and data.get("weak_test") is True for data in figures)
    return result.verdict == "holds" and is_flagged


def claimed_scope(result: Result, least: int, forms: Sequence[Property]) -> Scope:
    """`named_scope`, narrowed by what the claim's properties speak of."""
    scope, parts = named_scope(result, least), parts_of(forms)
    conditions = [condition for part in parts for condition in (*part.conditions, *_other_models(part, result.model))]
    if scope.last is not None:  # only lengths that meet it are checked
        conditions = [(kind, value) for kind, value in conditions if kind != "where"]
    if result.verdict == "tested" and isinstance(forms[0], Unlabelled):
        conditions.append(("shorter parts", True))
    if _is_weak_test(result):
        conditions.append(("small classes", True))
    alphabets = {channel.alphabet for part in parts for channel in _channels(part)}
    if result.data.get("every_alphabet") is True:
        alphabets = {EVERY_ALPHABET}
    alphabet = alphabets.pop() if len(alphabets) == 1 else scope.alphabet
    return replace(scope, conditions=tuple(dict.fromkeys(conditions)), alphabet=alphabet)


def scope_of(result: Result) -> Scope:
    """The result's scope. If it was stored without one and its claim is not at hand, the conditions are unknown."""
    if result.scope is not None:
        return Scope.from_json(result.scope)
    least = result.data.get("least_n")
    return replace(named_scope(result, least if type(least) is int else 1), conditions=(("unknown", True),))


def with_named_scope(result: Result) -> Result:
    """For a result at one length that no claim stands behind."""
    return replace(result, scope=named_scope(result, 1).to_json())
