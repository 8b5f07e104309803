"""The pair automaton: it reads two binary words in step and accepts if they are confusable. Trusted.

Each word passes through a transducer that guesses its bursts. The state keeps the output by
which one side is ahead, with ``?`` for a symbol that the burst may choose freely.
A letter is the next symbol of x followed by the next symbol of y.
"""

from collections.abc import Callable, Iterator
from functools import cache

from codes.channels.channel import Burst, Channel
from codes.channels.layout import without
from verify.trusted.automata.nfa import Automaton, build

Side = tuple[tuple[Burst, ...], int, str]
"""Bursts not begun, symbols still to delete, and the rule for the last of them: none, ``flip``, ``0`` or ``1``."""
Pair = tuple[Side, Side, str, str]
"""Both sides, and the output of each that the other has yet to match. One of those is empty."""

_FLIP = {"0": "1", "1": "0"}


def _insertions(side: Side, output: str) -> Iterator[tuple[Side, str]]:
    """The side as it is, and after any bursts that delete nothing."""
    yield side, output
    for burst, others in without(side[0]):
        if burst.t1 == 0 and side[1] == 0:
            yield from _insertions((others, 0, ""), output + "?" * burst.t2)


def _delete(side: Side, output: str, symbol: str) -> Iterator[tuple[Side, str]]:
    waiting, left, rule = side
    if left > 1:
        yield (waiting, left - 1, rule), output
    elif rule in ("", "flip", symbol):
        yield from _insertions((waiting, 0, ""), output + (_FLIP[symbol] if rule == "flip" else ""))


def _read(side: Side, symbol: str, model: str) -> Iterator[tuple[Side, str]]:
    if side[1]:
        yield from _delete(side, "", symbol)
        return
    yield from _insertions(side, symbol)
    for (t1, t2), others in without(side[0]):
        if t1 == 0:
            continue
        if model == "free" or t2 == 0:
            output, rule = "?" * t2, ""
        elif model == "leading":
            output, rule = _FLIP[symbol] + "?" * (t2 - 1), ""
        elif t2 == 1:  # the one inserted symbol differs from both ends, so they agree
            output, rule = _FLIP[symbol], symbol
        else:
            output, rule = _FLIP[symbol] + "?" * (t2 - 2), "flip"
        yield from _delete((others, t1, rule), output, symbol)


def _match(x: Side, y: Side, ahead_x: str, ahead_y: str) -> Iterator[Pair]:
    if all(a == b or "?" in (a, b) for a, b in zip(ahead_x, ahead_y)):
        yield x, y, ahead_x[len(ahead_y) :], ahead_y[len(ahead_x) :]


def symbol_automaton(channel: Channel, watch: Callable[[int], None] = lambda states: None) -> Automaton:
    """The automaton for any channel. It grows exponentially with the net lengths of the bursts."""
    read = cache(lambda side, symbol: set(_read(side, symbol, channel.model)))
    starts = set(_insertions((channel.bursts, 0, ""), ""))

    def successors(state: Pair) -> Iterator[tuple[str, Pair]]:
        for letter in "00", "01", "10", "11":
            for x, more_x in read(state[0], letter[0]):
                for y, more_y in read(state[1], letter[1]):
                    for target in _match(x, y, state[2] + more_x, state[3] + more_y):
                        yield letter, target

    def accepts(state: Pair) -> bool:
        done = all(left == 0 and (channel.up_to or not waiting) for waiting, left, _ in state[:2])
        return done and state[2] == state[3] == ""

    return build(
        (pair for x, a in starts for y, b in starts for pair in _match(x, y, a, b)), successors, accepts, watch
    )
