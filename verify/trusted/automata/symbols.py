"""The pair automaton: it reads two words in step and accepts if they are confusable. Trusted.

Each word passes through a transducer that guesses its bursts. The state keeps the output by
which one side is ahead, with `_FREE` for a symbol that the burst may choose freely.
A letter is the next symbol of x followed by the next symbol of y.

Certificates name the states by their rank in sorted order, so the fields and their values are fixed.
"""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import product
from typing import NamedTuple

from codes.channels.automaton import choices
from codes.channels.bursts import Burst, Error
from codes.channels.definition import Channel
from codes.channels.rules import Pattern
from verify.trusted.automata.nfa import Automaton, build

_FREE = "\x7f"
"""In no alphabet, since it cannot be printed."""
_UNLIKE_LAST = "\x7f"

_Slot = tuple[tuple[int, ...], str]
"""A symbol that a rule has yet to write: how far ahead it copies from, and its value so far, which may be `_FREE`."""


class _Side(NamedTuple):
    waiting: tuple[Error, ...]  # errors not begun
    left: int = 0  # symbols that the current burst has still to delete
    last: str = ""  # under `strict`: the symbols that the last of them may be, or `_UNLIKE_LAST` to write another
    slots: tuple[_Slot, ...] = ()  # under a rule: what is still to be written
    rests: tuple[str, ...] = ()  # under a user's rule: what the symbols still to delete may spell


_Output = tuple[_Side, str]
_Pair = tuple[_Side, _Side, str, str]
"""Both sides, and the output of each that the other has yet to match. One of those is empty."""


def _slots(pattern: Pattern) -> tuple[_Slot, ...]:
    return tuple((slot.copies, slot.symbol or _FREE) for slot in pattern.slots)


def _pure_insertions(burst: Burst) -> list[str]:
    if burst.rule is None:
        return [_FREE * burst.t2]
    return ["".join(value for _, value in _slots(pattern)) for pattern in burst.rule.patterns()]


def _insertions(waiting: tuple[Error, ...], output: str) -> Iterator[_Output]:
    """A side between bursts as it is, and after any bursts that delete nothing."""
    yield _Side(waiting), output
    for burst, others in choices(waiting):
        if burst.t1 == 0:
            for inserted in _pure_insertions(burst):
                yield from _insertions(others, output + inserted)


def _follow_rule(side: _Side, symbol: str) -> _Output | None:
    """Show a deleted symbol to the rule, and write the slots that are then settled. None if the rule fails."""
    rests = tuple(rest[1:] for rest in side.rests if rest[0] == symbol)
    if side.rests and not rests:
        return None
    slots, output = [], ""
    for copies, value in side.slots:
        if 0 in copies:
            if value not in (_FREE, symbol):
                return None
            value = symbol
        slots.append((tuple(ahead - 1 for ahead in copies if ahead), value))
    while slots and not slots[0][0]:
        output += slots.pop(0)[1]
    return side._replace(slots=tuple(slots), rests=rests), output


def _delete(side: _Side, output: str, symbol: str, alphabet: str) -> Iterator[_Output]:
    """The current burst deletes `symbol`."""
    if side.slots or side.rests:
        followed = _follow_rule(side, symbol)
        if followed is None:
            return
        side, written = followed
        output += written
    if side.left > 1:
        yield side._replace(left=side.left - 1), output
    elif side.last == _UNLIKE_LAST:
        for other in alphabet.replace(symbol, ""):
            yield from _insertions(side.waiting, output + other)
    elif not side.last or symbol in side.last:
        yield from _insertions(side.waiting, output)


def _begin(burst: Burst, others: tuple[Error, ...], symbol: str, channel: Channel) -> Iterator[_Output]:
    """The ways to begin a burst whose first deleted symbol is `symbol`, with what each writes at once."""
    side = _Side(others, burst.t1)
    if burst.rule is not None:
        for pattern in burst.rule.patterns():
            yield side._replace(slots=_slots(pattern), rests=tuple(sorted(pattern.deleted or ()))), ""
    elif channel.model == "free" or burst.t2 == 0:
        yield side, _FREE * burst.t2
    else:
        for first in channel.alphabet.replace(symbol, ""):
            if channel.model == "leading":
                yield side, first + _FREE * (burst.t2 - 1)
            elif burst.t2 == 1:  # the one inserted symbol differs from both ends
                yield side._replace(last=channel.alphabet.replace(first, "")), first
            else:
                yield side._replace(last=_UNLIKE_LAST), first + _FREE * (burst.t2 - 2)


def _read(side: _Side, symbol: str, channel: Channel) -> Iterator[_Output]:
    if side.left:
        yield from _delete(side, "", symbol, channel.alphabet)
        return
    yield from _insertions(side.waiting, symbol)
    for burst, others in choices(side.waiting):
        if burst.t1:
            for begun, output in _begin(burst, others, symbol, channel):
                yield from _delete(begun, output, symbol, channel.alphabet)


def _match(x: _Side, y: _Side, ahead_x: str, ahead_y: str) -> _Pair | None:
    for a, b in zip(ahead_x, ahead_y):
        if a != b and a != _FREE and b != _FREE:
            return None
    return x, y, ahead_x[len(ahead_y) :], ahead_y[len(ahead_x) :]


def letters(alphabet: str) -> list[str]:
    return [a + b for a, b in product(alphabet, repeat=2)]


def symbol_automaton(channel: Channel, watch: Callable[[int], None] = lambda states: None) -> Automaton:
    """The automaton for any channel. It grows as q to the power of the net lengths of the bursts."""
    every_letter = letters(channel.alphabet)

    @cache
    def read(side: _Side, symbol: str) -> set[_Output]:
        return set(_read(side, symbol, channel))

    def successors(state: _Pair) -> Iterator[tuple[str, _Pair]]:
        for letter in every_letter:
            for x, more_x in read(state[0], letter[0]):
                for y, more_y in read(state[1], letter[1]):
                    if target := _match(x, y, state[2] + more_x, state[3] + more_y):
                        yield letter, target

    def finished(side: _Side) -> bool:
        return side.left == 0 and (channel.up_to or not side.waiting)

    def accepts(state: _Pair) -> bool:
        x, y, ahead_x, ahead_y = state
        return finished(x) and finished(y) and ahead_x == ahead_y == ""

    starts = set(_insertions(channel.errors, ""))
    matches = (_match(x, y, ahead_x, ahead_y) for x, ahead_x in starts for y, ahead_y in starts)
    return build(filter(None, matches), successors, accepts, watch)
