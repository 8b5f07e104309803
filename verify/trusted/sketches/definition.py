"""A construction as it is printed: words with the same sketch form a code."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from copy import copy
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Self

from codes.channels.alphabets import Word, as_word, check_word, choose_alphabet
from codes.channels.definition import Channel
from codes.errors import InputError
from verify.trusted.families import Family
from verify.trusted.language.parsing import check_symbols_are_plain
from verify.trusted.sketches.expression import evaluate
from verify.trusted.sketches.terms import Function, Term, blaming

WordFunction = Callable[[str], object]
LONGEST_SCAN = 2000
"""How far `first_length` looks for a length at which every modulus is at least 1."""


@dataclass(frozen=True, init=False)
class SketchDefinition:
    """The terms and conditions of a sketch, and which words they put in one class. `verify.Sketch` adds the rest."""

    terms: tuple[Term | Function, ...]
    where: Term | None
    only: Term | Function | None
    given_alphabet: str | None

    def __init__(
        self,
        *terms: str | WordFunction,
        where: str | None = None,
        only: str | WordFunction | None = None,
        q: int | None = None,
        alphabet: str | None = None,
    ) -> None:
        if not terms:
            raise InputError('a sketch needs at least one term, such as "sum(i*x[i]) mod n+1"')
        if where is not None and not isinstance(where, str):
            raise InputError(f'where must be text such as "n % 2 == 0", got {type(where).__name__}')
        object.__setattr__(self, "terms", tuple(_part(term, Term.parse) for term in terms))
        object.__setattr__(self, "where", None if where is None else Term.condition(where))
        object.__setattr__(self, "only", None if only is None else _part(only, Term.condition))
        if self.where and self.where.value.reads_word:
            raise InputError(f"where restricts the length, but {where!r} reads the word; use only for that")
        self._set_alphabet(None if q is None and alphabet is None else choose_alphabet(q, alphabet))

    def _set_alphabet(self, alphabet: str | None) -> None:
        object.__setattr__(self, "given_alphabet", alphabet)
        if any(isinstance(part, Term) for part in self.parts):
            check_symbols_are_plain(self.alphabet)

    def __str__(self) -> str:
        return "; ".join(map(str, self.terms))

    @property
    def alphabet(self) -> str:
        return self.given_alphabet or "01"

    @property
    def q(self) -> int:
        return len(self.alphabet)

    @property
    def parts(self) -> tuple[Term | Function, ...]:
        """All that reads the word."""
        return self.terms if self.only is None else (*self.terms, self.only)

    @cached_property
    def written(self) -> list[Term]:
        """The terms that were given as text."""
        return [term for term in self.terms if isinstance(term, Term)]

    @property
    def has_moduli(self) -> bool:
        """Whether all words fall into no more classes than the product of the moduli."""
        are_reduced = (isinstance(term, Term) and term.modulus and not term.modulus_varies for term in self.terms)
        return self.only is None and all(are_reduced)

    def admits(self, n: int) -> bool:
        """Whether `where` lets this length in."""
        if self.where is None:
            return True
        with blaming(f"the condition {self.where.text!r} has no value at n={n}"):
            return bool(evaluate(self.where.value, {"n": n, "q": self.q}))

    def _low_modulus(self, n: int) -> str | None:
        for term in self.written:
            modulus = term.modulus_at(n, self.q)
            if modulus is not None and modulus < 1:
                return f"the modulus of {term.text!r} is {modulus} at n={n}, and must be at least 1"
        return None

    def check_moduli(self, n: int) -> None:
        if problem := self._low_modulus(n):
            raise InputError(f"{problem}; leave that length out with --n or --where")

    def first_length(self, least: int) -> int:
        """The length, from `least`, that follows an opening stretch in which some modulus is below 1."""
        first = least
        for n in filter(self.admits, range(least, least + LONGEST_SCAN)):
            try:
                if not self._low_modulus(n):
                    return first
            except InputError:  # a modulus has no value there, which is said if that length is asked for
                return first
            first = n + 1
        return least

    def _value(self, part: Term | Function, word: str) -> Hashable:
        if isinstance(part, Function):
            return part(word)
        return part.at([self.alphabet.index(symbol) for symbol in word], self.q)

    def includes(self, word: str) -> bool:
        """Whether the word is in any class."""
        check_word(word, self.alphabet)
        return self.admits(len(word)) and (self.only is None or bool(self._value(self.only, word)))

    def of(self, word: Word) -> tuple[Hashable, ...]:
        """The value of each term on `word`."""
        word = as_word(word, self.alphabet)
        self.check_moduli(len(word))
        return tuple(self._value(term, word) for term in self.terms)

    def __call__(self, n: int) -> SketchClasses:
        return SketchClasses(self, n)

    def over(self, alphabet: str) -> Self:
        """The same sketch on these symbols. Raises `InputError` if it was given others."""
        if self.given_alphabet not in (None, alphabet):
            raise InputError(f"the sketch is over the symbols {self.alphabet} and the channel over {alphabet}")
        twin = copy(self)
        twin._set_alphabet(alphabet)
        return twin


class SketchClasses(Family):
    """Every class of `sketch` at length `n`, by the plain definition."""

    def __init__(self, sketch: SketchDefinition, n: int) -> None:
        self.sketch, self.n, self.alphabet = sketch, n, sketch.alphabet
        if sketch.admits(n):
            sketch.check_moduli(n)

    def together(self, x: str, y: str) -> bool:
        sketch = self.sketch
        return len(x) == len(y) == self.n and sketch.includes(x) and sketch.includes(y) and sketch.of(x) == sketch.of(y)

    def all_words(self) -> Iterable[str]:
        return map("".join, product(self.alphabet, repeat=self.n))

    def classes(self) -> Sequence[Sequence[str]]:
        found: dict[Hashable, list[str]] = {}
        for word in filter(self.sketch.includes, self.all_words()):
            found.setdefault(self.sketch.of(word), []).append(word)
        return list(found.values())


@dataclass(frozen=True)
class SketchProblem:
    """A sketch, and the channel that it is to correct. With `within`, all errors lie in a stretch of that length."""

    channel: Channel
    sketch: SketchDefinition
    within: int | None = None


def _part(given: object, parse: Callable[[str], Term]) -> Term | Function:
    if isinstance(given, str):
        return parse(given)
    if callable(given):
        return Function(given)
    raise InputError(f"each part of a sketch must be text or a function of the word, got {type(given).__name__}")
