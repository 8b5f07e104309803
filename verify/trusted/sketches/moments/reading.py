"""The lines of a certificate that hold its stages. A malformed one raises `ValueError` or a `LookupError`. Trusted."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from verify.trusted.automata.checker import require
from verify.trusted.sketches.clocks import MAX_DEGREE
from verify.trusted.sketches.moments.chains import Anchor, Chain, Moment, feature_keys
from verify.trusted.sketches.moments.stages import Stage
from verify.trusted.sketches.polynomials import Monomial, Number, polynomial
from verify.trusted.sketches.shares import Shares
from verify.trusted.sketches.terms import Term

MAX_EXACT = 3
"""So each total of a reading is one digit."""


def growing_term(text: str, shares: Shares) -> Term:
    """Those whose modulus is not constant are numbered from 0."""
    return dict(enumerate(shares.growing))[int(text)]


def _moment(fields: Sequence[str], shares: Shares) -> Moment:
    parts: dict[Monomial, Number] = {}
    for part in fields[1:]:
        j_power, n_power, top, bottom = map(int, part.split(","))
        require(0 <= j_power <= MAX_DEGREE and 0 <= n_power <= MAX_DEGREE and bottom > 0, "a weight is malformed")
        parts[("j",) * j_power + ("n",) * n_power] = Fraction(top, bottom)
    return Moment(growing_term(fields[0], shares), polynomial(parts))


def _extended(chain: Chain, label: str, fields: Sequence[str], shares: Shares) -> Chain:
    if label == "moment":
        return replace(chain, moments=(*chain.moments, _moment(fields, shares)))
    if label == "total":
        return replace(chain, total=_moment(fields, shares))
    require(label == "anchor", f"a {label!r} line is out of place")
    side, offset = fields
    return replace(chain, anchor=Anchor({"start": False, "end": True}[side], int(offset)))


def read_stages(lines: Sequence[str], shares: Shares) -> list[Stage]:
    stages: list[Stage] = []
    for line in lines:
        label, *fields = line.split()
        if label == "stage":
            (exact,) = map(int, fields)
            require(0 <= exact <= MAX_EXACT, f"a stage keeps totals exactly up to a size of 0 .. {MAX_EXACT}")
            stages.append(Stage(exact))
        elif label == "chain":
            stages[-1].chains.append(Chain(dict(zip(feature_keys(shares), map(int, fields), strict=True)), ()))
        elif label == "readings":
            zero = stages[-1].exact + 1
            readings = (tuple(int(digit) - zero for digit in word) for word in fields[1:])
            stages[-1].readings[int(fields[0])] = frozenset(readings)
        else:
            stages[-1].chains[-1] = _extended(stages[-1].chains[-1], label, fields, shares)
    return stages
