"""A stored sentence is never compared word for word, so any may be reworded. Only its numbers are held to account."""

import re

_NUMBER = re.compile(r"(?<![A-Za-z0-9])[0-9]+(?:\.[0-9]+)?")


def _numbers_in(value: object) -> set[str]:
    if isinstance(value, dict):
        value = list(value.items())
    if isinstance(value, list | tuple):
        return {number for item in value for number in _numbers_in(item)}
    return set(_NUMBER.findall(str(value)))


def stray_number(sentence: str, *grounds: object) -> str | None:
    """The first number in the sentence that none of the grounds has. Those are today's sentence, and checked data.

    >>> stray_number("Z3 finds 7 words at n=5", "there are 6 words", {"n": 5})
    '7'
    """
    known = _numbers_in(grounds)
    return next((number for number in _NUMBER.findall(sentence) if number not in known), None)
