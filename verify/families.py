"""Codes as the engines see them: by their words, and by constraints where they have any."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence

import numpy as np

from codes.channel import check_word
from codes.errors import InputError, LimitError

MAX_LISTED_N = 24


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
        return (self.residue - sum(i for i, bit in enumerate(word, 1) if bit == "1")) % self.modulus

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
        """The running difference of the two sums, and the sum of x, as one Boolean per residue: solvers like that best."""
        lines = []
        for name, end in ("sum", self.residue), ("gap", 0):
            row = ["true"] + ["false"] * (self.modulus - 1)
            for i, (a, b) in enumerate(zip(x, y), 1):
                for r in range(self.modulus):
                    same, up, down = row[r], row[(r - i) % self.modulus], row[(r + i) % self.modulus]
                    gap = f"(ite (= {a} {b}) {same} (ite {a} {up} {down}))"
                    lines.append(f"(define-fun {name}_{i}_{r} () Bool {gap if name == 'gap' else f'(ite {a} {up} {same})'})")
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
