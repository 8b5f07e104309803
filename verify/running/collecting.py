"""Less garbage collection, for long runs of checks."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_PER_COLLECTION = 50_000


@contextmanager
def collecting_seldom() -> Iterator[None]:
    """numba and Hypothesis make many objects that live long, and the garbage collector would keep visiting them."""
    thresholds = gc.get_threshold()
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)
