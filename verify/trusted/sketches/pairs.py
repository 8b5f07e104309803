"""The automaton of the pairs of words that a sketch must tell apart. Trusted."""

from collections.abc import Callable, Iterator
from itertools import product

from verify.trusted.automata.nfa import Automaton, build
from verify.trusted.automata.symbols import letters, symbol_automaton
from verify.trusted.sketches.conditions import words_meeting
from verify.trusted.sketches.definition import SketchProblem

Watch = Callable[[int], None]


def unwatched(states: int) -> None:
    """A checker has no budget."""


def _confined(pairs: Automaton, within: int, alphabet: str, watch: Watch) -> Automaton:
    """Words that are equal outside `within` consecutive positions, and confusable inside them."""
    outside = -1

    def successors(state: tuple[int, int]) -> Iterator[tuple[str, tuple[int, int]]]:
        read, pair = state
        if pair == outside:
            yield from ((symbol + symbol, state) for symbol in alphabet)
        if read == within:
            return
        for letter in letters(alphabet):
            for target in pairs.after(pairs.initial if pair == outside else [pair], letter):
                if read + 1 < within:
                    yield letter, (read + 1, target)
                elif target in pairs.accepting:
                    yield letter, (within, outside)

    return build([(0, outside)], successors, lambda state: state[0] == within, watch)


def _among(pairs: Automaton, words: Automaton, watch: Watch) -> Automaton:
    """The pairs of which `words` accepts both."""

    def successors(state: tuple[int, int, int]) -> Iterator[tuple[str, tuple[int, int, int]]]:
        pair, x, y = state
        for letter, targets in pairs.moves[pair].items():
            x_after, y_after = words.after([x], letter[0]), words.after([y], letter[1])
            yield from ((letter, target) for target in product(targets, x_after, y_after))

    def accepts(state: tuple[int, int, int]) -> bool:
        pair, x, y = state
        return pair in pairs.accepting and x in words.accepting and y in words.accepting

    return build(product(pairs.initial, words.initial, words.initial), successors, accepts, watch)


def pair_automaton(prop: SketchProblem, watch: Watch) -> Automaton:
    """It accepts the confusable pairs of words that meet `only`."""
    alphabet = prop.channel.alphabet
    pairs = symbol_automaton(prop.channel, watch)
    if prop.within is not None:
        pairs = _confined(pairs, prop.within, alphabet, watch)
    if prop.sketch.only is not None:
        pairs = _among(pairs, words_meeting(prop.sketch.only, alphabet), watch)
    return pairs
