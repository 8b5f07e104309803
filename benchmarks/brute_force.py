"""Syndrome compression as the paper does it, by listing neighbours. The reference for `Sketcher`."""

from collections.abc import Callable, Iterable

from codes.channels.definition import Channel
from codes.channels.neighbours import neighbours
from codes.errors import EncodeError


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
