"""A user's own rule. A channel runs its test once on every pair, and from then on uses the table of answers."""

from __future__ import annotations

import hashlib
import json
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from itertools import product
from typing import Any

from codes.channels.rules import UNDO, BurstRule, Pattern, Slot
from codes.errors import InputError, LimitError

MAX_TABLE = 2**21
"""The most (deleted, inserted) pairs that a user's test is asked about."""

_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]{0,39}")
_RESERVED = re.compile(r"del|ins|sub|edit|swap|dup[0-9]*")

Pairs = frozenset[tuple[str, str]]


@dataclass(frozen=True)
class Rule:
    """A burst ``t1:t2`` that may happen only where ``test(deleted, inserted)`` is true. Both are strings.

    >>> from codes import Channel, ball
    >>> fade = Rule("fade", 1, 1, lambda deleted, inserted: inserted < deleted)
    >>> sorted(ball("012", Channel.parse("fade", rules=[fade], alphabet="012")))
    ['002', '010', '011']
    """

    name: str
    t1: int
    t2: int
    test: Callable[[str, str], object]

    def __post_init__(self) -> None:
        if not isinstance(self.name, str) or not _NAME.fullmatch(self.name):
            raise InputError(f"a rule's name must be a letter and up to 39 letters, digits or _; got {self.name!r}")
        if _RESERVED.fullmatch(self.name):
            raise InputError(f"the name {self.name} belongs to a built-in error; give the rule another")
        if not all(isinstance(t, int) and t >= 0 for t in (self.t1, self.t2)):
            raise InputError(f"burst lengths must be whole numbers from 0 up, got {self.t1!r}:{self.t2!r}")
        if not callable(self.test):
            raise InputError(f"the test of rule {self.name} must be a function of (deleted, inserted)")


def _passes(rule: Rule, deleted: str, inserted: str) -> bool:
    try:
        answer = rule.test(deleted, inserted)
        if answer is not None and answer in (True, False):
            return bool(answer)
    except Exception as error:
        raise InputError(f"rule {rule.name} raised {error!r} on ({deleted!r}, {inserted!r})") from error
    raise InputError(f"rule {rule.name} must return True or False, got {answer!r} on ({deleted!r}, {inserted!r})")


def tabulate(rule: Rule, alphabet: str) -> Table:
    """Ask the rule about every pair of words over `alphabet`."""
    q, length = len(alphabet), rule.t1 + rule.t2
    if length > MAX_TABLE.bit_length() or q**length > MAX_TABLE:
        raise LimitError(f"rule {rule.name} has {q}**{length} pairs to test, past the limit of {MAX_TABLE}")
    deletions = ["".join(word) for word in product(alphabet, repeat=rule.t1)]
    insertions = ["".join(word) for word in product(alphabet, repeat=rule.t2)]
    pairs = frozenset(pair for pair in product(deletions, insertions) if _passes(rule, *pair))
    if not pairs:
        raise InputError(f"rule {rule.name} passes no pair of words over {alphabet}, so it could never act")
    return Table(rule.name, rule.t1, rule.t2, _digest(pairs), alphabet, pairs, rule)


def _digest(pairs: Pairs) -> str:
    return hashlib.sha256(json.dumps(sorted(pairs)).encode()).hexdigest()[:32]


def _grouped(pairs: Iterable[tuple[str, str]]) -> dict[str, frozenset[str]]:
    groups = defaultdict(set)
    for key, value in pairs:
        groups[key].add(value)
    return {key: frozenset(groups[key]) for key in sorted(groups)}


@dataclass(frozen=True)
class Table(BurstRule):
    """A user's rule on one alphabet. Two are equal if their names and their pairs are.

    One that was read from evidence has no pairs: it can be named and compared, but cannot act.
    """

    fingerprint: str
    alphabet: str
    known_pairs: Pairs | None = field(default=None, compare=False, repr=False)
    source: Rule | None = field(default=None, compare=False, repr=False)

    def __reduce__(self) -> tuple[Any, ...]:
        """Other processes get the table without the user's function, which may not pickle."""
        return Table, (self.name, self.t1, self.t2, self.fingerprint, self.alphabet, self.known_pairs)

    def check_known(self) -> None:
        if self.known_pairs is None:
            raise InputError(f"evidence names the rule {self.name} but does not hold it; pass the claim that does")

    @property
    def pairs(self) -> Pairs:
        self.check_known()
        return self.known_pairs or frozenset()

    @property
    def digest(self) -> str:
        return self.fingerprint

    @cached_property
    def _by_deleted(self) -> dict[str, frozenset[str]]:
        return _grouped(self.pairs)

    def replacements(self, deleted: str, alphabet: str) -> Collection[str]:
        return self._by_deleted.get(deleted, ())

    @cached_property
    def _inverse(self) -> Table:
        pairs = frozenset((inserted, deleted) for deleted, inserted in self.pairs)
        if pairs == self.pairs:
            return self
        name = self.name.removeprefix(UNDO) if self.name.startswith(UNDO) else UNDO + self.name
        return Table(name, self.t2, self.t1, _digest(pairs), self.alphabet, pairs, self.source)

    def inverse(self) -> BurstRule:
        return self._inverse

    def patterns(self) -> Iterator[Pattern]:
        for inserted, deleted in self._inverse._by_deleted.items():
            yield Pattern(tuple(Slot(symbol=symbol) for symbol in inserted), deleted)

    def most(self, q: int) -> int:
        return max(map(len, self._by_deleted.values()))

    def _kept_by(self, change: Callable[[str], str]) -> bool:
        return all((change(deleted), change(inserted)) in self.pairs for deleted, inserted in self.pairs)

    @cached_property
    def symmetric(self) -> bool:
        """One exchange and one rotation of the symbols generate every renaming."""
        symbols = self.alphabet
        exchange = str.maketrans(symbols[:2], symbols[:2][::-1])
        rotation = str.maketrans(symbols, symbols[1:] + symbols[0])
        kept_by_exchange = self._kept_by(lambda word: word.translate(exchange))
        return kept_by_exchange and self._kept_by(lambda word: word.translate(rotation))

    @cached_property
    def reversible(self) -> bool:
        return self._kept_by(lambda word: word[::-1])

    def over(self, alphabet: str) -> BurstRule:
        if alphabet == self.alphabet:
            return self
        if self.source is None:
            raise InputError(f"rule {self.name} is known only over {self.alphabet}; build its channel over {alphabet}")
        table = tabulate(self.source, alphabet)
        return table.inverse() if self.name.startswith(UNDO) else table
