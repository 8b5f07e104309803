"""A channel: its errors, model and alphabet. `codes.channels.definition` says what it does to a word."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from copy import copy
from dataclasses import dataclass
from functools import lru_cache
from math import factorial, prod
from typing import Any, TypeVar

from codes.channels.alphabets import BINARY, check_alphabet
from codes.channels.bursts import Burst, Error, RuledBurst, net_loss
from codes.channels.notation import MAX_ALTERNATIVES, read_errors, write_error
from codes.channels.rules import UNDO, BurstRule
from codes.channels.user_rules import Rule, Table, tabulate
from codes.errors import InputError, LimitError

MODELS = ("free", "strict", "leading")
MAX_BURSTS = 8
MAX_ORDERS = 200_000

Alternative = tuple[int, int] | Rule
Item = TypeVar("Item")


@dataclass(frozen=True, init=False)
class Channel:
    """A list of errors, a model and an alphabet. With `up_to`, any of the errors may also fail to happen.

    Each of `bursts` is a pair (t1, t2), a `Rule`, or a list of those of which any one happens.

    >>> Channel.parse("2:1,2:1") == Channel([(2, 1), (2, 1)])
    True
    >>> Channel.parse("del/ins,1..2:0") == Channel([[(1, 0), (0, 1)], [(1, 0), (2, 0)]])
    True
    """

    errors: tuple[Error, ...]
    model: str
    up_to: bool
    alphabet: str

    def __init__(
        self,
        bursts: Iterable[Alternative | Iterable[Alternative]],
        model: str = "free",
        *,
        up_to: bool = False,
        alphabet: str = BINARY,
    ) -> None:
        if model not in MODELS:
            raise InputError(f"model must be one of {', '.join(MODELS)}, got {model!r}")
        check_alphabet(alphabet)
        errors = [_error(item, alphabet) for item in bursts]
        if not errors:
            raise InputError("a channel needs at least one burst, such as 2:1")
        if len(errors) > MAX_BURSTS:
            raise LimitError(f"a channel may have at most {MAX_BURSTS} bursts, got {len(errors)}")
        object.__setattr__(self, "errors", tuple(sorted(errors)))
        object.__setattr__(self, "model", model)
        object.__setattr__(self, "up_to", up_to)
        object.__setattr__(self, "alphabet", alphabet)
        _by_name(self.rules)
        if self.rules and model != "free":
            raise InputError(
                f"{self.rules[0].name} has a rule of its own, and the {model} model might add to it or give way to it; "
                "use the free model, or write a Rule that says which"
            )

    @classmethod
    def parse(
        cls, text: str, *, model: str = "free", up_to: bool = False, alphabet: str = BINARY, rules: Iterable[Rule] = ()
    ) -> Channel:
        """Read a list of errors such as ``2:1,2:1``, ``1..3:0`` or ``edit/swap``. It may name any of `rules`."""
        check_alphabet(alphabet)
        given = [rules] if isinstance(rules, Rule) else list(rules)
        if not all(isinstance(rule, Rule) for rule in given):
            raise InputError("rules must be a list of Rule(name, t1, t2, test)")
        tables = _by_name(tabulate(rule, alphabet) for rule in given)
        return cls(read_errors(text, tables), model, up_to=up_to, alphabet=alphabet)

    def replace(self, *, model: str | None = None, up_to: bool | None = None, alphabet: str | None = None) -> Channel:
        """The same errors, with whatever is given changed."""
        return Channel(
            self.errors,
            self.model if model is None else model,
            up_to=self.up_to if up_to is None else up_to,
            alphabet=self.alphabet if alphabet is None else alphabet,
        )

    def inverse(self) -> Channel:
        """The channel that undoes this one."""
        undoing = [[burst.inverse() for burst in error] for error in self.errors]
        return _altered(self, undoing, self.alphabet)

    @property
    def q(self) -> int:
        """The number of symbols."""
        return len(self.alphabet)

    @property
    def alternatives(self) -> list[Burst]:
        """Every burst that some error may be."""
        return sorted({burst for error in self.errors for burst in error})

    @property
    def rules(self) -> list[BurstRule]:
        """Every rule that some burst has."""
        return [burst.rule for burst in self.alternatives if burst.rule is not None]

    @property
    def plain(self) -> bool:
        """Whether each error is one burst with no rule."""
        return all(len(error) == 1 and error[0].rule is None for error in self.errors)

    @property
    def bursts(self) -> tuple[Burst, ...]:
        """The bursts of a plain channel. Any other raises `InputError`, since pairs would misdescribe it."""
        if not self.plain:
            raise InputError(f"this takes bursts of fixed lengths, such as 2:1,2:1; {self.spec} has a choice or a rule")
        return tuple(error[0] for error in self.errors)

    @property
    def longest(self) -> int:
        """The most symbols that one burst deletes or inserts."""
        return max(max(burst.t1, burst.t2) for burst in self.alternatives)

    @property
    def unconstrained(self) -> bool:
        """Whether neither the model nor a rule forbids anything, so that every burst acts as a free one."""
        if self.rules:
            return False
        return self.model == "free" or not any(burst.t1 and burst.t2 for burst in self.alternatives)

    @property
    def symmetric(self) -> bool:
        """Whether renaming the symbols of a word, in any way, is sure to rename its ball."""
        return all(rule.symmetric for rule in self.rules)

    @property
    def reversible(self) -> bool:
        """Whether reversing a word is sure to reverse its ball."""
        if self.model == "leading":
            return self.unconstrained
        return all(rule.reversible for rule in self.rules)

    @property
    def least_n(self) -> int:
        """The least length, from 1, at which all the errors fit, whichever alternatives they take."""
        return max(1, sum(max(burst.t1 for burst in error) for error in self.errors))

    @property
    def shortest_n(self) -> int:
        """The least length, from 1, on which the channel can act at all."""
        if self.up_to:
            return 1
        return max(1, sum(min(burst.t1 for burst in error) for error in self.errors))

    def check_length(self, n: int) -> None:
        """Raise `InputError` if a word of length `n` is too short for the channel to act."""
        if n < self.shortest_n:
            raise InputError(f"n={n} is too short for the bursts {self.spec}; use n >= {self.shortest_n}")

    def lists(self) -> list[tuple[Burst, ...]]:
        """The lists of bursts that may occur together, each sorted. Refused past `MAX_ORDERS`."""
        return list(_lists(self))

    def orders(self) -> list[tuple[Burst, ...]]:
        """The distinct left-to-right orders of each of `lists`. Refused past `MAX_ORDERS`."""
        return list(_orders(self))

    def received_lengths(self, n: int) -> list[int]:
        """The lengths that a word of length `n` can come out with, in rising order."""
        return sorted({n - net_loss(part) for part in self.lists() if sum(burst.t1 for burst in part) <= n})

    @property
    def spec(self) -> str:
        """The errors as `parse` reads them."""
        return ",".join(map(write_error, self.errors))

    def __str__(self) -> str:
        parts = [self.spec]
        if self.up_to:
            parts.append("(or no error)" if len(self.errors) == 1 else "(or fewer errors)")
        parts.append(self.model)
        if self.alphabet != BINARY:
            parts.append(f"over {self.alphabet}")
        return " ".join(parts)

    @property
    def stored_name(self) -> str:
        """The channel as certificates and SMT-LIB name it. The wording is fixed, and no two channels share it."""
        if self.plain and self.alphabet == BINARY and self.up_to:
            return f"up to {self.spec} {self.model}"
        digests = [f"with {rule.name}={rule.digest}" for rule in self.rules if rule.digest]
        return " ".join([str(self), *digests])

    def to_json(self) -> dict[str, Any]:
        """The channel as evidence holds it. Of a user's rule, that is the name, the lengths and a digest."""
        data: dict[str, Any] = {"bursts": self.spec, "model": self.model, "up_to": self.up_to}
        if self.alphabet != BINARY:
            data["alphabet"] = self.alphabet
        if own := [rule for rule in self.rules if rule.digest]:
            data["rules"] = [{"name": rule.name, "t1": rule.t1, "t2": rule.t2, "digest": rule.digest} for rule in own]
        return data

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Channel:
        """The channel that `to_json` wrote. It equals the original, but a user's rule in it cannot act."""
        alphabet = data.get("alphabet", BINARY)
        own = [Table(rule["name"], rule["t1"], rule["t2"], rule["digest"], alphabet) for rule in data.get("rules", ())]
        return cls(read_errors(data["bursts"], _by_name(own)), data["model"], up_to=data["up_to"], alphabet=alphabet)


