"""What a claim is: a cited statement, the property it asserts at each choice of parameters, and where to look."""

import inspect
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

from codes.errors import InputError
from verify.trusted.properties import Property
from verify.trusted.results import Json

Length = int | str
"""A length, or ``"all"``, or ``"8.."`` for every length from 8."""
Plan = Mapping[str, Sequence[Length]]
"""The lengths at which each engine checks a claim by default."""

NO_MODEL = "any"


@dataclass(frozen=True, kw_only=True)
class Claim:
    """A statement to check.

    `build(model, **params)` returns its `Property`, or several that say the same for different
    engines. It raises `InputError` outside the statement's range. `grid` lists the default
    parameters. `printed` is the model that the source uses, or None if no channel is involved.
    `plan(params, least)` gives the default lengths; without one, each engine that applies gets a few.
    `least(params)` is the least length that the statement covers, if the bursts alone do not set it.
    `expand(params)` turns one choice of parameters into all those that the statement quantifies over.
    """

    id: str
    source: str
    statement: str
    build: Callable[..., Property | tuple[Property, ...]]
    grid: Sequence[Json] = ({},)
    printed: str | None = "free"
    plan: Callable[[Json, int], Plan] | None = None
    least: Callable[[Json], int] = lambda params: 1
    expand: Callable[[Json], list[Json]] = lambda params: [params]
    note: str = ""

    def __post_init__(self) -> None:
        if not re.fullmatch(r"[A-Za-z0-9][\w.-]{0,63}", self.id):
            raise InputError(f"a claim id is up to 64 letters, digits, dots and dashes, got {self.id!r}")

    @property
    def models(self) -> list[str]:
        """The printed reading, then the free one."""
        return [NO_MODEL] if self.printed is None else list(dict.fromkeys([self.printed, "free"]))

    @property
    def _parameters(self) -> list[inspect.Parameter]:
        return list(inspect.signature(self.build).parameters.values())[1:]

    @property
    def parameter_names(self) -> list[str]:
        return [parameter.name for parameter in self._parameters]

    def settings(self, given: Json) -> list[Json]:
        """The choices of parameters to check. What is neither given nor has a default ranges over the grid."""
        names = self.parameter_names
        if "m" not in names and given.get("m") == 2:
            given = {key: value for key, value in given.items() if key != "m"}
        if unknown := set(given) - set(names):
            raise InputError(f"{self.id} has no parameter {min(unknown)}; it takes {', '.join([*names, 'n'])}")
        defaults = {p.name: p.default for p in self._parameters if p.default is not p.empty}
        for name, value in given.items():
            if not isinstance(value, int) and any(isinstance(row.get(name), int) for row in (defaults, *self.grid)):
                raise InputError(f"{name} must be a whole number, got {value!r}")
        rows = [
            row for row in self.grid if all(row.get(key, defaults.get(key)) == value for key, value in given.items())
        ]
        settings: list[Json] = []
        for row in rows or self.grid:
            chosen = {**row, **defaults, **given} if given else {**defaults, **row}
            for setting in self.expand(chosen):
                ordered = {name: setting[name] for name in names if setting.get(name) is not None}
                settings += [ordered] if ordered not in settings else []
        return settings

    def properties(self, model: str, setting: Json) -> tuple[Property, ...]:
        """The claim under `model` at `setting`, in each of its forms."""
        for parameter in self._parameters:
            if parameter.default is parameter.empty and parameter.name not in setting:
                raise InputError(f"{self.id} needs a value for {parameter.name}")
        built = self.build(model, **setting)
        return built if isinstance(built, tuple) else (built,)

    def least_n(self, model: str, setting: Json) -> int:
        return max(self.least(setting), self.properties(model, setting)[0].least_n)

    def to_json(self) -> Json:
        return {key: getattr(self, key) for key in ("id", "source", "statement", "printed", "note")}


def pairs(*lengths: tuple[int, int], **more: object) -> list[Json]:
    """Grid rows for these (t1, t2)."""
    return [{"t1": t1, "t2": t2, **more} for t1, t2 in lengths]


def require(condition: bool, rule: str, **values: object) -> None:
    """Raise `InputError` for parameters outside a statement's range."""
    if not condition:
        raise InputError(f"this statement needs {rule}, got {', '.join(f'{k}={v}' for k, v in values.items())}")
