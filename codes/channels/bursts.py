"""The shape of a burst, with or without a rule, and a burst as it happened."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple, cast

from codes.channels.rules import BurstRule


class Burst(NamedTuple):
    """The shape of a burst: exactly `t1` symbols out, exactly `t2` symbols in."""

    t1: int
    t2: int

    @property
    def rule(self) -> BurstRule | None:
        """The test that (deleted, inserted) must pass, if there is one."""
        return None

    def inverse(self) -> Burst:
        """The burst that undoes this one."""
        return Burst(self.t2, self.t1)

    def __str__(self) -> str:
        return f"{self.t1}:{self.t2}"


class RuledBurst(Burst):
    """A burst with a rule. It is a triple, so code that unpacks it as a pair fails and cannot overlook the rule."""

    __slots__ = ()

    def __new__(cls, rule: BurstRule) -> RuledBurst:
        return tuple.__new__(cls, (rule.t1, rule.t2, rule))

    def __getnewargs__(self) -> tuple[BurstRule]:
        return (self.rule,)

    @property
    def rule(self) -> BurstRule:
        return cast(tuple[int, int, BurstRule], self)[2]

    def inverse(self) -> Burst:
        return RuledBurst(self.rule.inverse())

    def __str__(self) -> str:
        return self.rule.name

    def __repr__(self) -> str:
        return f"RuledBurst({self.rule.name})"


Error = tuple[Burst, ...]
"""One error: the bursts of which any one may happen, sorted."""


def net_loss(bursts: Iterable[Burst]) -> int:
    """How much shorter the bursts make a word; negative if they lengthen it."""
    return sum(burst.t1 - burst.t2 for burst in bursts)


class Event(NamedTuple):
    """One burst as it happened. `position` is 1-based, in the original word."""

    position: int
    deleted: str
    inserted: str
