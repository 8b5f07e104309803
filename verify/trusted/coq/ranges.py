"""The parameters that a Coq proof covers: a span for each, and a relation between them."""

import operator
import re
from collections.abc import Callable
from math import prod
from typing import NamedTuple

from verify.trusted.results import Json

ALL = "all"
_SIGNS = {">": operator.gt, ">=": operator.ge, "<=": operator.le, "==": operator.eq}
_NAME = r"[a-z][a-z0-9]*"
_SIDE = rf"(?:[0-9]{{1,9}}|{_NAME})(?:[+*](?:[0-9]{{1,9}}|{_NAME}))*"
_COMPARISON = re.compile(rf"({_SIDE})({'|'.join(_SIGNS)})({_SIDE})")


class Lengths(NamedTuple):
    """The only lengths that a proof covers, in words and as a test."""

    text: str
    includes: Callable[[int], bool]


def in_span(value: object, span: int | str) -> bool:
    """Whether a parameter's value is the number `span`, or lies in that range."""
    if span == ALL:
        return True
    if not isinstance(value, int):
        return False
    if isinstance(span, int):
        return value == span
    low, high = span.split("..")
    return value >= int(low) and (not high or value <= int(high))


def _value(side: str, setting: Json) -> int:
    """A sum of products of numbers and parameters, such as ``2*t2+1``."""
    terms = [term.split("*") for term in side.split("+")]
    return sum(prod(int(setting.get(factor, factor)) for factor in factors) for factors in terms)


def _may_hold(comparison: str, setting: Json) -> bool:
    parts = _COMPARISON.fullmatch(comparison.replace(" ", ""))
    if parts is None:
        return False
    if not all(isinstance(setting.get(name), int) for name in re.findall(_NAME, comparison)):
        return True
    left, sign, right = parts.groups()
    return _SIGNS[sign](_value(left, setting), _value(right, setting))


def breaks_relation(setting: Json, relation: str) -> bool:
    """Whether the parameters fail each of the comparisons that `relation` joins by ``or``.

    A comparison may yet hold if the setting lacks one of its parameters. One that cannot be read never holds.
    """
    return bool(relation) and not any(_may_hold(comparison, setting) for comparison in relation.split(" or "))
