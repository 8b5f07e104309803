"""Codes as the engines see them: by their words, and by constraints where they have any."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from codes.channels.channel import Channel, check_word, reverse_ball
from codes.channels.counting import pattern_count
from codes.channels.noise import corrupt
from codes.errors import InputError, LimitError

MAX_LISTED_N = 24
MAX_MODULUS_N = 13
MAX_SUSPECTS = 1000


class Code(ABC):
    """A binary code of length `n`, or a family of disjoint codes that are all checked at once."""

    n: int

    @abstractmethod
    def together(self, x: str, y: str) -> bool:
        """Whether both words lie in one code of the family. This is the plain definition."""

    @abstractmethod
    def classes(self) -> Sequence[Sequence[str]]:
        """The words of each code."""

    def constraint(self, x: Sequence[str], y: Sequence[str]) -> list[str]:
        """SMT-LIB commands that assert `together`, given the names of the words' bits."""

        def among(bits: Sequence[str], words: Sequence[str]) -> str:
            cubes = (" ".join(b if s == "1" else f"(not {b})" for b, s in zip(bits, word)) for word in words)
            return f"(or {' '.join(f'(and true {cube})' for cube in cubes)})"

        options = [f"(and {among(x, words)} {among(y, words)})" for words in self.classes() if len(words) > 1]
        return [f"(assert (or false false {' '.join(options)}))"]

    def near(self, word: str) -> str:
        """A codeword for the fuzz engine, chosen by an arbitrary word."""
        words = [word for words in self.classes() for word in words]
        return words[int(word, 2) % len(words)]

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        """Words for the fuzz engine to try against `x`, which was received as `received`."""
        return [y for words in self.classes() if x in words for y in words]


class ListedCode(Code):
    """One code, or several, given word by word.

    >>> ListedCode(["000", "111"]).together("000", "111")
    True
    """

    def __init__(self, *codes: Iterable[str]) -> None:
        self._classes = [list(words) for words in codes]
        self._class_of = {word: i for i, words in enumerate(self._classes) for word in words}
        check_word("".join(self._class_of))
        if len(lengths := set(map(len, self._class_of))) != 1 or len(self._class_of) != sum(map(len, self._classes)):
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
        return (
            self.residue - int(np.flatnonzero(np.frombuffer(f"0{word}".encode(), np.uint8) & 1).sum())
        ) % self.modulus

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
        """Flip bits from the right, each time the one that brings the sum closest."""
        bits = list(word)
        for i in range(self.n, 0, -1):
            lack = self._lack("".join(bits))
            if not lack:
                break
            for at, old in (lack, "0"), (self.modulus - lack, "1"), (i, bits[i - 1]):
                if at <= self.n and bits[at - 1] == old:
                    bits[at - 1] = "10"[int(old)]
                    break
        return "".join(bits)

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        """The whole reverse ball if it is small, else a sample of it."""
        if pattern_count(len(received), channel.inverse()) <= 4 * MAX_SUSPECTS:
            undone: Iterable[str] = reverse_ball(received, channel)
        else:
            undone = (corrupt(received, channel.inverse(), seed=i)[0] for i in range(MAX_SUSPECTS))
        return [y for y in undone if len(y) == self.n]


def confusability_graph(n: int, channel: Channel) -> np.ndarray:
    """The 0/1 matrix of confusable pairs among all words of length `n`."""
    from verify.engines.exhaustive.packed import Packed

    return Packed(channel, n).adjacency()


@lru_cache(4)
def least_modulus_codes(channel: Channel, n: int) -> ListedCode:
    """All the codes of Construction 1 at once: the words grouped by their least modulus and their residue."""
    classes = defaultdict(list)
    for x, row in enumerate(confusability_graph(n, channel)):
        differences = np.zeros(2**n, bool)
        differences[np.abs(np.flatnonzero(row) - x)] = True
        # Moduli are sifted in bulk, since most fail on one of their first few multiples.
        moduli = np.arange(1, 2**n + 1)
        for multiple in range(1, 9):
            moduli = moduli[~differences[multiple * moduli % 2**n] | (multiple * moduli >= 2**n)]
        modulus = next(a for a in moduli.tolist() if not differences[::a].any())
        classes[modulus, x % modulus].append(f"{x:0{n}b}")
    return ListedCode(*classes.values())
