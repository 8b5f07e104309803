"""The words that a search may take, and how it learns which of them conflict."""

from functools import cached_property

import numpy as np

from codes.channels.definition import Channel
from verify.engines.code_search.kernels import Flags
from verify.engines.code_search.pairwise import Detection, Levenshtein, Pairwise
from verify.engines.exhaustive.orbits import Ints, Symmetry
from verify.engines.exhaustive.packed import TablePacked
from verify.engines.exhaustive.window import pack_balls
from verify.families.arrays import OnArrays
from verify.trusted.requirements import Requirements, edits
from verify.trusted.sketches.terms import blaming


def _pairwise(n: int, requirements: Requirements) -> Pairwise | None:
    """An even distance is no matter of balls that meet, and the balls of several edits are slow to list."""
    channel, detected = requirements.channel, requirements.detected
    if requirements.fixed_window:
        return Detection(n, channel, detected) if detected else None
    count = len(channel.errors)
    if detected:
        return Levenshtein(n, channel.q, 2 * len(detected.errors))
    if count > 1 and channel == edits(count, channel.alphabet):
        return Levenshtein(n, channel.q, 2 * count + 1)
    return None


class Space:
    """Two words conflict if `pairwise` says so or, without that, if their balls in `packed` meet.

    The balls of a code are disjoint in either case. Raises `LimitError` if words or balls do not fit the kernels.
    """

    def __init__(self, n: int, requirements: Requirements) -> None:
        self.n, self.requirements, self.channel = n, requirements, requirements.channel
        self.pairwise = _pairwise(n, requirements)
        self.numbering = TablePacked(edits(0, self.channel.alphabet), n) if self.pairwise else self.packed
        """Turns words into numbers and back."""
        self.word_count = self.numbering.word_count

    @cached_property
    def packed(self) -> TablePacked:
        return pack_balls(self.channel, self.n, self.requirements.fixed_window)

    @cached_property
    def conflict_balls(self) -> TablePacked:
        """Balls that meet where those of `packed` do. Two words share an insertion only if they share a deletion."""
        if self.channel == edits(1, self.channel.alphabet) and not self.requirements.fixed_window:
            return TablePacked(Channel.parse("del/sub", alphabet=self.channel.alphabet), self.n, undo=False)
        return self.packed

    @property
    def is_reversible(self) -> bool:
        """Whether reversing two words keeps their conflict. A window has a known start and an open end."""
        lengths = (self.requirements.detected or self.channel).received_lengths(self.n)
        return self.channel.reversible and (not self.requirements.fixed_window or lengths == [self.n])

    @cached_property
    def _condition(self) -> OnArrays | None:
        only = self.requirements.only
        if only is None:
            return None
        with blaming(f"{only.text!r} has no value at n={self.n}"):
            return OnArrays(only.value, self.n, self.channel.q)

    def admits(self, words: Ints) -> Flags:
        if self._condition is None:
            return np.ones(len(words), bool)
        q = self.channel.q
        columns = [(words // q**place % q).astype(np.int16) for place in reversed(range(self.n))]
        return np.broadcast_to(self._condition(columns) != 0, words.shape)

    @cached_property
    def admitted(self) -> Flags:
        """For every word. This and all below are for a space that is small enough to list."""
        return self.admits(np.arange(self.word_count))

    @cached_property
    def words(self) -> Ints:
        return np.flatnonzero(self.admitted)

    @property
    def is_whole(self) -> bool:
        return len(self.words) == self.word_count

    @cached_property
    def symmetry(self) -> Symmetry:
        """Those of the channel that the condition has too."""
        q = self.channel.q
        admitted = self.admitted.reshape([q] * self.n)
        swap, rotation = [1, 0, *range(2, q)], [*range(1, q), 0]  # they generate every renaming
        renames = all(np.array_equal(admitted, admitted[np.ix_(*[names] * self.n)]) for names in (swap, rotation))
        kept = Symmetry(rename=renames, reverse=np.array_equal(admitted, admitted.T))
        return kept & Symmetry(rename=self.channel.symmetric, reverse=self.is_reversible)
