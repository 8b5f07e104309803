"""The most dangerous situations, length by length."""

from collections.abc import Hashable, Iterable
from itertools import count

from verify.engines.automata.prover import Allowance
from verify.trusted.counting.dominance import Dominance
from verify.trusted.counting.overlaps import Sharing, Situation

_STEPS_BETWEEN_LOOKS = 64


def _danger(situation: Situation) -> tuple[int, int]:
    """It is no smaller for a situation that dominates another."""
    return sum(count for _, count in situation.counts), -len(situation.confusions)


def _essence(situation: Situation) -> Hashable:
    return situation.control, situation.counts, situation.confusions


def next_layer(
    sharing: Sharing, layer: Iterable[Situation], seen: Dominance, allowance: Allowance, *, keep_apart: bool = False
) -> list[Situation]:
    """The successors that nothing `seen` dominates, which are added to it.

    Prefixes that can share nothing any more are left out, unless `keep_apart`.
    """
    candidates: dict[Hashable, Situation] = {}
    for done, situation in enumerate(layer):
        if done % _STEPS_BETWEEN_LOOKS == 0:
            allowance(len(candidates))
        for following in sharing.successors(situation):
            if following.counts or keep_apart:
                candidates.setdefault(_essence(following), following)
    kept: list[Situation] = []
    for done, situation in enumerate(sorted(candidates.values(), key=_danger, reverse=True)):
        if done % _STEPS_BETWEEN_LOOKS == 0:
            allowance(len(kept))
        if not seen.covers(situation):
            seen.add(situation)
            kept.append(situation)
    return sorted(kept, key=lambda situation: (situation.x, situation.y))


def best_of(sharing: Sharing, layer: Iterable[Situation]) -> tuple[int, list[Situation]] | None:
    """The largest overlap and the pairs that have it. None if the statement speaks of no pair in the layer."""
    overlaps = [(shared, situation) for situation in layer if (shared := sharing.overlap(situation)) is not None]
    if not overlaps:
        return None
    largest = max(shared for shared, _ in overlaps)
    return largest, [situation for shared, situation in overlaps if shared == largest]


class ByLength:
    """The largest overlap at each single length, up to the cap."""

    def __init__(self, sharing: Sharing, allowance: Allowance) -> None:
        self._sharing, self._allowance = sharing, allowance
        self._layers = {keep_apart: [[sharing.start]] for keep_apart in (False, True)}

    def _layer(self, n: int, *, keep_apart: bool) -> list[Situation]:
        layers = self._layers[keep_apart]
        while len(layers) <= n:
            alone = Dominance(self._sharing.cap, horizon=0)
            layers.append(next_layer(self._sharing, layers[-1], alone, self._allowance, keep_apart=keep_apart))
        return layers[n]

    def best(self, n: int) -> tuple[int, list[Situation]] | None:
        """Pairs that share nothing can be very many, so they are followed only if no other pair is found."""
        meeting = best_of(self._sharing, self._layer(n, keep_apart=False))
        return meeting or best_of(self._sharing, self._layer(n, keep_apart=True))

    def repeats(self, n: int, least: int) -> bool:
        """Whether the length `n` is just like an earlier one from `least` on, so that no later one is new."""

        def essence(length: int) -> set[Hashable]:
            return set(map(_essence, self._layer(length, keep_apart=True)))

        return essence(n) in map(essence, range(least, n))

    def first_pair(self, least: int) -> Situation | None:
        """A shortest pair that the statement speaks of."""
        for n in count(least):
            if best := self.best(n):
                return best[1][0]
            if self.repeats(n, least):
                break
        return None
