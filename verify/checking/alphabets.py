"""Hand a request's alphabet to a claim, as the parameter that the claim has for it."""

from collections.abc import Sequence

from codes.channels.alphabets import BINARY, check_alphabet, digits_of
from codes.errors import InputError
from verify.papers.catalogue import all_claims
from verify.trusted.claim import Claim
from verify.trusted.results import Json

NAMES = ("q", "alphabet")


def _symbols(params: Json) -> str:
    if "alphabet" not in params:
        return digits_of(params["q"])
    alphabet = params["alphabet"]
    check_alphabet(alphabet)
    if params.get("q", len(alphabet)) != len(alphabet):
        raise InputError(f"--q {params['q']} and --alphabet {alphabet} disagree; give one of them")
    return alphabet


def with_alphabet(claim: Claim, params: Json, others: Sequence[Claim] = ()) -> Json:
    """`params` with ``q`` or ``alphabet`` as the claim takes it. `others` are searched for a q-ary variant."""
    if all(name in claim.parameter_names for name in NAMES if name in params):
        return params
    symbols = _symbols(params)
    rest = {name: value for name, value in params.items() if name not in NAMES}
    if "alphabet" in claim.parameter_names:
        return {**rest, "alphabet": symbols}
    if "q" in claim.parameter_names:
        if symbols != digits_of(len(symbols)):
            raise InputError(f"{claim.id} takes the size of its alphabet, not the symbols; use --q {len(symbols)}")
        return {**rest, "q": len(symbols)}
    if symbols == BINARY:
        return rest
    variant = f"{claim.id}.qary"
    if any(other.id == variant for other in (*others, *all_claims())):
        raise InputError(f"{claim.id} is stated for binary words; for other alphabets check {variant}")
    raise InputError(f"{claim.id} is stated for binary words, and has no parameter q")
