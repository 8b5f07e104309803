"""Boil many results down to one verdict per claim and reading, and say how far it reaches."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from verify.checking.formal import at_each_setting, formal_cell, formal_notes
from verify.checking.run import witness_length
from verify.papers.catalogue import paper_of
from verify.papers.paper import Paper
from verify.trusted.claim import NO_MODEL
from verify.trusted.results import Json, Result

_STRENGTH = ("refuted", "proved", "holds", "tested", "measured", "vacuous", "unknown")
UNDECIDED = ("vacuous", "unknown")


def strongest(results: Iterable[Result]) -> str:
    """What several results about one setting add up to."""
    return min((result.verdict for result in results), key=_STRENGTH.index)


def by_setting(results: Iterable[Result]) -> list[list[Result]]:
    groups = defaultdict(list)
    for result in results:
        groups[str(result.setting)].append(result)
    return list(groups.values())


def lengths_with(results: Iterable[Result], *verdicts: str) -> list[int]:
    """The single lengths at which these verdicts were reached, in rising order."""
    lengths = [witness_length(result) for result in results if result.verdict in verdicts]
    return sorted({n for n in lengths if isinstance(n, int)})


def _proved_from(group: Sequence[Result]) -> int:
    """The length from which one setting is proved: 0 for all of them, or if it has no proof."""
    proofs = [result for result in group if result.verdict == "proved"]
    return min((0 if proof.params["n"] == "all" else proof.data["least_n"] for proof in proofs), default=0)


@dataclass
class Reading:
    """All the results for one claim under one model.

    Those in `aside` are outside the range that the source gives the claim, and count towards no verdict.
    """

    model: str
    results: list[Result]
    aside: list[Result] = field(default_factory=list)
    convincing: Callable[[Result], bool] = lambda result: True

    @property
    def verdicts(self) -> list[str]:
        """One per setting."""
        return [strongest(group) for group in by_setting(self.results)]

    @property
    def verdict(self) -> str:
        """Refuted if any setting is; otherwise only as strong as the weakest setting that was decided."""
        if not self.results:
            return "outside"
        decided = [verdict for verdict in self.verdicts if verdict not in UNDECIDED]
        if "refuted" in decided:
            return "refuted"
        return max(decided or self.verdicts, key=_STRENGTH.index)

    @property
    def text(self) -> str:
        """The verdict, with the share of settings it is true of where others differ in kind."""
        verdicts = self.verdicts
        if not verdicts:
            return "outside the range"
        if self.verdict == "refuted":
            count = verdicts.count("refuted")
        else:
            count = len([verdict for verdict in verdicts if verdict not in UNDECIDED])
        return self.verdict if count in (0, len(verdicts)) else f"{self.verdict} {count}/{len(verdicts)}"

    @property
    def _refutations(self) -> list[Result]:
        return [result for result in self.results if result.verdict == "refuted"]

    @property
    def smallest(self) -> Result | None:
        """The refutation with the shortest witness."""
        return min(self._refutations, key=witness_length, default=None)

    @property
    def headline(self) -> Result | None:
        """The refutation to lead with: the shortest that an author could not dismiss, or else the shortest."""
        return min(filter(self.convincing, self._refutations), key=witness_length, default=self.smallest)

    @property
    def reach(self) -> str:
        if self.headline:
            return f"at n={witness_length(self.headline)}"
        if self.verdict == "proved":
            start = max(map(_proved_from, by_setting(self.results)))
            return f"all n from {start}" if start else "all n"
        listed = lengths_with(self.results, "holds", "measured")
        sampled = lengths_with(self.results, "tested")
        parts = []
        if listed:
            parts.append(f"some lengths up to {listed[-1]}" if len(listed) > 1 else f"n={listed[0]}")
        if sampled and sampled[-1] > max(listed, default=0):
            parts.append(f"samples at n={sampled[-1]}")
        return ", ".join(parts) or "none"


@dataclass
class Summary:
    """One claim. `printed` and `free` are the same reading where the claim has only one.

    `coq` says in a word whether the claim has a formal proof and whether it was checked; `coq_notes`, in full.
    """

    claim: Json
    printed: Reading | None
    free: Reading | None
    readings: list[Reading]
    engines: list[str]
    coq: str
    coq_notes: list[str]
    meant_to_fail: bool = False

    @property
    def refutation(self) -> Reading | None:
        """The first reading that is refuted."""
        return next((reading for reading in self.readings if reading.smallest), None)

    @property
    def reach(self) -> str:
        return " | ".join(dict.fromkeys(reading.reach for reading in self.readings))

    @property
    def unchecked(self) -> str:
        """The part of the statement that a passing verdict leaves out, if any."""
        results = (result for reading in self.readings for result in reading.results)
        return "; ".join(dict.fromkeys(result.data["unchecked"] for result in results if "unchecked" in result.data))


def outside_range(result: Result) -> str | None:
    """Why the claim's paper asserts nothing at this result's parameters, if so."""
    paper = paper_of(result.claim)
    return paper.outside_range(result.claim, result.params) if paper else None


def _reading(model: str, results: list[Result], paper: Paper | None) -> Reading:
    if paper is None:
        return Reading(model, results)

    def convincing(result: Result) -> bool:
        return paper.convincing(result.claim, {**result.params, "n": witness_length(result)})

    reading = Reading(model, [], convincing=convincing)
    for result in results:
        if paper.outside_range(result.claim, result.params):
            reading.aside.append(result)
        else:
            reading.results.append(result)
    return reading


def readings_of(results: Sequence[Result]) -> list[Reading]:
    """The results of one claim, by model."""
    paper = paper_of(results[0].claim)
    models = dict.fromkeys(result.model for result in results)
    return [_reading(model, [result for result in results if result.model == model], paper) for model in models]


def _is_free_variant(claim: Json, paper: Paper | None) -> bool:
    """Whether this is a variant, for free bursts alone, of a statement that is printed with others."""
    if paper is None or claim["printed"] != "free":
        return False
    parent = claim["id"].split(".")[0]
    return any(other.id == parent and other.printed not in ("free", None) for other in paper.claims)


def _summary(claim: Json, results: list[Result]) -> Summary:
    by_model = defaultdict(list)
    for result in at_each_setting(results):
        by_model[result.model].append(result)
    models = sorted(by_model, key=lambda model: (model != claim["printed"], model != "free"))
    paper = paper_of(claim["id"])
    readings = {model: _reading(model, by_model[model], paper) for model in models}
    both = readings.get(NO_MODEL)
    never_printed = (paper is not None and paper.restated) or _is_free_variant(claim, paper)
    return Summary(
        claim=claim,
        printed=None if never_printed else readings.get(claim["printed"], both),
        free=readings.get("free", both),
        readings=list(readings.values()),
        engines=sorted({result.engine for result in results}),
        coq=formal_cell(claim, results),
        coq_notes=formal_notes(claim, results),
        meant_to_fail=paper is not None and paper.meant_to_fail(claim["id"]),
    )


def summarise(claims: Sequence[Json], results: Iterable[Result]) -> list[Summary]:
    """A summary for each claim that has results, in the order of `claims`."""
    by_claim = defaultdict(list)
    for result in results:
        by_claim[result.claim].append(result)
    return [_summary(claim, by_claim[claim["id"]]) for claim in claims if claim["id"] in by_claim]
