"""Keep the cases that Hypothesis draws a matter of the seed alone.

Hypothesis reads the source of every loaded module outside site-packages, and now and then draws a literal that it found
there. Cases would then depend on what a process has imported, and on how burstcheck was installed. No setting turns
this off, so a private part of Hypothesis is replaced. If that part is gone, a warning says what is lost.
"""

import warnings
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from importlib import import_module
from typing import Any, get_type_hints
from unittest.mock import patch

import hypothesis

from codes.errors import Notice

_PROVIDERS = "hypothesis.internal.conjecture.providers"
_CACHE_SIZE = 1024


@cache
def substitutes() -> dict[str, Any]:
    """What to put in the module that collects the literals: an empty collection, with a cache of its own."""
    try:
        providers = import_module(_PROVIDERS)
        nothing = get_type_hints(providers._get_local_constants)["return"]()
        own_cache = type(providers.CONSTANTS_CACHE)(_CACHE_SIZE)
        return {"_get_local_constants": lambda: nothing, "CONSTANTS_CACHE": own_cache}
    except Exception:  # a private part may change in any way
        warnings.warn(
            f"with Hypothesis {hypothesis.__version__}, one seed may give other cases on another run; "
            "install an earlier Hypothesis to repeat a sample exactly",
            Notice,
            stacklevel=2,
        )
        return {}


def no_source_constants() -> AbstractContextManager[object]:
    """Hide those literals from Hypothesis within the block."""
    return patch.multiple(_PROVIDERS, **substitutes()) if substitutes() else nullcontext()
