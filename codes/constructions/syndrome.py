"""Syndrome compression (Construction 1): a short sketch that recovers a word after the channel.

The sketch of x is a modulus a under which no neighbour of x shares its h, and h(x) mod a.
The paper's f2, f1 and f are this one class on the channels ``t1:t2,t1:t2``, ``t1:t2``
and ``t+1:t,t+1:t`` (leading).
"""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property
from itertools import islice

import numpy as np
from numpy.typing import ArrayLike

from codes.channels.alignment import confusion, explain
from codes.channels.channel import as_channel
from codes.channels.definition import Burst, Channel, net_loss
from codes.constructions.residue_search import BallSearch, Overflow, primes_of_width, with_inverses
from codes.constructions.separators import Separator, moment_separator, word_separator
from codes.constructions.subset_sum import MAX_MODULUS_BITS
from codes.errors import DecodeError, EncodeError, InputError, LimitError
from codes.words.bits import Bits, as_bits, to_text

MAX_LENGTH = 2**15
_MOST_MATCHES = 2**14
_MOST_MODULI = 256


def _search(length: int, bursts: tuple[Burst, ...], stride: int) -> BallSearch:
    """The search over features, on which a burst is `stride` longer. Short words are padded with zeros."""
    grown = [Burst(t1 + stride, t2 + stride) for t1, t2 in bursts]
    return BallSearch(max(length + stride, BallSearch(0, grown).least_n), grown)


def sketch_bits(n: int, channel: Channel) -> int:
    """The length of a `Sketcher`'s sketch: a modulus and a residue. This searches nothing, so it takes any n."""
    neighbours = _search(n, with_inverses(channel.bursts), 0).size
    neighbour_bits = min(neighbours.bit_length(), n + 1)
    # Two spare bits leave most moduli good, so the first or second one tried will do.
    modulus_bits = max(neighbour_bits + 2, 8)
    return 2 * modulus_bits


class Sketcher:
    """Sketches of binary words of length `n` for any `channel`.

    `h` is ``"word"``, ``"moments"`` or a `Separator` of your own. A sketch is an integer
    of `bits` bits: the modulus in the upper half, the residue in the lower.

    >>> sketcher = Sketcher(12, Channel.parse("2:1,2:1"))
    >>> to_text(sketcher.recover("1011001111", sketcher.sketch("000110011100")))
    '000110011100'
    """

    def __init__(self, n: int, channel: Channel | str, *, h: str | Separator = "word") -> None:
        channel = as_channel(channel)
        channel.check_length(n)
        if n > MAX_LENGTH:
            raise LimitError(f"a sketch covers at most {MAX_LENGTH} bits, got n={n}")
        self.n, self.channel = n, channel
        if isinstance(h, Separator):
            if len(h.weights) != n + h.stride:
                raise InputError(f"h must have n + stride = {n + h.stride} weights, got {len(h.weights)}")
            self.h = h
        elif h in ("word", "moments"):
            self.h = word_separator(n) if h == "word" else moment_separator(n, channel)
        else:
            raise InputError(f"h must be 'word', 'moments' or a Separator, got {h!r}")
        self._neighbours = _search(n, with_inverses(channel.bursts), self.h.stride)
        self._undoing: dict[int, list[BallSearch]] = {}
        self.bits = sketch_bits(n, channel)
        self._width = self.bits // 2
        self._weights: dict[tuple[int, int], np.ndarray] = {}

    @property
    def work(self) -> int:
        """About how many partial sums it takes to verify one modulus."""
        return self._neighbours.work

    def check_cost(self) -> None:
        """Raise `LimitError`, with the estimate, if sketching would be too large a job."""
        job, advice = f"a sketch of {self.n} bits for {self.channel.spec}", "use shorter words or shorter bursts"
        self._neighbours.check_cost(job, advice, self._width)

    @cached_property
    def _first_moduli(self) -> list[int]:
        self.check_cost()
        return list(islice(primes_of_width(self._width), 8))

    def _moduli(self) -> Iterator[int]:
        yield from self._first_moduli
        yield from islice(primes_of_width(self._width), len(self._first_moduli), _MOST_MODULI)

    def _matches(self, search: BallSearch, word: Bits, modulus: int, residue: int, tally: list[int]) -> Iterator[Bits]:
        """Words of length n with that residue: all that the search's bursts make of `word`, and maybe more."""
        features = self.h.features(word)
        pad = search.n - len(features)
        if (key := (modulus, pad)) not in self._weights:
            if len(self._weights) > 64:
                self._weights.clear()
            filler = [pow(0x9E3779B1, i + 3, modulus) for i in range(pad)]
            self._weights[key] = np.array([weight % modulus for weight in self.h.weights] + filler, np.int64)
        source, size = np.concatenate((features, np.zeros(pad, np.uint8))), len(self.h.weights)
        for found in search.words(source, self._weights[key], modulus, residue, most=_MOST_MATCHES, tally=tally):
            if not found[size:].any() and (candidate := self.h.word(found[:size])) is not None:
                yield candidate

    def _separates(self, x: Bits, modulus: int, tally: list[int]) -> bool:
        value, text = self.h(x), to_text(x)
        with suppress(Overflow):
            for y in self._matches(self._neighbours, x, modulus, value % modulus, tally):
                if (other := to_text(y)) != text and confusion(text, other, self.channel):
                    if self.h(y) == value:
                        raise EncodeError(f"h does not separate {text} from its neighbour {other}; use h='word'")
                    return False
            return True
        return False

    def separates(self, x: ArrayLike, modulus: int) -> bool:
        """True only if no neighbour of `x` has the same h modulo `modulus`. Every neighbour is covered."""
        if not 1 <= modulus < 2**MAX_MODULUS_BITS:
            raise InputError(f"modulus must be in 1..2^{MAX_MODULUS_BITS} - 1, got {modulus}")
        self.check_cost()
        return self._separates(as_bits(x, "word", self.n), modulus, [])

    def sketch(self, x: ArrayLike, *, tally: list[int] | None = None) -> int:
        """The sketch of `x`. The partial sums that each search listed are appended to `tally`."""
        word = as_bits(x, "word", self.n)
        for modulus in self._moduli():
            if self._separates(word, modulus, [] if tally is None else tally):
                return modulus << self._width | self.h(word) % modulus
        raise EncodeError(f"no {self._width}-bit modulus among those tried separates this word from its neighbours")

    def recover(self, received: ArrayLike, sketch: int) -> Bits:
        """The one word with this sketch that the channel can turn into `received`, or `DecodeError`."""
        word = as_bits(received, "received word", empty=True)
        modulus, residue = divmod(sketch, 2**self._width)
        if not residue < modulus < 2**self._width:
            raise DecodeError("the sketch is not one that this code makes")
        if len(word) not in self._undoing:
            lists = [part for part in self.channel.inverse().lists() if len(word) - net_loss(part) == self.n]
            if not lists:
                raise DecodeError(f"{self.channel.spec} cannot turn {self.n} bits into {len(word)}")
            self._undoing[len(word)] = [_search(len(word), part, self.h.stride) for part in lists]
        try:
            found = {
                to_text(x)
                for search in self._undoing[len(word)]
                for x in self._matches(search, word, modulus, residue, [])
            }
        except Overflow:
            raise DecodeError("too many words have this sketch") from None
        fitting = [x for x in found if explain(x, to_text(word), self.channel) is not None]
        if len(fitting) != 1:
            raise DecodeError(f"{len(fitting) or 'no'} words with this sketch explain the received word")
        return as_bits(fitting[0])
