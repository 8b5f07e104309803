"""Random bursts of a channel."""

import random
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from codes.channels.alignment import explain
from codes.channels.definition import Channel, Event, apply
from codes.channels.noise import corrupt, place
from codes.errors import InputError, LimitError
from verify.harness.noise.base import LENGTHS_KEPT, Noise
from verify.harness.noise.listing import Order, orders_of
from verify.harness.randomness import Blocks, generator
from verify.trusted.results import Json

_BURST_STREAM = 100
_DRAWS_AT_A_TIME = 512
_CLOSE = 8

Draw = tuple[int, list[int], list[float]]
"""Which order of bursts it is; how many copied symbols come before each; and a number below 1 for what each writes."""


def _uniform_cuts(rng: np.random.Generator, copied: NDArray[np.int64], most: int) -> NDArray[np.int64]:
    """A row for each draw, with every placement equally likely.

    Each burst in turn falls between two of the copied symbols and earlier bursts, so beside an earlier one or anywhere.
    """
    cuts = np.zeros((len(copied), most), np.int64)
    for placed in range(most):
        slot = rng.integers(0, copied + 1 + placed)
        beside = np.take_along_axis(cuts, np.maximum(slot - copied - 1, 0)[:, None], axis=1)[:, 0]
        cuts[:, placed] = np.where(slot <= copied, slot, beside)
    return cuts


def _made_awkward(rng: np.random.Generator, cuts: NDArray[np.int64], copied: NDArray[np.int64]) -> NDArray[np.int64]:
    """Half the rows stay. In the others all bursts are at the ends, or one is at either, or they touch or are close."""
    end, first = copied[:, None], cuts[:, :1]
    is_first = np.arange(cuts.shape[1]) == 0
    styles = [
        end * rng.integers(0, 2, cuts.shape),
        np.where(is_first, 0, cuts),
        np.where(is_first, end, cuts),
        first,
        np.minimum(first + rng.integers(0, _CLOSE, cuts.shape), end),
    ]
    chosen = rng.integers(0, 2 * len(styles), first.shape)
    return np.select([chosen == number for number in range(len(styles))], styles, cuts)


def _draws(noise: "BurstNoise", n: int, block: int) -> list[Draw]:
    """For codewords of `n` symbols."""
    rng, orders = generator(noise.seed, _BURST_STREAM, n, block), noise.orders
    chosen = rng.integers(0, len(orders), _DRAWS_AT_A_TIME).tolist()
    counts = np.array([len(orders[number].bursts) for number in chosen])
    copied = np.array([max(n - orders[number].deleted, 0) for number in chosen])
    most = len(noise.channel.errors)
    cuts = _uniform_cuts(rng, copied, most)
    if noise.awkward:
        cuts = _made_awkward(rng, cuts, copied)
    is_used = np.arange(most) < counts[:, None]
    in_order = np.sort(np.where(is_used, cuts, n), axis=1)
    return list(zip(chosen, in_order.tolist(), rng.random(cuts.shape).tolist()))


@dataclass(frozen=True)
class BurstNoise(Noise):
    """The bursts of a channel, as likely as `codes.corrupt` makes them. With `awkward`, many fall where codes fail."""

    channel: Channel
    seed: int = 0
    awkward: bool = False

    @property
    def alphabet(self) -> str:  # type: ignore[override]
        return self.channel.alphabet

    @cached_property
    def orders(self) -> list[Order]:
        return orders_of(self.channel)

    @cached_property
    def _draws_for(self) -> Callable[[int], Blocks[Draw]]:
        """By the length of the codeword."""
        return lru_cache(LENGTHS_KEPT)(lambda n: Blocks(_DRAWS_AT_A_TIME, partial(_draws, self, n)))

    def __reduce__(self) -> tuple[object, ...]:
        return BurstNoise, (self.channel, self.seed, self.awkward)

    @property
    def can_change_nothing(self) -> bool:
        bursts = self.channel.alternatives
        return self.model == "free" and any(burst.rule is None and burst.t1 == burst.t2 > 0 for burst in bursts)

    def _moved_to_fit(self, x: bytes, order: Order, cuts: list[int], seed: float) -> bytes | None:
        """The slow way, which moves a burst on to where it can happen, or else takes another order."""
        word, wanted, deleted = self.spelling.word(x), [], 0
        for burst, cut in zip(order.bursts, cuts):
            wanted.append(cut + deleted)
            deleted += burst.t1
        events = place(word, order.bursts, wanted, self.channel.model, random.Random(seed).randrange, self.alphabet)
        if events is not None:
            return self.spelling.values(apply(word, events, self.channel))
        try:
            return self.spelling.values(corrupt(word, self.channel, seed=str(seed))[0])
        except InputError:
            return None

    def hit(self, x: bytes, number: int) -> bytes | None:
        chosen, cuts, choices = self._draws_for(len(x)).item(number)
        order = self.orders[chosen]
        if order.deleted > len(x) or not order.has_few_replacements:
            return self._moved_to_fit(x, order, cuts, choices[0])
        received, copied_to, deleted = b"", 0, 0
        for (t1, written), cut, choice in zip(order.steps, cuts, choices):
            start = cut + deleted
            options = written(x[start : start + t1])
            if not options:
                return self._moved_to_fit(x, order, cuts, choice)
            received += x[copied_to:start] + options[int(choice * len(options))]
            copied_to, deleted = start + t1, deleted + t1
        return received + x[copied_to:]

    def can_make(self, x: bytes, received: bytes) -> bool:
        return explain(self.spelling.word(x), self.spelling.word(received), self.channel) is not None

    def events(self, x: bytes, received: bytes, number: int) -> Sequence[Event] | None:
        word, hit = self.spelling.word(x), self.spelling.word(received)
        try:
            events = explain(word, hit, self.channel)
        except LimitError:
            return None
        if events is None or apply(word, events, self.channel) != hit:
            raise AssertionError("the bursts of a witness do not replay")
        return events

    @property
    def model(self) -> str:
        return self.channel.model

    @property
    def params(self) -> Json:
        return {"bursts": self.channel.spec, "up_to": self.channel.up_to}

    def to_json(self) -> Json:
        named = {key: value for key, value in self.channel.to_json().items() if key != "alphabet"}
        return named | self.spelling.to_json()
