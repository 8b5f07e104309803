"""Bounds on the size of the largest code."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil

from codes.channels.definition import Channel, net_loss
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Measured, show
from verify.trusted.replay import is_code
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json, Outcome, channel_json
from verify.trusted.shapes import (
    Figure,
    ListOf,
    Number,
    OneOf,
    Shapes,
    Word,
    demand,
    validate,
)
from verify.trusted.upper_bounds import (
    CLOSED_FORM,
    DELSARTE,
    DERIVATION_SHAPE,
    LP,
    SEARCH,
    Basis,
    basis_of,
    is_certified,
    rests_on_engine,
)

CONSTRUCTION = "construction"
"""A witness that rests ``by`` this holds only a figure. As for a search, the engine derives it again."""
DERIVATION = "derivation"
"""The key of `data` under which a pass keeps what its upper bound rests on."""
_METHOD_NAMES = {DELSARTE: "Delsarte LP", LP: "Covering", SEARCH: "Exact search", CLOSED_FORM: "Closed form"}


def _in_words(basis: Basis, n: int, channel: Channel) -> str:
    words = _METHOD_NAMES.get(basis.by, "All words")
    if basis.n != n:
        words += f" at n={basis.n}"
    if basis.requirements.channel != channel:
        words += f" for {basis.requirements.channel.spec}"
    return words


class CodeSizeAtMost(Measured):
    """No code for the channel has more than `formula` words."""

    def witness(self, code: Sequence[str]) -> Json:
        bound = show(self.formula(len(code[0])))
        return {"code": list(code), "size": len(code), "bound": bound, "channel": channel_json(self.channel)}

    def constructed_witness(self, n: int, size: int) -> Json:
        """For a code that is too large to list."""
        return {"by": CONSTRUCTION, "size": size, "bound": show(self.formula(n)), "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"a code has {witness['size']} words against a bound of {witness['bound']}"

    def shape(self, n: int) -> Shapes:
        code = ListOf(Word(n, self.channel.alphabet), least=1)
        figures = {"size": Number(), "bound": Figure(), "channel": OneOf(channel_json(self.channel))}
        return [{"code": code, **figures}, {"by": OneOf(CONSTRUCTION), **figures}]

    def rests_on_search(self, witness: Json) -> bool:
        return "code" not in witness

    def refutes(self, witness: Json, n: int) -> bool:
        if "code" not in witness:
            return witness["size"] > self.formula(n) and witness == self.constructed_witness(n, witness["size"])
        code = witness["code"]
        return len(code) > self.formula(n) and witness == self.witness(code) and is_code(code, n, self.channel)

    def derived_pass(self, derivation: Json, n: int) -> Outcome:
        """What a derivation shows, once its basis is borne out. Raises `Invalid` if a step of it fails."""
        validate(derivation, DERIVATION_SHAPE)
        demand(derivation["upper"] <= self.formula(n), "its bound is above the claim")
        demand(self.formula(n) < self.channel.q**n, "the claim is vacuous")
        basis = basis_of(derivation, n, Requirements(self.channel))
        detail = f"no code has more than {derivation['upper']} words, by: {_in_words(basis, n, self.channel)}"
        return Outcome("holds", detail, data={DERIVATION: derivation})


class SpherePacking(CodeSizeAtMost):
    """No code has more words than there are received words per ball, each ball having `size` words."""

    def __init__(self, channel: Channel, size: str) -> None:
        super().__init__(channel, f"{channel.q}**(n - {net_loss(channel.bursts)}) / ({size})")
        object.__setattr__(self, "premises", (BallSize(channel, size),))


class CodeSizeAtLeast(Measured):
    """Some code for the channel has at least `formula` words."""

    def needed(self, n: int) -> int:
        return ceil(self.formula(n))

    def witness(self, n: int, derivation: Json) -> Json:
        """The `derivation` says why no code is that large."""
        return {"bound": show(self.formula(n)), **derivation, "channel": channel_json(self.channel)}

    def describe(self, witness: Json) -> str:
        return f"no code has more than {witness['upper']} words, against a promised {witness['bound']}"

    def shape(self, n: int) -> Shapes:
        return {"bound": OneOf(show(self.formula(n))), **DERIVATION_SHAPE, "channel": OneOf(channel_json(self.channel))}

    def rests_on_search(self, witness: Json) -> bool:
        return rests_on_engine(witness)

    def check_premises(self, witness: Json, n: int) -> None:
        basis_of(witness, n, Requirements(self.channel))

    def refutes(self, witness: Json, n: int) -> bool:
        basis = basis_of(witness, n, Requirements(self.channel))
        return witness["upper"] < self.formula(n) and (basis.needs_engine or is_certified(basis))
