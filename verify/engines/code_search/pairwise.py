"""Conflicts that are found for each pair of words, and not by listing who shares a received word."""

from collections.abc import Callable
from typing import Protocol

import numpy as np
from numba import njit
from numpy.typing import NDArray

from codes.channels.definition import Channel
from verify.engines.exhaustive.packed import TablePacked
from verify.engines.exhaustive.window import pack_balls

Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Comparison = Callable[[Ints], Flags]
"""A row for each word that it is given, and a column for each of some others. A word conflicts with itself."""
_LANES = 512
_STEPS_PER_READ = 150


class Pairwise(Protocol):
    steps_per_word: int
    """To prepare one word, on either side."""
    steps_per_pair: float

    def against(self, others: Ints) -> Comparison: ...


@njit(cache=True, nogil=True)
def _mark_close(symbols: Ints, places: np.ndarray, distance: int, close: Flags) -> None:
    """Myers's bit-parallel edit distance (J. ACM 46, 395), for many other words in the lanes of a vector.

    ``places[s, j]`` has a bit for each place at which the other word j has the symbol s. Down a column of the table
    of distances, `rises` and `falls` have a bit where an entry is above or below the one before it.
    `agreements` has a bit for each step down the main diagonal that adds nothing, so the distance is n less its bits.
    """
    n, count = symbols.shape[1], places.shape[1]
    lane = places.dtype.type
    rises, falls, agreements = np.empty(_LANES, lane), np.empty(_LANES, lane), np.empty(_LANES, lane)
    for row in range(len(symbols)):
        for low in range(0, count, _LANES):
            width = min(_LANES, count - low)
            for j in range(width):
                rises[j], falls[j], agreements[j] = -1, 0, 0
            for place in range(n):
                matches, diagonal = places[symbols[row, place]][low:], lane(1 << place)
                for j in range(width):
                    match, rise, fall = matches[j], rises[j], falls[j]
                    level = lane((((match & rise) + rise) ^ rise) | match | fall)
                    agreements[j] |= level & diagonal
                    rise_across = lane((fall | ~(level | rise)) << 1 | 1)
                    fall_across = lane((rise & level) << 1)
                    rises[j] = fall_across | ~(level | rise_across)
                    falls[j] = rise_across & level
            for _ in range(n - distance):
                for j in range(width):
                    agreements[j] &= agreements[j] - 1
            marks = close[row][low:]
            for j in range(width):
                marks[j] = agreements[j] != 0 or n < distance


class Levenshtein:
    """Two words conflict if they are less than `distance` edits apart."""

    def __init__(self, n: int, q: int, distance: int) -> None:
        self.n, self.q, self.distance = n, q, distance
        self.lane = np.dtype(np.int16 if n <= 16 else np.int64)
        self.steps_per_word = 20 * n
        self.steps_per_pair = n * self.lane.itemsize / 10

    def _symbols(self, words: Ints) -> Ints:
        return words[:, None] // self.q ** np.arange(self.n) % self.q

    def against(self, others: Ints) -> Comparison:
        places = np.zeros((self.q, len(others)), np.int64)
        for place, symbols in enumerate(self._symbols(others).T):
            places[symbols, np.arange(len(others))] |= 1 << place
        in_lanes = places.astype(self.lane)

        def compare(words: Ints) -> Flags:
            close = np.empty((len(words), len(others)), bool)
            _mark_close(self._symbols(words), in_lanes, self.distance, close)
            return close

        return compare


class _Reads:
    """The balls of some words, as a sparse matrix with a row for each read that occurs."""

    def __init__(self, packed: TablePacked, words: Ints) -> None:
        from scipy import sparse

        sizes, members = map(np.concatenate, zip(*packed.ball_batches(words)))
        self.reads, rows = np.unique(members, return_inverse=True)
        columns = np.repeat(np.arange(len(words)), sizes)
        self.sources = sparse.csr_array((np.ones(len(rows), bool), (rows, columns)), (len(self.reads), len(words)))

    def meeting(self, other: "_Reads") -> Flags:
        _, own_rows, other_rows = np.intersect1d(self.reads, other.reads, assume_unique=True, return_indices=True)
        return (self.sources[own_rows].T @ other.sources[other_rows]).toarray()


class Detection:
    """In a window, two words conflict if the `corrected` ball of either meets the `detected` ball of the other."""

    steps_per_pair = 50.0

    def __init__(self, n: int, corrected: Channel, detected: Channel) -> None:
        self.corrected, self.detected = pack_balls(corrected, n, True), pack_balls(detected, n, True)
        self.steps_per_word = _STEPS_PER_READ * self.detected.ball_steps

    def against(self, others: Ints) -> Comparison:
        near, far = _Reads(self.corrected, others), _Reads(self.detected, others)

        def compare(words: Ints) -> Flags:
            return _Reads(self.corrected, words).meeting(far) | _Reads(self.detected, words).meeting(near)

        return compare
