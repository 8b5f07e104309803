"""An upper bound for any channel, from one at a shorter length m.

Two words that collide still do when both get the same ending. So the codewords with any one ending of n - m
symbols begin with a code of length m, and M(n) <= q^(n - m) M(m).
"""

from contextlib import suppress
from fractions import Fraction
from math import floor
from random import Random

from codes.channels.definition import Channel
from codes.channels.noise import corrupt
from codes.errors import InputError, LimitError
from codes.running.budget import Budget
from verify.engines.code_search.balls import list_all_balls
from verify.engines.code_search.covering import scaled_cover
from verify.engines.code_search.space import Space
from verify.engines.sizes.bound import Bound, Skipped
from verify.trusted.requirements import Requirements

_MOST_BITS = 12
_MOST_MEMBERS = 2**20
_PAIR_TRIES = 200


def _covered(n: int, channel: Channel) -> tuple[int, int] | None:
    """The longest length up to n that is quick to cover, and the bound there; None if that says nothing."""
    for m in reversed(range(channel.shortest_n, min(n, _MOST_BITS) + 1)):
        with suppress(LimitError):
            if channel.q**m > 2**_MOST_BITS:
                continue
            space = Space(m, Requirements(channel))
            if space.word_count * space.packed.ball_steps <= _MOST_MEMBERS:
                bound = floor(scaled_cover(list_all_balls(space, Budget()), Budget()).bound)
                return (m, bound) if bound < space.word_count else None
    return None


def _one_collision(n: int, channel: Channel) -> tuple[int, int] | None:
    """For bursts too long to list: a length at which two words collide, so that no code has them all."""
    m = min(n, channel.least_n + channel.longest + 1)
    random, inverse = Random(0), channel.inverse()
    for seed in range(_PAIR_TRIES):
        lone = random.choices(channel.alphabet, k=m)
        sparse = [symbol if random.random() < 1 / m else channel.alphabet[0] for symbol in lone]
        word = "".join(sparse if seed % 2 else lone)  # a rule such as a duplication needs a word that repeats
        with suppress(InputError):
            other, _ = corrupt(corrupt(word, channel, seed=seed)[0], inverse, seed=f"back {seed}")
            if len(other) == m and other != word:
                return m, channel.q**m - 1
    return None


def shortening(n: int, channel: Channel) -> Bound | Skipped:
    found = _covered(n, channel) or _one_collision(n, channel)
    if found is None:
        return Skipped("Shortening", "upper", "no two words were found to collide")
    m, bound = found
    return Bound(f"Shortening to n={m}", "upper", Fraction(bound * channel.q ** (n - m)))
