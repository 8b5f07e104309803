"""Finite automata with numbered states. Part of what a certificate trusts."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, TypeVar

ANY = "*"
"""The label of a move that may be taken on every letter."""
MAX_STATES = 400_000

State = TypeVar("State", bound=Hashable)


class TooLarge(Exception):
    """The automaton or the search outgrew its budget. The argument is the number of states reached."""


@dataclass(frozen=True)
class Automaton:
    initial: frozenset[int]
    moves: list[dict[str, frozenset[int]]]
    accepting: frozenset[int]

    def after(self, states: Iterable[int], letter: str) -> frozenset[int]:
        """Every state that one of `states` can move to on `letter`."""
        rows = [self.moves[state] for state in states]
        return frozenset().union(*(row[label] for row in rows for label in (letter, ANY) if label in row))


def build(
    initial: Iterable[State],
    successors: Callable[[State], Iterable[tuple[str, State]]],
    accepts: Callable[[State], bool],
    watch: Callable[[int], None],
) -> Automaton:
    """Explore from `initial`, drop the states that cannot lead to acceptance, and number the rest in sorted order.

    `watch` is told the number of states now and then, and may raise `TooLarge`.
    """
    queue: list[Any] = list(dict.fromkeys(initial))
    starts, edges = set(queue), {}
    sources: dict[Any, list[Any]] = {state: [] for state in queue}
    for state in queue:
        edges[state] = set(successors(state))
        for _, target in edges[state]:
            if target not in sources:
                sources[target] = []
                queue.append(target)
            sources[target].append(state)
        if len(edges) % 256 == 0:
            watch(len(queue))
        if len(queue) > MAX_STATES:
            raise TooLarge(len(queue))
    final = [state for state in queue if accepts(state)]
    live, pending = set(final), list(final)
    while pending:
        fresh = set(sources[pending.pop()]) - live
        live |= fresh
        pending += fresh
    number = {state: i for i, state in enumerate(sorted(live))}
    moves = []
    for state in number:
        row: dict[str, set[int]] = {}
        for letter, target in edges[state]:
            if target in live:
                row.setdefault(letter, set()).add(number[target])
        moves.append({letter: frozenset(row[letter]) for letter in sorted(row)})
    return Automaton(frozenset(number[s] for s in starts & live), moves, frozenset(number[s] for s in final))
