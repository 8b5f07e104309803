"""Check claims, codes, codecs and bounds. `__init__.pyi` lists the public names, beside `verify.strategies`."""

import sys as _sys
from importlib import import_module as _import_module

import lazy_loader as _lazy_loader

try:
    from codes.version import __version__ as __version__
except ModuleNotFoundError as error:
    if error.name != "codes.version":
        raise
    _rival = getattr(_sys.modules["codes"], "__file__", None) or "a folder named codes"
    raise ImportError(f"{_rival} hides burstcheck's own package `codes`; rename it") from None

_load, _, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def __getattr__(name: str) -> object:
    """`strategies` is left out of `__all__`, where it would hide Hypothesis's module of that name."""
    return _import_module("verify.strategies") if name == "strategies" else _load(name)


def __dir__() -> list[str]:
    return [*__all__, "strategies", "__version__"]
