"""Place the nodes of a map in columns, so that every arrow runs from left to right and few of them cross.

This is the usual layered drawing. An arrow that passes a column keeps a thin lane of its own there, so it never
runs behind a node. Graphviz would do it better, but is a program that users would have to install.
"""

from collections.abc import Mapping, Sequence
from graphlib import TopologicalSorter
from itertools import combinations, pairwise
from statistics import fmean
from typing import NamedTuple

WIDTH, HEIGHT = 132, 50
_COLUMN, _GAP, _LANE, _MARGIN = 176, 12, 2, 6
_FEWEST_COLUMNS = 6
_SWEEPS = 8

Uses = Mapping[str, Sequence[str]]
Slot = str | tuple[str, str, int]
"""A node, or the lane that the arrow between two nodes has in one column."""
Link = tuple[Slot, Slot]


class Arrow(NamedTuple):
    """`path` is in the notation of SVG."""

    source: str
    target: str
    path: str


class Layout(NamedTuple):
    """`corners` has the top left of each node."""

    width: float
    height: float
    corners: dict[str, tuple[float, float]]
    arrows: list[Arrow]


def _components(uses: Uses) -> list[list[str]]:
    """The sets of nodes that arrows join, each in the order given."""
    joined = {name: {name} for name in uses}
    for name, used in uses.items():
        together = joined[name].union(*(joined[other] for other in used))
        joined |= dict.fromkeys(together, together)
    return [[name for name in uses if name in members] for members in dict.fromkeys(map(frozenset, joined.values()))]


def _columns(uses: Uses) -> dict[str, int]:
    """Each node stands right of all that it uses, and no further left of its users than it must."""
    in_order = list(TopologicalSorter(uses).static_order())
    column: dict[str, int] = {}
    for name in in_order:
        column[name] = max((column[used] + 1 for used in uses[name]), default=0)
    for name in reversed(in_order):
        users = [column[user] for user, used in uses.items() if name in used]
        column[name] = min(users, default=column[name] + 1) - 1
    return column


def _crossings(columns: Sequence[list[Slot]], links: Sequence[Link]) -> int:
    place = {slot: (number, row) for number, slots in enumerate(columns) for row, slot in enumerate(slots)}
    ends = [(*place[left], place[right][1]) for left, right in links]
    return len([1 for a, b in combinations(ends, 2) if a[0] == b[0] and (a[1] - b[1]) * (a[2] - b[2]) < 0])


def _untangled(columns: list[list[Slot]], links: Sequence[Link]) -> list[list[Slot]]:
    """Sort each column by where its neighbours stand, back and forth, and keep the order with the fewest crossings."""
    orders = [columns]
    for sweep in range(_SWEEPS):
        rightward = sweep % 2 == 0
        order = list(orders[-1] if rightward else orders[-1][::-1])
        pairs = links if rightward else [(right, left) for left, right in links]
        for number in range(1, len(order)):
            before, here = (
                {slot: (row + 0.5) / len(slots) for row, slot in enumerate(slots)}
                for slots in order[number - 1 : number + 1]
            )
            pull = {slot: fmean([before[a] for a, b in pairs if b == slot] or [own]) for slot, own in here.items()}
            order[number] = sorted(pull, key=pull.__getitem__)
        orders.append(order if rightward else order[::-1])
    return min(orders, key=lambda order: _crossings(order, links))


def _height(slot: Slot) -> int:
    return HEIGHT if isinstance(slot, str) else _LANE


def _stack_height(slots: Sequence[Slot]) -> int:
    return sum(_height(slot) + _GAP for slot in slots)


def _path(middles: Sequence[tuple[float, float]]) -> str:
    """From the right side of the first slot, through those between, to the left side of the last."""
    steps = [f"M{middles[0][0] + WIDTH:g} {middles[0][1]:g}"]
    for (left, from_y), (right, to_y) in pairwise(middles):
        bend = (left + WIDTH + right) / 2
        steps.append(f"H{left + WIDTH:g} C{bend:g} {from_y:g} {bend:g} {to_y:g} {right:g} {to_y:g}")
    return " ".join(steps)


def _component(uses: Uses, top: float) -> Layout:
    column = _columns(uses)
    columns: list[list[Slot]] = [
        [name for name in uses if column[name] == number] for number in range(max(column.values()) + 1)
    ]
    routes: dict[tuple[str, str], list[Slot]] = {}
    for target, used in uses.items():
        for source in used:
            lanes = [(source, target, number) for number in range(column[source] + 1, column[target])]
            for lane in lanes:
                columns[lane[2]].append(lane)
            routes[source, target] = [source, *lanes, target]
    columns = _untangled(columns, [link for route in routes.values() for link in pairwise(route)])
    height = max(map(_stack_height, columns))
    middles: dict[Slot, tuple[float, float]] = {}
    for number, slots in enumerate(columns):
        y = top + (height - _stack_height(slots)) / 2
        for slot in slots:
            middles[slot] = _MARGIN + number * _COLUMN, y + _height(slot) / 2
            y += _height(slot) + _GAP
    corners = {name: (middles[name][0], middles[name][1] - HEIGHT / 2) for name in uses}
    arrows = [Arrow(*ends, _path([middles[slot] for slot in route])) for ends, route in routes.items()]
    return Layout(len(columns) * _COLUMN, height, corners, arrows)


def lay_out(uses: Uses) -> Layout:
    """Each set of joined nodes gets a band of its own. The nodes that no arrow touches follow, in rows."""
    top: float = _MARGIN
    across = _FEWEST_COLUMNS
    corners: dict[str, tuple[float, float]] = {}
    arrows: list[Arrow] = []
    components = _components(uses)
    for names in (names for names in components if len(names) > 1):
        band = _component({name: uses[name] for name in names}, top)
        corners |= band.corners
        arrows += band.arrows
        top += band.height + _GAP
        across = max(across, int(band.width // _COLUMN))
    alone = [names[0] for names in components if len(names) == 1]
    for number, name in enumerate(alone):
        row, place = divmod(number, across)
        corners[name] = _MARGIN + place * _COLUMN, top + row * (HEIGHT + _GAP)
    bottom = max([top - 2 * _GAP, *(y + HEIGHT for _, y in corners.values())])
    return Layout((across - 1) * _COLUMN + WIDTH + 2 * _MARGIN, bottom + _MARGIN, corners, arrows)
