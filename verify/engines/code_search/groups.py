"""Groups that act on words. A code made of whole orbits is far quicker to search for, and often the largest known.

A group need not be a symmetry of the channel. If it is not, conflicts are listed from every word of an orbit.
"""

from dataclasses import dataclass
from itertools import permutations
from math import gcd
from random import Random
from typing import NamedTuple

import numpy as np

from codes.channels.definition import Burst, Channel
from verify.engines.code_search import kernels
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints

Permutation = tuple[int, ...]
_MOST_SHUFFLED_SYMBOLS = 4


class Map(NamedTuple):
    """The symbol s at position i becomes ``symbols[i][s]``, at position ``places[i]``."""

    places: Permutation
    symbols: tuple[Permutation, ...]
    keeps_conflicts: bool
    """Whether two words are sure to be confusable exactly if their images are."""

    def images(self) -> Ints:
        """The image of every packed word."""
        n, q = len(self.places), len(self.symbols[0])
        images = np.zeros(1, np.int64)
        for place, renamed in zip(self.places, self.symbols):
            images = np.add.outer(images, np.array(renamed) * q ** (n - 1 - place)).ravel()
        return images

    def renamed(self, names: Permutation) -> "Map":
        """The same map, once each symbol s is called ``names[s]``."""
        old_symbols = sorted(range(len(names)), key=names.__getitem__)
        symbols = tuple(tuple(names[images[old]] for old in old_symbols) for images in self.symbols)
        return self._replace(symbols=symbols)


@dataclass(frozen=True)
class Group:
    generators: tuple[Map, ...] = ()

    @property
    def keeps_conflicts(self) -> bool:
        return all(generator.keeps_conflicts for generator in self.generators)

    def leaders(self, word_count: int) -> Ints:
        """For each word, the least word of its orbit."""
        images = np.array([generator.images() for generator in self.generators], np.int64).reshape(-1, word_count)
        labels = np.full(word_count, -1)
        kernels.label_orbits(images, labels, np.empty(word_count, np.int64))
        return labels

    def twins(self, space: Space) -> list["Group"]:
        """Groups that differ only in the names of the symbols, and so have codes just as large. Some may be missed."""
        alike_everywhere = all(len(set(generator.symbols)) == 1 for generator in self.generators)
        if not (space.symmetry.rename and alike_everywhere and 2 < space.channel.q <= _MOST_SHUFFLED_SYMBOLS):
            return []
        twins = {
            Group(tuple(generator.renamed(names) for generator in self.generators))
            for names in permutations(range(space.channel.q))
        }
        return list(twins - {self})

    def subgroup(self, random: Random) -> "Group":
        """The group of all the generators but one."""
        return Group(tuple(random.sample(self.generators, max(len(self.generators) - 1, 0))))


def _shuffled(count: int, random: Random) -> Permutation:
    return tuple(random.sample(range(count), count))


def _cycles(count: int, length: int, cycles: int) -> Permutation:
    """Rotate each of the first `cycles` blocks of `length` items."""
    return tuple(i - i % length + (i + 1) % length if i < length * cycles else i for i in range(count))


def _renaming(q: int, random: Random) -> Permutation:
    """Past four symbols most permutations generate nearly all, so these rotate blocks of symbols."""
    if q <= _MOST_SHUFFLED_SYMBOLS:
        return _shuffled(q, random)
    length = random.randint(1, q)
    return _cycles(q, length, q // length)


def period(n: int, channel: Channel) -> int:
    """Bursts move symbols by multiples of this. Without rules, each class of positions can be renamed by itself."""
    if channel.rules:
        return 1
    return min(gcd(*(burst.t1 - burst.t2 for burst in channel.alternatives)) or n, n)


def _mirror_or_renaming(n: int, channel: Channel, random: Random, reversible: bool) -> Map:
    classes = random.choice([1, period(n, channel)])
    renamings = [_renaming(channel.q, random) for _ in range(classes)]
    symbols = tuple(renamings[i % classes] for i in range(n))
    renames = any(renaming != tuple(range(channel.q)) for renaming in renamings)
    keeps_conflicts = channel.symmetric or not renames
    if random.random() < 0.5:
        return Map(tuple(range(n)), symbols, keeps_conflicts)
    return Map(tuple(reversed(range(n))), symbols, keeps_conflicts and reversible)


def _translation(n: int, q: int, random: Random) -> tuple[Permutation, ...]:
    """Add a random word, modulo q."""
    shifts = [random.randrange(q) for _ in range(n)]
    return tuple(tuple((symbol + shift) % q for symbol in range(q)) for shift in shifts)


def _shifting_group(n: int, channel: Channel, random: Random) -> Group:
    """Cyclic shifts of blocks, a multiplier of their positions, and translations."""
    q = channel.q
    any_order = set(channel.alternatives) == {Burst(1, 1)}
    unchanged = (tuple(range(q)),) * n
    translates = period(n, channel) == n
    generators = []
    if random.random() < (0.8 if any_order else 0.3):
        length = random.randint(2, n)
        blocks = max(n // length - random.choice([0, 0, 0, 1]), 1)
        symbols = random.choice([unchanged, _translation(n, q, random)])
        generators.append(Map(_cycles(n, length, blocks), symbols, any_order))
        factor = random.randrange(1, length)
        if any_order and factor > 1 and gcd(factor, length) == 1:
            places = tuple(i - i % length + i * factor % length if i < length * blocks else i for i in range(n))
            generators.append(Map(places, unchanged, True))
    if generators:  # a random translation and its shifts would put too many words in an orbit
        if random.random() < 0.5:
            generators.append(Map(tuple(range(n)), (_cycles(q, q, 1),) * n, channel.symmetric))
    else:
        for _ in range(random.randint(1, max(n // 3, 1))):
            generators.append(Map(tuple(range(n)), _translation(n, q, random), translates and channel.symmetric))
    return Group(tuple(generators))


def _shifting_chance(n: int, channel: Channel) -> float:
    """Shifts and translations serve substitutions well, and pure deletions and insertions not at all."""
    if period(n, channel) == n:
        return 0.8
    return 0.15 if any(burst.t1 and burst.t2 for burst in channel.alternatives) else 0


def random_group(space: Space, random: Random) -> Group:
    """A group that may suit the channel. It is sometimes trivial."""
    n, channel = space.n, space.requirements.detected or space.channel
    if n > 1 and random.random() < _shifting_chance(n, channel):
        return _shifting_group(n, channel, random)
    generator_count = random.choice([1, 1, 2, 2, 2, 3])
    return Group(tuple(_mirror_or_renaming(n, channel, random, space.is_reversible) for _ in range(generator_count)))
