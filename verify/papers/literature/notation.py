"""The channels, sums and counts that several statements use."""

from functools import cache

from codes.channels.alphabets import digits_of
from codes.channels.channel import MAX_BURSTS
from codes.channels.definition import Channel
from verify.trusted.claim import require
from verify.trusted.formula import Formula

WEIGHT = "sum(x[i])"
SYNDROME = "sum(i*x[i])"

MOST_SUBSEQUENCES = "D_q(n, t) is the sum over i = 0..t of C(n - t, i) D_(q-1)(t, t - i), with D_1 = 1"
"""How the statements define `most_subsequences`."""


def channel(error: str, *, times: int = 1, q: int = 2) -> Channel:
    """The channel that makes this error so many times."""
    require(times <= MAX_BURSTS, f"at most {MAX_BURSTS} errors to be checked", errors=times)
    return Channel.parse(",".join([error] * times), alphabet=digits_of(q))


@cache
def most_subsequences(q: int, length: str, t: int) -> str:
    """D_q(length, t) as a formula, which is 0 if t is negative or above the length.

    >>> most_subsequences(3, "n", 2)
    '(1*C(n - 2, 0) + 2*C(n - 2, 1) + 1*C(n - 2, 2))'
    """
    if t < 0:
        return "0"
    if q == 1:
        return f"C({length} - {t}, 0)"
    terms = []
    for i in range(t + 1):
        factor = Formula(most_subsequences(q - 1, "n", t - i))(t)
        terms.append(f"{factor}*C({length} - {t}, {i})")
    return f"({' + '.join(terms)})"


def supersequences(t: int) -> str:
    """The number of words that t insertions make of any word. ``comb`` keeps it a polynomial, which can be proved."""
    return f"sum(comb(n + {t}, i) * (q - 1)**i, 0, {t})"
