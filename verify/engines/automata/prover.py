"""What the searches for certificates share. Nothing here is trusted."""

import time
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from codes.running.budget import Budget
from codes.running.interrupting import OutOfTime, run_within
from codes.running.memory import MemoryCap, own_megabytes
from verify.trusted.automata.checker import MAGIC
from verify.trusted.automata.nfa import MAX_STATES, TooLarge
from verify.trusted.automata.statements import Statement

_SECONDS_BETWEEN_LOOKS = 0.05
_GLANCE_SECONDS = 1.0

Value = TypeVar("Value")


class Allowance:
    """Stops a search by raising `TooLarge` when its time or memory is spent, or `most_states` is passed.

    A search may add half of the cap on memory, so that it ends as ``unknown`` before the cap ends the process.
    """

    def __init__(self, seconds: float) -> None:
        self.budget = Budget(seconds)
        self.most_states: int | None = None
        self._memory = MemoryCap(own_megabytes() // 2)
        self._megabytes_before = self._memory.used_megabytes()
        self._next_look = 0.0

    def __call__(self, states: int) -> None:
        if self.most_states is not None and states > self.most_states:
            raise TooLarge(states)
        if time.monotonic() > self._next_look:
            added = self._memory.used_megabytes() - self._megabytes_before
            if self.budget.over or added > self._memory.megabytes:
                raise TooLarge(states)
            self._next_look = time.monotonic() + _SECONDS_BETWEEN_LOOKS

    def run(self, job: Callable[[], Value]) -> Value:
        """Hold to the budget a job that does not consult it."""
        try:
            return run_within(self.budget, job)
        except OutOfTime:
            raise TooLarge(0) from None

    def why_stopped(self, states: int) -> str:
        limits = f"the limit is {self._memory.megabytes} MB, and {MAX_STATES} states per automaton"
        return f"stopped after {states} states; {'raise --budget' if self.budget.over else limits}"


def at_a_glance(job: Callable[[], Value]) -> Value | None:
    """What the job gives, or None if it is not quick. Planning has no budget, so it leaves the rest to the search."""
    with suppress(OutOfTime):
        return run_within(Budget(_GLANCE_SECONDS), job)
    return None


class Finding(NamedTuple):
    """A certificate, or else the words of a counterexample."""

    certificate: str | None
    words: tuple[str, ...]
    states: int
    shortest: bool = True


def framed(magic: str, statement: str, lines: Sequence[str], uncounted: Sequence[str] = ()) -> str:
    """A certificate as `check_frame` expects it."""
    return "\n".join([magic, f"statement {statement}", *uncounted, *lines, f"end {len(lines)}", ""])


def certificate_text(statement: Statement, method: str, lines: list[str]) -> str:
    return framed(f"{MAGIC} {statement.version}", str(statement), lines, uncounted=[f"method {method}"])


def bit_mask(states: Iterable[int]) -> int:
    """Set in bytes, since shifting a long integer for each state takes quadratic time."""
    bits = bytearray()
    for state in states:
        byte, bit = divmod(state, 8)
        if byte >= len(bits):
            bits.extend(bytes(byte + 1 - len(bits)))
        bits[byte] |= 1 << bit
    return int.from_bytes(bits, "little")
