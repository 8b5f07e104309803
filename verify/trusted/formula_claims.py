"""The claims behind `ball --claim` and `overlap`. Their parameters are text and flags, which evidence can hold."""

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.claim import Claim
from verify.trusted.kinds.ball_extremes import BallSizeBetween, LargestBall
from verify.trusted.kinds.ball_size import BallSize
from verify.trusted.kinds.base import Property
from verify.trusted.kinds.overlap import LargestOverlap, OverlapAtMost, Pairs
from verify.trusted.sketch_claim import SEPARATOR
from verify.trusted.sketches.definition import SketchDefinition

_SAME_FOR_ALL = "x[1] mod 1"
"""A sketch needs a term. This one leaves all words in one class."""


def _ball(
    model: str,
    bursts: str,
    formula: str,
    kind: str,
    up_to: bool | None = None,
    alphabet: str | None = None,
    fixed_window: bool | None = None,
) -> Property:
    channel = Channel.parse(bursts, model=model, up_to=bool(up_to), alphabet=alphabet or "01")
    in_window = bool(fixed_window)
    if kind == "exact":
        return BallSize(channel, formula, fixed_window=in_window)
    if kind == "upper":
        return BallSizeBetween(channel, at_most=formula, fixed_window=in_window)
    if kind == "lower":
        return BallSizeBetween(channel, at_least=formula, fixed_window=in_window)
    if kind == "max":
        return LargestBall(channel, formula, fixed_window=in_window)
    raise InputError(f"--kind must be one of exact, upper, lower, max, got {kind!r}")


def typed_pairs(channel: Channel, among: str | None, sketch: str | None, only: str | None) -> Pairs:
    """The pairs that the options of `overlap` speak of."""
    separating = code = None
    if among is not None:
        separating = Channel.parse(among, model=channel.model, up_to=channel.up_to, alphabet=channel.alphabet)
    if sketch is not None or only is not None:
        terms = [_SAME_FOR_ALL] if sketch is None else sketch.split(SEPARATOR)
        code = SketchDefinition(*terms, only=only, alphabet=channel.alphabet)
    return Pairs(channel, separating, code)


def _overlap(
    model: str,
    bursts: str,
    formula: str,
    at_most: bool | None = None,
    among: str | None = None,
    up_to: bool | None = None,
    alphabet: str | None = None,
    sketch: str | None = None,
    only: str | None = None,
) -> Property:
    channel = Channel.parse(bursts, model=model, up_to=bool(up_to), alphabet=alphabet or "01")
    pairs = typed_pairs(channel, among, sketch, only)
    kind = OverlapAtMost if at_most else LargestOverlap
    return kind(channel, formula, among=pairs.among, code=pairs.build_code)


BALL = Claim(
    id="ball",
    source="Your formula",
    statement="The formula is the size of every ball, or by its kind a bound on that or the largest size.",
    build=_ball,
)
OVERLAP = Claim(
    id="overlap",
    source="Your conjecture",
    statement="The formula is the most words that two balls share, or with at_most an upper bound on that.",
    build=_overlap,
)
