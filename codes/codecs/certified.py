"""`certified`: a zero-error two-burst code whose encoder proves each codeword uniquely decodable.

A codeword is a nonce, the message scrambled by that nonce, and a tag that gives the word,
read as an integer, a fixed residue modulo a prime. The encoder searches all confusable words
for that residue (a 4-SUM) and moves to the next nonce if there is one. Decoding is a 2-SUM.

Long bursts make that search too large, so the word is split into |t1 - t2| rows, each with
its own prime. Rows are decoded in turn, and a rival for a later row counts only if it fits
the same bursts as the rows before it. Few do, so later rows need far smaller primes.

Every constant and formula here fixes what the codewords are: stored files depend on them.
"""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from codes.channels.alignment import explain
from codes.channels.definition import Burst, Channel, Event, net_loss
from codes.codecs.base import Codec
from codes.constructions.residue_search import BallSearch, Overflow, primes_of_width, with_inverses
from codes.constructions.rows import row_burst
from codes.constructions.subset_sum import MAX_MODULUS_BITS, UNKNOWN, Ints, powers_of_two
from codes.errors import DecodeError, EncodeError, InputError
from codes.words.bits import Bits, from_int, to_int, to_text

NONCE_BITS = 5
_DIRECT_WORK = 2**27  # the direct form is shorter, so it is kept while a search lists at most this many sums
_CONFIRM_WORK = 2**19  # below this, re-encoding is cheap enough for the decoder to do unasked
_LEAST_ROW_PAYLOAD = 8  # a new nonce must change every row, however short the message
_MOST_MATCHES = 2**16


@dataclass(frozen=True)
class _Row:
    """Every `step`-th bit from `first`, and the prime and residue that it keeps to."""

    first: int
    step: int
    length: int
    tag_bits: int

    @property
    def part(self) -> slice:
        return slice(self.first, None, self.step)

    @cached_property
    def prime(self) -> int:
        return next(primes_of_width(self.tag_bits))

    @cached_property
    def residue(self) -> int:
        """The prime times sqrt 2 - 1. Zero would not do: a word shifted by one place is a neighbour, and its double."""
        return self.prime * 0x6A09E667F3BCC908 >> 64

    @cached_property
    def weights(self) -> Ints:
        return powers_of_two(self.length, self.prime)


def _search(length: int, bursts: tuple[Burst, ...], step: int) -> BallSearch:
    return BallSearch(length, bursts if step == 1 else map(row_burst, bursts))


def _plan(k: int, burst: Burst, step: int) -> list[_Row]:
    """The shortest rows that hold the message, with primes so large that a nonce fails about one time in four."""
    bursts = with_inverses([burst] * 2)
    n = max(k + NONCE_BITS, step * _search(0, bursts, step).least_n)
    while True:
        rows = []
        for first in range(step):
            length = len(range(first, n, step))
            rivals = _search(length, bursts, step).size
            if first:  # earlier rows pin each inverse burst beside its burst; the factors are fitted to trials
                rivals = min(rivals, length**2 * 16 ** (max(*row_burst(burst), 2) - 1) >> min(first - 1, 2))
            rows.append(_Row(first, step, length, (4 * step * rivals).bit_length()))
        unscrambled = max(row.tag_bits + _LEAST_ROW_PAYLOAD - row.length for row in rows)
        lacking = max(k + NONCE_BITS + sum(row.tag_bits for row in rows) - n, unscrambled)
        if lacking <= 0:
            return rows
        n += lacking


def _choose_rows(k: int, burst: Burst, form: str) -> list[_Row]:
    if form not in ("auto", "direct", "rows"):
        raise InputError(f"form must be auto, direct or rows, got {form!r}")
    (whole,), step = _plan(k, burst, 1), abs(burst.t1 - burst.t2)
    work = BallSearch(whole.length, with_inverses([burst] * 2)).work
    heavy = work > _DIRECT_WORK or whole.tag_bits > MAX_MODULUS_BITS
    return _plan(k, burst, step) if step > 1 and (form == "rows" or (form == "auto" and heavy)) else [whole]


class _Searches(NamedTuple):
    """The ball of some bursts around the whole word, and around each of its rows."""

    whole: BallSearch
    rows: list[BallSearch]


