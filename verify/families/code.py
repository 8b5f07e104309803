"""Codes as the engines see them: by their words, and by constraints where they have any."""

import zlib
from collections.abc import Iterable, Sequence

from codes.channels.alphabets import Word, as_word, check_alphabet
from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, reverse_ball
from codes.channels.noise import corrupt
from codes.errors import InputError
from verify.trusted.families import CheckedFamily, Family

MAX_SUSPECTS = 1000


class Code(Family):
    """A code of length `n` over `alphabet`, or a family of disjoint codes that are all checked at once.

    A subclass defines `together(x, y)` and `classes()`. The other methods serve Z3 and the fuzz engine.
    """

    def constraint(self, x: Sequence[str], y: Sequence[str]) -> list[str]:
        """SMT-LIB commands that assert `together`, given the names of the words' bits."""
        if self.alphabet != "01":
            raise InputError(f"Z3 takes codes over 01, got {self.alphabet}; use --engine exhaustive or fuzz")

        def among(bits: Sequence[str], words: Sequence[str]) -> str:
            cubes = (" ".join(b if s == "1" else f"(not {b})" for b, s in zip(bits, word)) for word in words)
            return f"(or {' '.join(f'(and true {cube})' for cube in cubes)})"

        options = [f"(and {among(x, words)} {among(y, words)})" for words in self.classes() if len(words) > 1]
        return [f"(assert (or false false {' '.join(options)}))"]

    def near(self, word: str) -> str:
        """A codeword for the fuzz engine, chosen by an arbitrary word."""
        words = [word for words in self.classes() for word in words]
        return words[zlib.crc32(word.encode()) % len(words)]

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        """Words for the fuzz engine to try against `x`, which was received as `received`."""
        return [y for words in self.classes() if x in words for y in words]


class CheckedCode(Code):
    """A claim's code for Z3 and the fuzz engine. The words that it proposes are checked, like those that it lists."""

    def __init__(self, family: CheckedFamily) -> None:
        assert isinstance(family.given, Code)
        self._family, self._code = family, family.given
        self.n, self.alphabet = family.n, family.alphabet

    def together(self, x: str, y: str) -> bool:
        return self._family.together(x, y)

    def classes(self) -> Sequence[Sequence[str]]:
        return self._family.classes()

    def constraint(self, x: Sequence[str], y: Sequence[str]) -> list[str]:
        if type(self._code).constraint is Code.constraint:
            return super().constraint(x, y)
        return self._code.constraint(x, y)

    def near(self, word: str) -> str:
        return self._family.checked(self._code.near(word))

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        return map(self._family.checked, self._code.suspects(x, received, channel))


class ListedCode(Code):
    """One code, or several, given word by word.

    >>> ListedCode(["000", "111"]).together("000", "111")
    True
    """

    def __init__(self, *codes: Iterable[Word], alphabet: str = "01") -> None:
        if any(isinstance(words, str) for words in codes):
            raise InputError('a listed code takes its words in a list, as in ListedCode(["000", "111"])')
        check_alphabet(alphabet)
        self.alphabet = alphabet
        self._classes = [[as_word(word, alphabet) for word in words] for words in codes]
        self._class_of = {word: i for i, words in enumerate(self._classes) for word in words}
        lengths = set(map(len, self._class_of))
        repeats = len(self._class_of) != sum(map(len, self._classes))
        if len(lengths) != 1 or repeats:
            raise InputError("a listed code needs at least one word, words of one length, and no word twice")
        (self.n,) = lengths

    def together(self, x: str, y: str) -> bool:
        return x in self._class_of and self._class_of[x] == self._class_of.get(y)

    def classes(self) -> Sequence[Sequence[str]]:
        return self._classes


def possible_sources(received: str, channel: Channel, n: int) -> list[str]:
    """The words of length `n` in the reverse ball if that is small, else a sample of them."""
    undo = channel.inverse()
    if pattern_count(len(received), undo) <= 4 * MAX_SUSPECTS:
        undone: Iterable[str] = reverse_ball(received, channel)
    else:
        undone = (corrupt(received, undo, seed=i)[0] for i in range(MAX_SUSPECTS))
    return [y for y in undone if len(y) == n]