def as_channel(channel: Channel | str) -> Channel:
    """Text stands for ``Channel.parse(text)``, which is binary and free."""
    if isinstance(channel, str):
        return Channel.parse(channel)
    if not isinstance(channel, Channel):
        raise InputError(f'a channel must be a Channel or text such as "2:1,2:1", got {type(channel).__name__}')
    return channel


def over(channel: Channel | str, alphabet: str | None) -> Channel:
    """The channel that a function's `alphabet` argument asks for. Such an argument may have a single symbol."""
    channel = as_channel(channel)
    if alphabet is None or alphabet == channel.alphabet:
        return channel
    return _altered(channel, channel.errors, "".join(dict.fromkeys(alphabet)))


def _altered(channel: Channel, errors: Iterable[Iterable[Burst]], alphabet: str) -> Channel:
    altered = copy(channel)
    object.__setattr__(altered, "errors", tuple(sorted(_error(error, alphabet) for error in errors)))
    object.__setattr__(altered, "alphabet", alphabet)
    return altered


def _burst(item: Any, alphabet: str) -> Burst:
    if isinstance(item, Rule):
        return RuledBurst(tabulate(item, alphabet))
    if isinstance(item, RuledBurst):
        return RuledBurst(item.rule.over(alphabet))
    if not isinstance(item, tuple | list) or len(item) != 2:
        raise InputError(f"a burst must be a pair (t1, t2) or a Rule, got {item!r}; Channel.parse reads text")
    if not all(isinstance(t, int) and t >= 0 for t in item):
        raise InputError(f"burst lengths must be whole numbers from 0 up, got {Burst(*item)}")
    return Burst(*item)


