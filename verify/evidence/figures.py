"""Hold the text and figures of a stored result against those of a fresh one.

A stored result may say less than the fresh one, and never anything else.
"""

import re

from verify.trusted.certificates import EVERY_ALPHABET
from verify.trusted.results import Json
from verify.trusted.shapes import same_json

ABOUT_THE_SEARCH = frozenset({"states", "examples"})
"""Keys of `data` that give the effort spent. They say nothing of the claim, and vary between releases."""
_SAMPLE_COUNTS = ("count", "cases", "reached")
_SAMPLED = re.compile(r"(?<=no counterexample in )[0-9]{1,12}(?= cases)")
LEFT_OPEN = "; the other direction is left open (raise --budget)"
_OTHER_DIRECTION = re.compile(r"; the other direction (fails too|is proved)")
_EARLIER_PHRASES = {
    r"^a ball has ([0-9]+) words where": r"a ball has size \1 where",
    r"up to ([0-9]+:[0-9]+) (free|strict|leading)": r"\1 (or no error) \2",
    r"up to ([0-9:,]+) (free|strict|leading)": r"\1 (or fewer errors) \2",
}
"""How earlier releases put a detail, and how this one does. Rewording a detail needs a line here."""


def modern(detail: str) -> str:
    for earlier, present in _EARLIER_PHRASES.items():
        detail = re.sub(earlier, present, detail)
    return detail


def detail_agrees(stored: str, fresh: str) -> bool:
    """The same words and figures, but for samples: the fresh result may have tried more."""
    stored = modern(stored)
    if EVERY_ALPHABET not in stored:
        fresh = fresh.replace(EVERY_ALPHABET, "")
    if LEFT_OPEN in stored:
        fresh = _OTHER_DIRECTION.sub(LEFT_OPEN, fresh)
    if _SAMPLED.sub("", stored) != _SAMPLED.sub("", fresh):
        return False
    counts = [list(map(int, _SAMPLED.findall(text))) for text in (stored, fresh)]
    return len(counts[0]) == len(counts[1]) and all(then <= now for then, now in zip(*counts))


def _no_more(stored: object, fresh: object) -> bool:
    """Whether each stored count was reached again."""
    if isinstance(stored, dict) and isinstance(fresh, dict):
        return all(_no_more(count, fresh.get(name)) for name, count in stored.items())
    return type(stored) is int and type(fresh) is int and 0 <= stored <= fresh


def wrong_figure(stored: Json, fresh: Json) -> str | None:
    """The first key of the stored `data` that the fresh one does not bear out."""
    for key, value in stored.items():
        if key in ABOUT_THE_SEARCH:
            agrees = type(value) is int
        elif key not in fresh:
            agrees = False
        elif key in _SAMPLE_COUNTS and "seed" in fresh:
            agrees = _no_more(value, fresh[key])
        elif key == "shortest":
            agrees = value is False or value is fresh[key]
        elif key == "parts" and isinstance(value, list) and len(value) == len(fresh[key]):
            agrees = all(isinstance(then, dict) and not wrong_figure(then, now) for then, now in zip(value, fresh[key]))
        else:
            agrees = same_json(value, fresh[key])
        if not agrees:
            return key
    if "unchecked" in fresh and "unchecked" not in stored:
        return "unchecked"
    return None
