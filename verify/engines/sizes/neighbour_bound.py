"""A greedy code for equal bursts. How many words each one rules out is proved in Coq, as `neighbour_bound`."""

from fractions import Fraction
from math import comb

from codes.channels.definition import Channel
from verify.engines.sizes.bound import Bound


def neighbour_bound(n: int, channel: Channel) -> Bound | None:
    """None where the proof does not cover the channel or the length."""
    if not channel.plain or channel.up_to or len(set(channel.bursts)) > 1:
        return None
    (t1, t2), m, q = channel.bursts[0], len(channel.bursts), channel.q
    if min(t1, t2) < 1 or n < m * (t1 + t2):
        return None
    orders = 1 if t1 == t2 else comb(2 * m, m)
    places = n - m * (t1 + t2 - 2)
    volume = sum(comb(places, i) * (q - 1) ** i for i in range(2 * m + 1))
    return Bound("Neighbour bound", "lower", Fraction(q**places, orders * volume))
