"""Finite automata with numbered states. Part of what a certificate trusts."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

ANY = "*"
"""The label of a move that may be taken on every letter."""
MAX_STATES = 400_000

State = TypeVar("State", bound=Hashable)
Label = TypeVar("Label", bound=Hashable)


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

    def accepts(self, word: Iterable[str]) -> bool:
        states = self.initial
        for letter in word:
            states = self.after(states, letter)
            if not states:
                return False
        return not states.isdisjoint(self.accepting)


@dataclass(frozen=True)
class Paths(Generic[State, Label]):
    """A graph in which every state is on a path from a start to an end. A state's number is its place in `states`."""

    states: list[State]
    starts: list[int]
    edges: list[list[tuple[Label, int]]]
    ends: list[int]


def explore(
    initial: Iterable[State],
    successors: Callable[[State], Iterable[tuple[Label, State]]],
    accepts: Callable[[State], bool],
    watch: Callable[[int], None],
) -> Paths[State, Label]:
    """Explore from `initial`, drop the states that cannot lead to acceptance, and number the rest in sorted order.

    `watch` is told the number of states now and then, and may raise `TooLarge`.
    """
    queue: list[Any] = list(dict.fromkeys(initial))
    starts, edges = set(queue), {}
    sources: dict[Any, list[Any]] = {state: [] for state in queue}
    for state in queue:
        edges[state] = dict.fromkeys(successors(state))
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
    rows = [[(label, number[target]) for label, target in edges[state] if target in live] for state in number]
    return Paths(list(number), sorted(number[s] for s in starts & live), rows, sorted(number[s] for s in final))


def build(
    initial: Iterable[State],
    successors: Callable[[State], Iterable[tuple[str, State]]],
    accepts: Callable[[State], bool],
    watch: Callable[[int], None],
) -> Automaton:
    """The automaton of what `explore` finds."""
    paths = explore(initial, successors, accepts, watch)
    moves = []
    for edges in paths.edges:
        row: dict[str, set[int]] = {}
        for letter, target in edges:
            row.setdefault(letter, set()).add(target)
        moves.append({letter: frozenset(row[letter]) for letter in sorted(row)})
    return Automaton(frozenset(paths.starts), moves, frozenset(paths.ends))
