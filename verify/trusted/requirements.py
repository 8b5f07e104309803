"""What the words of a code must meet, and the test of that on the plain definition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from math import isqrt

from codes.channels.counting import listing_steps
from codes.channels.definition import MAX_BURSTS, Channel, ball
from codes.errors import InputError, LimitError
from verify.trusted.language.parsing import check_symbols_are_plain
from verify.trusted.replay import afford, is_code
from verify.trusted.results import as_read
from verify.trusted.sketches.terms import Term

MAX_DISTANCE = 2 * MAX_BURSTS
_PATTERNS_PER_BLANKING = 3
_CELLS_PER_PATTERN = 10
"""What the other steps of a replay cost, beside listing one burst pattern."""


def edits(count: int, alphabet: str) -> Channel:
    """So many edits. A substitution may change nothing, so this includes fewer."""
    return Channel.parse(",".join(["edit"] * count) or "0:0", alphabet=alphabet)


def levenshtein(x: str, y: str) -> int:
    """The least number of edits that turn x into y.

    >>> levenshtein("0101", "1010")
    2
    """
    row = list(range(len(y) + 1))
    for i, symbol in enumerate(x, 1):
        above, row = row, [i]
        for j, other in enumerate(y):
            aligned = above[j] if symbol == other else above[j] + 1
            row.append(min(aligned, above[j + 1] + 1, row[j] + 1))
    return row[-1]


def joint_condition(texts: Iterable[str]) -> Term | None:
    """The condition that a word meets all of these."""
    parts = [Term.condition(text) for text in texts]
    if len(parts) > 1:
        return Term.condition(" and ".join(f"({part})" for part in parts))
    return parts[0] if parts else None


def _blanked(word: str) -> list[tuple[str, str]]:
    """The word with each of its symbols left blank."""
    return [(word[:i], word[i + 1 :]) for i in range(len(word))]


@dataclass(frozen=True)
class Requirements:
    """A code corrects `channel`, and each of its words meets the condition `only`.

    With a least Levenshtein `distance` of 2t + 1 or 2t + 2, the channel is t edits. An even distance also *detects*
    one edit more: nothing that t + 1 edits make of one word is what t edits make of another.
    """

    channel: Channel
    fixed_window: bool = False
    distance: int | None = None
    only: Term | None = None

    def __post_init__(self) -> None:
        if self.only:
            check_symbols_are_plain(self.channel.alphabet)

    @classmethod
    def of_distance(cls, distance: int, alphabet: str) -> Requirements:
        if type(distance) is not int or distance < 1:
            raise InputError(f"--distance must be a whole number from 1 up, got {distance!r}")
        if distance > MAX_DISTANCE:
            raise LimitError(f"--distance may be at most {MAX_DISTANCE}, got {distance}")
        return cls(edits((distance - 1) // 2, alphabet), distance=distance)

    @property
    def detected(self) -> Channel | None:
        """For an even distance, the channel with one edit more."""
        if self.distance is None or self.distance % 2:
            return None
        return edits(self.distance // 2, self.channel.alphabet)

    @property
    def relaxed(self) -> Requirements:
        """With known ends and any words. Every code still meets this, so its upper bounds carry over."""
        return replace(self, fixed_window=False, only=None)

    def __str__(self) -> str:
        text = as_read(self.channel, self.fixed_window)
        if self.distance is not None:
            text = f"Levenshtein distance {self.distance} over {self.channel.alphabet}"
            if self.fixed_window:
                text += " in a fixed window"
        return f"{text}, among words with {self.only}" if self.only else text

    def admits(self, word: str) -> bool:
        """Whether the word meets the condition."""
        alphabet = self.channel.alphabet
        return self.only is None or bool(self.only.at([alphabet.index(symbol) for symbol in word], len(alphabet)))

    def _listing_patterns(self, n: int) -> int:
        """For each word of a code."""
        patterns = max(listing_steps(n, self.channel, fixed_window=self.fixed_window), 1)
        if self.detected is None:
            return patterns
        if self.fixed_window:
            return 2 * patterns + listing_steps(n, self.detected, fixed_window=True)
        return _PATTERNS_PER_BLANKING * patterns

    def _pair_patterns(self, n: int) -> int | None:
        """What it costs to measure the distance of two words; None if that does not decide."""
        if self.distance is None or self.fixed_window:
            return None
        return n * n // _CELLS_PER_PATTERN + 1

    def replay_patterns(self, size: int, n: int) -> int:
        """What `are_met_by` costs for so many words. It lists balls or measures pairs, whichever is less."""
        listing, per_pair = size * self._listing_patterns(n), self._pair_patterns(n)
        return listing if per_pair is None else min(listing, size * size * per_pair // 2)

    def most_replayed(self, patterns: int, n: int) -> int:
        """The most words that cost no more than this."""
        listed, per_pair = patterns // self._listing_patterns(n), self._pair_patterns(n)
        return listed if per_pair is None else max(listed, isqrt(2 * patterns // per_pair))

    def are_met_by(self, words: Sequence[str], n: int) -> bool:
        """Whether the words are a code of length n."""
        patterns = self.replay_patterns(len(words), n)
        afford(patterns)
        if not all(len(word) == n and self.admits(word) for word in words):
            return False
        if self.distance and patterns < len(words) * self._listing_patterns(n):
            return all(levenshtein(x, y) >= self.distance for x, y in combinations(words, 2))
        if not is_code(words, n, self.channel, fixed_window=self.fixed_window):
            return False
        if self.detected is None:
            return True
        if self.fixed_window:
            return self._reads_stay_apart(words, self.detected)
        return self._balls_differ_twice(words)

    def _reads_stay_apart(self, words: Sequence[str], detected: Channel) -> bool:
        decoded = {read: word for word in words for read in ball(word, self.channel, fixed_window=True)}
        return all(
            decoded.get(read, word) == word for word in words for read in ball(word, detected, fixed_window=True)
        )

    def _balls_differ_twice(self, words: Sequence[str]) -> bool:
        """Between words of one length, as many symbols are inserted as deleted.

        So 2t + 1 edits include a substitution, and are t edits on each word that leave just one place unlike.
        """
        sources: Counter[tuple[str, str]] = Counter()
        for word in words:
            sources.update({blanked for received in ball(word, self.channel) for blanked in _blanked(received)})
        return max(sources.values(), default=1) == 1
