"""All the codes that syndrome compression gives at one length, from the confusability graph."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from codes.channels.definition import Channel
from verify.families.code import ListedCode

MAX_MODULUS_N = 13


def confusability_graph(n: int, channel: Channel) -> np.ndarray:
    """The 0/1 matrix of confusable pairs among all words of length `n`."""
    from verify.engines.exhaustive.packed import pack

    return pack(channel, n).adjacency()


def _least_modulus(x: int, neighbours: np.ndarray, word_count: int) -> int:
    """The least number that divides the difference between `x` and none of its neighbours."""
    is_difference = np.zeros(word_count, bool)
    is_difference[np.abs(neighbours - x)] = True
    moduli = np.arange(1, word_count + 1)
    for factor in range(1, 9):  # sift in bulk, since most moduli fail on one of their first few multiples
        multiples = factor * moduli
        moduli = moduli[(multiples >= word_count) | ~is_difference[multiples % word_count]]
    return next(modulus for modulus in moduli.tolist() if not is_difference[::modulus].any())


@lru_cache(4)
def least_modulus_codes(channel: Channel, n: int) -> ListedCode:
    """The words, read as numbers in base q, grouped by their least modulus and their residue. Each group is a code."""
    from verify.engines.exhaustive.packed import spell

    graph = confusability_graph(n, channel)
    classes = defaultdict(list)
    for x, row in enumerate(graph):
        modulus = _least_modulus(x, np.flatnonzero(row), len(graph))
        classes[modulus, x % modulus].append(spell(x, n, channel.alphabet))
    return ListedCode(*classes.values(), alphabet=channel.alphabet)
