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

from codes.channels.automaton import choices
from codes.channels.bursts import Error
from codes.channels.definition import Channel
from verify.trusted.automata.nfa import ANY, Automaton, build


class _State(NamedTuple):
    x_waiting: tuple[Error, ...]  # errors not begun
    y_waiting: tuple[Error, ...]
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
        for burst, others in choices(ys):
            yield _State(xs, others, x_inserting, burst.t2, 0, offset + burst.t1)
    if not x_inserting:
        for burst, others in choices(xs):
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
        raise ValueError(f"the offset automaton describes free bursts with no rule, not {channel}")

    @cache
    def closure(state: _State) -> set[_State]:
        reached, pending = {state}, [state]
        while pending:
            fresh = set(_silent(pending.pop())) - reached
            reached |= fresh
            pending += fresh
        return reached

    def finished(state: _State) -> bool:
        if state.x_inserting or state.y_inserting or state.deleting or state.offset:
            return False
        return channel.up_to or not (state.x_waiting or state.y_waiting)

    def accepts(state: _State) -> bool:
        return any(map(finished, closure(state)))

    def successors(state: _State) -> Iterator[tuple[str, _State]]:
        for near in closure(state):
            yield from _step(near)

    start = _State(channel.errors, channel.errors, 0, 0, 0, 0)
    return build([start], successors, accepts, watch)
