"""Refuse at once a channel that is too large to sample."""

from codes.channels.automaton import layout
from codes.channels.definition import Channel


def check_channel(channel: Channel) -> None:
    """Raise `LimitError` if the orders of its bursts are too many to draw from, or its automaton too large."""
    channel.orders()
    layout(channel)
