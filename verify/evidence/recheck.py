"""Confirm stored evidence without taking its word: replay witnesses, check certificates, rerun searches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from os import PathLike
from pathlib import Path
from typing import NamedTuple

from codes.errors import InputError
from codes.running.collecting import collecting_seldom
from verify.evidence.documents import Altered
from verify.evidence.reruns import RERUN_BUDGET, Reruns
from verify.evidence.store import OPTIMA, RESULTS, deeper_evidence, evidence_folders, read_evidence, read_optima
from verify.evidence.wording import standing_claim
from verify.papers.catalogue import RETIRED
from verify.running.settings import Progress, user_settings
from verify.trusted.claim import Claim
from verify.trusted.rechecking.optimum_status import judge_entry
from verify.trusted.rechecking.status import LiveClaim, judge
from verify.trusted.results import Json, Result


@dataclass
class Rechecked:
    """`status` is ``confirmed``, ``rejected``, ``undecided``, ``skipped`` or ``superseded``.

    `stored` is the result or the optimum. The sentences in a confirmed result are as they are worded today.
    """

    what: str
    status: str
    how: str
    stored: Json

    def to_json(self) -> Json:
        return {**self.stored, "what": self.what, "status": self.status, "how": self.how}


class _Item(NamedTuple):
    what: str
    recheck: Callable[[], Rechecked]


def _recheck_result(wording: Json, result: Result, live: LiveClaim | None, reruns: Reruns, budget: float) -> Rechecked:
    status, how, worded = judge(wording, result, live, reruns, budget)
    return Rechecked(result.label, status, how, worded.to_json())


def _result_items(path: Path, claims: Sequence[Claim], budget: float, reruns: Reruns) -> list[_Item]:
    evidence = read_evidence(path)
    live = {wording["id"]: standing_claim(wording, claims) for wording in evidence.wordings}
    for name, claim in live.items():
        if claim is None and not claims and name not in RETIRED:
            raise InputError(f"the evidence is about the claim {name!r}; give the file that defines it with --claims")
    return [
        _Item(result.label, partial(_recheck_result, wording, result, live[result.claim], reruns, budget))
        for wording, result in evidence.worded_results
    ]


def optimum_label(entry: Json) -> str:
    return f"optimum {entry.get('bursts')} {entry.get('model')} n={entry.get('n')}"


def _recheck_optimum(entry: Json, reruns: Reruns) -> Rechecked:
    return Rechecked(optimum_label(entry), *judge_entry(entry, reruns), entry)


def _optimum_items(path: Path, reruns: Reruns) -> list[_Item]:
    return [_Item(optimum_label(entry), partial(_recheck_optimum, entry, reruns)) for entry in read_optima(path)]


def recheck(
    folder: str | PathLike[str],
    *,
    claims: Sequence[Claim] = (),
    deep: bool = False,
    budget: float | None = None,
    progress: Progress | None = None,
) -> list[Rechecked]:
    """Recheck the evidence in `folder` and its direct subfolders. `claims` are any that are not built in.

    Subfolders hold long sweeps. Their digests, witnesses and certificates are always checked;
    their searches only with `deep`. A result about a claim that has since been reworded or removed
    is ``superseded``. The evidence stands only if every status is ``confirmed``.
    A `budget` bounds each rerun, in seconds. Without one, each search has 600 s and a scan has no limit.
    """
    user_settings(budget)
    outcomes: list[Rechecked] = []
    items: list[_Item] = []
    for path in evidence_folders(folder):
        reruns = Reruns(search=deep or path == Path(folder), bounds_scans=budget is not None)
        readers: dict[str, Callable[[], list[_Item]]] = {
            RESULTS: partial(_result_items, path, claims, budget or RERUN_BUDGET, reruns),
            OPTIMA: partial(_optimum_items, path, reruns),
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
            outcomes.append(item.recheck())
    return outcomes
