"""The sizes that known constructions reach at a given length."""

from collections.abc import Iterator
from typing import NamedTuple

from codes.channels.channel import Burst, Channel
from codes.codecs.registry import codec
from codes.errors import InputError
from verify.trusted.families import VTCode, least_modulus_codes

_LISTED_N = 12


class Construction(NamedTuple):
    """`certain` is false where the encoder might, however rarely, fail on a message."""

    name: str
    size: int
    certain: bool
    words: list[str]


def vt_size(n: int) -> int:
    """The size of VT_0(n), by Ginzburg's formula.

    >>> vt_size(20)
    49940
    """
    from sympy import divisors, totient

    return sum(int(totient(d)) << ((n + 1) // d) for d in divisors(n + 1) if d % 2) // (2 * n + 2)


def longest_message(name: str, n: int, burst: Burst) -> int | None:
    """The most message bits that a codec fits in `n` bits; None if it fits none, or is past its limits."""

    def length(k: int) -> int:
        return codec(name, k=k, t1=burst.t1, t2=burst.t2).n

    try:
        if length(1) > n:
            return None
        k = n - (length(1) - 1)
        while (excess := length(k) - n) > 0:
            k = max(k - excess, 1)
        while length(k + 1) <= n:
            k += 1
        return k
    except InputError:
        return None


def constructions(n: int, channel: Channel, *, listed: bool) -> Iterator[Construction]:
    """What applies to this channel. A code for free bursts serves every model, and may be padded with zeros."""
    if channel.bursts in (((1, 0),), ((0, 1),)):
        yield Construction("VT code", vt_size(n), True, list(VTCode(n).classes()[0]) if listed else [])
    if listed and n <= _LISTED_N:
        words = max(map(list, least_modulus_codes(channel, n).classes()), key=len)
        yield Construction("Construction 1, least modulus", len(words), True, words)
    if len(channel.bursts) == 2 and len(set(channel.bursts)) == 1:
        for name in "reed-solomon", "syndrome", "matrix", "certified":
            if k := longest_message(name, n, channel.bursts[0]):
                yield Construction(f"codec {name}", 2**k, name == "reed-solomon", [])
