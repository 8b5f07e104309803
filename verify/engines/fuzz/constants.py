"""Keep the cases that Hypothesis draws a matter of the seed alone.

Hypothesis reads the source of every loaded module outside site-packages, and now and then draws a literal that it found
there. Cases would then depend on what a process has imported, and on how burstcheck was installed. No setting turns
this off, and early versions of Hypothesis do not do it.
"""

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from importlib import import_module
from typing import Any

_PROVIDERS = "hypothesis.internal.conjecture.providers"
_CACHE_SIZE = 1024


@cache
def _substitutes() -> tuple[Any, dict[str, Any]]:
    """The module that collects the literals, and what to put in it: an empty collection, with a cache of its own."""
    with suppress(ImportError, AttributeError):
        providers = import_module(_PROVIDERS)
        nothing = type(providers._local_constants)()
        own_cache = type(providers.CONSTANTS_CACHE)(_CACHE_SIZE)
        if hasattr(providers, "_get_local_constants"):
            return providers, {"_get_local_constants": lambda: nothing, "CONSTANTS_CACHE": own_cache}
    return None, {}


@contextmanager
def no_source_constants() -> Iterator[None]:
    """Hide those literals from Hypothesis within the block."""
    module, substitutes = _substitutes()
    originals = {name: getattr(module, name) for name in substitutes}
    try:
        for name, substitute in substitutes.items():
            setattr(module, name, substitute)
        yield
    finally:
        for name, original in originals.items():
            setattr(module, name, original)
