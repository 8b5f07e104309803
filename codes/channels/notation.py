"""Read and write the errors of a channel. docs/reference/model.md describes the notation."""

import re
from collections.abc import Mapping
from itertools import product
from math import comb

from codes.channels.bursts import Burst, Error, RuledBurst
from codes.channels.rules import UNDO, BurstRule, Duplication, Swap, WindowDeletions
from codes.errors import InputError, LimitError

MAX_ALTERNATIVES = 256
MAX_RULE_LENGTH = 64
MAX_WINDOW_PATTERNS = 5000

NOTATION = (
    "write each error as deleted:inserted (2:1, 1..3:0) or as del, ins, sub, edit, swap, dup3 or 2in5, "
    "with / between alternatives and commas between errors"
)

_EDIT = (Burst(0, 1), Burst(1, 0), Burst(1, 1))
_NAMED: dict[str, Error] = {
    "del": (Burst(1, 0),),
    "ins": (Burst(0, 1),),
    "sub": (Burst(1, 1),),
    "edit": _EDIT,
    "swap": (RuledBurst(Swap()),),
}
_NUMBER = r"([0-9]{1,6})"
_RANGE = rf"{_NUMBER}(?:\s*\.\.\s*{_NUMBER})?"


def _lengths(low: str, high: str | None) -> range:
    lengths = range(int(low), int(high or low) + 1)
    if not lengths:
        raise InputError("is a range that runs backwards")
    return lengths


def _ranges(deleted: range, inserted: range) -> Error:
    count = len(deleted) * len(inserted)
    if count > MAX_ALTERNATIVES:
        raise LimitError(f"has {count} alternatives, past the limit of {MAX_ALTERNATIVES}")
    return tuple(Burst(t1, t2) for t1, t2 in product(deleted, inserted))


def _check_rule_length(length: int) -> None:
    if length < 1:
        raise InputError("needs a length from 1 up")
    if length > MAX_RULE_LENGTH:
        raise LimitError(f"is longer than the limit of {MAX_RULE_LENGTH} symbols")


def _window(count: int, window: int) -> Burst:
    _check_rule_length(window)
    if not 1 <= count <= window:
        raise InputError(f"must delete 1 to {window} symbols of its window")
    if count == window:
        return Burst(window, 0)
    if comb(window, count) > MAX_WINDOW_PATTERNS:
        raise LimitError(f"can fall in {comb(window, count)} ways, past the limit of {MAX_WINDOW_PATTERNS}")
    return RuledBurst(WindowDeletions(count, window))


def _term(text: str, rules: Mapping[str, BurstRule]) -> Error:
    """The bursts that one term stands for. A message says what is wrong with the term, and the caller says where."""
    if text in rules:
        return (RuledBurst(rules[text]),)
    if text in _NAMED:
        return _NAMED[text]
    if found := re.fullmatch(rf"{_RANGE}\s*:\s*{_RANGE}", text):
        return _ranges(_lengths(found[1], found[2]), _lengths(found[3], found[4]))
    if found := re.fullmatch(f"dup{_NUMBER}", text):
        _check_rule_length(int(found[1]))
        return (RuledBurst(Duplication(int(found[1]))),)
    if found := re.fullmatch(f"{_NUMBER}in{_NUMBER}", text):
        return (_window(int(found[1]), int(found[2])),)
    if text.startswith(UNDO) and not text.startswith(UNDO + UNDO):
        return tuple(burst.inverse() for burst in _term(text.removeprefix(UNDO), rules))
    if re.search(r"[0-9]{7}", text):
        raise LimitError("has a number past the limit of 6 digits")
    raise InputError("is not in the notation")


def _term_at(text: str, start: int, term: str, rules: Mapping[str, BurstRule]) -> Error:
    column = start + len(term) - len(term.lstrip()) + 1
    place = f"at character {column} of the bursts {text!r}"
    if not term.strip():
        raise InputError(f"an error is missing {place}; {NOTATION}")
    try:
        return _term(term.strip(), rules)
    except LimitError as problem:
        raise LimitError(f"{term.strip()!r} {place} {problem}") from None
    except InputError as problem:
        raise InputError(f"{term.strip()!r} {place} {problem}; {NOTATION}") from None


def read_errors(text: str, rules: Mapping[str, BurstRule]) -> list[Error]:
    """The errors that `text` lists. `rules` holds the user's own, by name."""
    if not isinstance(text, str):
        raise InputError(f"bursts must be text such as '2:1,2:1', got {type(text).__name__}")
    errors, start = [], 0
    for part in text.split(","):
        alternatives: list[Burst] = []
        for term in part.split("/"):
            alternatives += _term_at(text, start, term, rules)
            start += len(term) + 1
        errors.append(tuple(alternatives))
    return errors


def _write_range(lengths: range) -> str:
    return str(lengths[0]) if len(lengths) == 1 else f"{lengths[0]}..{lengths[-1]}"


def _write_shapes(shapes: Error) -> list[str]:
    """Bursts with no rule, as one term where one says it all."""
    if shapes == _EDIT:
        return ["edit"]
    if shapes and not set(shapes) < set(_EDIT):
        deleted = range(min(t1 for t1, _ in shapes), max(t1 for t1, _ in shapes) + 1)
        inserted = range(min(t2 for _, t2 in shapes), max(t2 for _, t2 in shapes) + 1)
        if len(deleted) * len(inserted) == len(shapes):
            return [f"{_write_range(deleted)}:{_write_range(inserted)}"]
    return [str(shape) for shape in shapes]


def write_error(error: Error) -> str:
    """One spelling for each error, however it was written. Stored certificates hold it, so it is fixed."""
    shapes = tuple(burst for burst in error if burst.rule is None)
    names = [str(burst) for burst in error if burst.rule is not None]
    return "/".join(_write_shapes(shapes) + names)
