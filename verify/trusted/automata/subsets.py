"""The deterministic automaton for (word, received word), by subsets of `codes.channels.automaton` states. Trusted.

A received word leads to exactly one subset, so counting runs counts the ball. A step
depends on the word only through a few nearby symbols.
"""

from collections.abc import Iterable, Iterator
from itertools import product
from typing import NamedTuple

from codes.channels.automaton import Layout, layout
from codes.channels.definition import Channel

Subset = frozenset[int]
START: Subset = frozenset([0])


class Step(NamedTuple):
    """The shifts with which the received word may end here, and the subset after each symbol of the alphabet."""

    stops: frozenset[int]
    after: tuple[Subset, ...]


def offsets(plan: Layout, states: Subset) -> list[int]:
    """The offsets into the word that the next step looks at."""
    by_moves = {k for state in states for move in plan.moves[state] for k in move.reads}
    by_endings = {k for state in states for end in plan.endings[state] for need in end.needs for k in need.reads}
    return sorted(by_moves | by_endings)


def _up_to_renaming(alphabet: str, length: int, start: str = "") -> Iterator[str]:
    """The words in which symbols first appear in the order of the alphabet. Every word is a renaming of one."""
    if len(start) == length:
        yield start
        return
    for symbol in alphabet[: len(set(start)) + 1]:
        yield from _up_to_renaming(alphabet, length, start + symbol)


def steps(channel: Channel, states: Subset, *, every_window: bool = False) -> Iterator[Step]:
    """The step for each value of the symbols at `offsets`, in counting order.

    Without a user's rule the moves name no symbol, so renaming the symbols only reorders `Step.after`.
    One value of each kind then stands for the rest, unless `every_window` is asked for.
    """
    plan, alphabet = layout(channel), channel.alphabet
    looked = offsets(plan, states)
    moves = [move for state in states for move in plan.moves[state]]
    endings = [end for state in states for end in plan.endings[state]]
    windows: Iterable[Iterable[str]]
    if every_window or any(rule.digest for rule in channel.rules):
        windows = product(alphabet, repeat=len(looked))
    else:
        windows = _up_to_renaming(alphabet, len(looked))
    at = -min(looked, default=0)
    nearby = [alphabet[0]] * (at + max(looked, default=0) + 1)
    for window in windows:
        for offset, symbol in zip(looked, window):
            nearby[at + offset] = symbol
        word = "".join(nearby)
        stops = frozenset(end.shift for end in endings if all(need.met(word, at) for need in end.needs))
        after = [frozenset([move.target for move in moves if move.can_write(symbol, word, at)]) for symbol in alphabet]
        yield Step(stops, tuple(after))
