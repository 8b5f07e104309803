"""For one case, the counters from which a target might still be hit."""

import math
from collections import deque
from collections.abc import Callable, Iterator

from verify.trusted.sketches.cases import Case, Point, minus
from verify.trusted.sketches.graph import Graph, Vector

Tick = Callable[[int], None]
"""Told how many points are held. It raises when the budget is spent."""


def fill_bounds(case: Case, graph: Graph, tick: Tick) -> None:
    """Walk back from the hits, then find the extremes of each counter along those walks."""
    steps = case.steps(graph)
    number: dict[Point, int] = {}
    hits = []
    for state, counters in case.hits(graph):
        hits.append((number.setdefault((state, case.residues(counters)), len(number)), counters))
    points = list(number)
    earlier: list[list[tuple[int, Vector]]] = []
    for state, residues in points:
        tick(len(points))
        earlier.append([])
        for source, weights in graph.sources[state]:
            step = steps[weights]
            point = source, case.residues(minus(residues, step))
            if point not in number:
                number[point] = len(points)
                points.append(point)
            earlier[-1].append((number[point], step))

    def least(counter: int, sign: int) -> list[float]:
        edges = [[(node, -sign * step[counter]) for node, step in row] for row in earlier]
        return _shortest(edges, [(node, sign * counters[counter]) for node, counters in hits], tick)

    lows = [least(counter, 1) for counter in range(len(case.moduli))]
    negated_highs = [least(counter, -1) for counter in range(len(case.moduli))]
    for point, node in number.items():
        case.bounds[point] = tuple([low[node] for low in lows]), tuple([-high[node] for high in negated_highs])


def _shortest(edges: list[list[tuple[int, int]]], seeds: list[tuple[int, int]], tick: Tick) -> list[float]:
    """Bellman and Ford's distances from the seeds: minus infinity after a negative cycle."""
    distance = [math.inf] * len(edges)
    for node, value in seeds:
        distance[node] = min(distance[node], value)
    waiting = {node for node, _ in seeds}
    queue = deque(sorted(waiting))
    via: dict[int, int] = {}
    visits = 0
    while queue:
        node = queue.popleft()
        waiting.remove(node)
        for target, weight in edges[node]:
            if distance[node] + weight < distance[target]:
                distance[target], via[target] = distance[node] + weight, node
                if target not in waiting:
                    waiting.add(target)
                    queue.append(target)
        visits += 1
        if visits % len(edges) == 0:
            tick(len(edges))
            for looping in list(_cycles(via)):
                distance[looping] = -math.inf
                del via[looping]
                if looping not in waiting:
                    waiting.add(looping)
                    queue.appendleft(looping)
    return distance


def _cycles(via: dict[int, int]) -> Iterator[int]:
    """A node of each cycle of best predecessors. Such a cycle has negative weight."""
    met_from: dict[int, int] = {}
    for start in via:
        node = start
        while node in via and node not in met_from:
            met_from[node] = start
            node = via[node]
        if met_from.get(node) == start and node in via:
            yield node
