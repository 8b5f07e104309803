"""A user's codec as the harness sees it: from words to words, each over its own alphabet."""

from contextlib import suppress
from numbers import Integral
from typing import Any

from codes.channels.alphabets import BINARY, check_alphabet, digits_of
from codes.channels.channel import Channel, as_channel
from codes.errors import InputError
from codes.words.symbols import as_symbols, to_word

_LARGEST_LIKELY_Q = 36


def declared_channels(code: Any) -> list[Channel]:
    """What the codec says it corrects, as `channels`: a list, or a single one."""
    channels = getattr(code, "channels", None) or []
    return [as_channel(channels)] if isinstance(channels, Channel | str) else list(map(as_channel, channels))


def declared_alphabet(code: Any) -> str | None:
    """The codec's `alphabet`, or else that of its `channels` unless they are binary."""
    alphabet = getattr(code, "alphabet", None)
    if isinstance(alphabet, str):
        check_alphabet(alphabet)
        return alphabet
    named = (channel.alphabet for channel in declared_channels(code) if channel.alphabet != BINARY)
    return next(named, None)


def _settle_alphabet(code: Any, asked: str) -> str:
    """The symbols to test on. Digits give way to named symbols, and a channel's default to the codec's own."""
    own = declared_alphabet(code)
    if own is None or own == asked:
        return asked
    if asked in (BINARY, digits_of(len(own))):
        return own
    if own == digits_of(len(asked)):
        return asked
    raise InputError(f"the codec's symbols are {own}, and the channel's are {asked}; give both the same alphabet")


class Subject:
    """Any object with `k`, `n`, `encode` and `decode`. `alphabet` is that of the channel it is to meet."""

    def __init__(self, code: Any, alphabet: str = BINARY) -> None:
        if missing := [name for name in ("k", "n", "encode", "decode") if not hasattr(code, name)]:
            raise InputError(f"a codec needs k, n, encode and decode; this one has no {missing[0]}")
        if not all(isinstance(size, Integral) and int(size) >= 1 for size in (code.k, code.n)):
            raise InputError(f"a codec's k and n must be whole numbers from 1 up, got k={code.k!r}, n={code.n!r}")
        self.code = code
        self.k, self.n = int(code.k), int(code.n)
        self.alphabet = _settle_alphabet(code, alphabet)
        self.message_alphabet: str = getattr(code, "message_alphabet", self.alphabet)
        check_alphabet(self.message_alphabet)
        self._speaks_text = False
        self._check_alphabet_is_meant()

    def _check_alphabet_is_meant(self) -> None:
        """An attribute `q` alone does not set the alphabet, since a binary codec may so name its modulus."""
        q = getattr(self.code, "q", None)
        if self.alphabet != BINARY or declared_alphabet(self.code) or not isinstance(q, Integral):
            return
        if 2 < int(q) <= _LARGEST_LIKELY_Q and self._writes_more_than_bits(int(q)):
            raise InputError(
                f"the codec has q={q} and no `alphabet`; give --q {q} to test it on that many symbols, "
                f'or alphabet = "{BINARY}" if it is binary'
            )

    def _writes_more_than_bits(self, q: int) -> bool:
        symbols = digits_of(q)
        for highest in symbols[1], symbols[-1]:
            with suppress(Exception):  # a binary codec may refuse such a message in any way
                codeword = self.code.encode(as_symbols(highest * self.k, symbols))
                if as_symbols(codeword, symbols).max() > 1:
                    return True
        return False

    def encode(self, message: str) -> str:
        codeword = self.code.encode(as_symbols(message, self.message_alphabet, "the message"))
        self._speaks_text = isinstance(codeword, str) and self.alphabet != BINARY
        return to_word(as_symbols(codeword, self.alphabet, "the codeword", self.n), self.alphabet)

    def decode(self, received: str) -> str:
        word = received if self._speaks_text else as_symbols(received, self.alphabet, empty=True)
        message = as_symbols(self.code.decode(word), self.message_alphabet, "the decoded message", empty=True)
        return to_word(message, self.message_alphabet)

    def sample_messages(self) -> list[str]:
        """The lowest message, the highest, and one that goes round the alphabet."""
        symbols = self.message_alphabet
        cycling = "".join(symbols[at % len(symbols)] for at in range(self.k))
        return [symbols[0] * self.k, symbols[-1] * self.k, cycling]
