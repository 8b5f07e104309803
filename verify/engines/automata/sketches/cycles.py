"""What the cycles of a graph say about a case whose bounds leave infinitely many points."""

import math
from fractions import Fraction
from itertools import combinations, product

from verify.trusted.sketches.cases import Case, minus, plus
from verify.trusted.sketches.graph import Graph, Vector

EXACT = 2**61 - 1
"""A modulus so large that a residue is the counter itself."""
MOST_COMBINATIONS = 6


def components(graph: Graph) -> list[int]:
    """The strongly connected component of each state, named by one of its states (Kosaraju)."""
    finished, seen = [], set()
    for root in graph.starts:
        stack = [] if root in seen else [(root, iter(graph.edges[root]))]
        seen.add(root)
        while stack:
            fresh = next((edge.target for edge in stack[-1][1] if edge.target not in seen), None)
            if fresh is None:
                finished.append(stack.pop()[0])
            else:
                seen.add(fresh)
                stack.append((fresh, iter(graph.edges[fresh])))
    component = [-1] * len(graph.edges)
    for root in reversed(finished):
        pending = [root]
        while pending:
            state = pending.pop()
            if component[state] < 0:
                component[state] = root
                pending += [edge.target for edge in graph.sources[state]]
    return component


def cycle_weights(case: Case, graph: Graph, component: list[int]) -> list[set[Vector]]:
    """For each component within the bounds, vectors that generate what its cycles add to the counters."""
    steps, found = case.steps(graph), []
    for root in {state for state, _ in case.bounds}.intersection(component):
        level, pending = {root: (0,) * len(case.rows)}, [root]
        gaps = set()
        for state in pending:
            for target, weights in graph.edges[state]:
                if component[target] == root:
                    reached = plus(level[state], steps[weights])
                    if target not in level:
                        level[target] = reached
                        pending.append(target)
                    gaps.add(minus(reached, level[target]))
        found.append(gaps)
    return found


def with_residues(case: Case, cycles: list[set[Vector]]) -> Case:
    """The case with, for each counter, a modulus that the gcd of the cycle weights of every component divides.

    A path that meets a rising and a falling cycle can be stretched to any weight with the same residue. So with one
    counter and this modulus, either a target is hit or the bounds leave finitely many points.
    """
    moduli = []
    for counter in range(len(case.rows)):
        divisors = [math.gcd(*(gap[counter] for gap in gaps)) for gaps in cycles]
        moduli.append(math.lcm(*filter(None, divisors)) if any(divisors) else EXACT)
    if set(moduli) == {EXACT}:  # there are finitely many points as it is
        return Case(case.slopes, case.rows, case.moduli)
    return Case(case.slopes, case.rows, tuple(moduli))


def with_combinations(case: Case, cycles: list[set[Vector]]) -> Case:
    """The case with more counters: combinations of two that some cycle leaves unchanged.

    Two sums of the same symbols move together, which bounds on each alone cannot see.
    """
    gaps = set().union(*cycles)
    moduli = {}
    for gap, (one, other) in product(gaps, combinations(range(len(case.rows)), 2)):
        if gap[one] and gap[other]:
            a, b = Fraction(gap[one], gap[other]).as_integer_ratio()
            row = tuple(b * first - a * second for first, second in zip(case.rows[one], case.rows[other]))
            never_moves = all(b * cycle[one] == a * cycle[other] for cycle in gaps)
            moduli[row] = EXACT if never_moves else 1
    simplest = sorted(moduli, key=lambda row: (sum(map(abs, row)), row))[:MOST_COMBINATIONS]
    return Case(case.slopes, (*case.rows, *simplest), (*case.moduli, *(moduli[row] for row in simplest)))
