"""Bounds that need no search, and so hold at any length.

A code for a channel also corrects each single choice of its alternatives. So an upper bound for any one
choice is an upper bound for the channel. A choice that has a rule is left to `shortening`.
"""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from codes.channels.counting import free_ball_bound, listing_steps, pattern_count, source_count
from codes.channels.definition import Channel, net_loss
from codes.errors import InputError
from verify.engines.sizes.bound import Bound, Skipped
from verify.engines.sizes.inclusions import Unproved, prove_inclusion
from verify.engines.sizes.shortening import shortening
from verify.exact_ball import exact_ball
from verify.trusted.formula import Formula
from verify.trusted.requirements import Requirements

_OWN_PACKING = "Sphere packing, exact ball"
_INVERSE_PACKING = "Sphere packing, inverse channel"
_PROOF_BUDGET = 10.0


def _most_reached(n: int, channel: Channel) -> int:
    """A bound on every ball. Models and rules only take words out of the free one."""
    patterns = pattern_count(n, channel)
    if not all(burst.t2 for burst in channel.alternatives):
        return patterns
    return min(patterns, sum(free_ball_bound(n, order, channel.q) for order in channel.orders()))


def _ruled_out(n: int, requirements: Requirements) -> int:
    """A bound on the words that conflict with one: a reverse ball for each word of its ball."""
    channel, wider = requirements.channel, requirements.detected or requirements.channel
    if not requirements.fixed_window:
        most_sources = max(_most_reached(length, wider.inverse()) for length in channel.received_lengths(n))
        return _most_reached(n, channel) * most_sources
    sides = {(channel, wider), (wider, channel)}
    return sum(listing_steps(n, there, fixed_window=True) * source_count(n, back) for there, back in sides)


def _plain_choices(channel: Channel) -> list[Channel]:
    """The plain channels that take one alternative, without a rule, for each error."""
    whole = [part for part in channel.lists() if len(part) == len(channel.errors)]
    plain = [part for part in whole if not any(burst.rule for burst in part)]
    return [Channel(part, channel.model, alphabet=channel.alphabet) for part in plain]


def _packing(n: int, plain: Channel) -> Fraction | None:
    """Received words over a ball size that every word has at least; None if no such size is known."""
    if n < plain.least_n:
        return None
    received = plain.q ** (n - net_loss(plain.bursts))
    if plain.model == "free" and all(burst.t2 for burst in plain.bursts):
        return Fraction(received, free_ball_bound(n, plain.bursts, plain.q))
    try:
        return received / Formula(exact_ball(plain), q=plain.q)(n)
    except InputError:
        return None


def _least_packing(n: int, channels: list[Channel]) -> tuple[Fraction, Channel] | None:
    known = [(bound, plain) for plain in channels if (bound := _packing(n, plain)) is not None]
    return min(known, key=lambda pair: pair[0], default=None)


def _sphere_packing(n: int, channel: Channel, choices: list[Channel], seconds: float) -> Iterator[Bound | Skipped]:
    own = _least_packing(n, choices)
    if own:
        yield Bound(_OWN_PACKING, "upper", own[0])
    else:
        yield Skipped(_OWN_PACKING, "upper", "no one size is known for all balls of this channel")
    undone = _least_packing(n, [plain.inverse() for plain in choices]) if channel.model == "free" else None
    if undone and (not own or undone[0] < own[0]):
        try:
            prove_inclusion(undone[1], undone[1].inverse(), seconds)
        except Unproved as obstacle:
            yield Skipped(_INVERSE_PACKING, "upper", str(obstacle))
        else:
            yield Bound(_INVERSE_PACKING, "upper", undone[0])


def _singleton(n: int, choices: list[Channel]) -> Iterator[Bound]:
    """A free burst can make any two stretches of max(t1, t2) symbols alike, so codewords differ somewhere else."""
    erased = [sum(map(max, plain.bursts)) for plain in choices if plain.unconstrained]
    if most := max((length for length in erased if length <= n), default=0):
        yield Bound("Singleton bound", "upper", Fraction(choices[0].q ** (n - most)))


def _upper_bounds(n: int, channel: Channel, seconds: float) -> list[Bound | Skipped]:
    """The weaker ones are given only where sphere packing gives none."""
    choices = [plain for plain in _plain_choices(channel) if n >= plain.least_n]
    packings = list(_sphere_packing(n, channel, choices, min(seconds, _PROOF_BUDGET)))
    if any(isinstance(row, Bound) for row in packings):
        return packings
    return [*packings, *_singleton(n, choices), shortening(n, channel)]


def _upper_bounds_by_distance(n: int, distance: int, channel: Channel, seconds: float) -> list[Bound | Skipped]:
    """Without their last symbols, words are at most one edit nearer. So an even distance has an odd one's bounds."""
    rows: list[Bound | Skipped] = [Bound("Singleton bound", "upper", Fraction(channel.q ** max(n - distance + 1, 0)))]
    if not 2 < distance <= n:
        return rows
    if distance % 2:
        return [*rows, *_upper_bounds(n, channel, seconds)]
    punctured = [row for row in _upper_bounds(n - 1, channel, seconds) if isinstance(row, Bound)]
    return [*rows, *(replace(row, name=f"{row.name}, punctured") for row in punctured)]


def closed_forms(n: int, requirements: Requirements, seconds: float = _PROOF_BUDGET) -> list[Bound | Skipped]:
    """`seconds` limits the proof that the channel includes its inverse.

    A fixed window and a condition only take codes away, so the upper bounds do not look at them.
    """
    channel, distance = requirements.channel, requirements.distance
    if distance is None:
        upper = _upper_bounds(n, channel, seconds)
    else:
        upper = _upper_bounds_by_distance(n, distance, channel, seconds)
    if requirements.only:
        return upper
    return [Bound("Greedy counting", "lower", Fraction(channel.q**n, max(_ruled_out(n, requirements), 1))), *upper]
