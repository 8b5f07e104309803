"""Check what an upper bound on the largest code rests on.

A *derivation* has the bound `upper`, the method that it rests `by`, and that method's `certificate`. Two methods are
steps to another question, and their certificate holds the derivation for that one:

- ``included``: the channel confuses every pair that another does, so each code for it is a code for that one too.
- ``shorter``: two words that collide still do when both get the same ending. So the codewords with any one ending
  of n - m symbols begin with a code of length m, and there are at most q^(n - m) times as many in all.
"""

from math import floor
from typing import NamedTuple

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.automata.checker import Rejected, check_certificate
from verify.trusted.automata.statements import Inclusion
from verify.trusted.covering import covering_bound, covering_shape
from verify.trusted.delsarte import delsarte_bound
from verify.trusted.requirements import Requirements
from verify.trusted.results import Json
from verify.trusted.shapes import (
    Anything,
    Either,
    Field,
    Invalid,
    ListOf,
    Number,
    OneOf,
    Record,
    Text,
    demand,
    validate,
)

COUNTING, LP, DELSARTE, INCLUDED, SHORTER = "counting", "lp", "delsarte", "included", "shorter"
SEARCH, CLOSED_FORM = "search", "closed form"
"""These two have no certificate, so an engine must derive the bound again."""
_MOST_STEPS = 8

DERIVATION_SHAPE: dict[str, Field] = {
    "upper": Number(0),
    "by": OneOf(COUNTING, LP, DELSARTE, INCLUDED, SHORTER, SEARCH, CLOSED_FORM),
    "certificate": Anything(),
}
"""`basis_of` validates the certificate."""


class Basis(NamedTuple):
    """The question that the steps of a derivation lead to, and the bound for it."""

    n: int
    requirements: Requirements
    upper: int
    by: str
    certificate: Json | None

    @property
    def needs_engine(self) -> bool:
        return self.by in (SEARCH, CLOSED_FORM)


def _included(step: Basis, certificate: Json) -> Basis:
    """Without a `proof` by automata, the other channel must be a choice among the alternatives."""
    validate(certificate, {"bursts": Text(), "model": Text(), "proof": Either(OneOf(None), Text()), **DERIVATION_SHAPE})
    channel = step.requirements.channel
    try:
        other = Channel.parse(certificate["bursts"], model=certificate["model"], alphabet=channel.alphabet)
        if certificate["proof"] is None:
            is_choice = other.model == channel.model and set(other.lists()) <= set(channel.lists())
            demand(is_choice, f"{other} is no choice among the alternatives of {channel}")
        else:
            least = max(other.least_n, channel.least_n)
            demand(step.n >= least, f"the proof of the inclusion starts at n={least}")
            check_certificate(certificate["proof"], Inclusion(other, channel, least))
    except (InputError, Rejected) as problem:
        raise Invalid(f"the inclusion is not proved: {problem}") from None
    demand(certificate["upper"] <= step.upper, "the included channel has a larger bound")
    return Basis(step.n, Requirements(other), certificate["upper"], certificate["by"], certificate["certificate"])


def _shorter(step: Basis, certificate: Json) -> Basis:
    validate(certificate, {"n": Number(1, step.n - 1), **DERIVATION_SHAPE})
    endings = step.requirements.channel.q ** (step.n - certificate["n"])
    demand(endings * certificate["upper"] <= step.upper, "the shorter length gives a larger bound")
    return Basis(
        certificate["n"], step.requirements, certificate["upper"], certificate["by"], certificate["certificate"]
    )


def basis_of(derivation: Json, n: int, requirements: Requirements) -> Basis:
    """Check each step, and the shape of what they lead to. Raises `Invalid`. `derivation` may have other keys too."""
    validate({key: derivation.get(key) for key in DERIVATION_SHAPE}, DERIVATION_SHAPE)
    basis = Basis(n, requirements.relaxed, derivation["upper"], derivation["by"], derivation["certificate"])
    for _ in range(_MOST_STEPS):
        if basis.by not in (INCLUDED, SHORTER):
            break
        step = _included if basis.by == INCLUDED else _shorter
        basis = step(basis, basis.certificate or {})
    covering = Record(covering_shape(basis.requirements.channel))
    shapes = {
        COUNTING: Either(OneOf(None), covering),
        LP: covering,
        DELSARTE: Record({"multipliers": ListOf(Number())}),
        SEARCH: Either(OneOf(None), covering),  # a search may keep the weaker bound that it started from
        CLOSED_FORM: OneOf(None),
    }
    demand(basis.by in shapes, f"a derivation has at most {_MOST_STEPS} steps")
    validate({"certificate": basis.certificate}, {"certificate": shapes[basis.by]})
    return basis


def rests_on_engine(derivation: Json) -> bool:
    """What `needs_engine` says of its basis. The derivation must be valid."""
    if derivation["by"] in (INCLUDED, SHORTER):
        return rests_on_engine(derivation["certificate"])
    return derivation["by"] in (SEARCH, CLOSED_FORM)


def is_certified(basis: Basis) -> bool:
    """Whether the certificate proves the bound. Never so where it `needs_engine`."""
    n, channel = basis.n, basis.requirements.channel
    if basis.by == COUNTING:
        return basis.upper >= channel.q**n
    if basis.certificate is None or basis.needs_engine:
        return False
    if basis.by == LP:
        bound = covering_bound(basis.certificate, n, channel)
    else:
        bound = delsarte_bound(basis.certificate["multipliers"], n, basis.requirements)
    return bound is not None and floor(bound) <= basis.upper