class CertifiedCodec(Codec):
    """Corrects up to two free bursts, each ``t1:t2`` or ``t2:t1``.

    `form` is ``"direct"``, ``"rows"`` or, by default, whichever suits the parameters.

    >>> codec = CertifiedCodec(8, 2, 1)
    >>> to_text(codec.decode(np.delete(codec.encode("10110010"), [3, 20])))
    '10110010'
    """

    def __init__(self, k: int, t1: int = 2, t2: int = 1, *, form: str = "auto") -> None:
        super().__init__(k, t1, t2)
        burst, inverse = Burst(self.t1, self.t2), Burst(self.t2, self.t1)
        if burst != inverse:
            self.channels += Channel([inverse] * 2, up_to=True), Channel([burst, inverse])
        self._rows = _choose_rows(self.k, burst, form)
        self.form = "direct" if len(self._rows) == 1 else "rows"
        self.n = sum(row.length for row in self._rows)
        self._rivals = self._searches(self.n, with_inverses([burst] * 2))
        advice = "use reed-solomon" if burst == inverse else "use a smaller k or shorter bursts"
        self._rivals.rows[0].check_cost(f"certified at k={k}, {burst}", advice, self._rows[0].tag_bits)
        self._cheap = sum(search.work for search in self._rivals.rows) <= _CONFIRM_WORK
        self._payload = np.ones(self.n, bool)
        for row in self._rows:
            self._payload[row.part][-row.tag_bits :] = False
        self._room = int(self._payload.sum()) - NONCE_BITS
        self._lists = sorted({part for channel in self.channels for part in channel.lists()}, key=len)
        # Two bursts also cover none, so each received length needs only its longest list.
        longest = {self.n - net_loss(part): part for part in self._lists}
        self._undo = {size: self._searches(size, Channel(part).inverse().bursts) for size, part in longest.items()}
        self._confirmed = lru_cache(16)(lambda message: self._encode(np.frombuffer(message, np.uint8)))

    def _searches(self, length: int, bursts: tuple[Burst, ...]) -> _Searches:
        rows = [_search(len(range(length)[row.part]), bursts, row.step) for row in self._rows]
        return _Searches(BallSearch(length, bursts), rows)

    def _mask(self, nonce: int) -> Bits:
        stream = hashlib.shake_128(b"burstcheck certified 1" + bytes([nonce])).digest((self._room + 7) // 8)
        return np.unpackbits(np.frombuffer(stream, np.uint8), count=self._room)

    def _candidate(self, message: Bits, nonce: int) -> Bits:
        word, scrambled = np.zeros(self.n, np.uint8), self._mask(nonce)
        scrambled[: self.k] ^= message
        word[self._payload] = np.concatenate((from_int(nonce, NONCE_BITS), scrambled))
        for row in self._rows:
            word[row.part][-row.tag_bits :] = from_int((row.residue - to_int(word[row.part])) % row.prime, row.tag_bits)
        return word

    @staticmethod
    def _fitting(source: Bits, partial: Bits, row: _Row, whole: BallSearch, search: BallSearch) -> Iterator[Bits]:
        """The rows of the right residue that, with the rows already in `partial`, lie in the ball of `source`."""
        trial = partial.copy()
        for found in search.words(
            source[row.part].copy(), row.weights, row.prime, row.residue, most=_MOST_MATCHES, tally=[]
        ):
            trial[row.part] = found
            if whole.holds(source, trial):
                yield found

    def _certify(self, word: Bits) -> bool:
        """Whether each row is the only one that the decoder could take, whatever the bursts."""
        partial = np.full(self.n, UNKNOWN, np.uint8)
        whole, searches = self._rivals
        with suppress(Overflow):
            for row, search in zip(self._rows, searches):
                if any((rival != word[row.part]).any() for rival in self._fitting(word, partial, row, whole, search)):
                    return False
                partial[row.part] = word[row.part]
            return True
        return False

    def _encode(self, message: Bits) -> Bits:
        for nonce in range(2**NONCE_BITS):
            if self._certify(word := self._candidate(message, nonce)):
                return word
        raise EncodeError(f"all {2**NONCE_BITS} nonces failed for this message; change the message or k")

    def _correct(self, received: Bits, confirm: bool) -> tuple[Bits, Bits]:
        """The message and the codeword."""
        word = np.full(self.n, UNKNOWN, np.uint8)
        whole, searches = self._undo[len(received)]
        for row, search in zip(self._rows, searches):
            try:
                found = list(self._fitting(received, word, row, whole, search))
            except Overflow:
                found = []
            if len(found) != 1:
                raise DecodeError("no single codeword is within two bursts of the received word")
            word[row.part] = found[0]
        payload = word[self._payload]
        nonce = to_int(payload[:NONCE_BITS])
        message = (payload[NONCE_BITS:] ^ self._mask(nonce))[: self.k]
        confirm = confirm or self._cheap
        if not np.array_equal(word, self._confirmed(message.tobytes()) if confirm else self._candidate(message, nonce)):
            raise DecodeError("the nearest word with the right residue is not one that the encoder makes")
        return message, word

    def _decode(self, received: Bits) -> Bits:
        return self._correct(received, confirm=False)[0]

    def decode_with_bursts(self, word: ArrayLike) -> tuple[Bits, tuple[Event, ...]]:
        """The message, and the fewest bursts that turn `encode(message)` into `word`.

        This always re-encodes the message, so it costs as much as `encode`.
        """
        received = self._received(word)
        message, codeword = self._correct(received, confirm=True)
        sent, got = to_text(codeword), to_text(received)
        tries = (() if sent == got else explain(sent, got, Channel(part)) for part in self._lists if part)
        return message, next(events for events in tries if events is not None)
