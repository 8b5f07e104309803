"""The largest code at a small length: found from below, bounded from above, and exact where the two meet."""

import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from fractions import Fraction
from functools import partial
from math import floor
from typing import TypeVar

import numpy as np

from codes.channels.channel import Channel
from verify.engines.exhaustive.covering import covering_bound, solve_covering
from verify.engines.exhaustive.packed import Packed
from verify.engines.exhaustive.search import exact_kernels as kernels
from verify.trusted.results import Json

MAX_GRAPH_N = 14
MAX_GRAPH_STEPS = 2 * 10**10
_ENDLESS = 2**62
_FIRST_LOCAL_MOVES = 20_000

Value = TypeVar("Value")


@dataclass
class Optimum:
    """The best code found, and `upper`, which rests on `by`: ``counting``, ``lp`` or ``search``."""

    code: list[str]
    upper: int
    by: str
    caro_wei: Fraction
    lp: Fraction | None
    certificate: Json | None

    def cover(self) -> Json:
        """What `replay_upper` needs."""
        return {"upper": self.upper, "by": self.by, "certificate": self.certificate}


def graph_fits(packed: Packed) -> bool:
    return packed.n <= MAX_GRAPH_N and 2**packed.n * packed.steps <= MAX_GRAPH_STEPS


def _limited(job: Callable[[kernels.Ints], Value], steps: int, seconds: float | None) -> Value:
    """Run a kernel until its steps or its time run out. It runs aside, so that Ctrl-C is heard."""
    control = np.array([steps, 0])
    timer = threading.Timer(_ENDLESS >> 32 if seconds is None else seconds, control.__setitem__, (kernels.STOP, 1))
    timer.start()
    with ThreadPoolExecutor(1) as pool:
        try:
            return pool.submit(job, control).result()
        finally:
            control[kernels.STOP] = 1
            timer.cancel()


def _greedy(graph: kernels.Matrix) -> kernels.Matrix:
    """Take the word with the fewest neighbours left, again and again."""
    chosen, alive, degrees = (
        np.zeros(len(graph), np.uint8),
        np.ones(len(graph), bool),
        graph.sum(axis=1, dtype=np.int64),
    )
    while alive.any():
        v = int(np.where(alive, degrees, len(graph)).argmin())
        gone = np.flatnonzero(alive & graph[v].view(bool))
        chosen[v], alive[v], alive[gone] = 1, False, False
        degrees -= graph[gone].sum(axis=0, dtype=np.int64)
    return chosen


def _bit_rows(matrix: np.ndarray) -> kernels.Ints:
    packed = np.packbits(matrix, axis=1, bitorder="little")
    return np.ascontiguousarray(np.pad(packed, ((0, 0), (0, -packed.shape[1] % 8)))).view("<i8")


def _undominated(graph: kernels.Matrix, control: kernels.Ints) -> np.ndarray:
    """Drop each word that has all the conflicts of some neighbour: a code can take that neighbour instead."""
    closed = _bit_rows(graph | np.eye(len(graph), dtype=np.uint8))
    alive, changed = np.ones(len(graph), bool), True
    while changed:
        changed = False
        for u in np.flatnonzero(alive):
            if alive[u] and not control[kernels.STOP]:
                near, own = np.flatnonzero(alive & graph[u].view(bool)), closed[u] & _bit_rows(alive[None])[0]
                dominated = near[~(own & ~closed[near]).any(axis=1)]
                alive[dominated] = False
                changed |= len(dominated) > 0
    return np.flatnonzero(alive)


