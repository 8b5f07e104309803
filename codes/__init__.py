"""Burst channels and the codes that correct them. `__init__.pyi` lists the public names."""

import lazy_loader as _lazy_loader

from codes.running.caches import place_kernel_cache as _place_kernel_cache
from codes.version import __version__ as __version__

_place_kernel_cache()
__getattr__, _, __all__ = _lazy_loader.attach_stub(__name__, __file__)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
