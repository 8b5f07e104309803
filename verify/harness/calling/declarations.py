"""What a codec says of itself, and the symbols on which it is to be tested."""

from contextlib import suppress
from dataclasses import dataclass
from numbers import Integral
from typing import Any

from codes.channels.alphabets import BINARY, DIGITS, check_alphabet, digits_of
from codes.channels.channel import Channel, as_channel
from codes.errors import InputError, LimitError
from codes.words.symbols import as_symbols
from verify.harness.calling.conventions import Conventions
from verify.harness.calling.spelling import Spelling, spelling_of
from verify.harness.calling.trail import MAX_WORD


@dataclass(frozen=True)
class Declarations:
    k: int
    n: int | None
    channels: tuple[Channel, ...]
    alphabet: str
    message_alphabet: str
    own_alphabet: str | None
    """The one that the codec names, if any."""
    messages_are_stated: bool
    """Whether anyone has said what symbols the messages have."""
    is_built_in: bool

    @property
    def words(self) -> Spelling:
        return spelling_of(self.alphabet)

    @property
    def messages(self) -> Spelling:
        return spelling_of(self.message_alphabet)


def _declared_channels(code: Any) -> list[Channel]:
    """What the codec says it corrects, as `channels`: a list, or a single one."""
    channels = getattr(code, "channels", None) or []
    return [as_channel(channels)] if isinstance(channels, Channel | str) else list(map(as_channel, channels))


def _declared_alphabet(code: Any) -> str | None:
    """The codec's `alphabet`, or else that of its `channels` unless they are binary."""
    alphabet = getattr(code, "alphabet", None)
    if isinstance(alphabet, str):
        check_alphabet(alphabet)
        return alphabet
    named = (channel.alphabet for channel in _declared_channels(code) if channel.alphabet != BINARY)
    return next(named, None)


def _settle_alphabet(own: str | None, asked: str | None) -> str:
    """The symbols to test on. Digits give way to named symbols."""
    if own is None or asked is None or own == asked:
        return own or asked or BINARY
    if len(own) == len(asked) and DIGITS.startswith(asked):
        return own
    if len(own) == len(asked) and DIGITS.startswith(own):
        return asked
    raise InputError(
        f"the codec's symbols are {own}, and the channel's are {spelling_of(asked)}; give both the same alphabet"
    )


def _writes_more_than_bits(code: Any, k: int, q: int) -> bool:
    symbols = digits_of(q)
    for highest in symbols[1], symbols[-1]:
        with suppress(Exception):  # a binary codec may refuse such a message in any way
            codeword = code.encode(as_symbols(highest * k, symbols))
            if as_symbols(codeword, symbols).max() > 1:
                return True
    return False


def _check_bits_are_meant(code: Any, k: int) -> None:
    """An attribute `q` alone does not set the alphabet, since a binary codec may so name its modulus."""
    q = getattr(code, "q", None)
    if isinstance(q, Integral) and 2 < int(q) <= len(DIGITS) and _writes_more_than_bits(code, k, int(q)):
        raise InputError(
            f"the codec has q={q} and no `alphabet`; give --q {q} to test it on that many symbols, "
            f'or alphabet = "{BINARY}" if it is binary'
        )


def _length(name: str, value: object) -> int:
    if not isinstance(value, Integral) or int(value) < 1:
        raise InputError(f"a codec's {name} must be a whole number from 1 up, got {value!r}")
    if int(value) > MAX_WORD:
        raise LimitError(f"a codec's {name} may be at most {MAX_WORD}, got {value}")
    return int(value)


def read_declarations(code: Any, conventions: Conventions, asked_k: int | None) -> Declarations:
    """`asked_k` serves for a codec that has no `k` of its own."""
    k = getattr(code, "k", asked_k)
    missing = ["k"] if k is None else [name for name in ("encode", "decode") if not hasattr(code, name)]
    if missing:
        raise InputError(f"a codec needs k, encode and decode; this one has no {missing[0]}")
    k, n = _length("k", k), getattr(code, "n", None)
    own = _declared_alphabet(code)
    alphabet = _settle_alphabet(own, conventions.alphabet)
    if alphabet == BINARY and own is None:
        _check_bits_are_meant(code, k)
    own_messages, asked_messages = getattr(code, "message_alphabet", None), conventions.message_alphabet
    if own_messages is not None:
        check_alphabet(own_messages)
        if asked_messages and len(asked_messages) != len(own_messages):
            raise InputError(f"the codec's messages have the symbols {own_messages}; drop --message-q")
    stated = own_messages or asked_messages
    channels = tuple(_declared_channels(code))
    n = None if n is None else _length("n", n)
    is_built_in = type(code).__module__.startswith("codes.codecs.")
    return Declarations(k, n, channels, alphabet, stated or alphabet, own, stated is not None, is_built_in)
