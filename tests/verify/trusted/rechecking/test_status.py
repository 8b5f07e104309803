"""Which status each turn of a recheck leads to."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from hand_built import BUDGET, FALSE_SIZE, PROOF, TRUE_SIZE, FakeEngines, check_of, given, result_of, wrong_ball

from codes import LimitError
from verify.running.settings import ToolProblem, Undecided
from verify.trusted.automata.checker import Rejected
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.coq.proof import Refused
from verify.trusted.rechecking import formal, status
from verify.trusted.rechecking.confirm import NeedsSearch
from verify.trusted.rechecking.status import LiveClaim, exit_code, judge
from verify.trusted.results import Outcome
from verify.trusted.shapes import Invalid

CHECK = check_of(TRUE_SIZE)
CLAIM = CHECK.claim
HOLDS = CHECK.record(Outcome("holds", "all is well"), TRUE_SIZE)
FORMAL = PROOF.result(CLAIM, PROOF.proved())


def judged(result=HOLDS, *, rerun=HOLDS, claim=CLAIM, built_in=True, **wording):
    live = LiveClaim(claim, built_in, [PROOF])
    return judge(CLAIM.to_json() | wording, result, live, FakeEngines(rerun), BUDGET)[:2]


@pytest.mark.parametrize(
    ("statuses", "code", "with_leave"),
    [
        ("confirmed confirmed", 0, 0),
        ("confirmed skipped", 3, 0),
        ("skipped", 3, 3),
        ("", 3, 3),
        ("confirmed undecided", 3, 3),
        ("confirmed superseded", 3, 3),
        ("confirmed rejected undecided", 1, 1),
    ],
)
def test_the_exit_code(statuses, code, with_leave):
    assert (exit_code(statuses.split()), exit_code(statuses.split(), allow_skipped=True)) == (code, with_leave)


def test_a_confirmed_result_has_todays_wording():
    stored, live = replace(HOLDS, detail="fine"), LiveClaim(CLAIM, False)
    assert judge(CLAIM.to_json(), stored, live, FakeEngines(HOLDS), BUDGET) == ("confirmed", "search rerun", HOLDS)


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (Invalid("why"), ("rejected", "why")),
        (Rejected("why"), ("rejected", "why")),
        (Undecided("why"), ("undecided", "why")),
        (LimitError("why"), ("undecided", "why")),
        (TooLarge(1), ("undecided", "the automata of its certificate pass the limit on states")),
        (NeedsSearch(), ("skipped", "search not rerun")),
    ],
)
def test_each_problem_has_its_status(problem, expected):
    assert judged(rerun=problem) == expected


def test_a_fault_of_ours_is_no_status():
    with pytest.raises(KeyError):
        judged(rerun=KeyError("x"))


def test_an_unknown_claims_nothing_if_it_is_of_a_check_and_has_no_witness():
    unknown = result_of(CHECK, "unknown")
    assert judged(unknown) == ("skipped", "it claims nothing")
    assert judged(replace(unknown, params={"n": "x"})) == ("rejected", "its n is not a length")
    assert judged(replace(unknown, witness=wrong_ball("000"))) == ("rejected", "only a refutation has a witness")


@pytest.mark.parametrize(
    ("problem", "expected"),
    [
        (None, ("confirmed", "Coq proof compiled and checked")),
        (Refused("an axiom"), ("rejected", "an axiom")),
        (ToolProblem("broken"), ("undecided", "broken")),
    ],
)
def test_a_coq_result_fares_as_its_proof_does(monkeypatch, problem, expected):
    monkeypatch.setattr(status, "coq_installed", lambda: True)
    monkeypatch.setattr(formal, "open_workspace", lambda library: SimpleNamespace(check=lambda *_: given(problem)))
    assert judged(FORMAL) == expected


def test_without_coq_its_results_are_skipped_unless_no_proof_gives_them(monkeypatch):
    monkeypatch.setattr(status, "coq_installed", lambda: False)
    assert judged(FORMAL) == ("skipped", f"Coq proof not checked here; {status.INSTALL}")
    assert judged(replace(FORMAL, verdict="unknown")) == ("skipped", "it claims nothing")
    assert judged(replace(FORMAL, model="strict")) == ("rejected", "no Coq proof of mine gives this result")


def test_a_claim_that_is_gone_or_changed_supersedes_its_results():
    assert judge(CLAIM.to_json(), HOLDS, None, FakeEngines(), BUDGET)[:2] == (
        "superseded",
        "mine has been removed since",
    )
    assert judged(statement="It was so.") == ("superseded", "mine has been reworded since")
    rebuilt = replace(CLAIM, build=lambda model: FALSE_SIZE)
    assert judged(claim=rebuilt) == ("superseded", "mine checks something else now")


def test_a_built_in_claim_cannot_have_changed_in_its_printed_model_alone():
    assert judged(printed="strict") == ("rejected", "mine is printed for the model free, not strict")
    assert judged(printed="strict", revision=0)[0] == judged(printed="strict", built_in=False)[0] == "superseded"


def test_a_new_note_supersedes_only_for_a_users_claim():
    assert judged(note="Mind.")[0] == "confirmed"
    assert judged(note="Mind.", built_in=False) == ("superseded", "the source or note of mine has changed since")
