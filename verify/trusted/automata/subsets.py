"""The deterministic automaton for (word, received word), by subsets of `codes.channels.layout` states. Trusted.

A received word leads to exactly one subset, so counting runs counts the ball. A step
depends on the word only through which of a few nearby symbols equal the received one.
"""

from collections.abc import Iterator
from itertools import product

from codes.channels.layout import Layout

Subset = frozenset[int]
START: Subset = frozenset([0])


def offsets(plan: Layout, states: Subset) -> list[int]:
    """The offsets into the word that the next step looks at."""
    moves = [move for state in states for move in plan.moves[state]]
    return sorted({k for move in moves for k in (*move.differ, move.equal) if k is not None})


def branches(plan: Layout, states: Subset) -> Iterator[tuple[Subset, Subset]]:
    """For each value of the bits at `offsets`, in counting order: the subsets after receiving 0 and after 1."""
    looked = offsets(plan, states)

    def after(bits: dict[int, int], received: int) -> Subset:
        return frozenset(
            move.target
            for state in states
            for move in plan.moves[state]
            if (move.equal is None or bits[move.equal] == received) and all(bits[k] != received for k in move.differ)
        )

    for values in product((0, 1), repeat=len(looked)):
        bits = dict(zip(looked, values))
        yield after(bits, 0), after(bits, 1)


def stops(plan: Layout, states: Subset, shift: int) -> bool:
    """Whether the received word may end here, being `shift` shorter than the word."""
    return any(end.shift == shift for state in states for end in plan.endings[state])
