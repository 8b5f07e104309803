"""Which engine decides which kind of property.

Each module in an engine's ``kinds`` folder registers what it decides, in a dictionary ``METHODS``
from a kind of property to its `Method`. An engine is imported when it is first asked for.
"""

import pkgutil
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from typing import Any, Generic, TypeVar

from codes.errors import InputError
from verify.running.settings import Counting, Settings
from verify.trusted.kinds.all_of import AllOf
from verify.trusted.kinds.base import Property
from verify.trusted.results import ENGINES, Json, Outcome

Kind = TypeVar("Kind", bound=Property)
Shard = tuple[int, int]
"""The number of a part, from 0, and how many parts there are."""
WHOLE: Shard = (0, 1)


@dataclass(frozen=True)
class Sharding(Generic[Kind]):
    """A search that a sweep may cut into parts. `conclude` joins the scans of all parts, given in order."""

    scan: Callable[[Kind, int, Shard, Counting | None], Json]
    conclude: Callable[[Kind, int, Sequence[Json]], Outcome]


@dataclass(frozen=True, kw_only=True)
class Method(Generic[Kind]):
    """How one engine decides one kind of property."""

    decide: Callable[[Kind, int, Settings], Outcome]
    """Decides the property at a length. An engine that proves all lengths is given the least."""
    obstacle: Callable[[Kind], str | None] = lambda prop: None
    """Why the engine cannot take this property at any length, in a few words; None if it can."""
    check_limits: Callable[[Kind, int], None] = lambda prop, n: None
    """Raises `LimitError` if the job is too large."""
    estimate: Callable[[Kind, int], int] = lambda prop, n: 0
    """Roughly the nanoseconds of work, where that is known beforehand."""
    sharding: Sharding[Kind] | None = None
    rerun: Callable[[Kind, Json, int, Settings], bool] = lambda prop, witness, n, settings: False
    """Repeats the search that a witness rests on, and says whether that bears it out. May raise `Undecided`."""


@dataclass(frozen=True)
class Engine:
    """An engine, as the methods that it has registered."""

    name: str
    methods: Mapping[type[Property], Method[Any]]

    def _registered(self, prop: Property) -> Method[Any] | None:
        for kind in type(prop).__mro__:
            if kind in self.methods:
                return self.methods[kind]
        return None

    def obstacle(self, prop: Property) -> str | None:
        """Why this engine cannot decide `prop`; None if it can."""
        method = self._registered(prop)
        if method is None:
            return "it does not take this kind of property"
        return method.obstacle(prop)

    def supports(self, prop: Property) -> bool:
        return self.obstacle(prop) is None

    def method(self, prop: Property) -> Method[Any]:
        method = self._registered(prop)
        if method is None:
            raise InputError(f"the {self.name} engine does not take {type(prop).__name__}")
        return method


@cache
def load_engine(name: str) -> Engine:
    if name not in ENGINES:
        raise InputError(f"engine must be one of {', '.join(ENGINES)}, got {name!r}")
    kinds = import_module(f"verify.engines.{name}.kinds")
    methods: dict[type[Property], Method[Any]] = {}
    for module in pkgutil.iter_modules(kinds.__path__):
        methods |= import_module(f"{kinds.__name__}.{module.name}").METHODS
    engine = Engine(name, methods)
    methods[AllOf] = import_module("verify.engines.all_of").conjunction_method(engine)
    return engine
