"""A statement about all burst lengths, written in Coq, and what Coq must answer before it counts as proved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from hashlib import sha256
from pathlib import Path
from typing import NamedTuple

from verify.running.settings import ToolProblem
from verify.trusted.claim import Claim
from verify.trusted.coq.ranges import ALL, Lengths, breaks_relation, in_span
from verify.trusted.kinds.base import Property
from verify.trusted.results import COQ, Json, Outcome, Result
from verify.trusted.scope import Scope
from verify.trusted.shapes import Shapes

_TRUSTED = ("Definitions", "Statements")
"""How the names of the modules begin that hold a library's definitions and statements. No other is trusted."""
_ASSUMES_NOTHING = "Closed under the global context"
_ASSUMES_SOMETHING = "Axioms:"


class Refused(Exception):
    """The files do not prove the statement."""


class Home(NamedTuple):
    """The trusted module that states a statement, and the module that proves it."""

    stated: str
    proved: str


def trusted_part(sources: Mapping[str, str]) -> dict[str, str]:
    return {module: text for module, text in sources.items() if module.startswith(_TRUSTED)}


@dataclass(frozen=True)
class Library:
    """A folder of Coq files under the logical path `name`.

    `digest` is the SHA-256 of its trusted files, joined in the order of their names.
    """

    name: str
    folder: Path
    digest: str

    def sources(self) -> dict[str, str]:
        """The text of each module. Raises `Refused` unless the statements are those that the digest names."""
        texts = {path.stem: path.read_text("utf-8", "replace") for path in sorted(self.folder.glob("*.v"))}
        stated = "".join(trusted_part(texts).values())
        if not stated:
            raise Refused(f"{self.folder} holds no Statements*.v")
        if sha256(stated.encode()).hexdigest() != self.digest:
            raise Refused("the text of the statements does not match its digest, so it may not say what the claims say")
        return texts

    def question(self, homes: Mapping[str, Home]) -> str:
        """Coq text that compiles only if each statement is proved in its module, and prints what the proofs assume.

        Nothing is imported and each name is absolute, so a proof file cannot give a name another meaning.
        """
        lines = []
        for statement, home in homes.items():
            stated, proved = f"{self.name}.{home.stated}", f"{self.name}.{home.proved}"
            lines.append(f"Require {stated} {proved}.")
            lines.append(f"Definition checked_{statement} : {stated}.{statement} := {proved}.{theorem(statement)}.")
        lines.append(f"Definition checked := ({', '.join(f'checked_{statement}' for statement in homes)}).")
        lines.append("Print Assumptions checked.")
        return "\n".join(lines)


def theorem(statement: str) -> str:
    """The name of the theorem that proves a statement."""
    return f"{statement}_proved"


def check_answer(answer: str) -> None:
    """Raise `Refused` if Coq lists anything: an axiom, an admitted lemma, or a kernel check that was switched off."""
    said = " ".join(answer.split())
    if _ASSUMES_SOMETHING in said:
        raise Refused(f"the proof rests on assumptions: {said[:200]}")
    if said != _ASSUMES_NOTHING:
        raise ToolProblem(
            f"coqc does not answer as Coq 8.16 does; asked what the proof assumes, it says {said[:200]!r}"
        )


@dataclass(frozen=True, kw_only=True)
class FormalProof(Property):
    """Coq statements that together give the claim with the id `claim`, under `model` and within `scope`.

    `scope` gives each parameter as a number, a range such as ``"1..2"`` or ``"2.."``, or ``"all"``. It never reaches
    past the claim's own range. `from_length` is the least n, as arithmetic in those parameters. `relation`, such as
    ``t1 > t2``, is what is demanded of them besides. `lengths` says which n are covered, if not all are.
    `given` is a premise that the claim does not state, and `unchecked` a part of it that the statements leave out.
    """

    library: Library
    names: tuple[str, ...]
    claim: str
    model: str
    scope: Mapping[str, int | str]
    from_length: str
    relation: str = ""
    lengths: Lengths | None = None
    given: str = ""
    unchecked: str = ""

    @property
    def least_n(self) -> int:
        return 1

    def spans(self, setting: Json) -> bool:
        """Whether each of these parameters is in the scope. One that the scope does not name is not."""
        return all(name in self.scope and in_span(value, self.scope[name]) for name, value in setting.items())

    def covers(self, setting: Json) -> bool:
        return self.spans(setting) and not breaks_relation(setting, self.relation)

    @property
    def conditions(self) -> list[tuple[str, object]]:
        kinds = {"where": self.lengths and self.lengths.text, "relation": self.relation, "given": self.given}
        return [(kind, text) for kind, text in kinds.items() if text]

    @property
    def narrowing(self) -> str:
        """The conditions in words, to follow a range."""
        return "".join(f" {'given' if kind == 'given' else 'with'} {text}" for kind, text in self.conditions)

    def proved(self) -> Outcome:
        """What the engine reports once Coq has accepted every statement."""
        detail = f"for every n >= {self.from_length}{self.narrowing}; Coq checked {', '.join(self.names)}"
        data: Json = {"statements": list(self.names)}
        if self.unchecked:
            detail = f"{detail}; not checked: {self.unchecked}"
            data["unchecked"] = self.unchecked
        return Outcome("proved", detail, data=data)

    def params(self, claim: Claim) -> Json:
        """The scope as a result gives it. A parameter that the proof does not range over keeps its default."""
        return {**{name: self.scope[name] for name in claim.parameter_names if name in self.scope}, "n": ALL}

    def result(self, claim: Claim, found: Outcome) -> Result:
        params = self.params(claim)
        return Result(claim.id, self.model, params, COQ, **vars(found), scope=self.reach(claim).to_json())

    def reach(self, claim: Claim) -> Scope:
        spans = {name: self.scope[name] for name in claim.parameter_names if name in self.scope}
        return Scope(
            reading=self.model,
            parameters={name: span for name, span in spans.items() if isinstance(span, int)},
            ranges={name: span for name, span in spans.items() if isinstance(span, str)},
            first=int(self.from_length) if self.from_length.isdecimal() else self.from_length,
            last=None,
            conditions=tuple(self.conditions),
        )

    def gives(self, result: Result, claim: Claim) -> bool:
        """Whether a successful check of this proof gives the result, however its detail is worded."""
        expected = self.result(claim, self.proved())
        return replace(result, detail=expected.detail, scope=result.scope or expected.scope) == expected

    def shape(self, n: int) -> Shapes:
        """No witness fits: Coq proves, and never refutes."""
        return []

    def refutes(self, witness: Json, n: int) -> bool:
        return False

    def describe(self, witness: Json) -> str:
        raise Refused("a formal proof has no witness")
