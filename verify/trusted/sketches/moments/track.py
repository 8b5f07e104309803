"""The pairs that are still in question, as paths with one step for each position from 0 to n + width. Trusted.

At first they are the confusable pairs that agree on every term with a constant modulus.
"""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from verify.trusted.automata.nfa import Automaton, Paths, build, explore
from verify.trusted.sketches.graph import State, Walk
from verify.trusted.sketches.local_sums import Window
from verify.trusted.sketches.pairs import Watch
from verify.trusted.sketches.shares import Shares, Spot
from verify.trusted.sketches.weights import Weights

POSITION_ZERO = Spot(-1, 0)
_NOT_BEGUN, _INSIDE = -1, 0


class Step(NamedTuple):
    """A position, and the last symbols of each word there. Outside the words there is no `letter`."""

    spot: Spot
    x: Window
    y: Window
    letter: str = ""


Track = Paths[Any, Step]
_Node = tuple[int, State]
"""How far past the end a path is, and its state."""


def build_track(pairs: Automaton, shares: Shares, watch: Watch) -> Track:
    walk, width = Walk(pairs, Weights(shares, growing=[])), shares.width
    class_of, number = shares.clocks.before.class_of, shares.sketch.alphabet.index

    def successors(node: _Node) -> Iterator[tuple[Step, _Node]]:
        past, state = node
        if past == _NOT_BEGUN:
            yield Step(POSITION_ZERO, (), ()), (_INSIDE, state)
            return
        if past == _INSIDE:
            for letter, _, target in walk.successors(state):
                x, y = (*state.x_last, number(letter[0])), (*state.y_last, number(letter[1]))
                yield Step(Spot(class_of(target.length), target.after), x, y, letter), (_INSIDE, target)
        if past < width and walk.ending(state) is not None:
            zeros = (0,) * (past + 1)
            spot = Spot(class_of(state.length), -len(zeros))
            yield Step(spot, state.x_last[past:] + zeros, state.y_last[past:] + zeros), (past + 1, state)

    starts = [(_NOT_BEGUN, state) for state in walk.starts()]
    return explore(starts, successors, lambda node: node[0] == width, watch)


def restricted(track: Track, keeps: Callable[[Step], bool], watch: Watch) -> Track:
    """The paths all of whose steps are kept."""

    def successors(node: int) -> list[tuple[Step, int]]:
        return [(step, target) for step, target in track.edges[node] if keeps(step)]

    return explore(track.starts, successors, set(track.ends).__contains__, watch)


def pairs_on(track: Track, watch: Watch) -> Automaton:
    """The automaton that accepts the pairs of words on the track."""

    def successors(node: int) -> list[tuple[str, int]]:
        return [(step.letter, target) for step, target in track.edges[node] if step.letter]

    def accepts(node: int) -> bool:
        return any(step.spot.after < 0 for step, _ in track.edges[node])

    initial = [target for start in track.starts for _, target in track.edges[start]]
    return build(initial, successors, accepts, watch)
