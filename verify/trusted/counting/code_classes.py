"""A deterministic automaton whose state tells the class of a word, under a sketch with constant moduli. Trusted."""

from functools import cache, lru_cache

from codes.errors import LimitError
from verify.trusted.automata.nfa import Automaton, TooLarge
from verify.trusted.language.tree import combine, number
from verify.trusted.sketches.clocks import Outside
from verify.trusted.sketches.conditions import past_limits, words_meeting
from verify.trusted.sketches.definition import SketchDefinition
from verify.trusted.sketches.local_sums import about
from verify.trusted.sketches.patterns import word_automata
from verify.trusted.sketches.terms import Function, Term

States = tuple[frozenset[int], ...]


@lru_cache(maxsize=16)
def _residues(term: Term | Function, alphabet: str) -> list[Automaton]:
    """The automaton of each residue."""
    with about(term):
        if isinstance(term, Function):
            raise Outside("it is a Python function")
        if term.modulus is None or term.modulus_varies or term.modulus.uses("n"):
            raise Outside("it has no constant modulus")
        modulus = term.modulus_at(1, len(alphabet)) or 0
        term.check_modulus(modulus, 1)
        try:
            return list(word_automata(combine("%", term.value, number(modulus)), alphabet).values())
        except TooLarge:
            raise LimitError(past_limits(term)) from None


class CodeClasses:
    """A state is a number, from 0 for the start. Raises `OutsideMethod` or `LimitError`."""

    def __init__(self, sketch: SketchDefinition) -> None:
        conditions = [part for part in (sketch.where, sketch.only) if part is not None]
        self._conditions = [words_meeting(condition, sketch.alphabet) for condition in conditions]
        residues = [automaton for term in sketch.terms for automaton in _residues(term, sketch.alphabet)]
        self._automata = [*self._conditions, *residues]
        self._states: list[States] = []
        self._number = cache(self._new_number)
        self._number(tuple(automaton.initial for automaton in self._automata))
        self.step = cache(self._step)
        self.label = cache(self._label)

    def _new_number(self, states: States) -> int:
        self._states.append(states)
        return len(self._states) - 1

    def _step(self, state: int, symbol: str) -> int | None:
        """None if no word that starts so is in a class."""
        after = tuple(automaton.after(now, symbol) for automaton, now in zip(self._automata, self._states[state]))
        return self._number(after) if all(after[: len(self._conditions)]) else None

    def _label(self, state: int) -> tuple[bool, ...] | None:
        """What the words of one class share. None if the word is in none."""
        accepted = tuple(bool(now & automaton.accepting) for automaton, now in zip(self._automata, self._states[state]))
        return accepted if all(accepted[: len(self._conditions)]) else None