def _error(item: Any, alphabet: str) -> Error:
    """One error, from one burst or from several alternatives."""
    if isinstance(item, str | Burst) or not isinstance(item, Iterable):
        return (_burst(item, alphabet),)
    parts = list(item)
    if not any(isinstance(part, tuple | list | Rule) for part in parts):
        return (_burst(tuple(parts), alphabet),)
    alternatives = {_burst(part, alphabet) for part in parts}
    if len(alternatives) > MAX_ALTERNATIVES:
        raise LimitError(f"an error may have at most {MAX_ALTERNATIVES} alternatives, got {len(alternatives)}")
    return tuple(sorted(alternatives))


def _by_name(rules: Iterable[BurstRule]) -> dict[str, BurstRule]:
    named: dict[str, BurstRule] = {}
    for rule in rules:
        if named.setdefault(rule.name, rule) != rule:
            raise InputError(f"two different rules are both named {rule.name.removeprefix(UNDO)}; rename one")
    return named


def without(items: tuple[Item, ...]) -> Iterator[tuple[Item, tuple[Item, ...]]]:
    """Each distinct item of a sorted list, with the rest of the list."""
    for i, item in enumerate(items):
        if item not in items[:i]:
            yield item, items[:i] + items[i + 1 :]


def _check_orders(channel: Channel, count: int) -> None:
    if count > MAX_ORDERS:
        raise LimitError(
            f"the bursts of {channel.spec} can come in more than {MAX_ORDERS} orders, which is the limit; "
            "use fewer errors or alternatives"
        )


@lru_cache(maxsize=256)
def _lists(channel: Channel) -> list[tuple[Burst, ...]]:
    for rule in channel.rules:
        if isinstance(rule, Table):
            rule.check_known()  # a channel read from evidence must not fill the cache for its live equal
    lists: set[tuple[Burst, ...]] = {()}
    for error in channel.errors:
        longer = set(lists) if channel.up_to else set()
        for burst in error:
            longer.update(tuple(sorted((*part, burst))) for part in lists)
            _check_orders(channel, len(longer))
        lists = longer
    return sorted(lists, key=lambda part: (len(part), part))


def order_count(bursts: tuple[Burst, ...]) -> int:
    """The number of distinct orders of a list."""
    return factorial(len(bursts)) // prod(map(factorial, Counter(bursts).values()))


def _arrangements(bursts: tuple[Burst, ...]) -> Iterator[tuple[Burst, ...]]:
    """The distinct orders of a sorted list, sorted."""
    if not bursts:
        yield ()
    for first, others in without(bursts):
        for rest in _arrangements(others):
            yield first, *rest


@lru_cache(maxsize=32)
def _orders(channel: Channel) -> list[tuple[Burst, ...]]:
    _check_orders(channel, sum(map(order_count, channel.lists())))
    return [order for part in channel.lists() for order in _arrangements(part)]
