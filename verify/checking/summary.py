"""Boil many results down to one verdict per claim and reading, and say how far it reaches."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from verify.checking.run import witness_length
from verify.trusted.claim import NO_MODEL
from verify.trusted.results import ENGINES, Json, Result

_STRENGTH = ("refuted", "proved", "holds", "tested", "vacuous", "unknown")


def strongest(results: Iterable[Result]) -> str:
    """What several results about one setting add up to."""
    return min((result.verdict for result in results), key=_STRENGTH.index)


def by_setting(results: Iterable[Result]) -> list[list[Result]]:
    groups = defaultdict(list)
    for result in results:
        groups[str(result.setting)].append(result)
    return list(groups.values())


def _lengths(results: Iterable[Result], verdict: str) -> set[int]:
    return {r.params["n"] for r in results if r.verdict == verdict and isinstance(r.params["n"], int)}


@dataclass
class Reading:
    """All the results for one claim under one model."""

    model: str
    results: list[Result]

    @property
    def verdicts(self) -> list[str]:
        """One per setting."""
        return [strongest(group) for group in by_setting(self.results)]

    @property
    def verdict(self) -> str:
        """Refuted if any setting is; otherwise only as strong as the weakest setting that was decided."""
        decided = [verdict for verdict in self.verdicts if verdict not in ("vacuous", "unknown")]
        return "refuted" if "refuted" in decided else max(decided or self.verdicts, key=_STRENGTH.index)

    @property
    def text(self) -> str:
        """The verdict, with the share of settings it is true of where others differ in kind."""
        verdicts = self.verdicts
        count = verdicts.count("refuted") or sum(verdict not in ("vacuous", "unknown") for verdict in verdicts)
        return self.verdict if count in (0, len(verdicts)) else f"{self.verdict} {count}/{len(verdicts)}"

    @property
    def smallest(self) -> Result | None:
        """The refutation with the shortest witness."""
        return min((result for result in self.results if result.verdict == "refuted"), key=witness_length, default=None)

    @property
    def reach(self) -> str:
        if self.smallest:
            return f"at n={witness_length(self.smallest)}"
        if self.verdict == "proved":
            proofs = ([r for r in group if r.verdict == "proved"] for group in by_setting(self.results))
            starts = [min(0 if r.params["n"] == "all" else r.data["least_n"] for r in each) for each in proofs if each]
            return f"n>={max(starts)}" if max(starts) else "all n"
        checked, sampled = _lengths(self.results, "holds"), max(_lengths(self.results, "tested"), default=0)
        if not checked:
            return f"n~{sampled}" if sampled else "none"
        return f"{'some n<' * (len(checked) > 1) or 'n'}={max(checked)}" + f" ~{sampled}" * (sampled > max(checked))


@dataclass
class Summary:
    """One claim. `printed` and `free` are the same reading where the claim has only one."""

    claim: Json
    printed: Reading | None
    free: Reading | None
    readings: list[Reading]

    @property
    def refutation(self) -> Reading | None:
        """The first reading that is refuted."""
        return next((reading for reading in self.readings if reading.smallest), None)

    @property
    def engines(self) -> list[str]:
        return [name for name in ENGINES if any(r.engine == name for reading in self.readings for r in reading.results)]

    @property
    def reach(self) -> str:
        return " | ".join(dict.fromkeys(reading.reach for reading in self.readings))


def summarise(claims: Sequence[Json], results: Iterable[Result]) -> list[Summary]:
    """A summary for each claim that has results, in the order of `claims`."""
    grouped: dict[str, dict[str, list[Result]]] = defaultdict(lambda: defaultdict(list))
    for result in results:
        grouped[result.claim][result.model].append(result)
    summaries = []
    for claim in (claim for claim in claims if claim["id"] in grouped):
        models = sorted(grouped[claim["id"]], key=lambda model: (model != claim["printed"], model != "free"))
        readings = {model: Reading(model, grouped[claim["id"]][model]) for model in models}
        both = readings.get(NO_MODEL)
        summaries.append(
            Summary(claim, readings.get(claim["printed"], both), readings.get("free", both), list(readings.values()))
        )
    return summaries
