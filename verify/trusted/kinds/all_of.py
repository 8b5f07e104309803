"""Several properties at once."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

from codes.errors import InputError
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json
from verify.trusted.shapes import OneOf, Shapes, alternatives, demand

PART = "failing_part"
"""The key of a witness that numbers the part that it refutes, from 1."""


def _check_properties(parts: Iterable[object], where: str) -> None:
    kinds = [type(part).__name__ for part in parts if not isinstance(part, Property)]
    if kinds or not parts:
        raise InputError(f"{where} must hold properties such as BallSize(...), got {kinds[0] if kinds else 'none'}")


@dataclass(frozen=True, init=False)
class AllOf(Property):
    """Every one of `parts` is true. A pass is as weak as that of the weakest part."""

    parts: tuple[Property, ...]

    def __init__(self, *parts: Property) -> None:
        _check_properties(parts, "AllOf, or a tuple,")
        flat: list[Property] = []
        for part in parts:
            flat += part.parts if isinstance(part, AllOf) else [part]
        object.__setattr__(self, "parts", tuple(flat))

    @property
    def least_n(self) -> int:
        return max(part.least_n for part in self.parts)

    def admits(self, n: int) -> bool:
        return all(part.admits(n) for part in self.parts)

    def split(self, witness: Json) -> tuple[Property, Json]:
        """The part that a witness refutes, and its witness of that part."""
        return self.parts[witness[PART] - 1], {key: value for key, value in witness.items() if key != PART}

    def shape(self, n: int) -> Shapes:
        return self.witness_shape({}, n)

    def witness_shape(self, witness: object, n: int) -> Shapes:
        number = witness.get(PART) if isinstance(witness, dict) else None
        demand(type(number) is int and 1 <= number <= len(self.parts), "it names no part of the claim")
        assert isinstance(witness, dict)
        part, inner = self.split(witness)
        return [{**shape, PART: OneOf(number)} for shape in alternatives(part.witness_shape(inner, n))]

    def check_premises(self, witness: Json, n: int) -> None:
        part, inner = self.split(witness)
        part.check_premises(inner, n)

    def rests_on_search(self, witness: Json) -> bool:
        part, inner = self.split(witness)
        return part.rests_on_search(inner)

    def refutes(self, witness: Json, n: int) -> bool:
        part, inner = self.split(witness)
        return part.refutes(inner, n)

    def reworded(self, witness: Json, n: int) -> Json:
        part, inner = self.split(witness)
        return {**witness, **part.reworded(inner, n)}

    def describe(self, witness: Json) -> str:
        part, inner = self.split(witness)
        return f"part {witness[PART]}: {part.describe(inner)}"


class Unlabelled(AllOf):
    """A plain tuple, which may mean a conjunction or equivalent forms. Every part is checked, as either needs.

    A form may be meant for other lengths than the one asked for. It is then checked at a length
    where it can be, and the verdict is at most ``tested``.
    """


def parts_of(forms: Iterable[Property]) -> list[Property]:
    """The properties, with its parts in place of each conjunction."""
    return [part for form in forms for part in (form.parts if isinstance(form, AllOf) else [form])]


class Forms:
    """Properties that say the same, each written for other engines. An engine decides the first that it takes."""

    def __init__(self, *forms: Property) -> None:
        _check_properties(forms, "Forms")
        self.forms = forms
