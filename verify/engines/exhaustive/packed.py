"""The kernels' view of a channel at one length. Words are numbers in base q, first symbol highest.

`TablePacked` takes every channel. `BitPacked` is faster, and takes binary channels without rules.
"""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cached_property
from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from codes.channels.counting import free_ball_bound, most_replacements, pattern_count, placements
from codes.channels.definition import Channel, net_loss
from codes.errors import LimitError
from verify.engines.exhaustive import kernels, plans, table_kernels
from verify.engines.exhaustive.orbits import Ints, Orbits, Symmetry

MAX_BALL = 2**24
_BATCH_MEMBERS = 2**20
_NS_PER_TABLE_STEP = 2
_LONGEST_POSITION = plans.MAX_PACKED_BITS + 2


class Packed(ABC):
    """A channel at length `n`, ready for the kernels. Raises `LimitError` if its words or balls do not fit them."""

    ball_steps: int
    """About how many words the kernels list for one ball. No ball is larger."""
    steps: int
    """The same for one neighbourhood."""
    neighbourhood_steps: int
    """The nanoseconds to list and count the neighbours of one word."""
    fixed_window = False

    def __init__(self, channel: Channel, n: int, longest: int) -> None:
        self.channel, self.n, self.q = channel, n, channel.q
        if longest > (most := plans.longest_packed(self.q)):
            raise LimitError(
                f"packed words hold at most {most} {'bits' if self.q == 2 else 'symbols'}, and {channel.spec} at "
                f"n={n} needs more; use a smaller n"
            )
        self.symmetry = Symmetry(rename=channel.symmetric, reverse=channel.reversible)

    def _check_ball(self, listed: int, most: int) -> None:
        if listed > most:
            raise LimitError(
                f"listing a ball or reverse ball of {self.channel.spec} at n={self.n} passes the limit of {most} "
                "burst patterns; use shorter bursts"
            )

    @property
    def word_count(self) -> int:
        return self.q**self.n

    @property
    def received_lengths(self) -> list[int]:
        return self.channel.received_lengths(self.n)

    @property
    def orbits(self) -> Orbits:
        return Orbits(self.n, self.q, self.symmetry)

    def text(self, word: int) -> str:
        return spell(word, self.n, self.channel.alphabet)

    def received_text(self, member: int) -> str:
        """A member of a ball, without its leading 1."""
        return "".join(self.channel.alphabet[digit] for digit in self._digits(member))

    def received_texts(self, members: Ints) -> list[str]:
        """`received_text` for many members, given in rising order."""
        texts = []
        for length in self.received_lengths:
            lead = self.q**length
            texts += spell_all(members[(lead <= members) & (members < 2 * lead)] - lead, length, self.channel.alphabet)
        return texts

    def _digits(self, member: int) -> list[int]:
        digits = []
        while member > 1:
            member, digit = divmod(member, self.q)
            digits.append(digit)
        return digits[::-1]

    def orbit_labels(self, members: Sequence[int], symmetry: Symmetry) -> Ints:
        """For words with their leading 1: numbers from 0 that are equal exactly if a symmetry links the words."""
        images = [symmetry.least_image(self._digits(member)) for member in members]
        labels = {image: label for label, image in enumerate(sorted(set(images)))}
        return np.array([labels[image] for image in images], np.int64)

    def numbers(self, words: Sequence[str]) -> Ints:
        """Words of length n as numbers."""
        as_digits = {ord(symbol): digit for digit, symbol in enumerate(self.channel.alphabet)}
        digits = np.frombuffer("".join(words).translate(as_digits).encode("utf-32-le"), np.uint32)
        numbers = np.zeros(len(words), np.int64)
        for column in digits.reshape(len(words), self.n).T:
            numbers = numbers * self.q + column
        return numbers

    @abstractmethod
    def balls(self, words: Sequence[int]) -> Iterator[Ints]:
        """The ball of each word, sorted, with a leading 1 on each member."""

    @abstractmethod
    def measure(self, orbits: Orbits, low: int, high: int, *, neighbours: bool) -> Ints:
        """A row (word, size of its orbit, its ball size or number of neighbours) for each orbit in a range of ranks."""

    @abstractmethod
    def adjacency(self) -> NDArray[np.uint8]:
        """The confusability graph as a matrix of 0 and 1."""


