"""Which claim a stored result is about, and whether that claim still says the same."""

from collections.abc import Sequence
from contextlib import suppress

from codes.errors import InputError
from verify.papers.catalogue import find_claim
from verify.trusted.claim import Claim
from verify.trusted.conjectures import EQUIV, ONE_WAY
from verify.trusted.results import Json
from verify.trusted.sketch_claim import SKETCH

_ADDED_IN_VERSION_2 = {"unchecked": "", "measurement": False, "revision": 1}
_MEANING = ("statement", "printed", "unchecked", "measurement", "revision")


def live_claim(name: str, claims: Sequence[Claim] = ()) -> Claim | None:
    """The claim that has this id today: one of `claims`, or a built-in one."""
    with suppress(InputError):
        return find_claim(name, [*claims, EQUIV, ONE_WAY, SKETCH])
    return None


def complete(wording: Json) -> Json:
    """A stored wording, with the keys that its version did not have."""
    return wording | {key: value for key, value in _ADDED_IN_VERSION_2.items() if key not in wording}


def same_meaning(first: Json, second: Json) -> bool:
    """Whether two wordings assert and check the same. Their sources and notes may differ."""
    first, second = complete(first), complete(second)
    return all(first[key] == second[key] for key in _MEANING)
