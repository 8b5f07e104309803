"""The classes of a sketch at one length, as a family of codes."""

from __future__ import annotations

import math
from collections.abc import Callable, Hashable, Iterable, Sequence
from functools import cached_property

import numpy as np

from codes.channels.definition import Channel
from codes.errors import LimitError
from verify.families.arrays import Array, OnArrays, rank
from verify.families.code import Code, possible_sources
from verify.trusted.language.tree import Node
from verify.trusted.results import Json
from verify.trusted.sketches.definition import SketchClasses, SketchDefinition
from verify.trusted.sketches.expression import Names, indices
from verify.trusted.sketches.terms import Function, Term, blaming

MAX_WORDS = 2**24
MAX_WORDS_FOR_FUNCTIONS = 2**22
MAX_STEPS = 2 * 10**6
NO_CLASS = -1


class SketchCode(SketchClasses, Code):
    """Every class of `sketch` at length `n`. Labels are the fast way to them."""

    def __init__(self, sketch: SketchDefinition, n: int) -> None:
        super().__init__(sketch, n)
        self._on_arrays: dict[tuple[Node, int | None], OnArrays] = {}

    @property
    def has_functions(self) -> bool:
        return any(isinstance(part, Function) for part in self.sketch.parts)

    def steps(self) -> int:
        """About how many operations the written terms take on one word. Raises `LimitError` if too many."""
        total = 0
        for term in self.sketch.parts:
            if isinstance(term, Term):
                with blaming(f"{term.text!r} at n={self.n}"):
                    total += sum(_steps(node, {"n": self.n, "q": self.sketch.q}) for node in _evaluated(term))
        if total > MAX_STEPS:
            raise LimitError(f"at n={self.n} the terms pass the limit of {MAX_STEPS} steps a word; use a smaller n")
        return total

    def check_listable(self) -> None:
        most = MAX_WORDS_FOR_FUNCTIONS if self.has_functions else MAX_WORDS
        longest = int(math.log(most + 0.5, self.sketch.q))
        if self.n > longest:
            raise LimitError(
                f"this sketch can be listed up to n={longest}, got {self.n}; use --n all if the method applies, "
                "or --engine z3 or fuzz within their limits"
            )
        self.steps()

    def _values(self, term: Term, node: Node, columns: Sequence[Array], modulus: int | None = None) -> Array:
        with blaming(f"{term.text!r} has no value at n={self.n}"):
            if (node, modulus) not in self._on_arrays:
                self._on_arrays[node, modulus] = OnArrays(node, self.n, self.sketch.q, modulus)
            values = self._on_arrays[node, modulus](columns)
        return np.broadcast_to(values, np.broadcast_shapes(columns[0].shape, columns[-1].shape)).ravel()

    def _term_values(self, term: Term, columns: Sequence[Array], kept: Array) -> Array:
        """Those of the words that are not `kept` mean nothing."""
        values = self._values(term, term.value, columns, term.modulus_at(self.n, self.sketch.q))
        if term.modulus is None or not term.modulus_varies:
            return values
        moduli = np.where(kept, self._values(term, term.modulus, columns), 1)
        term.check_modulus(int(moduli.min()), self.n)
        return values % moduli

    def _label(self, columns: Sequence[Array], words: Callable[[], Iterable[str]]) -> Array:
        """For each word, a number that it shares with the rest of its class, or `NO_CLASS`."""
        labels = np.zeros(np.broadcast(columns[0], columns[-1]).size, np.int64)
        if not self.sketch.admits(self.n):
            return labels + NO_CLASS
        only = self.sketch.only
        if only is None:
            kept = np.ones(len(labels), bool)
        elif isinstance(only, Term):
            kept = self._values(only, only.value, columns) != 0
        else:
            kept = np.fromiter((bool(only(word)) for word in words()), bool)
        for term in self.sketch.terms:
            if isinstance(term, Term):
                values = self._term_values(term, columns, kept)
            else:
                values = _numbered(term(word) if keep else None for word, keep in zip(words(), kept))
            places, count = rank(values)
            labels = rank(labels * count + places)[0]
        labels[~kept] = NO_CLASS
        return labels.astype(np.int32)

    def labels_of(self, words: Sequence[str]) -> Array:
        numbers = "".join(words).translate({ord(symbol): i for i, symbol in enumerate(self.alphabet)})
        rows = np.frombuffer(numbers.encode("latin-1"), np.uint8).reshape(len(words), self.n)
        return self._label(list(np.ascontiguousarray(rows.T)), lambda: words)

    @cached_property
    def labels(self) -> Array:
        """The label of every word, in dictionary order. The two halves of a word lie along two axes."""
        self.check_listable()
        q, half = self.sketch.q, self.n // 2
        first = [column[:, None] for column in _columns(half, q)]
        second = [column[None, :] for column in _columns(self.n - half, q)]
        return self._label(first + second, self.all_words)

    def word(self, number: int, length: int | None = None) -> str:
        """The word at this place in dictionary order."""
        q = self.sketch.q
        places = reversed(range(self.n if length is None else length))
        return "".join(self.alphabet[number // q**place % q] for place in places)

    def class_sizes(self) -> Array:
        """The number of words with each label."""
        return np.bincount(self.labels[self.labels != NO_CLASS], minlength=1)

    def figures(self) -> Json:
        """The number of words and classes, the largest class, and its redundancy in bits."""
        sizes = self.class_sizes()
        largest = int(sizes.max())
        figures: Json = {"words": int(sizes.sum()), "classes": int(np.count_nonzero(sizes)), "largest": largest}
        if largest:
            figures["redundancy"] = round(math.log2(self.sketch.q**self.n / largest), 3)
        return figures

    def classes(self) -> Sequence[Sequence[str]]:
        found: dict[int, list[str]] = {}
        for label, word in zip(self.labels.tolist(), self.all_words()):
            if label != NO_CLASS:
                found.setdefault(label, []).append(word)
        return list(found.values())

    def near(self, word: str) -> str:
        return word

    def suspects(self, x: str, received: str, channel: Channel) -> Iterable[str]:
        return possible_sources(received, channel, self.n)


def _evaluated(term: Term) -> list[Node]:
    """The parts of a term that are worked out for each word."""
    return [node for node in (term.value, term.modulus) if node is not None and node.reads_word] or [term.value]


def _steps(node: Node, names: Names) -> int:
    """About how many operations one evaluation takes. A fold is judged by its first and last summand."""
    if node.kind != "fold":
        return 1 + sum(_steps(part, names) for part in node.parts)
    span = indices(node, names)
    if not span:
        return 1
    return len(span) * max(_steps(node.parts[0], {**names, node.name: end}) for end in {span[0], span[-1]})


def _columns(length: int, q: int) -> list[Array]:
    numbers = np.arange(q**length)
    return [numbers // q**place % q for place in reversed(range(length))]


def _numbered(values: Iterable[Hashable]) -> Array:
    numbers: dict[Hashable, int] = {}
    return np.fromiter((numbers.setdefault(value, len(numbers)) for value in values), np.int64)
