"""Prove a ball size, and the bounds that follow from one."""

from dataclasses import replace
from functools import lru_cache, partial

from codes.channels.alignment import ball_size
from codes.channels.automaton import layout
from codes.errors import InputError, LimitError
from verify.engines.automata.ball_sizes import find_basis
from verify.engines.automata.prover import Allowance, at_a_glance
from verify.engines.automata.proving import Attempt, attempt, check_burst_length, check_limits
from verify.engines.registry import Method
from verify.running.settings import Settings
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.counting import ball_checker
from verify.trusted.counting.differences import read_formula
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.code_size import CodeSizeAtMost
from verify.trusted.kinds.neighbours import NeighboursAtMost
from verify.trusted.results import Json, Outcome
from verify.trusted.sketches.clocks import Outside
from verify.trusted.sketches.conditions import past_limits
from verify.trusted.sketches.local_sums import OutsideMethod
from verify.trusted.sketches.rational import NoValue


def _problem(prop: BallSize, least: int) -> InputError | None:
    """Why no basis could certify the formula from this length."""
    try:
        read_formula(prop.formula, prop.channel.alphabet, least)
    except Outside as cause:
        return OutsideMethod(f"{prop.formula.text!r} is outside the method, as {cause}")
    except TooLarge:
        return LimitError(past_limits(prop.formula))
    except NoValue as cause:
        return NoValue(f"the formula {prop.formula} has no value for some word of length {least} or more: {cause}")
    return None


@lru_cache(maxsize=64)
def _plain_problem(prop: BallSize, least: int) -> InputError | None:
    """A formula in n alone has none, since it can still be refuted."""
    return at_a_glance(partial(_problem, prop, least)) if prop.formula.uses_word else None


def size_obstacle(prop: BallSize) -> str | None:
    if prop.fixed_window:
        return "it counts only balls whose ends are known"
    problem = _plain_problem(prop, prop.least_n)
    return str(problem) if isinstance(problem, OutsideMethod) else None


def check_size_limits(prop: BallSize, least: int) -> None:
    check_burst_length(prop.channel)
    layout(prop.channel)
    check_limits(prop, least)
    if problem := _plain_problem(prop, least):
        raise problem


def _attempt_basis(prop: BallSize, least: int, allowance: Allowance) -> Attempt:
    found = find_basis(prop, least, allowance)
    data: Json = {"least_n": least, "states": found.states}
    if found.certificate is None:
        return Attempt({}, data | {"n": len(found.words[0]), "shortest": True}, [found.words], None)
    ball_checker.check_certificate(found.certificate, prop, least)
    return Attempt({ball_checker.certificate_path(prop, least): found.certificate}, data, [], None)


def _attempt_size(prop: BallSize, least: int, settings: Settings) -> Attempt:
    if not prop.takes_basis:
        return attempt(prop, least, settings)
    allowance = Allowance(settings.budget)
    try:
        problem = allowance.run(partial(_problem, prop, least))
        if problem is None:
            return _attempt_basis(prop, least, allowance)
    except TooLarge as stop:
        return Attempt({}, {"least_n": least}, [], allowance.why_stopped(stop.args[0]))
    if prop.formula.uses_word:  # it took too long to tell when the check was planned
        return Attempt({}, {"least_n": least}, [], str(problem))
    stopped = f"no word was found against the formula, but only a polynomial, by cases, can be proved, and {problem}"
    return replace(attempt(prop, least, settings), stopped=f"{stopped}; give --n a range")


def decide_size(prop: BallSize, least: int, settings: Settings) -> Outcome:
    tried = _attempt_size(prop, least, settings)
    if not tried.refutations:
        return tried.without_refutation(prop)
    (x,) = tried.refutations[0]
    witness = prop.witness(x, ball_size(x, prop.channel))
    return Outcome("refuted", prop.describe(witness), witness, tried.data)


def bound_obstacle(prop: Property) -> str | None:
    return None if prop.statements(prop.least_n) else "it proves only bounds that follow from a ball size"


def decide_bound(prop: Property, least: int, settings: Settings) -> Outcome:
    tried = attempt(prop, least, settings)
    if not tried.refutations:
        return tried.without_refutation(prop)
    (x,) = tried.refutations[0]
    return Outcome("unknown", f"the ball size that the proof needs is wrong for {x}; give --n a range", data=tried.data)


_BOUND = Method(decide=decide_bound, obstacle=bound_obstacle, check_limits=check_limits)
METHODS = {
    BallSize: Method(decide=decide_size, obstacle=size_obstacle, check_limits=check_size_limits),
    CodeSizeAtMost: _BOUND,
    NeighboursAtMost: _BOUND,
}
