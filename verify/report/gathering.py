"""The evidence of a folder and its subfolders: what a report shows, and what it must say that it leaves out."""

from collections import Counter
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from verify.checking.run import check_agreement
from verify.evidence.current import AS_STORED, UNCONFIRMED, Review, Reviewed, ReviewedOptimum
from verify.evidence.recheck import optimum_label
from verify.evidence.store import OPTIMA, RESULTS, deeper_evidence, evidence_folders
from verify.trusted.rechecking.status import CLAIMS_NOTHING
from verify.trusted.results import COQ, Json, Result


def _key(result: Result) -> str:
    """A summary restates a Coq result at other parameters, but keeps its scope."""
    return f"{result.claim} {result.scope}" if result.engine == COQ else result.label


@dataclass
class Gathered:
    """`superseded` counts results by claim. `rejected` says of each what it is, and why.

    `unread` names the evidence files that lie below the direct subfolders.
    """

    shown: dict[str, Reviewed] = field(default_factory=dict)
    optima: list[ReviewedOptimum] = field(default_factory=list)
    superseded: Counter[str] = field(default_factory=Counter)
    rejected: list[tuple[str, str]] = field(default_factory=list)
    unread: list[str] = field(default_factory=list)

    def add_results(self, reviewed: list[Reviewed]) -> None:
        """What is there already stays, unless it is ``unknown``."""
        current = [item.result for item in reviewed if item.status in ("confirmed", UNCONFIRMED)]
        check_agreement([*self.current, *current])
        for item in reviewed:
            key = _key(item.result)
            if item.status == "superseded":
                self.superseded[item.result.claim] += 1
            elif item.status == "rejected":
                self.rejected.append((item.result.label, item.how))
            elif key not in self.shown or self.shown[key].result.verdict == "unknown":
                self.shown[key] = item

    def add_optima(self, reviewed: list[ReviewedOptimum]) -> None:
        """What is there already stays."""
        earlier = {optimum_label(item.entry) for item in self.optima}
        for item in reviewed:
            label = optimum_label(item.entry)
            if item.status == "rejected":
                self.rejected.append((label, item.how))
            elif label not in earlier:
                self.optima.append(item)

    @property
    def results(self) -> list[Result]:
        return [item.result for item in self.shown.values()]

    @property
    def current(self) -> list[Result]:
        return [item.result for item in self.shown.values() if item.status != AS_STORED]

    @property
    def wordings(self) -> dict[str, Json]:
        return {item.result.claim: item.wording for item in self.shown.values()}

    @property
    def as_stored(self) -> dict[str, str]:
        """The claims with a result that is not known to be current, each with a reason."""
        return {item.result.claim: item.how for item in self.shown.values() if item.status == AS_STORED}

    def status_of(self, result: Result) -> str:
        return self.shown[_key(result)].status

    @property
    def counts(self) -> dict[str, int]:
        """How many results and optima have each status."""
        shown = Counter([*(item.status for item in self.shown.values()), *(item.status for item in self.optima)])
        return {
            "confirmed": shown["confirmed"],
            "unconfirmed": shown[UNCONFIRMED],
            "as_stored": shown[AS_STORED],
            "superseded": self.superseded.total(),
            "rejected": len(self.rejected),
        }

    @property
    def obstacles(self) -> Counter[str]:
        """Why an attempt to confirm did not succeed, with the number of results that each reason held for."""
        reasons = [item.how for item in self.shown.values() if item.status == UNCONFIRMED]
        reasons += [item.how for item in self.optima if item.status == UNCONFIRMED]
        return Counter(reason for reason in reasons if reason not in ("", CLAIMS_NOTHING))

    @property
    def is_all_confirmed(self) -> bool:
        """After an attempt to confirm: whether something was confirmed, and nothing was left out or left in doubt."""
        shortfalls = self.rejected, self.superseded, self.unread, self.as_stored, self.obstacles
        return self.counts["confirmed"] > 0 and not any(shortfalls)


def gather(folder: str | PathLike[str], review: Review) -> Gathered:
    gathered = Gathered()
    for path in evidence_folders(folder):
        is_top = path == Path(folder)
        if (path / OPTIMA).is_file():
            gathered.add_optima(review.optima(path, is_top=is_top))
        if (path / RESULTS).is_file():
            gathered.add_results(review.results(path, is_top=is_top))
    gathered.unread = [path.relative_to(folder).as_posix() for path in deeper_evidence(folder)]
    return gathered
