"""Exact intervals for the share of trials that fail. Neither rests on an approximation."""

from collections.abc import Callable
from math import exp, log, log1p

from scipy.optimize import brentq
from scipy.special import betaincinv, betaln

Interval = tuple[float, float]
Method = Callable[[int, int, float], Interval]
"""From the failures, the trials and the confidence."""
_PRIOR = 0.5
_LEAST_LOG = -700.0


def fixed_interval(failures: int, trials: int, confidence: float) -> Interval:
    """Clopper and Pearson's, for a number of trials that was chosen beforehand.

    >>> [round(end, 4) for end in fixed_interval(0, 1000, 0.99)]
    [0.0, 0.0053]
    """
    tail, passes = (1 - confidence) / 2, trials - failures
    low = betaincinv(failures, passes + 1, tail) if failures else 0.0
    high = betaincinv(failures + 1, passes, 1 - tail) if passes else 1.0
    return float(low), float(high)


def _anytime_low(hits: int, misses: int, confidence: float) -> float:
    """The least share under which the trials are not too unlikely. Its logarithm is sought, as it may be tiny."""
    if not hits:
        return 0.0
    least_likelihood = betaln(hits + _PRIOR, misses + _PRIOR) - betaln(_PRIOR, _PRIOR) + log(1 - confidence)
    if not misses:
        return exp(least_likelihood / hits)

    def spare(log_share: float) -> float:
        return hits * log_share + misses * log1p(-exp(log_share)) - least_likelihood

    return exp(brentq(spare, _LEAST_LOG, log(hits / (hits + misses)), xtol=1e-15))


def anytime_interval(failures: int, trials: int, confidence: float) -> Interval:
    """Robbins's confidence sequence, with Jeffreys's prior. It holds wherever a run stops, and for whatever reason.

    Divide the likelihood of the trials, averaged over the prior, by their likelihood at the true share. That ratio is a
    martingale from 1, so by Ville's inequality it ever reaches 1/(1 - confidence) with a chance of at most
    1 - confidence. The interval holds the shares at which it is still below that.

    >>> [round(end, 4) for end in anytime_interval(0, 1000, 0.99)]
    [0.0, 0.0086]
    """
    passes = trials - failures
    return _anytime_low(failures, passes, confidence), 1 - _anytime_low(passes, failures, confidence)


METHODS: dict[str, Method] = {"fixed": fixed_interval, "anytime": anytime_interval}
