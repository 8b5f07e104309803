"""Find the papers and their claims, and read a user's own claims file. A paper is imported when first needed."""

import difflib
from collections.abc import Iterator, Sequence
from functools import cache
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import find_spec
from itertools import chain
from os import PathLike
from pathlib import Path

from codes.channels.definition import Channel
from codes.errors import InputError
from verify.papers.paper import KnownCode, Paper, PrintedBound
from verify.running.user_files import UserFile
from verify.trusted.claim import Claim
from verify.trusted.coq.proof import FormalProof

DEFAULT_PAPER = "liu-duman"
RETIRED: frozenset[str] = frozenset()
"""Ids that a release had and no paper has now. Stored results about them are superseded."""


def paper_names() -> list[str]:
    """A name for each folder here that has a module ``paper``, the default first."""
    names = {module.parent.name.replace("_", "-") for module in Path(__file__).parent.glob("*/paper.py")}
    return [DEFAULT_PAPER, *sorted(names - {DEFAULT_PAPER})]


def find_paper(name: str = DEFAULT_PAPER) -> Paper:
    if name not in paper_names():
        raise InputError(f"unknown paper {name!r}; the papers are {', '.join(paper_names())}")
    return import_module(f"{__package__}.{name.replace('-', '_')}.paper").PAPER


def all_papers() -> Iterator[Paper]:
    return map(find_paper, paper_names())


def _built_in_claims() -> Iterator[Claim]:
    for paper in all_papers():
        yield from paper.claims


def all_claims() -> list[Claim]:
    """The claims of every paper."""
    return list(_built_in_claims())


def paper_of(claim: str) -> Paper | None:
    """The paper that has the claim with this id."""
    return next((paper for paper in all_papers() if any(own.id == claim for own in paper.claims)), None)


def _check_uses(claims: Sequence[Claim], file: str | PathLike[str]) -> None:
    own = {claim.id for claim in claims}
    for claim in claims:
        for name in claim.uses:
            if name not in own and paper_of(name) is None:
                raise InputError(f"{file}: {claim.id} uses {name!r}, which is the id of no claim")
    try:
        TopologicalSorter({claim.id: claim.uses for claim in claims}).prepare()
    except CycleError as error:
        raise InputError(f"{file}: the uses go round in a circle: {' uses '.join(error.args[1][::-1])}") from None


def _cannot_load(file: str | PathLike[str], error: BaseException) -> InputError:
    return InputError(f"cannot load {file}: {type(error).__name__}: {error}")


def open_claims_file(file: str | PathLike[str]) -> UserFile:
    if not Path(file).is_file():
        raise InputError(f"the claims file {file} does not exist")
    try:
        return UserFile.read(file)
    except (SyntaxError, ValueError) as error:  # it is not text
        raise _cannot_load(file, error) from None


def paper_in(claims_file: UserFile) -> Paper:
    """Run a Python file that defines ``CLAIMS``, and if it likes the texts ``TITLE`` and ``INTRODUCTION``."""
    file = claims_file.path
    try:
        defined = claims_file.run()
    except (Exception, SystemExit) as error:
        raise _cannot_load(file, error) from None
    claims = defined.get("CLAIMS")
    if not isinstance(claims, list | tuple) or not claims or not all(isinstance(claim, Claim) for claim in claims):
        raise InputError(f"{file} must define CLAIMS, a list of verify.Claim")
    # Only the default paper's ids are reserved, so that a paper added later cannot break a user's file.
    ids = [claim.id for claim in (*claims, *find_paper().claims)]
    if repeated := [name for name in ids if ids.count(name) > 1]:
        raise InputError(f"{file}: the claim id {repeated[0]} is already taken; choose another")
    _check_uses(claims, file)
    title = defined.get("TITLE", f"A machine check of the claims in {Path(file).name}")
    introduction = defined.get("INTRODUCTION", "")
    if not isinstance(title, str) or not isinstance(introduction, str):
        raise InputError(f"{file}: TITLE and INTRODUCTION must be strings")
    paragraphs = [text.strip() for text in introduction.split("\n\n") if text.strip()]
    return Paper(name=Path(file).name, title=title, introduction=paragraphs, load_claims=lambda: claims)


def read_claims_file(file: str | PathLike[str]) -> Paper:
    return paper_in(open_claims_file(file))


def list_claims(file: str | PathLike[str] | None = None, *, paper: str | None = None) -> list[Claim]:
    """The claims of `paper`, by default ``liu-duman``; or, given a Python `file`, its list ``CLAIMS``."""
    if file is None:
        return list(find_paper(DEFAULT_PAPER if paper is None else paper).claims)
    if paper is not None:
        raise InputError("--paper and a claims file each choose the claims; give one of them")
    return list(read_claims_file(file).claims)


def find_claim(name: str, extra: Sequence[Claim] = ()) -> Claim:
    """The claim with this id, among `extra` and those of every paper."""
    seen = []
    for claim in chain(extra, _built_in_claims()):
        if claim.id == name:
            return claim
        seen.append(claim)
    cited = [claim.id for claim in seen if claim.source.split(" (")[0].lower() == name.lower()]
    close = cited or difflib.get_close_matches(name.lower(), [claim.id for claim in seen], 1)
    hint = f"did you mean {close[0]}? " if close else ""
    raise InputError(f"unknown claim {name!r}; {hint}`burstcheck claims` lists them")


def printed_bounds(n: int, channel: Channel) -> list[PrintedBound]:
    """Every paper's bounds on the largest code for this channel."""
    return [bound for paper in all_papers() for bound in paper.printed_bounds(n, channel)]


def known_codes(n: int, channel: Channel, *, listed: bool) -> list[KnownCode]:
    """Every paper's codes for this channel. `listed` says whether n is small enough to list their words."""
    return [code for paper in all_papers() for code in paper.codes(n, channel, listed)]


@cache
def proven_claims() -> dict[str, tuple[Claim, list[FormalProof]]]:
    """By id, each claim that has proofs. A paper lists those as ``PROOFS`` in a module ``formal``."""
    proven: dict[str, tuple[Claim, list[FormalProof]]] = {}
    for paper in all_papers():
        module = f"{__package__}.{paper.name.replace('-', '_')}.formal"
        if find_spec(module) is None:
            continue
        for claim in paper.claims:
            if proofs := [proof for proof in import_module(module).PROOFS if proof.claim == claim.id]:
                proven[claim.id] = claim, proofs
    return proven


def formal_proofs(claim: Claim) -> list[FormalProof]:
    """The proofs of a paper's claim. A user's claim has none, even if it copies a paper's id and wording."""
    known, proofs = proven_claims().get(claim.id, (None, []))
    return proofs if claim is known else []
