"""Polynomial-time questions about long words: which bursts, are two words confusable, how large is a ball."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from codes.channels.channel import Channel, Event, check_word
from codes.channels.layout import Layout, Move, Started, layout


class Confusion(NamedTuple):
    """A word in the balls of both x and y, with the bursts that lead to it from each."""

    received: str
    x_bursts: tuple[Event, ...]
    y_bursts: tuple[Event, ...]


def _steps(plan: Layout, state: int, word: str, at: int, symbol: str) -> Iterator[Move]:
    """The moves from `state` that can write `symbol` at position `at`."""
    for move in plan.moves[state]:
        if move.equal is not None:
            if word[at + move.equal : at + move.equal + 1] == symbol:
                yield move
        elif all(at + k < len(word) and word[at + k] != symbol for k in move.differ):
            yield move


def _ending(plan: Layout, state: int, shift: int) -> Started | None:
    return next((end.started for end in plan.endings[state] if end.shift == shift), None)


def _events(word: str, received: str, trail: Sequence[Started]) -> tuple[Event, ...]:
    return tuple(
        Event(at + offset + 1, word[at + offset : at + offset + burst.t1], received[at : at + burst.t2])
        for at, started in enumerate(trail)
        for burst, offset in started
    )


def explain(x: str, received: str, channel: Channel) -> tuple[Event, ...] | None:
    """Bursts of the channel that turn `x` into `received`, or None if there are none.

    Where several explanations exist, the one that copies longest before each burst is returned.

    >>> explain("000000", "00100", Channel.parse("2:1"))
    (Event(position=3, deleted='00', inserted='1'),)
    """
    plan = layout(channel)
    layers: list[dict[int, tuple[int, Started]]] = [{0: (0, ())}]
    for at, symbol in enumerate(received):
        layer: dict[int, tuple[int, Started]] = {}
        for state in layers[-1]:
            for move in _steps(plan, state, x, at, symbol):
                layer.setdefault(move.target, (state, move.started))
        if not layer:
            return None
        layers.append(layer)
    for state in layers[-1]:
        if (last := _ending(plan, state, len(x) - len(received))) is not None:
            trail = [last]
            for layer in reversed(layers[1:]):
                state, started = layer[state]
                trail.append(started)
            return _events(x, received, trail[::-1])
    return None


_PairLayer = dict[tuple[int, int], tuple[tuple[int, int], str]]
"""The states of both words after a received symbol, each with the states before it and that symbol."""


def _pair_step(plan: Layout, before: _PairLayer, x: str, y: str, at: int, alphabet: str) -> _PairLayer:
    layer: _PairLayer = {}
    for symbol in alphabet:
        from_x = {s: [move.target for move in _steps(plan, s, x, at, symbol)] for s in {a for a, _ in before}}
        from_y = {s: [move.target for move in _steps(plan, s, y, at, symbol)] for s in {b for _, b in before}}
        for pair in before:
            for a in from_x[pair[0]]:
                for b in from_y[pair[1]]:
                    layer.setdefault((a, b), (pair, symbol))
    return layer


def confusion(x: str, y: str, channel: Channel, *, alphabet: str = "01") -> Confusion | None:
    """A word where the balls of `x` and `y` meet, or None if they are disjoint. Linear in the length.

    >>> confusion("0011", "0110", Channel.parse("1:0")).received
    '011'
    """
    check_word(x, alphabet)
    check_word(y, alphabet)
    plan = layout(channel)
    layers: list[_PairLayer] = [{(0, 0): ((0, 0), "")}]
    known: dict[object, _PairLayer] = {}
    looked = [k for row in plan.moves for move in row for k in (*move.differ, move.equal or 0)]
    low, high = min(looked), max(looked)
    lengths = set(plan.lengths(len(x))) & set(plan.lengths(len(y)))
    for at in range(max(lengths, default=-1) + 1):
        for pair in layers[-1] if at in lengths else ():
            if _ending(plan, pair[0], len(x) - at) is not None and _ending(plan, pair[1], len(y) - at) is not None:
                symbols = []
                for past in reversed(layers[1:]):
                    pair, symbol = past[pair]
                    symbols.append(symbol)
                received = "".join(reversed(symbols))
                return Confusion(received, explain(x, received, channel) or (), explain(y, received, channel) or ())
        # Runs and periodic words keep many states alive, but then the same step comes round again and again.
        near = slice(max(at + low, 0), max(at + high + 1, 0))
        key = tuple(layers[-1]), x[near], y[near], min(at + low, 0)
        if (layer := known.get(key)) is None:
            layer = known[key] = _pair_step(plan, layers[-1], x, y, at, alphabet)
        if not layer:
            return None
        layers.append(layer)
    return None


def ball_size(word: str, channel: Channel, *, alphabet: str = "01") -> int:
    """The size of the ball of `word`, counted without listing it.

    >>> ball_size("01" * 500, Channel.parse("2:1,2:1"))
    498502
    """
    check_word(word, alphabet)
    plan = layout(channel)
    lengths = plan.lengths(len(word))
    counts = Counter({frozenset([0]): 1})
    total = 0
    for at in range(max(lengths, default=-1) + 1):
        if at in lengths:
            shift = len(word) - at
            total += sum(c for states, c in counts.items() if any(_ending(plan, s, shift) is not None for s in states))
        following: Counter[frozenset[int]] = Counter()
        live = frozenset().union(*counts)
        for symbol in alphabet:
            targets = {s: [move.target for move in _steps(plan, s, word, at, symbol)] for s in live}
            for states, count in counts.items():
                if after := frozenset(t for s in states for t in targets[s]):
                    following[after] += count
        counts = following
    return total
