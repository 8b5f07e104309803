from collections import defaultdict
from itertools import combinations

from support import balls, words

from verify import Claim, Code, check


def decide(prop, n, engine="exhaustive", **options):
    (result,) = check(Claim(id="c", source="", statement="", build=lambda model: prop), n=n, engine=engine, **options)
    return result


def pairs_sharing(n, channel):
    """Each pair of distinct words, in the alphabet's order, with the number of words that their balls share."""
    plain = balls(n, channel)
    return {(x, y): len(plain[x] & plain[y]) for x, y in combinations(plain, 2)}


class Family(Code):
    """The words grouped by a label. Those labelled None are in no code."""

    def __init__(self, n, label, alphabet="01"):
        self.n, self.label, self.alphabet = n, label, alphabet

    def together(self, x, y):
        return self.label(x) is not None and self.label(x) == self.label(y)

    def classes(self):
        groups = defaultdict(list)
        for word in words(self.n, self.alphabet):
            groups[self.label(word)].append(word)
        return [group for label, group in groups.items() if label is not None]
