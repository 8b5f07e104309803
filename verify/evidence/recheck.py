"""Confirm stored evidence without taking its word: replay witnesses, check certificates, rerun searches."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from codes.errors import InputError, LimitError
from verify.checking.auditing import collecting_seldom
from verify.checking.formal import COQ, recheck_formally
from verify.evidence.confirm import Confirmation, NeedsSearch
from verify.evidence.documents import Altered, read_document
from verify.evidence.standing import is_retired, is_superseded, place
from verify.evidence.store import OPTIMA, RESULTS, deeper_evidence, evidence_folders, read_evidence
from verify.evidence.wording import complete, live_claim, same_meaning
from verify.running.settings import Progress, Settings, Undecided
from verify.trusted.automata.checker import Rejected
from verify.trusted.claim import Claim
from verify.trusted.results import Json, Result
from verify.trusted.shapes import Invalid

DEFAULT_BUDGET = 600.0
NOT_RERUN = "search not rerun"


@dataclass
class Rechecked:
    """`status` is ``confirmed``, ``rejected``, ``undecided``, ``skipped`` or ``superseded``."""

    what: str
    status: str
    how: str
    stored: Json

    def to_json(self) -> Json:
        return {**self.stored, "what": self.what, "status": self.status, "how": self.how}


def exit_code(outcomes: Iterable[Rechecked], *, allow_skipped: bool = False) -> int:
    """1 if anything is rejected; 0 if something is confirmed and so is all else, or skipped with leave; else 3."""
    statuses = {outcome.status for outcome in outcomes}
    if "rejected" in statuses:
        return 1
    if allow_skipped:
        statuses.discard("skipped")
    return 0 if statuses == {"confirmed"} else 3


class _Item(NamedTuple):
    what: str
    stored: Json
    recheck: Callable[[], tuple[str, str]]
    """Gives the status, and how it was reached."""


def _other_wording(wording: Json, result: Result, claim: Claim, built_in: bool) -> tuple[str, str] | None:
    """The status of a result that is not about the claim as it stands."""
    live = claim.to_json()
    if built_in and wording["printed"] != claim.printed and same_meaning(wording | {"printed": claim.printed}, live):
        return "rejected", f"{claim.id} is printed for the model {claim.printed}, not {wording['printed']}"
    if is_superseded(wording, result, claim):
        return "superseded", f"{claim.id} has been reworded since"
    if not built_in and complete(wording) != live:  # a report made without the claims file would show the stored ones
        return "superseded", f"the source or note of {claim.id} has changed since"
    return None


def _recheck_result(
    wording: Json, result: Result, claim: Claim | None, *, built_in: bool, budget: float, search: bool
) -> tuple[str, str]:
    if claim is None:
        return "superseded", f"{result.claim} has been removed since"
    if status := _other_wording(wording, result, claim, built_in):
        return status
    if result.engine == COQ:
        return recheck_formally(result, claim, budget)
    try:
        task = place(result, claim)
        if result.verdict == "unknown" and result.witness is None:
            return "skipped", "it claims nothing"
        return "confirmed", Confirmation(result, task, budget, search).run()
    except (Invalid, Rejected) as problem:
        return "rejected", str(problem)
    except (Undecided, LimitError) as reason:
        return "undecided", str(reason)
    except NeedsSearch:
        return "skipped", NOT_RERUN


def _result_items(path: Path, claims: Sequence[Claim], budget: float, search: bool) -> list[_Item]:
    evidence = read_evidence(path)
    live = {wording["id"]: live_claim(wording["id"], claims) for wording in evidence.wordings}
    for name, claim in live.items():
        if claim is None and not claims and not is_retired(name):
            raise InputError(f"the evidence is about the claim {name!r}; give the file that defines it with --claims")
    built_in = {name: claim is live_claim(name) for name, claim in live.items()}
    items = []
    for wording, result in evidence.worded_results:
        name = result.claim
        job = partial(_recheck_result, wording, result, live[name], built_in=built_in[name])
        items.append(_Item(result.label, result.to_json(), partial(job, budget=budget, search=search)))
    return items


def _optimum_items(path: Path, search: bool) -> list[_Item]:
    from verify.evidence.optima import recheck_entry

    entries = read_document(path / OPTIMA, "optima").get("entries")
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise Altered(f"{path / OPTIMA} is malformed: it has no list of entries")
    items = []
    for entry in entries:
        what = f"optimum {entry.get('bursts')} {entry.get('model')} n={entry.get('n')}"
        items.append(_Item(what, entry, partial(recheck_entry, entry, search)))
    return items


def recheck(
    folder: str | PathLike[str],
    *,
    claims: Sequence[Claim] = (),
    deep: bool = False,
    budget: float = DEFAULT_BUDGET,
    progress: Progress | None = None,
) -> list[Rechecked]:
    """Recheck the evidence in `folder` and its direct subfolders. `claims` are any that are not built in.

    Subfolders hold long sweeps. Their digests, witnesses and certificates are always checked;
    their searches only with `deep`. A result about a claim that has since been reworded or removed
    is ``superseded``. The evidence stands only if every status is ``confirmed``.
    """
    Settings(budget=budget)
    outcomes: list[Rechecked] = []
    items: list[_Item] = []
    for path in evidence_folders(folder):
        search = deep or path == Path(folder)
        readers: dict[str, Callable[[], list[_Item]]] = {
            RESULTS: partial(_result_items, path, claims, budget, search),
            OPTIMA: partial(_optimum_items, path, search),
        }
        for name, read in readers.items():
            try:
                if (path / name).is_file():
                    items += read()
            except Altered as error:
                outcomes.append(Rechecked(str(path / name), "rejected", str(error), {}))
    for path in deeper_evidence(folder):
        outcomes.append(Rechecked(str(path), "skipped", f"{path} lies too deep; recheck its folder by name", {}))
    with collecting_seldom():
        for done, item in enumerate(items):
            if progress:
                progress(item.what, done, len(items))
            outcomes.append(Rechecked(item.what, *item.recheck(), item.stored))
    return outcomes
