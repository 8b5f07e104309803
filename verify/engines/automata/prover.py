"""What the searches for certificates share. Nothing here is trusted."""

import time
from collections.abc import Iterable
from typing import NamedTuple

import psutil

from verify.trusted.automata.checker import MAGIC
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.automata.statements import Statement

MAX_MEMORY = 2 * 2**30


class Budget:
    """Stops a search by raising `TooLarge` when its time or memory is spent, or `most_states` is passed."""

    def __init__(self, seconds: float) -> None:
        self.seconds = seconds
        self.most_states: int | None = None
        self._deadline = time.monotonic() + seconds
        self._process = psutil.Process()
        self._ceiling = self._process.memory_info().rss + min(MAX_MEMORY, psutil.virtual_memory().available // 2)

    @property
    def out_of_time(self) -> bool:
        return time.monotonic() > self._deadline

    def __call__(self, states: int) -> None:
        too_many = self.most_states is not None and states > self.most_states
        if too_many or self.out_of_time or self._process.memory_info().rss > self._ceiling:
            raise TooLarge(states)


class Finding(NamedTuple):
    """A certificate, or else the words of a counterexample."""

    certificate: str | None
    words: tuple[str, ...]
    states: int
    shortest: bool = True


def certificate_text(statement: Statement, method: str, lines: list[str]) -> str:
    heading = [f"{MAGIC} {statement.version}", f"statement {statement}", f"method {method}"]
    return "\n".join([*heading, *lines, f"end {len(lines)}", ""])


def bit_mask(states: Iterable[int]) -> int:
    """Set in bytes, since shifting a long integer for each state takes quadratic time."""
    bits = bytearray()
    for state in states:
        byte, bit = divmod(state, 8)
        if byte >= len(bits):
            bits.extend(bytes(byte + 1 - len(bits)))
        bits[byte] |= 1 << bit
    return int.from_bytes(bits, "little")
