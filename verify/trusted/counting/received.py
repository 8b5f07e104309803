"""Count the words that lie in the ball of each of a few words, while those are read in step. Trusted.

A received prefix leads to one subset of the channel's states for each word. Prefixes with the same subsets go on alike,
so only their number is kept. They lag behind the words, far enough that each symbol which a move looks at has been
read. So a step is linear in the counts, and depends on the words only through their last few symbols.
"""

from collections import Counter, defaultdict
from functools import cache
from itertools import product

from codes.channels.automaton import layout
from codes.channels.definition import Channel
from verify.trusted.automata.subsets import START, Subset

Counts = dict[int, int]
"""How many received prefixes lead to each choice of subsets, which is known by a number. No count is 0."""
Words = tuple[str, ...]


def last_symbols(word: str, count: int) -> str:
    return word[max(len(word) - count, 0) :]


class Received:
    """Of each word, only the last `width` symbols matter from one step to the next.

    With `by_paths`, each subset is split into its single states. A word is then counted once for each way to reach it.
    That still tells whether there is any, with far fewer keys.
    """

    def __init__(self, channel: Channel, words: int, *, by_paths: bool = False) -> None:
        self._by_paths = by_paths
        self._plan, self._alphabet = layout(channel), channel.alphabet
        needs = [need for endings in self._plan.endings for ending in endings for need in ending.needs]
        offsets = [0, *self._plan.reach, *self._plan.shifts, *(offset for need in needs for offset in need.reads)]
        self._lag = max(offsets)
        self.width = self._lag - min(offsets)
        self._subsets: list[tuple[Subset, ...]] = []
        self._number = cache(self._new_number)
        self._after = cache(self._after_each_symbol)
        self._row = cache(self._targets)
        self._rest = cache(self._completions)
        self.start: Counts = {self._number((START,) * words): 1}

    def _new_number(self, subsets: tuple[Subset, ...]) -> int:
        self._subsets.append(subsets)
        return len(self._subsets) - 1

    def _after_each_symbol(self, states: Subset, word: str, at: int) -> list[Subset]:
        moves = [move for state in states for move in self._plan.moves[state]]
        return [
            frozenset(move.target for move in moves if move.can_write(symbol, word, at)) for symbol in self._alphabet
        ]

    def _targets(self, key: int, words: Words, at: int) -> list[tuple[int, int]]:
        """Where the received symbol at index `at` can lead, and how many symbols lead there."""
        by_word = [self._after(states, word, at) for states, word in zip(self._subsets[key], words)]
        targets = [subsets for subsets in zip(*by_word) if all(subsets)]
        if self._by_paths:
            choices = [states for subsets in targets for states in product(*subsets)]
            targets = [tuple(frozenset([state]) for state in states) for states in choices]
        return list(Counter(map(self._number, targets)).items())

    def _completions(self, key: int, words: Words, at: int) -> int:
        """The ways to finish a received prefix of `at` symbols, if the words end here."""
        if at > len(words[0]) - self._plan.shifts[0]:
            return 0
        longer = sum(ways * self._rest(target, words, at + 1) for target, ways in self._row(key, words, at))
        may_end = all(self._may_end(states, word, at) for states, word in zip(self._subsets[key], words))
        return longer + 1 if may_end else longer

    def _may_end(self, states: Subset, word: str, at: int) -> bool:
        return any(ending.fits(word, at) for state in states for ending in self._plan.endings[state])

    def step(self, counts: Counts, words: Words) -> Counts:
        """The counts for `words`, from those for the words without their last symbols."""
        windows = tuple(last_symbols(word, self.width + 1) for word in words)
        at = len(windows[0]) - 1 - self._lag
        if at < 0:
            return counts
        following: Counts = defaultdict(int)
        for key, count in counts.items():
            for target, ways in self._row(key, windows, at):
                following[target] += ways * count
        return dict(following)

    def total(self, counts: Counts, words: Words) -> int:
        """How many words lie in all the balls, if the words end here."""
        windows = tuple(last_symbols(word, self.width) for word in words)
        at = max(len(windows[0]) - self._lag, 0)
        return sum(count * self._rest(key, windows, at) for key, count in counts.items())
