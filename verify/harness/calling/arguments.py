"""The values of ``--set``, as a codec's factory is to have them."""

import ast
import inspect
from collections.abc import Callable, Mapping
from contextlib import suppress
from typing import Any

from codes.errors import InputError

_NAMED = {"true": True, "false": False, "none": None, "null": None, "inf": float("inf")}


def _literal(text: str) -> Any:
    if text.lower() in _NAMED:
        return _NAMED[text.lower()]
    with suppress(ValueError, SyntaxError):
        value = ast.literal_eval(text)
        if not isinstance(value, tuple) or text.startswith("("):  # 1,2 may be meant as text
            return value
    return text


def _is_for(kind: type, parameter: inspect.Parameter | None) -> bool:
    if parameter is None:
        return False
    return isinstance(parameter.default, kind) or parameter.annotation in (kind, kind.__name__)


def typed_value(name: str, text: str, parameter: inspect.Parameter | None = None) -> Any:
    """A number, a truth value, None or a Python literal as such, unless the parameter is one for text.

    >>> [typed_value("a", text) for text in ("7", "0.5", "false", "[1, 2]", "'False'", "wide")]
    [7, 0.5, False, [1, 2], 'False', 'wide']
    """
    if text.removeprefix("-").isdecimal():
        return int(text)
    value = _literal(text)
    if _is_for(str, parameter) and not isinstance(value, str):
        return text
    if _is_for(bool, parameter) and isinstance(value, str) and value == text:
        raise InputError(f"{name} must be True or False, got {text!r}")
    return value


def typed_arguments(factory: Callable[..., Any], texts: Mapping[str, str]) -> dict[str, Any]:
    parameters = parameters_of(factory)
    return {name: typed_value(name, text, parameters.get(name)) for name, text in texts.items()}


def parameters_of(factory: Callable[..., Any]) -> Mapping[str, inspect.Parameter]:
    try:
        return inspect.signature(factory).parameters
    except ValueError:  # a compiled class may not tell
        return {}
