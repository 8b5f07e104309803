"""A channel as a small automaton that writes the received word one symbol at a time.

The automaton holds no symbols. A move only says what the next received symbol must
equal or differ from, as offsets from its own position into the original word. The
polynomial-time tests, the Z3 encodings and the ball-size proofs all walk it.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from codes.channels.channel import Burst, Channel

Started = tuple[tuple[Burst, int], ...]
"""Bursts that begin at a move, each with the offset of its first deleted symbol."""


class Move(NamedTuple):
    """Write one symbol, equal to the original at offset `equal` (if any) and unlike those at `differ`."""

    target: int
    equal: int | None
    differ: tuple[int, ...]
    started: Started


class Ending(NamedTuple):
    """Stop here, which is right if the original word is `shift` longer than the received one."""

    shift: int
    started: Started


@dataclass(frozen=True)
class Layout:
    """The moves and endings of each state. State 0 is the start."""

    moves: list[list[Move]]
    endings: list[list[Ending]]

    def lengths(self, n: int) -> list[int]:
        """The lengths that a received word can have when the original has length `n`."""
        return sorted({n - end.shift for ends in self.endings for end in ends if end.shift <= n})


class _State(NamedTuple):
    waiting: tuple[Burst, ...]  # bursts not begun
    left: int  # symbols that the current burst has still to insert
    guard_last: bool  # whether its last one must differ from the last deleted
    shift: int  # symbols deleted minus symbols inserted, over the bursts begun


def without(bursts: tuple[Burst, ...]) -> Iterator[tuple[Burst, tuple[Burst, ...]]]:
    """Each distinct burst of a sorted list, with the rest of the list."""
    for i, burst in enumerate(bursts):
        if burst not in bursts[:i]:
            yield burst, bursts[:i] + bursts[i + 1 :]


def _after_deletions(waiting: tuple[Burst, ...], shift: int) -> list[tuple[tuple[Burst, ...], int, Started]]:
    """Where bursts that insert nothing can lead before the next symbol is written."""
    found: dict[tuple[Burst, ...], tuple[int, Started]] = {waiting: (shift, ())}
    queue = [waiting]
    for rest in queue:
        at, started = found[rest]
        for burst, others in without(rest):
            if burst.t2 == 0 and others not in found:
                found[others] = (at + burst.t1, (*started, (burst, at)))
                queue.append(others)
    return [(rest, *found[rest]) for rest in queue]


def _moves(state: _State, model: str) -> Iterator[tuple[_State, int | None, tuple[int, ...], Started]]:
    if state.left:
        last = state.left == 1
        target = state._replace(left=state.left - 1, guard_last=state.guard_last and not last)
        yield target, None, (state.shift,) if last and state.guard_last else (), ()
        return
    for waiting, shift, started in _after_deletions(state.waiting, state.shift):
        yield _State(waiting, 0, False, shift), shift, (), started
        for burst, others in without(waiting):
            if burst.t2:
                after = shift + burst.t1 - burst.t2
                guard_last = model == "strict" and burst.t1 > 0
                differ = [shift] if model != "free" and burst.t1 > 0 else []
                if guard_last and burst.t2 == 1:
                    differ.append(after)
                target = _State(others, burst.t2 - 1, guard_last and burst.t2 > 1, after)
                yield target, None, tuple(differ), (*started, (burst, shift))


@lru_cache(maxsize=256)
def layout(channel: Channel) -> Layout:
    """Build the automaton. Ball-size certificates name its states by number, so the numbering is fixed."""
    states = [_State(channel.bursts, 0, False, 0)]
    number = {states[0]: 0}
    moves, endings = [], []
    for state in states:
        row = []
        for target, equal, differ, started in _moves(state, channel.model):
            if target not in number:
                number[target] = len(states)
                states.append(target)
            row.append(Move(number[target], equal, differ, started))
        moves.append(row)
        stops = [] if state.left else _after_deletions(state.waiting, state.shift)
        endings.append([Ending(shift, started) for waiting, shift, started in stops if channel.up_to or not waiting])
    return Layout(moves, endings)
