"""The sizes that known constructions reach at a given length."""

from collections.abc import Iterator
from fractions import Fraction

import numpy as np

from codes.channels.definition import Burst, Channel
from codes.codecs.registry import codec
from codes.constructions.primes import totient
from codes.errors import InputError
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.packed import spell_all
from verify.engines.sizes.bound import Bound
from verify.trusted.requirements import Requirements

_MOST_SORTED_WORDS = 2**20
_ONE_INDEL = {Burst(1, 0), Burst(0, 1)}
_TWO_BURST_CODECS = ("reed-solomon", "syndrome", "matrix", "certified")


def vt_size(n: int) -> int:
    """The size of VT_0(n), by Ginzburg's formula.

    >>> vt_size(20)
    49940
    """
    odd_divisors = [d for d in range(1, n + 2, 2) if (n + 1) % d == 0]
    return sum(totient(d) << ((n + 1) // d) for d in odd_divisors) // (2 * n + 2)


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


def _corrects_one_indel(channel: Channel) -> bool:
    return len(channel.errors) == 1 and set(channel.alternatives) <= _ONE_INDEL


def constructions(n: int, requirements: Requirements) -> Iterator[Bound]:
    """What applies to this channel. A code for free bursts serves every model, and may be padded with zeros."""
    channel = requirements.channel
    if requirements.distance == 1:
        yield Bound("All words", "lower", Fraction(channel.q**n))
    if requirements.distance == 2:
        yield Bound("Check symbol", "lower", Fraction(channel.q ** (n - 1)))
    if _corrects_one_indel(channel) and channel.q == 2:
        yield Bound("VT code", "lower", Fraction(vt_size(n)))
    elif _corrects_one_indel(channel):  # its q n classes share out all the words
        yield Bound("Tenengolts code, average class", "lower", Fraction(-(-(channel.q ** (n - 1)) // n)))
    if channel.q == 2 and channel.plain and len(channel.errors) == 2 and len(channel.alternatives) == 1:
        for name in _TWO_BURST_CODECS:
            if k := longest_message(name, n, channel.bursts[0]):
                yield Bound(f"codec {name}", "lower", Fraction(2**k), trusted=name == "reed-solomon")


def constructed_code(n: int, requirements: Requirements) -> list[str]:
    """The largest class of a check symbol, or of the VT or Tenengolts code, if one applies and can be listed."""
    channel, q = requirements.channel, requirements.channel.q
    applies = _corrects_one_indel(channel) or requirements.distance == 2
    if not applies or n > _MOST_SORTED_WORDS.bit_length() or q**n > _MOST_SORTED_WORDS:
        return []
    words = Space(n, requirements).words
    checksum, total, previous = np.zeros((3, len(words)), np.int64)
    for i in range(n):
        symbol = words // q ** (n - 1 - i) % q
        checksum += (i + 1) * symbol if q == 2 else i * (symbol >= previous)
        total += symbol
        previous = symbol
    if requirements.distance == 2:
        classes = total % q
    else:
        classes = checksum % (n + 1) if q == 2 else checksum % n * q + total % q
    return spell_all(words[classes == np.bincount(classes, minlength=1).argmax()], n, channel.alphabet)
