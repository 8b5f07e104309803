"""The least distances of a code, and the errors that it corrects because of them."""

from dataclasses import dataclass
from math import ceil

from verify.codebook.entries import Codebook
from verify.engines.distances.least import Least, least_distance
from verify.engines.distances.search import Search
from verify.running.settings import Progress
from verify.trusted.results import Json


@dataclass(frozen=True)
class Distances:
    """`hamming` compares words of equal length, and is None if there are none.

    `deletion` is the least t such that at most t deletions from each of two words make them equal.
    """

    levenshtein: Least
    hamming: Least | None
    deletion: Least

    @property
    def settled(self) -> bool:
        return all(d.at_least == d.at_most for d in (self.levenshtein, self.hamming, self.deletion) if d)

    @property
    def corrects(self) -> dict[str, int | None]:
        """How many errors of each kind the code is sure to correct. None means any number."""
        return {
            "edits": max(self.levenshtein.at_least - 1, 0) // 2,
            "deletions": max(self.deletion.at_least - 1, 0),
            "substitutions": max(self.hamming.at_least - 1, 0) // 2 if self.hamming else None,
        }

    def to_json(self, book: Codebook) -> Json:
        def described(least: Least | None) -> Json | None:
            if least is None:
                return None
            i, j = least.pair
            pair = {"x": book.words[i], "y": book.words[j], "x_place": book.places[i], "y_place": book.places[j]}
            return {"at_least": least.at_least, "at_most": least.at_most, **pair}

        return {
            "group": book.name,
            "levenshtein": described(self.levenshtein),
            "hamming": described(self.hamming),
            "deletion": described(self.deletion),
            "corrects": self.corrects,
        }


def measure_code(book: Codebook, progress: Progress | None = None) -> Distances | None:
    """The least distances, or None for fewer than two words. Levenshtein's bounds the other two from below."""
    if len(book.words) < 2:
        return None
    search = Search(book.words, book.alphabet)
    levenshtein = least_distance(search, "levenshtein", progress=progress)
    assert levenshtein is not None
    hamming = least_distance(search, "hamming", floor=levenshtein.at_least, progress=progress)
    deletion = least_distance(search, "deletion", floor=ceil(levenshtein.at_least / 2), progress=progress)
    assert deletion is not None
    return Distances(levenshtein, hamming, deletion)
