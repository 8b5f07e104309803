"""A bench for an object of the caller's."""

import pickle
from collections.abc import Callable
from typing import Any

from codes.errors import InputError
from verify.harness.calling.bench import NO_COPY, Bench
from verify.harness.calling.conventions import Conventions
from verify.harness.calling.sources import Copy, Live, NotCopied, Source


def _bench_of_copy(original: Live, open_bench: Callable[[Source], Bench]) -> Bench | None:
    try:
        pickled = pickle.dumps(original.code)
    except Exception:  # an object may refuse in any way
        return None
    try:
        bench = open_bench(Copy(name=original.name, pickled=pickled))
    except NotCopied:
        return None
    is_same = False
    try:
        is_same = bench.is_copy_of(original)
    finally:
        if not is_same:
            bench.close()
    return bench if is_same else None


def bench_for(
    code: Any, conventions: Conventions, budget: float, *, name: str | None, in_process: bool, **options: Any
) -> Bench:
    """The object goes to workers if a copy there is the same codec, and else stays here."""
    original = Live(name=name or type(code).__name__, code=code, is_by_choice=in_process)

    def open_bench(source: Source) -> Bench:
        return Bench(source, conventions, budget, **options)

    if not in_process and (bench := _bench_of_copy(original, open_bench)):
        return bench
    if options.get("scheduler"):
        raise InputError(NO_COPY)
    return open_bench(original)
