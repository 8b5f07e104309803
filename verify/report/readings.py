"""Boil the results of one claim under one model down to a verdict, and to how far that reaches."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from verify.checking.run import witness_length
from verify.papers.catalogue import paper_of, proven_claims
from verify.papers.paper import Paper
from verify.report.reach import contains, in_words
from verify.trusted.conjectures import EQUIV, ONE_WAY
from verify.trusted.formula_claims import BALL, OVERLAP
from verify.trusted.results import COQ, PASSES, Result
from verify.trusted.scope import Scope, named_scope, scope_of
from verify.trusted.sketch_claim import SKETCH

_STRENGTH = ("refuted", "proved", "holds", "tested", "measured", "vacuous", "unknown")
UNDECIDED = ("vacuous", "unknown")
_TYPED = {SKETCH.id: "terms", EQUIV.id: "first", ONE_WAY.id: "first", BALL.id: "formula", OVERLAP.id: "formula"}
"""The claims of what was typed, each with a parameter that it always has."""


def is_typed(result: Result) -> bool:
    """Whether its parameters are the statement itself, as it was typed. A user's claim may have one of those ids."""
    return result.claim in _TYPED and _TYPED[result.claim] in result.params


def strongest(results: Iterable[Result]) -> str:
    """What several results about one setting add up to."""
    return min((result.verdict for result in results), key=_STRENGTH.index)


def setting_text(result: Result) -> str:
    """The parameters of a result, whole."""
    return " ".join(f"{name}={value}" for name, value in named_scope(result, 1).parameters.items())


def by_setting(results: Iterable[Result]) -> list[list[Result]]:
    groups = defaultdict(list)
    for result in results:
        groups[setting_text(result)].append(result)
    return list(groups.values())


def _scope(result: Result) -> Scope:
    """A typed statement is named beside its summary, and not in each reach."""
    scope = scope_of(result)
    return replace(scope, parameters={}) if is_typed(result) else scope


def reach_of(results: Iterable[Result], *, room: int = 3) -> str:
    """How far these results reach together."""
    return in_words(map(_scope, results), room=room)


def lengths_of(results: Iterable[Result]) -> str:
    """`reach_of`, for results whose one setting is named already."""
    return in_words(replace(scope_of(result), parameters={}) for result in results)


def stated(verdict: str, reach: str) -> str:
    return f"{verdict} {'for' if verdict == 'proved' else 'at'} {reach}"


@dataclass
class Reading:
    """All the results for one claim under one model.

    Those in `aside` are outside the range that the source gives the claim, and count towards no verdict.
    """

    model: str
    results: list[Result]
    aside: list[Result] = field(default_factory=list)
    convincing: Callable[[Result], bool] = lambda result: True

    @cached_property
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

    def with_verdict(self, verdict: str) -> list[Result]:
        return [result for result in self.results if result.verdict == verdict]

    @property
    def unchecked(self) -> list[str]:
        """What the passes leave out of the statement. At a setting that a Coq proof covers, only that proof counts."""
        parts = []
        for results in by_setting([*self.results, *self.aside]):
            formal = [result for result in results if result.engine == COQ and result.verdict == "proved"]
            parts += [str(result.data["unchecked"]) for result in formal or results if "unchecked" in result.data]
        return list(dict.fromkeys(parts))

    @cached_property
    def headline(self) -> Result | None:
        """The refutation to lead with: the shortest that an author could not dismiss, or else the shortest."""
        refutations = self.with_verdict("refuted")
        smallest = min(refutations, key=witness_length, default=None)
        return min(filter(self.convincing, refutations), key=witness_length, default=smallest)

    @cached_property
    def _standing(self) -> dict[str, list[Result]]:
        """The results that found no fault, by verdict. One that a stronger result takes in is left out."""
        standing: dict[str, list[Result]] = {}
        stronger: dict[str, Scope] = {}
        for verdict in (*PASSES, "measured"):
            results = self.with_verdict(verdict)
            scopes = [scope_of(result) for result in results]
            kept = [
                result
                for result, scope in zip(results, scopes)
                if not any(contains(outer, scope) for outer in stronger.values())
            ]
            if kept:
                standing[verdict] = kept
            stronger |= {str(scope): scope for scope in scopes}
        return standing

    def passes(self, *, room: int = 3) -> list[str]:
        """Each verdict that found no fault, with how far it reaches."""
        return [stated(verdict, reach_of(results, room=room)) for verdict, results in self._standing.items()]

    def reach(self, *, room: int = 3) -> str:
        """Where the headline refutes it, or else how far it stands. Verdicts are named if they differ."""
        if self.headline:
            return reach_of([self.headline])
        if list(self._standing) == [self.verdict]:
            return reach_of(self._standing[self.verdict], room=room)
        return "; ".join(self.passes(room=room)) or "none"

    def in_full(self, *, room: int = 3) -> str:
        """The verdict and its reach."""
        if self.headline:
            return stated(self.text, self.reach())
        return "; ".join(self.passes(room=room)) or self.text

    def stands_where_fails(self, other: Reading) -> bool:
        """Whether this passes, at each setting that refutes `other`, for the length of one of the witnesses there."""
        passes = [scope_of(result) for result in self.results if result.verdict in PASSES]
        return self.verdict in PASSES and all(
            any(contains(scope, scope_of(refutation)) for refutation in refutations for scope in passes)
            for refutations in by_setting(other.with_verdict("refuted"))
        )

    @property
    def is_proved_whole(self) -> bool:
        """Whether a proof covers every length and every parameter that the statement speaks of."""
        proofs = self.with_verdict("proved")
        if self.verdict != "proved" or any("unchecked" in proof.data for proof in proofs):
            return False
        if formal := {str(proof.scope) for proof in proofs if proof.engine == COQ}:
            _, known = proven_claims()[proofs[0].claim]
            return len(formal) == len([proof for proof in known if proof.model == self.model])
        scopes = [_scope(proof) for proof in proofs if proof.params["n"] == "all"]
        return any(scope.last is None and not scope.conditions and not scope.parameters for scope in scopes)


def reading_of(model: str, results: Sequence[Result], paper: Paper | None) -> Reading:
    if paper is None:
        return Reading(model, list(results))

    def convincing(result: Result) -> bool:
        return paper.convincing(result.claim, {**result.params, "n": witness_length(result)})

    inside = [result for result in results if not paper.outside_range(result.claim, result.params)]
    aside = [result for result in results if paper.outside_range(result.claim, result.params)]
    return Reading(model, inside, aside, convincing)


def readings_of(results: Sequence[Result]) -> list[Reading]:
    """The results of one claim, by model."""
    paper = paper_of(results[0].claim)
    models = dict.fromkeys(result.model for result in results)
    return [reading_of(model, [result for result in results if result.model == model], paper) for model in models]
