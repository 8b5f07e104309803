"""Decide the pairs that the stages leave, by the graph of the terms whose modulus is linear or absent."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from codes.errors import InputError
from verify.engines.automata.prover import Allowance
from verify.engines.automata.sketches.search import Search
from verify.engines.automata.sketches.staging import Staging
from verify.engines.automata.sketches.timing import finer, has_linear_modulus, is_linear, on_fine_clocks
from verify.trusted.automata.nfa import Automaton, TooLarge
from verify.trusted.sketches.clocks import Coarse
from verify.trusted.sketches.graph import LASTING, build_graph
from verify.trusted.sketches.moments.track import pairs_on
from verify.trusted.sketches.shares import Clocks, Shares
from verify.trusted.sketches.terms import Term
from verify.trusted.sketches.weights import Weights

_COUNTED_EXACTLY = 2 * LASTING
"""So many more lengths get a class of their own, if a weight is not linear."""
_MOST_CURVED = 50_000
"""A graph with such weights is small, or else as a rule infinite."""


@dataclass
class Remainder:
    """A finished search. Its hit, if it has one, is a pair that agrees on the terms of `weights`."""

    weights: Weights
    search: Search


def _searched(shares: Shares, pairs: Automaton, kept: list[Term], allowance: Allowance) -> Remainder:
    weights = Weights(shares, kept)
    search = Search(build_graph(pairs, weights, allowance), allowance)
    search.run()
    return Remainder(weights, search)


def remainders(staging: Staging, seconds: float) -> Iterator[Remainder]:
    """By the linear terms alone, and then with the others too. A search that outgrows its limits gives nothing."""
    shares, allowance = staging.shares, Allowance(seconds)
    used = {moment.term for stage in staging.stages for chain in stage.chains for moment in chain.moments}
    usable = [term for term in shares.growing if term not in used and has_linear_modulus(term, shares)]
    linear = [term for term in usable if is_linear(term, shares)]
    attempts: list[tuple[list[Term], Clocks, int | None]] = [(linear, shares.clocks, None)]
    if usable != linear:
        attempts.append((usable, finer(shares.clocks, Coarse({"length"}, steps=_COUNTED_EXACTLY)), _MOST_CURVED))
    for kept, clocks, most_states in attempts:
        allowance.most_states = most_states
        with suppress(InputError, TooLarge):
            decide = partial(_searched, pairs=pairs_on(staging.track, allowance), kept=kept, allowance=allowance)
            yield on_fine_clocks(decide, shares.sketch, staging.first, clocks)
