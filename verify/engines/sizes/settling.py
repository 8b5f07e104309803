"""Settle the largest code at a short length, by the exact search alone."""

from contextlib import suppress

from codes.running.budget import Budget, Spent
from verify.engines.code_search import exact
from verify.engines.code_search.optimum import FIRST_STEPS_PER_WORD
from verify.engines.code_search.packing import pack_greedily
from verify.engines.code_search.portfolio import Portfolio
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space

_SMALL_CODE_SHARE = 8
"""The search is far likelier to end if the code is small, and then gets this many times the steps."""


def largest_size(space: Space, goal: int, budget: Budget, *, persist: bool = False) -> int:
    """The size of the largest code, or of any code that has `goal` words or more.

    Raises `LimitError`, or `Spent` if the budget ends first. Unless told to `persist`, it gives up sooner.
    """
    exact.check_exact(space.word_count)
    searching = budget.part()
    best = Best(lambda size: searching.stop() if size >= goal else None)
    with suppress(Spent):
        pack_greedily(space, [space.words], goal, best, searching)
        Portfolio(space, best).work(searching.part(0.1, FIRST_STEPS_PER_WORD * space.word_count))
    if best.size < goal and not persist:
        if not exact.may_end(space.word_count, best.size):
            raise Spent
        if not exact.is_small(best.size):
            searching.steps /= _SMALL_CODE_SHARE
    try:
        searching.spend(0)
        exact.prove_largest(space, best, searching)
    except Spent:
        if best.size < goal:
            raise
    return best.size
