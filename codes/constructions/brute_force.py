"""Syndrome compression as the paper does it, by listing neighbours. The reference for `Sketcher`."""

from collections.abc import Callable, Iterable

from codes.channels.channel import Channel, ball, reverse_ball
from codes.errors import EncodeError


def neighbours(x: str, channel: Channel) -> set[str]:
    """The other words of the same length whose ball meets that of `x`."""
    found: set[str] = set()
    for received in ball(x, channel):
        found |= reverse_ball(received, channel)
    return {y for y in found if len(y) == len(x) and y != x}


def first_modulus(
    x: str, channel: Channel, moduli: Iterable[int], h: Callable[[str], int] = lambda x: int(x, 2)
) -> int:
    """The first of `moduli` that divides no difference between h of `x` and h of a neighbour."""
    value = h(x)
    differences = [h(y) - value for y in neighbours(x, channel)]
    if all(differences):
        for modulus in moduli:
            if all(difference % modulus for difference in differences):
                return modulus
    raise EncodeError(f"no modulus separates {x} from its neighbours")
