"""The exact size of a given code, or of the largest code for a channel."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from codes.channels.channel import as_channel
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.trusted.families import CheckedFamily, Family, checked_code
from verify.trusted.formula import Formula
from verify.trusted.kinds.base import Property, show
from verify.trusted.kinds.code_size import CodeSizeAtLeast, CodeSizeAtMost
from verify.trusted.results import Json
from verify.trusted.shapes import Figure, Number, Shapes, alternatives

MAX_COUNTED_WORDS = 2**20


@dataclass(frozen=True, init=False)
class _Sized(Property):
    """A claimed size: a formula, or a table from length to size."""

    stated: str | tuple[tuple[int, int], ...]

    def __init__(self, size: str | Mapping[int, int]) -> None:
        if isinstance(size, Mapping):
            if not size or not all(type(number) is int and number >= 1 for row in size.items() for number in row):
                raise InputError(f"a table of sizes must map lengths to sizes, all from 1 up; got {size!r}")
            object.__setattr__(self, "stated", tuple(sorted(size.items())))
        elif Formula(size).uses_word:
            raise InputError(f"a code's size speaks of no one word, so its formula cannot use r, runs or x; got {size}")
        else:
            object.__setattr__(self, "stated", size)

    @property
    def least_n(self) -> int:
        return 1 if isinstance(self.stated, str) else min(dict(self.stated))

    def admits(self, n: int) -> bool:
        return isinstance(self.stated, str) or n in dict(self.stated)

    def check_length(self, n: int) -> None:
        if not self.admits(n):
            raise InputError(f"the table of sizes has no entry for n={n}")

    def _formula(self, n: int) -> str:
        self.check_length(n)
        return self.stated if isinstance(self.stated, str) else str(dict(self.stated)[n])


@dataclass(frozen=True, init=False)
class CodeSize(_Sized):
    """`code(n)` has exactly `size` words; of a family, its largest code has. `size` is a formula, or {n: size}."""

    build_code: Callable[[int], Family]

    def __init__(self, code: Callable[[int], Family], size: str | Mapping[int, int]) -> None:
        super().__init__(size)
        if not callable(code):
            raise InputError(f"code must be a function from n to a Code, got {type(code).__name__}")
        object.__setattr__(self, "build_code", code)

    def code(self, n: int) -> CheckedFamily:
        return checked_code(self.build_code, n, None)

    def check_length(self, n: int) -> None:
        super().check_length(n)
        if n > MAX_COUNTED_WORDS.bit_length() or len(self.code(n).alphabet) ** n > MAX_COUNTED_WORDS:
            raise LimitError(f"a code is counted among at most {MAX_COUNTED_WORDS} words, and n={n} has more")

    def claimed(self, n: int) -> Fraction:
        return Formula(self._formula(n), q=len(self.code(n).alphabet))(n)

    def count(self, n: int) -> int:
        """The size of the largest listed code, once its definition is seen to give as many words."""
        self.check_length(n)
        code = self.code(n)
        largest = max(code.classes(), key=len, default=[])
        if not largest:
            return 0
        every_word = map("".join, product(code.alphabet, repeat=n))
        defined = [word for word in every_word if code.together(largest[0], word)]
        if len(defined) != len(largest):
            raise InputError(
                f"the code of {largest[0]} lists {len(largest)} words, but `together` gives it {len(defined)}"
            )
        return len(largest)

    def witness(self, size: int, n: int) -> Json:
        return {"size": size, "claimed": show(self.claimed(n))}

    def describe(self, witness: Json) -> str:
        return f"the code has {witness['size']} words, where the claim gives {witness['claimed']}"

    def shape(self, n: int) -> Shapes:
        return {"size": Number(), "claimed": Figure()}

    def refutes(self, witness: Json, n: int) -> bool:
        size = self.count(n)
        return size != self.claimed(n) and witness == self.witness(size, n)


@dataclass(frozen=True, init=False)
class LargestCode(_Sized):
    """The largest code for the channel has exactly `size` words. `size` is a formula, or {n: size}.

    A witness is one against `CodeSizeAtMost` or against `CodeSizeAtLeast`.
    """

    channel: Channel

    def __init__(self, channel: Channel | str, size: str | Mapping[int, int]) -> None:
        super().__init__(size)
        channel = as_channel(channel)
        object.__setattr__(self, "channel", channel)

    @property
    def least_n(self) -> int:
        return max(super().least_n, self.channel.least_n)

    def at_most(self, n: int) -> CodeSizeAtMost:
        return CodeSizeAtMost(self.channel, self._formula(n))

    def at_least(self, n: int) -> CodeSizeAtLeast:
        return CodeSizeAtLeast(self.channel, self._formula(n))

    def size(self, n: int) -> Fraction:
        return self.at_most(n).formula(n)

    def _half(self, witness: Json, n: int) -> Property:
        return self.at_most(n) if "size" in witness else self.at_least(n)

    def describe(self, witness: Json) -> str:
        any_length = super().least_n  # the wording does not depend on it
        return self._half(witness, any_length).describe(witness)

    def shape(self, n: int) -> Shapes:
        return [*alternatives(self.at_most(n).shape(n)), *alternatives(self.at_least(n).shape(n))]

    def check_premises(self, witness: Json, n: int) -> None:
        self._half(witness, n).check_premises(witness, n)

    def rests_on_search(self, witness: Json) -> bool:
        return self._half(witness, super().least_n).rests_on_search(witness)

    def refutes(self, witness: Json, n: int) -> bool:
        return self._half(witness, n).refutes(witness, n)
