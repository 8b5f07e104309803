"""The least automata of the words on which an expression has a given value. Trusted."""

from collections.abc import Iterator

from verify.trusted.automata.nfa import Automaton, build
from verify.trusted.language.tree import Node
from verify.trusted.sketches.polynomials import Value
from verify.trusted.sketches.reader import read, within_limit


def _backwards(words: Automaton, alphabet: str) -> Automaton:
    """A deterministic automaton of the reversed words. Doing this twice gives the smallest (Brzozowski)."""
    sources: dict[tuple[int, str], list[int]] = {}
    for state, row in enumerate(words.moves):
        for symbol, targets in row.items():
            for target in targets:
                sources.setdefault((target, symbol), []).append(state)

    def successors(states: tuple[int, ...]) -> Iterator[tuple[str, tuple[int, ...]]]:
        for symbol in alphabet:
            yield symbol, tuple(sorted({source for state in states for source in sources.get((state, symbol), ())}))

    start = tuple(sorted(words.accepting))
    return build([start], successors, lambda states: not words.initial.isdisjoint(states), within_limit)


def _in_order_of_meeting(words: Automaton, alphabet: str) -> Automaton:
    """Number the states breadth first. Certificates name them, so the numbers must depend on the language alone."""
    met = list(words.initial)
    number = dict.fromkeys(met, 0)
    for state in met:
        for symbol in alphabet:
            for target in words.after([state], symbol).difference(number):
                number[target] = len(met)
                met.append(target)

    def renamed(states: frozenset[int]) -> frozenset[int]:
        return frozenset(number[state] for state in states)

    moves = [{symbol: renamed(targets) for symbol, targets in words.moves[state].items()} for state in met]
    return Automaton(renamed(words.initial), moves, renamed(words.accepting))


def word_automata(value: Node, alphabet: str) -> dict[Value, Automaton]:
    """For each value, what accepts just the words, of length 1 or more, that have it. Raises `Outside` or `TooLarge`.

    The expression must end in a comparison or a remainder, so that it has few values.
    """
    _, paths, endings = read(value, alphabet)
    moves = [
        {symbol: frozenset(target for (label, _), target in edges if label == symbol) for symbol in alphabet}
        for edges in paths.edges
    ]
    automata = {}
    for result in dict.fromkeys([1, *(ending.value for ending in endings.values())]):
        ends = frozenset(state for state, ending in endings.items() if ending.value == result)
        backwards = _backwards(Automaton(frozenset(paths.starts), moves, ends), alphabet)
        automata[result] = _in_order_of_meeting(_backwards(backwards, alphabet), alphabet)
    return automata
