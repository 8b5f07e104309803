"""Confirm stored evidence without taking its word: replay witnesses, check certificates, rerun searches."""

from collections.abc import Sequence
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from codes.errors import InputError
from verify.checking.run import EQUIV, witness_length
from verify.checking.tasks import Task
from verify.engines.automata import proving as automata
from verify.engines.base import DEFAULT_EXAMPLES, Progress, Settings
from verify.evidence.documents import Altered, read_document
from verify.evidence.store import OPTIMA, RESULTS, evidence_folders, read_evidence
from verify.papers.catalogue import find_claim
from verify.trusted.automata.checker import Rejected, check_certificate
from verify.trusted.claim import Claim
from verify.trusted.results import Json, Result

DEFAULT_BUDGET = 600.0


@dataclass
class Rechecked:
    """`status` is ``confirmed``, ``rejected``, ``undecided`` (the budget ran out) or ``skipped``."""

    what: str
    status: str
    how: str
    stored: Json

    def to_json(self) -> Json:
        return {**self.stored, "what": self.what, "status": self.status, "how": self.how}


def _certificates(result: Result, task: Task) -> bool:
    """Check the stored certificates, and say whether they are all that a proof needs."""
    goals = {automata.certificate_path(goal): goal for goal in automata.statements(task.prop, task.length)}
    if result.data["least_n"] != task.length or not result.files.keys() <= goals.keys():
        raise Rejected("its least n or its certificates belong to another statement")
    for name, text in result.files.items():
        check_certificate(text, goals[name])
    return result.files.keys() == goals.keys()


def _recheck(result: Result, claims: Sequence[Claim], budget: float, search: bool) -> tuple[str, str]:
    if result.verdict == "unknown":
        return "skipped", "it claims nothing"
    task = Task(
        find_claim(result.claim, [*claims, EQUIV]), result.model, result.setting, result.params["n"], result.engine
    )
    task.validate()
    certified = result.engine == "automata" and result.verdict != "vacuous" and _certificates(result, task)
    if result.verdict == "refuted":
        at = witness_length(result)
        if (at < task.length if result.engine == "automata" else at != task.length) or not task.prop.replay(
            result.witness or {}, at
        ):
            return "rejected", "the witness does not replay"
        return "confirmed", "witness replayed"
    if result.verdict == "proved" and certified:
        return "confirmed", "certificate checked"
    if not search:
        return "skipped", "search not rerun"
    seed, count = result.data.get("seed", 0), result.data.get("count") or DEFAULT_EXAMPLES
    again = task.run(Settings(budget=budget, examples=count, seed=seed))
    if again.verdict == "unknown":
        return "undecided", again.detail
    if again.verdict != result.verdict:
        return "rejected", f"a rerun gives {again.verdict}"
    if result.engine == "exhaustive" and any(again.data.get(key) != value for key, value in result.data.items()):
        return "rejected", "a rerun gives other figures"
    if result.engine == "z3":
        from verify.engines.z3.solving import satisfiable

        # An export of an earlier release may be worded differently; it must still be unsatisfiable.
        if any(
            satisfiable(text, budget) is not False for text in set(result.files.values()) - set(again.files.values())
        ):
            return "rejected", "its SMT-LIB export is not unsatisfiable"
    return "confirmed", "certificate regenerated and checked" if result.verdict == "proved" else "search rerun"


def recheck(
    folder: str | PathLike[str],
    *,
    claims: Sequence[Claim] = (),
    deep: bool = False,
    budget: float = DEFAULT_BUDGET,
    progress: Progress | None = None,
) -> list[Rechecked]:
    """Recheck the evidence in `folder` and its subfolders. `claims` are any that are not the paper's.

    Subfolders hold long sweeps. Their digests, witnesses and certificates are always checked;
    their searches only with `deep`.
    """
    from verify.evidence.optima import recheck_entry

    Settings(budget=budget)
    outcomes: list[Rechecked] = []
    items: list[tuple[Path, Result | Json]] = []
    for path in evidence_folders(folder):
        for name in (name for name in (RESULTS, OPTIMA) if (path / name).is_file()):
            try:
                stored = (
                    read_evidence(path).results if name == RESULTS else read_document(path / name, "optima")["entries"]
                )
                items += [(path, item) for item in stored]
            except Altered as error:
                outcomes.append(Rechecked(str(path / name), "rejected", str(error), {}))
    for name in {item.claim for _, item in items if isinstance(item, Result)}:
        try:
            find_claim(name, [*claims, EQUIV])
        except InputError:
            raise InputError(
                f"the evidence is about the claim {name!r}; give the file that defines it with --claims"
            ) from None
    for done, (path, item) in enumerate(items):
        what = (
            item.label
            if isinstance(item, Result)
            else f"optimum {item.get('bursts')} {item.get('model')} n={item.get('n')}"
        )
        if progress:
            progress(what, done, len(items))
        search = deep or path == Path(folder)
        try:
            status, how = (
                _recheck(item, claims, budget, search) if isinstance(item, Result) else recheck_entry(item, search)
            )
        except (Rejected, ValueError, LookupError, TypeError, AttributeError) as error:
            status, how = (
                "rejected",
                str(error) if isinstance(error, Rejected | InputError) else f"it is malformed: {error!r}",
            )
        outcomes.append(Rechecked(what, status, how, item.to_json() if isinstance(item, Result) else item))
    return outcomes
