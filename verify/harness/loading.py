"""Build a codec from its name: a built-in one, or a user's factory."""

import inspect
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any

from codes.codecs.registry import CODECS, codec
from codes.errors import InputError
from verify.running.user_files import UserFile, make_importable


def _factory(name: str) -> Callable[..., Any]:
    where, _, attribute = name.rpartition(":")
    if where.endswith(".py"):
        space = UserFile.read(where).run()
    elif where in ("codes", "verify"):
        raise ImportError(f"{where} is a package of burstcheck; name your file instead, as in {where}.py:{attribute}")
    else:
        make_importable(Path.cwd())
        space = vars(import_module(where))
    if attribute not in space:
        raise AttributeError(f"{where} defines no {attribute}")
    return space[attribute]


def _alphabet_arguments(factory: Callable[..., Any], alphabet: str | None) -> dict[str, int | str]:
    """The alphabet in the forms that the factory has parameters for."""
    if alphabet is None:
        return {}
    forms: dict[str, int | str] = {"alphabet": alphabet, "q": len(alphabet)}
    parameters = inspect.signature(factory).parameters
    return {name: value for name, value in forms.items() if name in parameters}


def load_codec(
    name: str, options: dict[str, Any], *, k: int, t1: int | None, t2: int | None, alphabet: str | None
) -> Any:
    """A built-in codec, or ``module:factory`` or ``file.py:factory``, called with `k` and whatever else is given."""
    if ":" not in name:
        if name not in CODECS:
            raise InputError(f"unknown codec {name!r}; use one of {', '.join(CODECS)}, or module:factory")
        symbols = {} if alphabet is None else {"alphabet": alphabet}
        return codec(name, k=k, t1=t1, t2=t2, **symbols | options)
    if k < 1:
        raise InputError(f"k must be a whole number, at least 1; got {k}")
    lengths = {key: length for key, length in (("t1", t1), ("t2", t2)) if length is not None}
    try:
        factory = _factory(name)
        return factory(k=k, **lengths, **_alphabet_arguments(factory, alphabet) | options)
    except (Exception, SystemExit) as error:
        raise InputError(f"cannot build the codec {name}: {type(error).__name__}: {error}") from None
