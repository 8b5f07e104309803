"""The paper's claims, and claims from a user's own file."""

import difflib
import runpy
from collections.abc import Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path

from codes.errors import InputError
from verify.trusted.claim import Claim

_MODULES = (
    "equivalence",
    "sizes",
    "compression",
    "regularity",
    "substitution",
    "row_bursts",
    "locating",
    "construction",
    "complexity",
)


def list_claims(file: str | PathLike[str] | None = None) -> list[Claim]:
    """The paper's claims; or, given a Python `file`, run it and return its list ``CLAIMS``."""
    if file is None:
        return [claim for name in _MODULES for claim in import_module(f"verify.papers.liu_duman.{name}").CLAIMS]
    if not Path(file).is_file():
        raise InputError(f"the claims file {file} does not exist")
    try:
        claims = runpy.run_path(str(file)).get("CLAIMS")
    except Exception as error:
        raise InputError(f"cannot load {file}: {type(error).__name__}: {error}") from None
    if not isinstance(claims, list | tuple) or not claims or not all(isinstance(claim, Claim) for claim in claims):
        raise InputError(f"{file} must define CLAIMS, a list of verify.Claim")
    ids = [claim.id for claim in (*claims, *list_claims())]
    if repeated := [name for name in ids if ids.count(name) > 1]:
        raise InputError(f"{file}: the claim id {repeated[0]} is already taken; choose another")
    return list(claims)


def find_claim(name: str, extra: Sequence[Claim] = ()) -> Claim:
    """The claim with this id, among the paper's and `extra`."""
    known = {claim.id: claim for claim in (*list_claims(), *extra)}
    if name not in known:
        close = difflib.get_close_matches(name.lower(), known, 1)
        hint = f"did you mean {close[0]}? " if close else ""
        raise InputError(f"unknown claim {name!r}; {hint}`burstcheck claims` lists them")
    return known[name]
