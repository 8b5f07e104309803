"""Which stored results a report may show as current, and whether each was confirmed."""

import time
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from codes.errors import InputError
from verify.evidence.documents import Altered, digest
from verify.evidence.recheck import optimum_label
from verify.evidence.reruns import RERUN_BUDGET, Reruns
from verify.evidence.store import OPTIMA, read_evidence, read_optima
from verify.evidence.wording import standing_claim
from verify.papers.catalogue import RETIRED
from verify.running.settings import Progress, Undecided
from verify.trusted.claim import Claim
from verify.trusted.rechecking.form import check_form, place
from verify.trusted.rechecking.formal import stored_proof
from verify.trusted.rechecking.optimum_status import entry_channel, judge_entry
from verify.trusted.rechecking.standing import is_known_current, is_superseded
from verify.trusted.rechecking.status import CLAIMS_NOTHING, Judgement, LiveClaim, judge_result
from verify.trusted.results import COQ, Json, Result
from verify.trusted.shapes import Invalid

UNCONFIRMED = "not confirmed"
AS_STORED = "not known to be current"
UNASKED_SECONDS = 60.0
"""The time in all for confirming results whose claims may have changed, if no confirmation was asked for."""
_NO_CLAIM = "its claim was not given"
_NO_TIME = "there was no time to run it again"


class Reviewed(NamedTuple):
    """`status` is ``confirmed``, `UNCONFIRMED`, `AS_STORED`, ``superseded`` or ``rejected``. `how` may say why."""

    wording: Json
    result: Result
    status: str
    how: str = ""


class ReviewedOptimum(NamedTuple):
    entry: Json
    status: str
    how: str = ""


def _scoped(result: Result, live: LiveClaim) -> Result:
    """The result with its scope, which older evidence lacks. Raises `Invalid` if no check could have given it."""
    if result.engine == COQ:
        return replace(result, scope=stored_proof(result, live.claim, live.proofs).reach(live.claim).to_json())
    check = place(result, live.claim)
    check_form(result, check)
    return replace(result, scope=check.scope(result))


@dataclass
class Review:
    """`claims` are any that are not built in. `fresh` are results that this process has only just found.

    With `confirm`, each result is rechecked, in `budget` seconds a search. Without it, only those are whose claims
    may have changed unnoticed.
    """

    claims: Sequence[Claim] = ()
    confirm: bool = False
    deep: bool = False
    budget: float | None = None
    fresh: Collection[Result] = ()
    progress: Progress | None = None
    _seconds_spent: float = field(default=0, init=False)

    @cached_property
    def _fresh_digests(self) -> set[str]:
        return {digest(result.to_json()) for result in self.fresh}

    def results(self, folder: Path, *, is_top: bool) -> list[Reviewed]:
        """Raises `Altered` if a result is filed under another statement than that of its witness or certificates."""
        evidence = read_evidence(folder)
        live = {wording["id"]: standing_claim(wording, self.claims) for wording in evidence.wordings}
        reviewed = []
        entries = evidence.worded_results
        for done, (wording, result) in enumerate(entries):
            if self.progress:
                self.progress(result.label, done, len(entries))
            claim = live[result.claim]
            if claim is None:
                reviewed.append(self._without_claim(wording, result, is_latest=wording in evidence.claims))
            elif is_superseded(wording, result, claim.claim):
                reviewed.append(Reviewed(wording, result, "superseded"))
            else:
                known = is_known_current(wording, result, claim.claim, built_in=claim.built_in)
                known = known or digest(result.to_json()) in self._fresh_digests
                try:
                    reviewed.append(self._with_claim(result, claim, known=known, is_top=is_top))
                except (Invalid, Undecided) as problem:
                    raise Altered(f"{folder}: {result.label} cannot be shown, as {problem}") from None
        return reviewed

    def _without_claim(self, wording: Json, result: Result, *, is_latest: bool) -> Reviewed:
        if self.claims or result.claim in RETIRED or not is_latest:
            return Reviewed(wording, result, "superseded")
        if self.confirm:
            raise InputError(f"the evidence is about the claim {result.claim!r}; give its file with --claims")
        return Reviewed(wording, result, AS_STORED, _NO_CLAIM)

    def _with_claim(self, result: Result, live: LiveClaim, *, known: bool, is_top: bool) -> Reviewed:
        wording = live.claim.to_json()
        if self.confirm:
            reruns = Reruns(self.deep or is_top, bounds_scans=self.budget is not None)
            status, how, result = judge_result(result, live, reruns, self.budget or RERUN_BUDGET)
        elif known:
            return Reviewed(wording, _scoped(result, live), UNCONFIRMED)
        else:
            status, how, result = self._judge_unasked(result, live)
        if status == "rejected":
            return Reviewed(wording, result, status, how)
        if status == "confirmed":
            return Reviewed(wording, _scoped(result, live), status, how)
        if known:
            return Reviewed(wording, _scoped(result, live), UNCONFIRMED, how)
        return Reviewed(wording, result, UNCONFIRMED if how == CLAIMS_NOTHING else AS_STORED, how)

    def _judge_unasked(self, result: Result, live: LiveClaim) -> Judgement:
        """A report that was not asked to confirm is written even if a claim's function fails."""
        seconds_left, started = UNASKED_SECONDS - self._seconds_spent, time.monotonic()
        if seconds_left <= 0:
            return Judgement("skipped", _NO_TIME, result)
        try:
            return judge_result(result, live, Reruns(search=True, bounds_scans=True), seconds_left)
        except Exception as error:
            return Judgement("undecided", f"running it again failed with {type(error).__name__}: {error}", result)
        finally:
            self._seconds_spent += time.monotonic() - started

    def optima(self, folder: Path, *, is_top: bool) -> list[ReviewedOptimum]:
        reviewed = []
        entries = read_optima(folder)
        for done, entry in enumerate(entries):
            if self.confirm:
                if self.progress:
                    self.progress(optimum_label(entry), done, len(entries))
                status, how = judge_entry(entry, Reruns(self.deep or is_top))
                reviewed.append(
                    ReviewedOptimum(entry, status if status in ("confirmed", "rejected") else UNCONFIRMED, how)
                )
                continue
            try:
                entry_channel(entry)
            except Invalid as problem:
                raise Altered(f"{folder / OPTIMA} has a malformed entry: {problem}") from None
            reviewed.append(ReviewedOptimum(entry, UNCONFIRMED))
        return reviewed
