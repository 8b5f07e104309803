"""The span of some vectors over the rationals, in exact arithmetic. Trusted."""

import math
from collections.abc import Hashable, Mapping

from verify.trusted.sketches.polynomials import Number

Vector = Mapping[Hashable, Number]
"""The coordinates that are left out are 0."""
_Row = dict[Hashable, int]


def _in_lowest_terms(row: _Row) -> _Row:
    common = math.gcd(*row.values())
    return {key: value // common for key, value in row.items() if value}


class Span:
    """Each row has a pivot, a coordinate at which all later rows are 0."""

    def __init__(self) -> None:
        self._rows: dict[Hashable, _Row] = {}

    def _remainder(self, vector: Vector) -> _Row:
        scale = math.lcm(*(value.denominator for value in vector.values()))
        rest = {key: int(value * scale) for key, value in vector.items() if value}
        for pivot, row in self._rows.items():
            if times := rest.get(pivot):
                rest = {key: value * row[pivot] for key, value in rest.items()}
                for key, value in row.items():
                    rest[key] = rest.get(key, 0) - times * value
                rest = _in_lowest_terms(rest)
        return rest

    def __contains__(self, vector: Vector) -> bool:
        return not self._remainder(vector)

    def add(self, vector: Vector) -> bool:
        """Whether that made the span larger."""
        rest = self._remainder(vector)
        if rest:
            self._rows[next(iter(rest))] = rest
        return bool(rest)
