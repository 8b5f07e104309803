"""The size of the ball of equal bursts, as text in n for `Formula`."""

from codes.channels.definition import Channel
from codes.errors import InputError


def exact_ball(channel: Channel, n: str = "n") -> str:
    """The size of every ball of m equal bursts, over the channel's alphabet. `n` is the length, as a formula.

    >>> exact_ball(Channel.parse("2:1", alphabet="ACGT"))
    '4**0 * (comb(n - 1, 0) + comb(n - 1, 1) * 3)'
    """
    (t1, t2), m, q = channel.bursts[0], len(channel.bursts), channel.q
    if len(set(channel.bursts)) > 1 or channel.up_to or t2 == 0 or (t1 == 0 and channel.model != "free"):
        raise InputError(f"the exact ball size needs equal bursts with t1, t2 >= 1, got {channel}")
    if channel.model == "strict" and t2 == 1 < t1:
        raise InputError(
            f"under Definition 1 the ball of {t1}:1 bursts depends on the word; use --model free or t2 >= 2"
        )
    places = f"{n} - {m * t1 - m}" if t1 else f"{n} + {m}"
    if channel.model == "free":
        terms = [_times(f"comb({places}, {i})", (q - 1) ** i) for i in range(m + 1)]
        return f"{q}**{m * (t2 - 1)} * ({' + '.join(terms)})"
    must_differ = 2 if channel.model == "strict" and t2 >= 2 else 1
    return _times(f"{q}**{m * (t2 - must_differ)} * comb({places}, {m})", (q - 1) ** (m * must_differ))


def _times(formula: str, factor: int) -> str:
    return formula if factor == 1 else f"{formula} * {factor}"
