"""What a Coq proof states, and which answer of Coq's counts. None of this takes Coq."""

from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest

from verify import Claim
from verify.running.settings import ToolProblem
from verify.trusted.coq.proof import FormalProof, Home, Library, Refused, check_answer
from verify.trusted.coq.ranges import Lengths
from verify.trusted.results import Result
from verify.trusted.scope import Scope

LIBRARY = Library("Lib", Path("proofs"), sha256(b"stated").hexdigest())
CLAIM = Claim(id="mine", source="", statement="", build=lambda model, t1, t2, m=2, q=2: None)
PROOF = FormalProof(
    library=LIBRARY,
    names=("size", "bound"),
    claim="mine",
    model="free",
    scope={"t1": "2..", "t2": "all", "m": 2},
    from_length="2*t1",
    relation="t1 > t2",
)
PROVED = PROOF.result(CLAIM, PROOF.proved())


def test_the_sources_are_read_only_if_the_statements_match_their_digest(tmp_path):
    library = replace(LIBRARY, folder=tmp_path)
    (tmp_path / "Proofs.v").write_text("shown")
    (tmp_path / "Proofs.vo").write_text("compiled")
    with pytest.raises(Refused, match="holds no Statements"):
        library.sources()
    (tmp_path / "Statements.v").write_text("stated")
    assert library.sources() == {"Proofs": "shown", "Statements": "stated"}
    (tmp_path / "Statements.v").write_text("weakened")
    with pytest.raises(Refused, match="does not match its digest"):
        library.sources()


@pytest.mark.parametrize("module", ["Definitions", "StatementsA", "StatementsB", "StatementsNew"])
def test_the_digest_covers_the_definitions_and_every_file_of_statements(tmp_path, module):
    library = replace(LIBRARY, folder=tmp_path)
    for name, text in {"StatementsB": "ed", "Definitions": "st", "StatementsA": "at", "MyStatements": "more"}.items():
        (tmp_path / f"{name}.v").write_text(text)
    assert len(library.sources()) == 4
    (tmp_path / f"{module}.v").write_text("weakened")
    with pytest.raises(Refused, match="does not match its digest"):
        library.sources()


def test_the_question_holds_each_theorem_to_its_statement():
    homes = {"size": Home("Statements", "Balls"), "bound": Home("StatementsCodes", "Codes")}
    assert LIBRARY.question(homes).splitlines() == [
        "Require Lib.Statements Lib.Balls.",
        "Definition checked_size : Lib.Statements.size := Lib.Balls.size_proved.",
        "Require Lib.StatementsCodes Lib.Codes.",
        "Definition checked_bound : Lib.StatementsCodes.bound := Lib.Codes.bound_proved.",
        "Definition checked := (checked_size, checked_bound).",
        "Print Assumptions checked.",
    ]


def test_only_an_answer_that_lists_no_assumption_counts():
    check_answer("Closed under the\n  global context\n")
    with pytest.raises(Refused, match="rests on assumptions: Axioms: cheat : False"):
        check_answer("Axioms:\ncheat : False")
    for answer in "", "Closed under the global context, mostly":
        with pytest.raises(ToolProblem, match="does not answer as Coq"):
            check_answer(answer)


def test_a_setting_is_covered_only_if_every_parameter_is_in_scope():
    assert PROOF.covers({"t1": 2, "t2": 0, "m": 2})
    for setting in {"t1": 1, "m": 2}, {"t1": 2, "m": 3}, {"t1": 2, "q": 2}, {"t1": 2, "t2": 2}:
        assert not PROOF.covers(setting)


def test_a_result_gives_the_scope_of_its_proof():
    scope = Scope("free", {"m": 2}, "2*t1", None, (("relation", "t1 > t2"),), None, {"t1": "2..", "t2": "all"})
    params, detail = (
        {"t1": "2..", "t2": "all", "m": 2, "n": "all"},
        "for every n >= 2*t1 with t1 > t2; Coq checked size, bound",
    )
    data = {"statements": ["size", "bound"]}
    assert Result("mine", "free", params, "coq", "proved", None, detail, data, scope=scope.to_json()) == PROVED


def test_a_result_says_which_lengths_and_which_part_its_proof_leaves_out():
    partial = replace(PROOF, lengths=Lengths("n = 4^e", bool), given="a prime", unchecked="the time")
    result = partial.result(CLAIM, partial.proved())
    assert (
        result.detail
        == "for every n >= 2*t1 with n = 4^e with t1 > t2 given a prime; Coq checked size, bound; not checked: the time"
    )
    assert result.data["unchecked"] == "the time"
    assert Scope.from_json(result.scope).conditions == (
        ("where", "n = 4^e"),
        ("relation", "t1 > t2"),
        ("given", "a prime"),
    )
    assert not partial.gives(replace(result, data=PROVED.data), CLAIM)


def test_a_proof_for_fixed_parameters_reaches_from_a_number():
    fixed = replace(PROOF, scope={"t1": 2, "t2": 1}, from_length="4", relation="")
    assert fixed.reach(CLAIM) == Scope("free", {"t1": 2, "t2": 1}, 4, None)


def test_a_proof_gives_its_result_however_worded_and_with_or_without_a_scope():
    assert PROOF.gives(PROVED, CLAIM) and PROOF.gives(replace(PROVED, detail="so it is", scope=None), CLAIM)
    for change in {"scope": PROVED.scope | {"conditions": []}}, {"model": "strict"}, {"data": {"statements": ["size"]}}:
        assert not PROOF.gives(replace(PROVED, **change), CLAIM)


def test_nothing_refutes_a_formal_proof():
    assert PROOF.least_n == 1 and not PROOF.replay({}, 1) and not PROOF.refutes({}, 1)
    with pytest.raises(Refused, match="no witness"):
        PROOF.describe({})
