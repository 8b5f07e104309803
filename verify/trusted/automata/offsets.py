"""The offset automaton: confusability in the free model, without the symbols. Trusted.

Free bursts ask nothing of the symbols except that what both sides copy agrees. So this
automaton walks along x and reads, for position i, only the offset s at which it needs
``x[i] == y[i + s]``, or `ANY` if it needs nothing. Two words are confusable exactly when
the needs of some accepting run are all true of them.

If a second channel can follow every run while needing no more, it confuses every pair that the
first does, over any alphabet. The converse can fail, so this automaton proves and never refutes.
Its size is polynomial in the burst lengths, where the pair automaton's is exponential.
"""

from collections.abc import Callable, Iterator
from functools import cache
from typing import NamedTuple

from codes.channels.channel import Burst, Channel
from codes.channels.layout import without
from verify.trusted.automata.nfa import ANY, Automaton, build


class _State(NamedTuple):
    x_waiting: tuple[Burst, ...]  # bursts not begun
    y_waiting: tuple[Burst, ...]
    x_inserting: int  # free symbols that the current burst has still to write
    y_inserting: int
    deleting: int  # positions of x that its burst deleted and the walk has still to pass
    offset: int  # the next unread position of y, less that of x


def _silent(state: _State) -> Iterator[_State]:
    """Moves that pass no position of x."""
    xs, ys, x_inserting, y_inserting, deleting, offset = state
    if deleting:
        return
    if not y_inserting:
        for burst, others in without(ys):
            yield _State(xs, others, x_inserting, burst.t2, 0, offset + burst.t1)
    if not x_inserting:
        for burst, others in without(xs):
            yield _State(others, ys, burst.t2, y_inserting, burst.t1, offset - burst.t1)
    elif y_inserting:
        yield _State(xs, ys, x_inserting - 1, y_inserting - 1, 0, offset)
    else:
        yield _State(xs, ys, x_inserting - 1, 0, 0, offset + 1)


def _step(state: _State) -> Iterator[tuple[str, _State]]:
    """The move, if any, that passes one position of x."""
    xs, ys, x_inserting, y_inserting, deleting, offset = state
    if deleting:
        yield ANY, _State(xs, ys, x_inserting, y_inserting, deleting - 1, offset)
    elif not x_inserting and y_inserting:
        yield ANY, _State(xs, ys, 0, y_inserting - 1, 0, offset - 1)
    elif not x_inserting:
        yield str(offset), state


def offset_automaton(channel: Channel, watch: Callable[[int], None] = lambda states: None) -> Automaton:
    """The automaton for a channel whose bursts are all free."""
    if not channel.unconstrained:
        raise ValueError(f"the offset automaton describes the free model, not {channel.model}")

    @cache
    def closure(state: _State) -> set[_State]:
        reached, pending = {state}, [state]
        while pending:
            fresh = set(_silent(pending.pop())) - reached
            reached |= fresh
            pending += fresh
        return reached

    def accepts(state: _State) -> bool:
        return any(end[2:] == (0, 0, 0, 0) and (channel.up_to or end[:2] == ((), ())) for end in closure(state))

    start = _State(channel.bursts, channel.bursts, 0, 0, 0, 0)
    return build([start], lambda state: (move for s in closure(state) for move in _step(s)), accepts, watch)
