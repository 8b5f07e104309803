"""Branch and bound for the largest code. Limited by steps, it ends alike on every machine."""

import threading

import numpy as np

from codes.errors import LimitError
from codes.running.budget import Budget, Spent
from verify.engines.code_search import exact_kernels as kernels
from verify.engines.code_search.balls import Balls, list_all_balls
from verify.engines.code_search.pairwise import Pairwise
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.engines.exhaustive.orbits import Ints

MAX_WORDS = 2**14
_PROVABLE_WORDS, _PROVABLE_SIZE = 2**11, 12
_MOST_SOURCE_CELLS = 2**22
_JOINS_PER_CALL = 2**28
_ROWS_PER_CALL = 256
_ENDLESS = 2**62


def _as_bits(flags: np.ndarray) -> Ints:
    packed = np.packbits(flags, axis=-1, bitorder="little")
    rows = np.zeros((*packed.shape[:-1], -(-packed.shape[-1] // 8) * 8), np.uint8)
    rows[..., : packed.shape[-1]] = packed
    return rows.view("<i8")


def _as_flags(rows: Ints, count: int) -> np.ndarray:
    return np.unpackbits(rows.view(np.uint8), axis=-1, count=count, bitorder="little").view(bool)


def _rows_by_pairs(words: Ints, pairs: Pairwise, budget: Budget) -> Ints:
    """For each word, the set of itself and its neighbours."""
    compare, blocks = pairs.against(words), []
    for low in range(0, len(words), _ROWS_PER_CALL):
        marks = compare(words[low : low + _ROWS_PER_CALL])
        blocks.append(_as_bits(marks))
        budget.spend(2 * len(marks) * pairs.steps_per_word + marks.size * pairs.steps_per_pair)
    return np.concatenate(blocks)


def _rows_by_balls(balls: Balls, budget: Budget) -> Ints:
    """For each word, the set of itself and its neighbours. It is made a strip of columns at a time."""
    count = len(balls.sizes)
    rows = np.zeros((count, -(-count // 64)), np.int64)
    widest = min(_MOST_SOURCE_CELLS // (len(balls.received) + 1), _JOINS_PER_CALL // (len(balls.members) + 1))
    for low in range(0, rows.shape[1], max(widest, 1)):
        strip = rows[:, low : low + max(widest, 1)].copy()
        sources = np.zeros((len(balls.received), strip.shape[1]), np.int64)
        kernels.mark_sources(balls.starts, balls.members, 64 * low, sources)
        kernels.join_sources(balls.starts, balls.members, sources, strip)
        rows[:, low : low + strip.shape[1]] = strip
        budget.spend(len(balls.members) * (2 + strip.shape[1] // 4))
    words = np.arange(count)
    rows[words, words >> 6] |= 1 << (words & 63)
    return rows


def _undominated(closed: Ints, budget: Budget) -> Ints:
    """Drop each word that has all the conflicts of some neighbour: a code can take that neighbour instead."""
    count = len(closed)
    alive, before = _as_bits(np.ones(count, bool)), None
    while before is None or (alive != before).any():
        before = alive.copy()
        for low in range(0, count, _ROWS_PER_CALL):
            budget.spend(kernels.drop_dominated(closed, alive, low, min(low + _ROWS_PER_CALL, count)))
    return np.flatnonzero(_as_flags(alive, count))


def _among(closed: Ints, words: Ints, budget: Budget) -> tuple[Ints, Ints]:
    """The conflicts among these words, numbered in their order, and how many each has."""
    blocks, degrees = [], []
    for low in range(0, len(words), _ROWS_PER_CALL):
        flags = _as_flags(closed[words[low : low + _ROWS_PER_CALL]], len(closed)).take(words, axis=1)
        np.fill_diagonal(flags[:, low:], False)
        blocks.append(_as_bits(flags))
        degrees.append(np.count_nonzero(flags, axis=1))
        budget.spend(flags.size)
    return np.concatenate(blocks), np.concatenate(degrees)


def _alike(words: Ints, space: Space) -> Ints:
    """A label for each word. If two have the same, some symmetry of the graph takes one to the other."""
    channel = space.requirements.detected or space.channel
    if space.is_whole and not channel.rules and all(burst.t1 == burst.t2 for burst in channel.alternatives):
        return np.zeros(len(words), np.int64)  # adding any word to a code, modulo q, gives a code
    return space.numbering.orbit_labels((space.word_count + words).tolist(), space.symmetry)


def _search(rows: Ints, words: Ints, labels: Ints, best: Best, control: Ints) -> None:
    """Once no larger code holds a word, none holds its image under a symmetry, so those go too."""
    alive = np.ones(len(words), bool)
    for v in reversed(range(len(words))):
        while alive[v]:
            size = best.size
            found, others = np.zeros(size + 1, np.int64), alive & ~_as_flags(rows[v], len(words))
            others[v] = False
            outcome = kernels.find_independent(rows, _as_bits(others), size, found, control)
            if outcome < 0 or control[kernels.STOP]:
                raise Spent
            if outcome:
                found[-1] = v
                best.offer(words[found])
            else:
                alive &= labels != labels[v]


def is_small(code_size: int) -> bool:
    return code_size <= _PROVABLE_SIZE


def may_end(word_count: int, code_size: int) -> bool:
    """With many words and a large code, the search seldom does."""
    return word_count <= _PROVABLE_WORDS or is_small(code_size)


def check_exact(word_count: int) -> None:
    if word_count > MAX_WORDS:
        raise LimitError(f"it takes at most 2^{MAX_WORDS.bit_length() - 1} words")


def prove_largest(space: Space, best: Best, budget: Budget) -> None:
    """Improve `best` until no code is larger. Raises `LimitError`, or `Spent` if the budget ends first."""
    check_exact(len(space.words))
    if space.pairwise:
        closed = _rows_by_pairs(space.words, space.pairwise, budget)
    else:
        closed = _rows_by_balls(list_all_balls(space, budget), budget)
    kept = _undominated(closed, budget)
    kept = kept[np.argsort(_among(closed, kept, budget)[1], kind="stable")]
    words, (rows, _) = space.words[kept], _among(closed, kept, budget)
    allowed = int(min(budget.steps, _ENDLESS))
    control, finished = np.array([allowed, 0]), threading.Event()

    def watch() -> None:
        while not finished.wait(0.02):
            control[kernels.STOP] = budget.over

    threading.Thread(target=watch, daemon=True).start()
    try:
        _search(rows, words, _alike(words, space), best, control)
    finally:
        finished.set()
        budget.charge(allowed - int(control[kernels.STEPS]))
