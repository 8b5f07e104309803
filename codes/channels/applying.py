"""The public `apply`, for callers who name an alphabet and for those who never do."""

from collections.abc import Iterable

from codes.channels import definition
from codes.channels.alphabets import BINARY, Word, spelled
from codes.channels.channel import as_channel
from codes.channels.definition import Channel, Event


def apply(word: Word, events: Iterable[Event], channel: Channel | str, *, alphabet: str | None = None) -> str:
    """Apply `events`, given left to right. Raises `InputError` unless the channel permits exactly these.

    The symbols are checked only if `alphabet` is given or the channel is not binary, since a channel
    built with no alphabet may serve words over any. Replay does not use this leave.

    >>> apply("GATC", [Event(2, "AT", "C")], Channel.parse("2:1"))
    'GCC'
    """
    channel = as_channel(channel)
    word = spelled(word, alphabet or channel.alphabet)
    bursts = list(events)
    if alphabet is None and channel.alphabet == BINARY:
        alphabet = "".join([BINARY, word, *(inserted for _, _, inserted in bursts)])
    return definition.apply(word, bursts, channel, alphabet=alphabet)
