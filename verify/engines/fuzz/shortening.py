"""Cut a sampled witness down. Hypothesis alone keeps n fixed."""

from collections.abc import Callable, Sequence

from verify.trusted.results import Json


def shorten(witness: Json, sides: Sequence[str], test: Callable[..., Json | None], least: int) -> Json:
    """Cut the same stretch out of the words named by `sides`, while `test` still gives a witness."""
    cut = len(witness["x"]) // 2
    while cut:
        at, before = 0, len(witness["x"])
        while len(witness["x"]) - cut >= max(at, least):
            words = [witness[side][:at] + witness[side][at + cut :] for side in sides]
            if shorter := test(*words):
                witness = shorter
            else:
                at += cut
        if cut > 1:
            cut //= 2
        elif len(witness["x"]) == before:
            break
    return witness
