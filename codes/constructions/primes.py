"""Primes below 2**64."""

from itertools import count
from math import isqrt

_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
"""No composite below 2**64 passes the Miller-Rabin test to all of these."""


def _passes(number: int, base: int) -> bool:
    odd, halvings = number - 1, 0
    while odd % 2 == 0:
        odd //= 2
        halvings += 1
    power = pow(base, odd, number)
    if power == 1:
        return True
    for _ in range(halvings):
        if power == number - 1:
            return True
        power = power * power % number
    return False


def is_prime(number: int) -> bool:
    if number <= _BASES[-1]:
        return number in _BASES
    return all(number % base for base in _BASES) and all(_passes(number, base) for base in _BASES)


def next_prime(number: int) -> int:
    """The least prime above `number`.

    >>> next_prime(13), next_prime(2**61 - 2) == 2**61 - 1
    (17, True)
    """
    return next(filter(is_prime, count(number + 1)))


def totient(number: int) -> int:
    """Euler's function, by trial division.

    >>> totient(45)
    24
    """
    coprime = rest = number
    for divisor in range(2, isqrt(number) + 1):
        if rest % divisor == 0:
            coprime -= coprime // divisor
        while rest % divisor == 0:
            rest //= divisor
    if rest > 1:
        coprime -= coprime // rest
    return coprime
