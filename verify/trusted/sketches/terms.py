"""The parts of a sketch: terms and conditions as text, and functions of the word."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from numbers import Number

from codes.errors import InputError
from verify.trusted.language.parsing import parse_condition, parse_term, split_term
from verify.trusted.language.tree import Node
from verify.trusted.sketches.expression import evaluate


@contextmanager
def blaming(subject: str) -> Iterator[None]:
    """Put `subject` before the cause of any `InputError`."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{subject}: {error}") from None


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
            return cls(text, *parse_term(text))

    @classmethod
    def condition(cls, text: str) -> "Term":
        """A term that is 1 where the condition is met, and 0 elsewhere."""
        text = " ".join(text.split())
        with blaming(f"cannot read the condition {text[:200]!r}"):
            return cls(text, parse_condition(text))

    def __str__(self) -> str:
        return self.text

    @property
    def modulus_text(self) -> str:
        return (split_term(self.text)[1] or "").strip()

    def modulus_at(self, n: int, q: int) -> int | None:
        """The modulus as written, which may be below 1."""
        if self.modulus is None:
            return None
        with blaming(f"the modulus of {self.text!r} has no value at n={n}"):
            return evaluate(self.modulus, {"n": n, "q": q})

    def at(self, symbols: Sequence[int], q: int) -> int:
        """The value on a word, given by the numbers of its symbols."""
        n = len(symbols)
        with blaming(f"{self.text!r} has no value at n={n}"):
            value = evaluate(self.value, {"n": n, "q": q}, lambda at: symbols[at - 1] if 1 <= at <= n else 0)
        modulus = self.modulus_at(n, q)
        return value if modulus is None else value % modulus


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
