"""The neighbours of a word, by the plain definition."""

from codes.channels.definition import Channel, ball, reverse_ball


def neighbours(x: str, channel: Channel) -> set[str]:
    """The other words of the same length whose ball meets that of `x`."""
    found: set[str] = set()
    for received in ball(x, channel):
        found |= reverse_ball(received, channel)
    return {y for y in found if len(y) == len(x) and y != x}
