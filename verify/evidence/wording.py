"""Which claim a stored result is about."""

from collections.abc import Sequence
from contextlib import suppress

from codes.errors import InputError
from verify.papers.catalogue import find_claim, formal_proofs
from verify.trusted.claim import Claim
from verify.trusted.conjectures import EQUIV, ONE_WAY
from verify.trusted.formula_claims import BALL, OVERLAP
from verify.trusted.rechecking.status import LiveClaim
from verify.trusted.results import Json
from verify.trusted.sketch_claim import SKETCH

TYPED_CLAIMS = {claim.id: claim for claim in (EQUIV, ONE_WAY, SKETCH, BALL, OVERLAP)}
"""The claims that a command makes of what was typed. Their parameters are the statement itself."""


def live_claim(name: str, claims: Sequence[Claim] = ()) -> Claim | None:
    """The claim that has this id today: one of `claims`, or a built-in one."""
    with suppress(InputError):
        return find_claim(name, [*claims, *TYPED_CLAIMS.values()])
    return None


def standing_claim(wording: Json, claims: Sequence[Claim] = ()) -> LiveClaim | None:
    """The live claim for a stored one, with what a recheck must know of it."""
    name = wording["id"]
    claim = live_claim(name, claims)
    if claim is None:
        return None
    if claim is TYPED_CLAIMS.get(name) and wording["source"] != claim.source:  # a user's claim has the same id
        return None
    return LiveClaim(claim, built_in=claim is live_claim(name), proofs=formal_proofs(claim))
