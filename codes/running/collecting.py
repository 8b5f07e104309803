"""Less garbage collection, or none, where it would only cost time."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_PER_COLLECTION = 50_000


def collect_seldom() -> None:
    """numba and Hypothesis make many objects that live long, and the garbage collector would keep visiting them."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)


@contextmanager
def collecting_seldom() -> Iterator[None]:
    thresholds = gc.get_threshold()
    collect_seldom()
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@contextmanager
def collector_paused() -> Iterator[None]:
    """No garbage is collected within the block."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
