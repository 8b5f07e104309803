"""Which claim a stored result is about."""

from collections.abc import Sequence
from contextlib import suppress

from codes.errors import InputError
from verify.papers.catalogue import find_claim, formal_proofs
from verify.trusted.claim import Claim
from verify.trusted.conjectures import EQUIV, ONE_WAY
from verify.trusted.rechecking.status import LiveClaim
from verify.trusted.sketch_claim import SKETCH


def live_claim(name: str, claims: Sequence[Claim] = ()) -> Claim | None:
    """The claim that has this id today: one of `claims`, or a built-in one."""
    with suppress(InputError):
        return find_claim(name, [*claims, EQUIV, ONE_WAY, SKETCH])
    return None


def standing_claim(name: str, claims: Sequence[Claim] = ()) -> LiveClaim | None:
    """`live_claim`, with what a recheck must know of it."""
    claim = live_claim(name, claims)
    if claim is None:
        return None
    return LiveClaim(claim, built_in=claim is live_claim(name), proofs=formal_proofs(claim))
