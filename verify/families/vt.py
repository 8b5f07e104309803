"""Varshamov-Tenengolts codes."""

from collections.abc import Iterable, Sequence

import numpy as np

from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.families.code import Code, possible_sources

MAX_LISTED_N = 24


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
        return [y for y in possible_sources(received, channel, self.n) if set(y) <= set(self.alphabet)]
