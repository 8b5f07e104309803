"""A digest of what a check asserts, by which a stored result is known to be about the claim as it stands."""

import hashlib
import json
from dataclasses import fields, is_dataclass

from codes.channels.definition import Channel
from verify.trusted.formula import Formula
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.terms import Term


class _NotData(Exception):
    """What a function does may rest on any file, module or variable, so no digest can stand for it."""


def _as_data(value: object) -> object:
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, tuple):
        return [_as_data(item) for item in value]
    if isinstance(value, Channel):
        return value.to_json()
    if isinstance(value, Formula | Term):
        return value.text
    kind = type(value)
    if not is_dataclass(value) or not kind.__module__.startswith("verify."):
        raise _NotData
    name = "Sketch" if isinstance(value, SketchDefinition) else kind.__name__
    held = {field.name: getattr(value, field.name) for field in fields(value)}
    # An option that is left at None is left out, so that adding one to a kind changes no stored digest.
    return [name, {key: _as_data(item) for key, item in held.items() if item is not None}]


def fingerprint(*asserted: object) -> str | None:
    """The digest of these properties, numbers and texts; None if one of them holds a function."""
    try:
        text = json.dumps(_as_data(asserted), sort_keys=True)
    except _NotData:
        return None
    return hashlib.sha256(text.encode()).hexdigest()[:16]
