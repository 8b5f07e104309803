"""The parts of a sketch: terms and conditions as text, and functions of the word."""

import re
from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Number

from codes.errors import InputError
from verify.trusted.language.parsing import check_length, is_comparison, normalise, parse
from verify.trusted.language.tree import COMPARISONS, Node
from verify.trusted.language.whole import whole_form
from verify.trusted.sketches.expression import evaluate


@contextmanager
def blaming(subject: str) -> Iterator[None]:
    """Put `subject` before the cause of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{subject}: {error}") from None


def _split(text: str) -> tuple[str, str | None]:
    """What stands before ``mod``, and what after."""
    split = re.fullmatch(r"(.*)\(\s*mod\b(.*)\)", text) or re.fullmatch(r"(.*)\bmod\b(.*)", text)
    if split is None or split[1].count("(") != split[1].count(")"):
        return text, None
    return split[1], split[2]


def _check_characters(text: str) -> None:
    """Python's parser would take ``#`` for the start of a comment."""
    check_length(text)
    if stray := re.search(r"[^ -~]|#", normalise(text)):
        raise InputError(f"{stray[0]!r} has no meaning here")


def _reduces_outside_sums(node: Node) -> bool:
    if node.kind == "fold" or not node.reads_word:
        return False
    return node.kind == "%" or any(map(_reduces_outside_sums, node.parts))


def _value_and_modulus(text: str) -> tuple[Node, Node | None]:
    _check_characters(text)
    value_text, modulus_text = _split(text)
    value = whole_form(parse(value_text))
    if not value.reads_word:
        raise InputError("it does not depend on the word x")
    if _reduces_outside_sums(value):
        raise InputError("% after a sum leaves unclear how far the modulus reaches; write mod")
    if modulus_text is None:
        return value, None
    modulus = whole_form(parse(modulus_text))
    if value.kind in COMPARISONS or modulus.kind in COMPARISONS:
        raise InputError("a term names no residue, as every residue is claimed")
    return value, modulus


def _condition(text: str) -> Node:
    _check_characters(text)
    condition = parse(text)
    if not is_comparison(text) and condition.kind not in COMPARISONS:
        raise InputError("it is a number, not a condition; compare it with something")
    return whole_form(condition)


@dataclass(frozen=True)
class Term:
    """A value that depends on the word, with or without a modulus.

    >>> Term.parse("sum(i*x[i]) mod n+1").at([0, 1, 1, 1], q=2)
    4
    """

    text: str
    value: Node = field(compare=False, repr=False)
    modulus: Node | None = field(default=None, compare=False, repr=False)

    @classmethod
    def parse(cls, text: str) -> "Term":
        text = " ".join(text.split())
        with blaming(f"cannot read the term {text[:200]!r}"):
            return cls(text, *_value_and_modulus(text))

    @classmethod
    def condition(cls, text: str) -> "Term":
        """A term that is 1 where the condition is met, and 0 elsewhere."""
        text = " ".join(text.split())
        with blaming(f"cannot read the condition {text[:200]!r}"):
            return cls(text, _condition(text))

    def __str__(self) -> str:
        return self.text

    @property
    def modulus_text(self) -> str:
        return (_split(self.text)[1] or "").strip()

    @property
    def modulus_varies(self) -> bool:
        """Whether the modulus depends on the word, as ``r + 1`` does."""
        return self.modulus is not None and self.modulus.reads_word

    def modulus_at(self, n: int, q: int) -> int | None:
        """The modulus that all words of this length share, if there is one. It may be below 1."""
        if self.modulus is None or self.modulus_varies:
            return None
        with blaming(f"the modulus of {self.text!r} has no value at n={n}"):
            return evaluate(self.modulus, {"n": n, "q": q})

    def at(self, symbols: Sequence[int], q: int) -> int:
        """The value on a word, given by the numbers of its symbols."""
        n = len(symbols)

        def on_word(node: Node) -> int:
            with blaming(f"{self.text!r} has no value at n={n}"):
                return evaluate(node, {"n": n, "q": q}, lambda at: symbols[at - 1] if 1 <= at <= n else 0)

        value = on_word(self.value)
        if self.modulus is None:
            return value
        modulus = on_word(self.modulus)
        self.check_modulus(modulus, n)
        return value % modulus

    def check_modulus(self, modulus: int, n: int) -> None:
        if modulus < 1:
            raise InputError(
                f"the modulus of {self.text!r} is {modulus} for a word of length {n}, and must be at least 1; "
                "leave such words out with --only, or write max(1, ...)"
            )


@dataclass(frozen=True)
class Function:
    """A user's function of the word, which it is given as a string."""

    function: Callable[[str], object]

    def __str__(self) -> str:
        return f"{getattr(self.function, '__name__', 'function')}(x)"

    def __call__(self, word: str) -> Hashable:
        try:
            value = self.function(word)
        except Exception as error:
            raise InputError(f"the sketch's {self} fails on {word[:60]}: {type(error).__name__}: {error}") from error
        return value if type(value) is int else self._comparable(value)

    def _comparable(self, value: object) -> Hashable:
        """Only what is compared by content will do: anything else would put each word in a class of its own."""
        if hasattr(value, "tolist"):  # an array or a number of numpy's
            value = value.tolist()
        if isinstance(value, tuple | list):
            return tuple(map(self._comparable, value))
        if isinstance(value, set | frozenset):
            return frozenset(map(self._comparable, value))
        if isinstance(value, str | bytes | Number) and value == value:
            return value
        raise InputError(f"the sketch's {self} must return numbers, text or tuples of them, got {value!r:.60}")
