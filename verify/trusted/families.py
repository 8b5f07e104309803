"""What a claim means by a code, and the checks that a user's code is one."""

import random
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations, product

from codes.channels.definition import check_word
from codes.errors import InputError

_MOST_PAIRED_WORDS = 256
"""Up to this many words, `classes` is compared with `together` on every pair."""
_SAMPLED_PAIRS = 2000


class Family(ABC):
    """A code of length `n` over `alphabet`, or a family of disjoint codes that are all checked at once."""

    n: int
    alphabet: str = "01"

    @abstractmethod
    def together(self, x: str, y: str) -> bool:
        """Whether both words lie in one code of the family. This is the plain definition."""

    @abstractmethod
    def classes(self) -> Sequence[Sequence[str]]:
        """The words of each code."""


class CheckedFamily(Family):
    """A user's code, each of whose words is checked for length and alphabet as it is handed out."""

    def __init__(self, code: Family, n: int) -> None:
        self.given, self.n, self.alphabet = code, n, code.alphabet

    def checked(self, word: str) -> str:
        check_word(word, self.alphabet)
        if len(word) != self.n:
            raise InputError(f"the claim's code for n={self.n} has the word {word}, of length {len(word)}")
        return word

    def together(self, x: str, y: str) -> bool:
        return self.given.together(x, y)

    def classes(self) -> Sequence[Sequence[str]]:
        classes = [[self.checked(word) for word in words] for words in self.given.classes()]
        if not type(self.given).__module__.startswith("verify."):  # the tests compare those of our own codes
            self._check_agreement(classes)
        return classes

    def _pairs_to_compare(self, classes: list[list[str]]) -> Iterator[tuple[str, str]]:
        """Every pair of short words. Else a seeded sample: within a code, across codes, and with any words."""
        if len(self.alphabet) ** self.n <= _MOST_PAIRED_WORDS:
            yield from combinations(map("".join, product(self.alphabet, repeat=self.n)), 2)
            return
        chance, filled = random.Random(0), [words for words in classes if words]
        for _ in range(_SAMPLED_PAIRS):
            x, y = ("".join(chance.choices(self.alphabet, k=self.n)) for _ in range(2))
            yield x, y
            if filled:
                words = chance.choice(filled)
                for other in x, chance.choice(words), chance.choice(chance.choice(filled)):
                    yield chance.choice(words), other

    def _check_agreement(self, classes: list[list[str]]) -> None:
        """A pass rests on `classes`, so a word that it forgets would hide a collision."""
        homes: dict[str, set[int]] = {}
        for number, words in enumerate(classes):
            for word in words:
                homes.setdefault(word, set()).add(number)
        for x, y in self._pairs_to_compare(classes):
            listed = not homes.get(x, set()).isdisjoint(homes.get(y, ()))
            if x != y and listed != bool(self.together(x, y)):
                says, denies = ("classes", "together") if listed else ("together", "classes")
                raise InputError(f"the claim's code has {x} and {y} in one code by `{says}`, but not by `{denies}`")


def checked_code(build: Callable[[int], Family], n: int, alphabet: str | None) -> CheckedFamily:
    """A claim's code of length `n`. Raises `InputError` if it is anything else, or has symbols outside `alphabet`."""
    code = build(n)
    if not isinstance(code, Family):
        raise InputError(f"a claim's code must be a Code, such as ListedCode(words), got {type(code).__name__}")
    if getattr(code, "n", n) != n:
        raise InputError(f"the claim's code for n={n} has words of length {code.n}; check it with --n {code.n}")
    if alphabet is not None and not set(code.alphabet) <= set(alphabet):
        raise InputError(f"the code is over the symbols {code.alphabet} and the channel over {alphabet}")
    return CheckedFamily(code, n)
