"""What a certificate can prove, how each format version words it, and where evidence keeps it. Trusted."""

import hashlib
import re
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache
from itertools import pairwise

from codes.channels.alphabets import BINARY
from codes.channels.definition import Channel
from verify.trusted.formula import Formula

_LONGEST_NAME = 80


def _in_version_1(channel: Channel) -> bool:
    return channel.plain and channel.alphabet == BINARY


@dataclass(frozen=True)
class Inclusion:
    """From length `least` on, `second` confuses every pair of distinct words that `first` does."""

    first: Channel
    second: Channel
    least: int

    @property
    def version(self) -> int:
        """The format version in which its certificate is written."""
        return 1 if _in_version_1(self.first) and _in_version_1(self.second) else 2

    def wordings(self) -> dict[int, str]:
        """The statement line, for each version in which a certificate is accepted."""
        return {self.version: str(self)}

    def __str__(self) -> str:
        first, second = self.first.stored_name, self.second.stored_name
        return f"for n >= {self.least}, pairs confused by {first} are confused by {second}"


@lru_cache(maxsize=256)
def _differences(size: Formula, start: int) -> tuple[Fraction, ...] | None:
    degree = size.degree()
    if degree is None:
        return None
    row = [size(start + step) for step in range(degree + 1)]
    leading = []
    while any(row):
        leading.append(row[0])
        row = [after - before for before, after in pairwise(row)]
    return tuple(leading) or (Fraction(0),)


@dataclass(frozen=True)
class Count:
    """Wherever all the bursts fit, the ball of every word has `size` words."""

    channel: Channel
    size: Formula

    @property
    def version(self) -> int:
        return 2

    def differences(self) -> tuple[Fraction, ...] | None:
        """The size at the least n, then its differences there, up to the last that is not 0.

        They identify a polynomial however it is spelt. None if the size is not plainly a polynomial.
        """
        return _differences(self.size, self.channel.least_n)

    def _with_size(self, size: object) -> str:
        return f"for n >= {self.channel.least_n}, every ball of {self.channel.stored_name} has size {size}"

    def wordings(self) -> dict[int, str]:
        if _in_version_1(self.channel) and not self.channel.up_to:
            return {1: self._with_size(self.size), 2: str(self)}
        return {2: str(self)}

    def __str__(self) -> str:
        differences = self.differences()
        if differences is None:
            return self._with_size(self.size)
        terms = [f"{factor}*comb(n - {self.channel.least_n}, {k})" for k, factor in enumerate(differences)]
        return self._with_size(" + ".join(terms))


Statement = Inclusion | Count


def digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


def version_1_path(statement: Statement) -> str | None:
    """Where evidence keeps a certificate of version 1, if the statement can have one."""
    wording = statement.wordings().get(1)
    if wording is None:
        return None
    if isinstance(statement, Inclusion):
        name = f"{statement.first.stored_name} in {statement.second.stored_name} from {statement.least}"
    else:
        name = f"ball {statement.channel.stored_name} {digest(wording)[:8]}"
    return f"certificates/{re.sub('[ ,]', '_', name).replace(':', '-')}.txt"


def certificate_path(statement: Statement) -> str:
    """Where a new certificate is kept. Claims that need the same statement share one file."""
    if statement.version == 1:
        return str(version_1_path(statement))
    if isinstance(statement, Inclusion):
        title = f"{statement.first.spec} in {statement.second.spec} q{statement.first.q}"
    else:
        title = f"ball {statement.channel.spec} {statement.channel.model} q{statement.channel.q}"
    readable = title.replace(":", "-").replace("..", "to").replace("/", " or ")
    name = re.sub("[^A-Za-z0-9-]", "_", readable)[:_LONGEST_NAME]
    return f"certificates/{name}_{digest(str(statement))[:16]}.txt"
