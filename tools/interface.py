"""The public interface as data: each name with its parameters, and each command with its options."""

import inspect
import json
from pathlib import Path

from typer.main import get_command

import codes
import verify
from verify import strategies
from verify.cli import app
from verify.trusted.kinds.base import Property
from verify.trusted.shapes import Field

ROOT = Path(__file__).parents[1]
STORED = ROOT / "tests" / "frozen" / "interface.json"

Interface = dict[str, list[str]]


def _parameters(value: object) -> list[str]:
    """As Python prints a signature, without annotations. A default that is no plain literal is ``...``."""
    if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
        return []
    shown = []
    for parameter in inspect.signature(value).parameters.values():
        if parameter.kind is parameter.KEYWORD_ONLY and not any(each.startswith("*") for each in shown):
            shown.append("*")
        text = str(parameter.replace(annotation=parameter.empty, default=parameter.empty))
        if parameter.default is not parameter.empty:
            is_literal = isinstance(parameter.default, int | float | str | None)
            text += f"={parameter.default!r}" if is_literal else "=..."
        shown.append(text)
    return shown


def _members(value: object) -> list[str]:
    """Of a class. A kind of property and a shape are only ever built, so their members are the engines' business."""
    if not inspect.isclass(value) or issubclass(value, Exception | Property | Field):
        return []
    return [member for member in dir(value) if not member.startswith("_") and not hasattr(tuple, member)]


def current() -> Interface:
    interface = {}
    for package in codes, verify, strategies:
        for name in package.__all__:
            value, path = getattr(package, name), f"{package.__name__}.{name}"
            interface[path] = _parameters(value)
            for member in _members(value):
                interface[f"{path}.{member}"] = _parameters(getattr(value, member))
    for name, command in get_command(app).commands.items():
        flags = [flag for option in command.params for flag in (*option.opts, *option.secondary_opts)]
        interface[f"burstcheck {name}"] = ["*", *(f"{flag}=..." for flag in flags if flag.startswith("-"))]
    return interface


def _positional(parameters: list[str]) -> list[str]:
    stars = [place for place, parameter in enumerate(parameters) if parameter.startswith("*")]
    return parameters[: min(stars, default=len(parameters))]


def _as_required(parameters: list[str], before: list[str]) -> list[str]:
    """A parameter that has gained a default still takes what it did."""
    return [name if (name := each.partition("=")[0]) in before else each for each in parameters]


def breaks(old: Interface, new: Interface) -> list[str]:
    """Each way in which a program written against `old` could fail under `new`."""
    found = [f"{name} is gone" for name in old if name not in new]
    for name in old.keys() & new.keys():
        before, after = old[name], _as_required(new[name], old[name])
        found += [f"{name} has lost {each}" for each in before if each not in after and each != "*"]
        found += [f"{name} now needs {each}" for each in after if each not in before and each.isidentifier()]
        if _positional(after)[: len(_positional(before))] != _positional(before):
            found.append(f"{name} takes its arguments in another order")
    return sorted(found)


def stored() -> Interface:
    return json.loads(STORED.read_text())


def store() -> None:
    """Add what is new to the stored list. It refuses to drop or change anything there."""
    old = stored()
    new = current()
    if problems := breaks(old, new):
        raise SystemExit("\n".join(problems))
    lines = [f"{json.dumps(name)}: {json.dumps(new[name])}" for name in sorted(new)]
    STORED.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    store()
