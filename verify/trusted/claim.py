"""What a claim is: a cited statement, the property it asserts at each choice of parameters, and where to look."""

import inspect
import re
import traceback
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from codes.channels.definition import MODELS
from codes.errors import InputError, LimitError
from verify.trusted.kinds.all_of import Forms, Unlabelled
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json

Length = int | str
"""A length, or ``"all"``, or ``"8.."`` for every length from 8."""
Plan = Mapping[str, Sequence[Length]]
"""The lengths at which each engine checks a claim by default."""

NO_MODEL = "any"
_TYPES = {"int": "a whole number", "str": "text", "bool": "True or False (1 or 0 in a command)"}
_CHANNEL_MODULES = ("codes.",)
_PROPERTY_MODULES = ("verify.trusted.formula", "verify.trusted.kinds.")


class MalformedClaim(InputError):
    """The claim itself is at fault. Unlike a setting outside its range, that is never passed over."""


def _raised_in(error: Exception) -> str:
    """The name of the module that raised `error`."""
    frames = [frame for frame, _ in traceback.walk_tb(error.__traceback__)]
    return frames[-1].f_globals.get("__name__", "")


def _unexpanded(params: Json) -> list[Json]:
    return [params]


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A statement to check.

    `build(model, **params)` returns its `Property`: an `AllOf` for a conjunction, or `Forms` for
    several that say the same to different engines. Of a plain tuple, every part is checked.
    It raises `InputError` outside the statement's range. `grid` lists the default
    parameters. `printed` is the model that the source uses, or None if no channel is involved.
    `plan(params, least)` gives the default lengths; without one, each engine that applies gets a few.
    `least(params)` is the least length that the statement covers, if the bursts alone do not set it.
    `expand(params)` turns one choice of parameters into all those that the statement quantifies over.

    `unchecked` names a part of the statement that the property leaves out. Each passing verdict says
    so, at the settings where `unchecked_where(model, params)` is true. A `measurement` refutes
    nothing: its verdict is ``measured``. Raise `revision` when a function of the claim changes
    while the statement does not, so that stored results are superseded and not rejected.
    `widens` is an earlier statement that this one repeats and adds cases to: results stored under it stay current.
    `uses` gives the ids of the statements that the source's proof of this one rests on, for the report's map.
    """

    id: str
    source: str
    statement: str
    build: Callable[..., Property | Forms | tuple[Property, ...]]
    grid: Sequence[Json] = ({},)
    printed: str | None = "free"
    plan: Callable[[Json, int], Plan] | None = None
    least: Callable[[Json], int] = lambda params: 1
    expand: Callable[[Json], list[Json]] = _unexpanded
    note: str = ""
    unchecked: str = ""
    unchecked_where: Callable[[str, Json], bool] = lambda model, params: True
    measurement: bool = False
    revision: int = 1
    uses: Sequence[str] = ()
    widens: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,63}", self.id):
            raise InputError(f"a claim id is up to 64 letters, digits, dots and dashes, got {self.id!r}")
        if not callable(self.build):
            kind = type(self.build).__name__
            raise InputError(f"{self.id}: build must be a function, such as lambda model: BallSize(...); got {kind}")
        if self.printed not in (None, *MODELS):
            raise InputError(f"{self.id}: printed must be None or one of {', '.join(MODELS)}, got {self.printed!r}")
        for name in "source", "statement", "note", "unchecked", "widens":
            if not isinstance(getattr(self, name), str):
                raise InputError(f"{self.id}: {name} must be text, got {type(getattr(self, name)).__name__}")
        if not isinstance(self.uses, list | tuple) or not all(isinstance(name, str) for name in self.uses):
            raise InputError(f'{self.id}: uses must be a list of claim ids, such as ["lemma1"], got {self.uses!r}')
        if isinstance(self.grid, Iterable) and not isinstance(self.grid, Sequence):
            object.__setattr__(self, "grid", list(self.grid))  # a generator could be read only once
        if not isinstance(self.grid, Sequence) or not all(isinstance(row, Mapping) for row in self.grid):
            raise InputError(f'{self.id}: grid must be a list of dictionaries, such as [{{"t1": 2, "t2": 1}}]')

    @property
    def models(self) -> list[str]:
        """The printed reading, then the free one."""
        return [NO_MODEL] if self.printed is None else list(dict.fromkeys([self.printed, "free"]))

    @cached_property
    def _parameters(self) -> list[inspect.Parameter]:
        return list(inspect.signature(self.build).parameters.values())[1:]

    @property
    def parameter_names(self) -> list[str]:
        return [parameter.name for parameter in self._parameters]

    @property
    def _defaults(self) -> Json:
        return {p.name: p.default for p in self._parameters if p.default is not p.empty}

    def _types(self, parameter: inspect.Parameter) -> set[str]:
        """The names of the types that a parameter takes, as far as its grid or a simple annotation tells."""
        seen = {type(row[parameter.name]) for row in (self._defaults, *self.grid) if parameter.name in row}
        if int in seen:
            return {"int"}
        if seen == {bool}:
            return {"bool"}
        annotation = parameter.annotation
        text = annotation.__name__ if isinstance(annotation, type) else str(annotation)
        named = set(text.split(" | ")) - {"None"}
        return named if named <= _TYPES.keys() else set()

    def check_values(self, given: Json) -> None:
        """Raise `InputError` for a parameter that the claim does not have, or a value of the wrong type."""
        parameters = {parameter.name: parameter for parameter in self._parameters}
        for name, value in given.items():
            if name not in parameters:
                raise InputError(f"{self.id} has no parameter {name}; it takes {', '.join([*parameters, 'n'])}")
            types = self._types(parameters[name])
            switch = type(value) is int and "bool" in types  # the command line gives 0 or 1
            if types and type(value).__name__ not in types and not switch:
                raise InputError(f"{name} must be {' or '.join(_TYPES[kind] for kind in sorted(types))}, got {value!r}")

    def _check_grid(self) -> None:
        """A misspelt key would be ignored, and its row checked at the default in its place."""
        if not self.grid:
            raise MalformedClaim(f"{self.id}: its grid is empty; leave it out if the claim has no parameters")
        unknown = [key for row in self.grid for key in row if key not in self.parameter_names]
        if unknown and self.expand is _unexpanded:
            advice = "; lengths go in plan, or in --n" if unknown[0] == "n" else ""
            raise MalformedClaim(f"{self.id}: its grid has the key {unknown[0]}, which build does not take{advice}")

    def settings(self, given: Json) -> list[Json]:
        """The choices of parameters to check. What is neither given nor has a default ranges over the grid."""
        self._check_grid()
        names = self.parameter_names
        if "m" not in names and given.get("m") == 2:
            given = {key: value for key, value in given.items() if key != "m"}
        self.check_values(given)
        defaults = self._defaults
        rows = [
            row for row in self.grid if all(row.get(key, defaults.get(key)) == value for key, value in given.items())
        ]
        settings: list[Json] = []
        for row in rows or self.grid:
            chosen = {**row, **defaults, **given} if given else {**defaults, **row}
            for setting in self.expand(chosen):
                ordered = {name: setting[name] for name in names if setting.get(name) is not None}
                if ordered not in settings:
                    settings.append(ordered)
        return settings

    def _built(self, model: str, setting: Json) -> tuple[Property, ...]:
        built = self.build(model, **setting)
        if isinstance(built, Forms):
            return built.forms
        if isinstance(built, tuple) and len(built) == 1:
            built = built[0]
        if isinstance(built, tuple):
            return (Unlabelled(*built),)
        if not isinstance(built, Property):
            kind = type(built).__name__
            raise MalformedClaim(
                f"{self.id}: build must return a property such as BallSize(...) or AllOf(...), got {kind}"
            )
        return (built,)

    def _is_own_fault(self, error: InputError, model: str, setting: Json) -> bool:
        """Whether `build` failed by a slip. An error that it raises itself only rules the setting out.

        A channel may refuse the values that a user asks for, but not those of the claim's own grid.
        """
        module = _raised_in(error)
        if isinstance(error, LimitError):
            return False
        if module.startswith(_PROPERTY_MODULES):
            return True
        return module.startswith(_CHANNEL_MODULES) and model in self.models and setting in self.settings({})

    def properties(self, model: str, setting: Json) -> tuple[Property, ...]:
        """The claim under `model` at `setting`, in each of its forms."""
        for parameter in self._parameters:
            if parameter.default is parameter.empty and parameter.name not in setting:
                is_own_row = any(self.grid) and setting in self.settings({})
                refusal = MalformedClaim if is_own_row else InputError
                raise refusal(f"{self.id} needs a value for {parameter.name}")
        try:
            return self._built(model, setting)
        except InputError as error:
            if not self._is_own_fault(error, model, setting):
                raise
            where = " ".join([model, *(f"{key}={value}" for key, value in setting.items())])
            raise MalformedClaim(f"{self.id} ({where}): {error}") from None

    def least_n(self, model: str, setting: Json) -> int:
        return max(self.least(setting), self.properties(model, setting)[0].least_n)

    def to_json(self) -> Json:
        keys = ("id", "source", "statement", "printed", "note", "unchecked", "measurement", "revision")
        return {key: getattr(self, key) for key in keys} | {"uses": list(self.uses)}


def pairs(*lengths: tuple[int, int], **more: object) -> list[Json]:
    """Grid rows for these (t1, t2)."""
    return [{"t1": t1, "t2": t2, **more} for t1, t2 in lengths]


def require(condition: bool, rule: str, **values: object) -> None:
    """Raise `InputError` for parameters outside a statement's range."""
    if not condition:
        raise InputError(f"this statement needs {rule}, got {', '.join(f'{k}={v}' for k, v in values.items())}")
