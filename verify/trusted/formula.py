"""A claimed size or bound, read from text and evaluated exactly. The text is never run as Python."""

from dataclasses import dataclass, field
from fractions import Fraction

from codes.channels.alphabets import digits_of
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.trusted.language.degrees import degree_in_n
from verify.trusted.language.exact import cause_of, exact_value
from verify.trusted.language.parsing import MAX_CHARACTERS, check_symbols_are_plain, is_comparison, normalise, parse
from verify.trusted.language.tree import Node


@dataclass(frozen=True)
class Formula:
    """A function of the length n, the alphabet size `q` and a word. docs/reference/formulas.md has the language.

    The word is over `alphabet`, or else over the first `q` digits.

    >>> Formula("2**n / (n*(n-1))")(10)
    Fraction(512, 45)
    >>> Formula("sum(comb(n + 2, i) * (q - 1)**i, 0, 2)", q=4)(3), Formula("comb(r + 1, 2) + sum(x[i])")(4, "0010")
    (Fraction(106, 1), Fraction(7, 1))
    """

    text: str
    q: int = 2
    alphabet: str | None = None
    tree: Node = field(init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        typed = self.text
        if not isinstance(typed, str):
            raise InputError(f'a formula must be text such as "2**n / n", got {type(typed).__name__}')
        if len(typed) > MAX_CHARACTERS:
            raise LimitError(f"a formula may have at most {MAX_CHARACTERS} characters, got {len(typed)}")
        object.__setattr__(self, "text", normalise(typed))
        try:
            object.__setattr__(self, "tree", parse(typed))
            if is_comparison(typed):
                raise InputError("it is a comparison; give only the value that is claimed")
        except InputError as cause:
            raise InputError(
                f"cannot read the formula {self.text!r}: {cause}; write it like 2**n / (n*(n-1))"
            ) from None
        if self.alphabet and self.tree.has("read"):
            check_symbols_are_plain(self.alphabet)

    @classmethod
    def under(cls, channel: Channel, text: str) -> "Formula":
        """A formula about the words of this channel."""
        return cls(text, channel.q, channel.alphabet)

    def __str__(self) -> str:
        return self.text

    @property
    def uses_word(self) -> bool:
        """Whether the value may differ between words of one length."""
        return self.tree.reads_word

    def _numbered(self, word: str) -> list[int]:
        """Runs ask only which symbols are equal, so they need no alphabet."""
        if not self.tree.has("read"):
            return list(map(ord, word))
        return list(map((self.alphabet or digits_of(self.q)).index, word))

    def __call__(self, n: int, word: str | None = None) -> Fraction:
        symbols: list[int] = []
        if self.uses_word:
            if word is None:
                raise InputError(f"the formula {self.text} reads a word, and this statement has no such word")
            symbols = self._numbered(word)
        try:
            return Fraction(exact_value(self.tree, {"n": n, "q": self.q}, symbols))
        except LimitError:
            raise
        except (ArithmeticError, ValueError) as error:
            subject = f" for the word {word:.60}" if symbols else ""
            raise InputError(f"the formula {self.text} has no value at n={n}{subject}: {cause_of(error)}") from None

    def degree(self) -> int | None:
        """A bound on the degree if the formula is plainly a polynomial in n with exact coefficients, else None.

        >>> Formula("4 * (1 + comb(n - 2, 2))").degree(), Formula("2**n").degree()
        (2, None)
        """
        return degree_in_n(self.tree, self.q)
