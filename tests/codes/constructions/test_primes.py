from math import gcd

import pytest

from codes.constructions.primes import is_prime, next_prime, totient


def test_small_numbers_agree_with_the_definitions():
    for number in range(1, 400):
        assert is_prime(number) == (number > 1 and all(number % d for d in range(2, number)))
        assert totient(number) == sum(gcd(number, k) == 1 for k in range(1, number + 1))


@pytest.mark.parametrize("factors", [(151, 751, 28351), (149491, 747451, 34233211)])
def test_composites_that_fool_the_smaller_bases(factors):
    assert not is_prime(factors[0] * factors[1] * factors[2])


def test_the_next_prime_is_strictly_above():
    assert (next_prime(2**31 - 2), next_prime(2**31 - 1)) == (2**31 - 1, 2**31 + 11)