class BitPacked(Packed):
    """Without `undo` there is no room for reverse balls."""

    def __init__(self, channel: Channel, n: int, *, undo: bool = True) -> None:
        lengths = channel.received_lengths(n)
        super().__init__(channel, n, max([n, *lengths]))
        inverse = channel.inverse()
        self.ball_steps = self._listed(n, channel)
        undone = [self._listed(length, inverse) for length in lengths if undo]
        self.steps = self.ball_steps * max(undone, default=1)
        self.neighbourhood_steps = self.steps + 2**n // 16
        batch, listed = kernels.BATCH if undo else 1, max([self.ball_steps, *undone])
        self._check_ball(listed, MAX_BALL // batch)
        self.size = (len(channel.errors) + 1) * (listed + 2) * batch
        self.plan, self.model = kernels.pack_channel(channel)
        self.inverse = kernels.pack_channel(inverse)[0]

    @staticmethod
    def _listed(n: int, channel: Channel) -> int:
        if all(burst.t1 and burst.t2 for burst in channel.alternatives):
            return sum(free_ball_bound(n, order) for order in channel.orders())
        return 2 * pattern_count(n, channel)

    @property
    def arguments(self) -> tuple[Ints, Ints, int]:
        return self.plan, self.inverse, self.model

    def balls(self, words: Sequence[int]) -> Iterator[Ints]:
        room = np.empty((2, self.size), np.int64)
        for word in words:
            count = kernels.fill_ball(word, self.n, self.plan, self.model, room[0], room[1])
            listed = np.sort(room[0, :count])
            is_first = np.ones(count, bool)
            is_first[1:] = listed[1:] != listed[:-1]
            yield listed[is_first]

    def measure(self, orbits: Orbits, low: int, high: int, *, neighbours: bool) -> Ints:
        assert orbits.symmetry.rename
        return kernels.measure(low, high, self.n, orbits.symmetry.reverse, *self.arguments, neighbours, self.size)

    def adjacency(self) -> NDArray[np.uint8]:
        return kernels.adjacency(self.n, *self.arguments, self.size)


class TablePacked(Packed):
    """Without `undo` there is no room for reverse balls."""

    def __init__(self, channel: Channel, n: int, *, undo: bool = True) -> None:
        fitting = [order for order in channel.orders() if placements(n, order)]
        growths = (sum(max(burst.t2 - burst.t1, 0) for burst in order) for order in fitting)
        super().__init__(channel, n, n + max(growths, default=0))
        plans.check_tables(channel)
        if undo:
            plans.check_tables(channel.inverse())
        there: Counter[int] = Counter()
        back: Counter[int] = Counter()
        for order in fitting:
            length, places = n - net_loss(order), placements(n, order)
            there[length] += places * prod(most_replacements(burst, self.q) for burst in order)
            if undo:
                back[length] += places * prod(most_replacements(burst.inverse(), self.q) for burst in order)
        self.ball_steps = there.total()
        self.steps = self.ball_steps + sum(min(there[length], self.q**length) * back[length] for length in back)
        self.neighbourhood_steps = _NS_PER_TABLE_STEP * self.steps
        self._most_listed = max([self.ball_steps, *back.values()])
        self._check_ball(self._most_listed, MAX_BALL // 4)

    @cached_property
    def plan(self) -> table_kernels.Plan:
        return plans.make_plan(self.channel)

    @cached_property
    def inverse(self) -> table_kernels.Plan:
        return plans.make_plan(self.channel.inverse())

    def scratch(self, *, neighbours: bool) -> table_kernels.Scratch:
        """Working space for one thread."""
        marked = self.word_count if neighbours else 0
        return table_kernels.Scratch(
            rooms=np.empty((2, 2 * len(self.channel.errors) * (self._most_listed + 1)), np.int64),
            places=np.empty((3, _LONGEST_POSITION), np.int64),
            table=np.zeros(4 * self.ball_steps + 4, np.int64),
            marks=np.zeros(marked, np.uint8),
            found=np.empty(min(marked, self.steps + 1), np.int64),
        )

    def ball_batches(self, words: Ints) -> Iterator[tuple[Ints, Ints]]:
        """For some words at a time: the sizes of their balls, and the members end to end, unsorted."""
        scratch = self.scratch(neighbours=False)
        stride = max(_BATCH_MEMBERS // max(self.ball_steps, 1), 1)
        for low in range(0, len(words), stride):
            batch = words[low : low + stride]
            sizes, members = np.empty(len(batch), np.int64), np.empty(len(batch) * self.ball_steps, np.int64)
            total = table_kernels.list_balls(batch, self.n, self.plan, scratch, sizes, members)
            yield sizes, members[:total]

    def balls(self, words: Sequence[int]) -> Iterator[Ints]:
        for sizes, members in self.ball_batches(np.array(words, np.int64)):
            yield from map(np.sort, np.split(members, np.cumsum(sizes)[:-1]))

    def measure(self, orbits: Orbits, low: int, high: int, *, neighbours: bool) -> Ints:
        words, weights = orbits.leaders(low, high)
        values = np.empty(len(words), np.int64)
        if neighbours:
            scratch = self.scratch(neighbours=True)
            table_kernels.count_neighbours(words, self.n, self.plan, self.inverse, scratch, values)
        elif len(words):
            values = np.concatenate([sizes for sizes, _ in self.ball_batches(words)])
        return np.column_stack((words, weights, values))

    def adjacency(self) -> NDArray[np.uint8]:
        matrix = np.empty((self.word_count, self.word_count), np.uint8)
        scratch, listed = self.scratch(neighbours=True), 0
        for word, row in enumerate(matrix):
            listed = table_kernels.list_neighbours(word, self.n, self.plan, self.inverse, scratch, listed)
            row[:] = scratch.marks
            row[word] = 0
        return matrix


def takes_bits(channel: Channel) -> bool:
    return channel.q == 2 and not channel.rules


def pack(channel: Channel, n: int, *, undo: bool = True) -> Packed:
    """The channel for the fastest kernels that take it. Without `undo` it lists balls, but no neighbours."""
    if takes_bits(channel):
        with suppress(LimitError):  # the bit kernels keep many balls at once, so they have less room
            return BitPacked(channel, n, undo=undo)
    return TablePacked(channel, n, undo=undo)


def spell(word: int, n: int, alphabet: str) -> str:
    """A packed word as text.

    >>> spell(27, 4, "ACGT")
    'ACGT'
    """
    symbols = []
    for _ in range(n):
        word, digit = divmod(word, len(alphabet))
        symbols.append(alphabet[digit])
    return "".join(reversed(symbols))


def spell_all(words: Ints, n: int, alphabet: str) -> list[str]:
    """`spell` for many words."""
    points = np.array([ord(symbol) for symbol in alphabet], np.uint32)
    columns = np.empty((len(words), n), np.uint32)
    for place in reversed(range(n)):
        words, digits = np.divmod(words, len(alphabet))
        columns[:, place] = points[digits]
    text = columns.tobytes().decode("utf-32-le")
    return [text[i * n : (i + 1) * n] for i in range(len(columns))]


class Spelled(Sequence[str]):
    """Packed words that are spelt out only when they are read."""

    def __init__(self, words: Ints, packed: Packed) -> None:
        self._words, self._packed = words, packed

    @cached_property
    def _texts(self) -> list[str]:
        return spell_all(self._words, self._packed.n, self._packed.channel.alphabet)

    def __len__(self) -> int:
        return len(self._words)

    def __getitem__(self, index: Any) -> Any:
        return self._texts[index]
