"""Codes as the engines see them: by their words, and by constraints where they have any."""

import random
import zlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product

import numpy as np

from codes.channels.alphabets import check_alphabet
from codes.channels.counting import pattern_count
from codes.channels.definition import Channel, check_word, reverse_ball
from codes.channels.noise import corrupt
from codes.errors import InputError, LimitError

MAX_LISTED_N = 24
MAX_SUSPECTS = 1000
_MOST_PAIRED_WORDS = 256
"""Up to this many words, `classes` is compared with `together` on every pair."""
_SAMPLED_PAIRS = 2000


class Code(ABC):
    """A code of length `n` over `alphabet`, or a family of disjoint codes that are all checked at once."""

    n: int
    alphabet: str = "01"

    @abstractmethod
    def together(self, x: str, y: str) -> bool:
        """Whether both words lie in one code of the family. This is the plain definition."""

    @abstractmethod
    def classes(self) -> Sequence[Sequence[str]]:
        """The words of each code."""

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
    """A user's code, each of whose words is checked for length and alphabet as it is handed out."""

    def __init__(self, code: Code, n: int) -> None:
        self._code, self.n, self.alphabet = code, n, code.alphabet

    def _checked(self, word: str) -> str:
        check_word(word, self.alphabet)
        if len(word) != self.n:
            raise InputError(f"the claim's code for n={self.n} has the word {word}, of length {len(word)}")
        return word

    def together(self, x: str, y: str) -> bool:
        return self._code.together(x, y)

    def classes(self) -> Sequence[Sequence[str]]:
        classes = [[self._checked(word) for word in words] for words in self._code.classes()]
        if not type(self._code).__module__.startswith("verify."):  # the tests compare those of our own codes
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

    def constraint(self, x: Sequence[str], y: Sequence[str]) -> list[str]:
        if type(self._code).constraint is Code.constraint:
            return super().constraint(x, y)
        return self._code.constraint(x, y)

    def near(self, word: str) -> str:
        return self._checked(self._code.near(word))

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        return map(self._checked, self._code.suspects(x, received, channel))


def checked_code(build: Callable[[int], Code], n: int, alphabet: str | None) -> Code:
    """A claim's code of length `n`. Raises `InputError` if it is anything else, or has symbols outside `alphabet`."""
    code = build(n)
    if not isinstance(code, Code):
        raise InputError(f"a claim's code must be a Code, such as ListedCode(words), got {type(code).__name__}")
    if getattr(code, "n", n) != n:
        raise InputError(f"the claim's code for n={n} has words of length {code.n}; check it with --n {code.n}")
    if alphabet is not None and not set(code.alphabet) <= set(alphabet):
        raise InputError(f"the code is over the symbols {code.alphabet} and the channel over {alphabet}")
    return CheckedCode(code, n)


class ListedCode(Code):
    """One code, or several, given word by word.

    >>> ListedCode(["000", "111"]).together("000", "111")
    True
    """

    def __init__(self, *codes: Iterable[str], alphabet: str = "01") -> None:
        if any(isinstance(words, str) for words in codes):
            raise InputError('a listed code takes its words in a list, as in ListedCode(["000", "111"])')
        check_alphabet(alphabet)
        self.alphabet = alphabet
        self._classes = [list(words) for words in codes]
        self._class_of = {word: i for i, words in enumerate(self._classes) for word in words}
        for word in self._class_of:
            check_word(word, alphabet)
        lengths = set(map(len, self._class_of))
        repeats = len(self._class_of) != sum(map(len, self._classes))
        if len(lengths) != 1 or repeats:
            raise InputError("a listed code needs at least one word, words of one length, and no word twice")
        (self.n,) = lengths

    def together(self, x: str, y: str) -> bool:
        return x in self._class_of and self._class_of[x] == self._class_of.get(y)

    def classes(self) -> Sequence[Sequence[str]]:
        return self._classes


class VTCode(Code):
    """The words whose sum of i x_i is `residue` modulo `modulus`, by default n + 1.

    >>> VTCode(4).classes()
    [['0000', '0110', '1001', '1111']]
    """

    def __init__(self, n: int, *, residue: int = 0, modulus: int | None = None) -> None:
        self.n, self.modulus = n, n + 1 if modulus is None else modulus
        if n < 1 or not 1 <= self.modulus <= 2 * n + 2:
            raise InputError(f"a VT code needs n >= 1 and a modulus in 1..2n+2, got n={n}, modulus={modulus}")
        self.residue = residue % self.modulus

    def _lack(self, word: str) -> int:
        """What the word's sum lacks of the residue."""
        bits = np.frombuffer(word.encode(), np.uint8) & 1
        positions = np.flatnonzero(bits) + 1
        return (self.residue - int(positions.sum())) % self.modulus

    def together(self, x: str, y: str) -> bool:
        return self._lack(x) == self._lack(y) == 0

    def classes(self) -> Sequence[Sequence[str]]:
        if self.n > MAX_LISTED_N:
            raise LimitError(f"a VT code can be listed up to n={MAX_LISTED_N}, got {self.n}; use --engine z3 or fuzz")
        sums = np.zeros(1, np.int16)
        for i in range(self.n, 0, -1):
            sums = np.concatenate((sums, sums + i))
        return [[format(word, f"0{self.n}b") for word in np.flatnonzero(sums % self.modulus == self.residue).tolist()]]

    def constraint(self, x: Sequence[str], y: Sequence[str]) -> list[str]:
        """The sum of x and its difference from that of y, as one Boolean per residue at each position."""
        lines = []
        for name, end in ("sum", self.residue), ("gap", 0):
            row = ["true"] + ["false"] * (self.modulus - 1)
            for i, (a, b) in enumerate(zip(x, y), 1):
                for r in range(self.modulus):
                    same, up, down = row[r], row[(r - i) % self.modulus], row[(r + i) % self.modulus]
                    gap = f"(ite (= {a} {b}) {same} (ite {a} {up} {down}))"
                    lines.append(
                        f"(define-fun {name}_{i}_{r} () Bool {gap if name == 'gap' else f'(ite {a} {up} {same})'})"
                    )
                row = [f"{name}_{i}_{r}" for r in range(self.modulus)]
            lines.append(f"(assert {row[end]})")
        return lines

    def near(self, word: str) -> str:
        """Flip bits from the right, until one more flip makes the sum right."""
        bits = list(word)
        for i in range(self.n, 0, -1):
            lack = self._lack("".join(bits))
            if not lack:
                break
            if lack <= self.n and bits[lack - 1] == "0":
                bits[lack - 1] = "1"
            elif (excess := self.modulus - lack) <= self.n and bits[excess - 1] == "1":
                bits[excess - 1] = "0"
            else:
                bits[i - 1] = "1" if bits[i - 1] == "0" else "0"
        return "".join(bits)

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        """The whole reverse ball if it is small, else a sample of it."""
        if pattern_count(len(received), channel.inverse()) <= 4 * MAX_SUSPECTS:
            undone: Iterable[str] = reverse_ball(received, channel)
        else:
            undone = (corrupt(received, channel.inverse(), seed=i)[0] for i in range(MAX_SUSPECTS))
        return [y for y in undone if len(y) == self.n and set(y) <= set(self.alphabet)]
