"""The collection as the rest of burstcheck sees it. Its claims are imported when they are asked for."""

from importlib import import_module

from verify.papers.paper import Paper
from verify.trusted.claim import Claim

_MODULES = ("constructions", "list_decoding", "ball_sizes", "reconstruction", "equivalences", "bounds", "optima")


def _claims() -> list[Claim]:
    """The restatements, then those that are meant to fail."""
    modules = [import_module(f"{__package__}.{name}") for name in _MODULES]
    restatements = [claim for module in modules for claim in module.CLAIMS]
    twins = [claim for module in modules for claim in getattr(module, "TWINS", ())]
    return restatements + twins


PAPER = Paper(
    name="literature",
    title="A machine check of our restatements of known results on deletion and burst codes",
    introduction=(
        "Every statement here is our restatement. If one fails, our wording has failed; that is no finding about "
        "the authors named.",
        "We opened none of the full papers. “Seen” means that we saw the form or the values in an abstract or a "
        "secondary copy. “Recalled” means that the statement, its range and its attribution come from memory.",
        "A claim whose id ends in “.weakened” or “.converse” is our own, and is expected to fail. It shows that the "
        "check of the statement beside it can say no.",
        "Words are binary unless q is given, and positions start at 1. The weight of x is the sum of its symbols, and "
        "its syndrome is the sum of i x_i. A burst t1:t2 replaces t1 consecutive symbols by any t2. A class is the set "
        "of words on which the given sums take given values, so a construction is claimed for every choice of "
        "residues. C(a, b) is 0 unless 0 <= b <= a.",
    ),
    restated=True,
    caveat="These are our restatements, made without opening the full papers. A failure is one of our wording, and "
    "not of the authors named. Claims that end in .weakened or .converse are ours, and are meant to fail.",
    meant_to_fail=lambda claim: claim.endswith((".weakened", ".converse")),
    load_claims=_claims,
)