def _exact(graph: kernels.Matrix, packed: Packed, best: kernels.Matrix, enough: int, control: kernels.Ints) -> bool:
    """Improve `best` until it has `enough` words or no larger code exists. False if stopped first.

    Once no larger code holds a word, none holds its mirror image or complement, so they go too.
    """
    words = _undominated(graph, control)
    words = words[np.argsort(graph[np.ix_(words, words)].sum(axis=1), kind="stable")]
    conflicts, alive = graph[np.ix_(words, words)], np.ones(len(words), bool)
    rows, ones = _bit_rows(conflicts), 2**packed.n - 1
    translates = all(t1 == t2 for t1, t2 in packed.channel.bursts)  # then adding any word to a code gives a code
    for v in reversed(range(len(words))):
        while alive[v] and (size := int(best.sum())) < enough:
            found, others = np.zeros(size + 1, np.int64), alive & ~conflicts[v].view(bool)
            others[v] = False
            outcome = kernels.find_independent(rows, _bit_rows(others[None])[0], size, found, control)
            if outcome < 0 or control[kernels.STOP]:
                return False
            if outcome:
                found[-1], best[:] = v, 0
                best[words[found]] = 1
                continue
            word = int(words[v])
            images = [word, int(format(word, f"0{packed.n}b")[::-1], 2) if packed.reversible else word]
            alive &= ~(translates | np.isin(words, images + [image ^ ones for image in images]))
    return True


def find_optimum(
    n: int,
    channel: Channel,
    *,
    seconds: float | None = None,
    steps: int = _ENDLESS,
    known_upper: int | None = None,
    threshold: int | None = None,
    starts: Sequence[Sequence[str]] = (),
) -> Optimum:
    """Greedy and local search, the covering LP, then branch and bound.

    The searches stop after `seconds`, or after `steps` units of work, which unlike time is repeatable.
    They also stop at a code of `known_upper` words, or once it is clear whether a code of `threshold`
    words exists. `starts` are codes to improve on.
    """
    packed = Packed(channel, n)
    graph = packed.adjacency()
    degrees, counts = np.unique(graph.sum(axis=1), return_counts=True)
    caro_wei = sum(
        (Fraction(count, degree + 1) for degree, count in zip(degrees.tolist(), counts.tolist())), Fraction()
    )
    best = _greedy(graph)
    for code in starts:
        if len(code) > best.sum():
            best = np.isin(np.arange(2**n), [int(word, 2) for word in code]).astype(np.uint8)
    kernels.local_search(graph, best, 0, np.zeros(2, np.int64))  # compile before the clock starts
    kernels.find_independent(
        np.zeros((1, 1), np.int64), np.zeros(1, np.int64), 1, np.zeros(2, np.int64), np.zeros(2, np.int64)
    )
    started = time.monotonic()

    def left(share: float) -> float | None:
        return None if seconds is None else max(share * (started + seconds - time.monotonic()), 0.01)

    lp, certificate = solve_covering(packed, left(0.7)) or (None, None)
    upper, by = (2**n, "counting") if lp is None else (floor(lp), "lp")
    enough = min(upper, known_upper or upper)
    if threshold is not None:
        enough = threshold if threshold <= enough else 0
    # A short local search and a short exact one settle most cases; the long ones then share what is left.
    improve, prove = partial(kernels.local_search, graph, best, enough), partial(_exact, graph, packed, best, enough)
    first = _FIRST_LOCAL_MOVES * 2**n
    for local, exact, share in (first, steps // 16, 0.1), (min(steps // 4, 100 * first), steps, 1):
        _limited(improve, local, left(0.3))
        if best.sum() < enough and _limited(prove, exact, left(share)):
            if best.sum() < enough:
                upper, by = int(best.sum()), "search"
            break
    return Optimum(
        [format(word, f"0{n}b") for word in np.flatnonzero(best).tolist()], upper, by, caro_wei, lp, certificate
    )


def replay_upper(cover: Json, n: int, channel: Channel, *, steps: int = 10**12) -> bool:
    """Whether no code has more than ``cover["upper"]`` words: by checking the certificate, or by searching again."""
    if cover["by"] == "lp":
        bound = covering_bound(cover["certificate"], n, channel)
        return bound is not None and floor(bound) <= cover["upper"]
    if cover["by"] == "search" and graph_fits(Packed(channel, n)):
        return find_optimum(n, channel, steps=steps).upper <= cover["upper"]
    return cover["upper"] >= 2**n
