"""Whether a condition on the words leaves anything to prove."""

from collections import Counter

from verify.trusted.automata.nfa import Automaton
from verify.trusted.sketches.conditions import words_meeting
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.pairs import Watch
from verify.trusted.sketches.shares import Shares

_PAIR = 2

Counts = frozenset[tuple[int, int]]
"""How many words of one length lead to each state. More than a pair count as a pair."""


def _one_longer(counts: Counts, words: Automaton) -> Counts:
    totals: Counter[int] = Counter()
    for state, count in counts:
        for (target,) in words.moves[state].values():
            totals[target] += count
    return frozenset((state, min(total, _PAIR)) for state, total in totals.items())


def _accepts_a_pair(counts: Counts, words: Automaton) -> bool:
    return sum(count for state, count in counts if state in words.accepting) >= _PAIR


def has_pair_of_length(words: Automaton, n: int) -> bool:
    """The counts soon repeat, so n may be large."""
    counts = frozenset((state, 1) for state in words.initial)
    lengths: dict[Counts, int] = {}
    while len(lengths) < n and counts not in lengths:
        lengths[counts] = len(lengths)
        counts = _one_longer(counts, words)
    if len(lengths) < n:
        repeating = list(lengths)[lengths[counts] :]
        counts = repeating[(n - len(lengths)) % len(repeating)]
    return _accepts_a_pair(counts, words)


def speaks_of_a_pair(sketch: SketchDefinition, shares: Shares, watch: Watch) -> bool:
    """Whether two words of some admitted length meet `only`."""
    if sketch.only is None:
        return True
    words = words_meeting(sketch.only, sketch.alphabet)
    length, counts = 0, frozenset((state, 1) for state in words.initial)
    seen: set[tuple[int, Counts]] = set()
    while True:
        length, counts = shares.clocks.length.class_of(length + 1), _one_longer(counts, words)
        if (length, counts) in seen:
            return False
        if length in shares.admitted and _accepts_a_pair(counts, words):
            return True
        seen.add((length, counts))
        watch(len(seen))
