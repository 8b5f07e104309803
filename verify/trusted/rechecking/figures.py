"""Hold the figures of a stored result against those of a fresh one. It may say less, and never anything else."""

from verify.trusted.results import TOOL_FAILED, Json, Outcome, Result
from verify.trusted.sentences import stray_number
from verify.trusted.shapes import same_json

_EFFORT = {"states": "least_n", "examples": "seed"}
"""Keys of `data` that say nothing of the claim and vary between releases, each with a key that its engine sets too."""
_SAMPLE_COUNTS = ("count", "cases", "reached")
_LEFT_OPEN = {"shortest": False, "other_direction": "unknown", "first_in_order": False}
"""The value that each of these keys has if the budget ran out before that question was settled."""


def _is_open(key: str, value: object) -> bool:
    return key in _LEFT_OPEN and same_json(value, _LEFT_OPEN[key])


def leaves_open(stored: Json, fresh: Json) -> bool:
    """Whether the fresh `data` leaves a question open that the stored one settles."""
    return any(_is_open(key, fresh.get(key)) and not _is_open(key, value) for key, value in stored.items())


def _no_more(stored: object, fresh: object) -> bool:
    """Whether each stored count was reached again."""
    if isinstance(stored, dict) and isinstance(fresh, dict):
        return all(_no_more(count, fresh.get(name)) for name, count in stored.items())
    return type(stored) is int and type(fresh) is int and 0 <= stored <= fresh


def _are_parts(value: object) -> bool:
    """Whether this is the `data` of each part of a conjunction. A claim's own facts may use the same key."""
    return isinstance(value, list) and all(isinstance(part, dict) for part in value)


def wrong_figure(stored: Json, fresh: Json) -> str | None:
    """The first key of the stored `data` that the fresh one does not bear out."""
    for key, value in stored.items():
        if key in _EFFORT and _EFFORT[key] in fresh:
            agrees = type(value) is int
        elif key == TOOL_FAILED or _is_open(key, value):
            agrees = True
        elif key not in fresh:
            agrees = False
        elif key in _SAMPLE_COUNTS and "seed" in fresh:
            agrees = _no_more(value, fresh[key])
        elif key == "parts" and _are_parts(value) and _are_parts(fresh[key]) and len(value) == len(fresh[key]):
            agrees = not any(map(wrong_figure, value, fresh[key]))
        else:
            agrees = same_json(value, fresh[key])
        if not agrees:
            return key
    if "unchecked" in fresh and "unchecked" not in stored:
        return "unchecked"
    return None


def difference(stored: Result, fresh: Outcome) -> str | None:
    """What the stored result says that the fresh outcome does not. Any witness that it has must have replayed."""
    if fresh.verdict != stored.verdict or (fresh.witness is None) != (stored.witness is None):
        return f"a rerun gives {fresh.verdict}"
    if key := wrong_figure(stored.data, fresh.data):
        return f"a rerun gives other figures: {key} is {fresh.data.get(key)}"
    figures = {key: value for key, value in stored.data.items() if key not in (*_EFFORT, TOOL_FAILED)}
    if number := stray_number(stored.detail, fresh.detail, fresh.data, figures, stored.params, stored.witness):
        return f"its detail has the number {number}, where a rerun gives: {fresh.detail}"
    return None
