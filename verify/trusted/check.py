"""What one check asserts, and how an engine's outcome becomes its result."""

from dataclasses import dataclass, replace
from functools import cached_property

from codes.errors import InputError, LimitError
from verify.trusted.claim import Claim, Length
from verify.trusted.fingerprint import fingerprint
from verify.trusted.kinds.base import Property
from verify.trusted.results import PASSES, Json, Outcome, Result
from verify.trusted.scope import claimed_scope
from verify.trusted.shapes import Invalid


@dataclass(frozen=True)
class Check:
    """One claim, under one model, at one setting and length, for one engine."""

    claim: Claim
    model: str
    setting: Json
    n: Length
    engine: str

    @cached_property
    def forms(self) -> tuple[Property, ...]:
        return self.claim.properties(self.model, self.setting)

    @cached_property
    def least_n(self) -> int:
        return max(self.claim.least(self.setting), self.forms[0].least_n)

    @property
    def length(self) -> int:
        """The length to check, or the least of them."""
        return self.least_n if self.n == "all" else int(str(self.n).rstrip("."))

    def check_range(self) -> None:
        """Raise `InputError` if the claim does not cover these parameters and this length."""
        least = self.least_n
        if (self.engine == "automata") != isinstance(self.n, str):
            raise InputError(f"--n all and --engine automata go together, got --n {self.n} and --engine {self.engine}")
        if self.length < least:
            where = " ".join(f"{key}={value}" for key, value in self.setting.items())
            subject = f"{self.claim.id} at {where}" if where else self.claim.id
            raise InputError(f"n={self.length} is too short for {subject}; use n >= {least}")

    def record(self, outcome: Outcome, form: Property) -> Result:
        """The result of deciding `form`. A refutation stands only if its witness replays on the plain definition."""
        n = self.n
        if outcome.verdict == "refuted":
            outcome = self._replayed(outcome, form)
        if outcome.verdict == "refuted" and self.engine != "automata" and outcome.data.get("n", n) != n:
            n = outcome.data["n"]  # the verdict is about the length of its witness
            detail = f"{outcome.detail} (found at n={self.n}, then shortened)"
            outcome = replace(outcome, detail=detail, data={**outcome.data, "sampled_n": self.n})
        outcome = self.qualified(outcome)
        result = Result(self.claim.id, self.model, {**self.setting, "n": n}, self.engine, **vars(outcome))
        return replace(result, scope=self.scope(result), fingerprint=self.fingerprint)

    def scope(self, result: Result) -> Json:
        """How far a result of this check reaches."""
        return claimed_scope(result, self.length, self.forms).to_json()

    @cached_property
    def fingerprint(self) -> str | None:
        return fingerprint(self.forms, self.least_n, self.unchecked)

    def _replayed(self, outcome: Outcome, form: Property) -> Outcome:
        at = outcome.data.get("n", self.length)
        try:
            form.confirm(outcome.witness or {}, at, rerun=lambda: True)  # the search has only just run
        except LimitError as error:
            return Outcome("unknown", f"the engine reports a counterexample, but {error}; use a smaller n")
        except Invalid as problem:
            raise AssertionError(
                f"the {self.engine} engine gave a witness that does not replay ({problem}): {outcome.witness}"
            ) from None
        return outcome

    @property
    def unchecked(self) -> str:
        """The part of the statement that a pass of this check leaves out, if any."""
        claim = self.claim
        return claim.unchecked if claim.unchecked and claim.unchecked_where(self.model, self.setting) else ""

    def qualified(self, outcome: Outcome) -> Outcome:
        """Keep the verdict within what the claim says of itself."""
        if outcome.verdict in PASSES and self.unchecked:
            detail = f"{outcome.detail}; not checked: {self.unchecked}"
            outcome = replace(outcome, detail=detail, data={**outcome.data, "unchecked": self.unchecked})
        if self.claim.measurement and outcome.verdict in (*PASSES, "refuted"):
            outcome = replace(outcome, verdict="measured")
        return outcome
