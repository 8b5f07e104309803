"""The automaton of the words that meet `only`. Each part that ``and`` joins is read alone. Trusted."""

from collections.abc import Iterator
from functools import lru_cache, reduce
from itertools import product

from codes.errors import LimitError
from verify.trusted.automata.nfa import Automaton, TooLarge, build
from verify.trusted.language.tree import Node, number
from verify.trusted.sketches.clocks import Outside
from verify.trusted.sketches.local_sums import about
from verify.trusted.sketches.patterns import word_automata
from verify.trusted.sketches.reader import MAX_CLASSES, MAX_STATES, within_limit
from verify.trusted.sketches.terms import Function, Term


def _joined_by_and(node: Node) -> list[Node]:
    if node.kind == "min" and node.is_truth:
        return [conjunct for part in node.parts for conjunct in _joined_by_and(part)]
    if node.kind == "!=" and node.parts[1] == number(0) and node.parts[0].is_truth:
        return _joined_by_and(node.parts[0])
    return [node]


def _both(first: Automaton, second: Automaton) -> Automaton:
    def successors(state: tuple[int, int]) -> Iterator[tuple[str, tuple[int, int]]]:
        for symbol, targets in first.moves[state[0]].items():
            yield from ((symbol, target) for target in product(targets, second.after([state[1]], symbol)))

    def accepts(state: tuple[int, int]) -> bool:
        return state[0] in first.accepting and state[1] in second.accepting

    return build(product(first.initial, second.initial), successors, accepts, within_limit)


def past_limits(expression: object) -> str:
    """Why `read` raised `TooLarge`."""
    return f"{str(expression)!r} passes the limit of {MAX_CLASSES} for a count or a period, or of {MAX_STATES} states"


@lru_cache(maxsize=16)
def words_meeting(only: Term | Function, alphabet: str) -> Automaton:
    """It is deterministic, and right about every word but the empty one. Raises `OutsideMethod` or `LimitError`."""
    with about(only):
        if isinstance(only, Function):
            raise Outside("it is a Python function")
        try:
            return reduce(_both, [word_automata(part, alphabet)[1] for part in _joined_by_and(only.value)])
        except TooLarge:
            raise LimitError(past_limits(only)) from None
