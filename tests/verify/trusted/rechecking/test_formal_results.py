"""A stored result of the Coq engine, with a stand-in for the workspace."""

from dataclasses import replace
from types import SimpleNamespace

import pytest
from hand_built import BUDGET, PROOF, claim_of, sized

from verify.running.settings import Settings
from verify.trusted.rechecking import formal
from verify.trusted.rechecking.formal import confirm_formally, stored_proof
from verify.trusted.shapes import Invalid

CLAIM = claim_of(None, build=sized)
STRICT = replace(PROOF, model="strict")
PROVED = PROOF.result(CLAIM, PROOF.proved())
UNKNOWN = replace(PROVED, verdict="unknown", detail="Coq took more than 60 s", data={})


@pytest.mark.parametrize("result", [PROVED, UNKNOWN, replace(PROVED, detail="from n=3 and t=2 on")])
def test_a_result_is_matched_with_its_own_proof(result):
    for proofs in [PROOF, STRICT], [STRICT, PROOF]:
        assert stored_proof(result, CLAIM, proofs) is PROOF


@pytest.mark.parametrize(
    "result",
    [
        replace(PROVED, params={"t": "1..", "n": "all"}),
        replace(PROVED, verdict="refuted"),
        replace(UNKNOWN, model="leading"),
        replace(UNKNOWN, witness={}),
    ],
)
def test_a_result_that_no_proof_gives_is_false(result):
    with pytest.raises(Invalid, match="no Coq proof of mine"):
        stored_proof(result, CLAIM, [PROOF, STRICT])


def test_the_detail_has_no_number_that_the_proof_does_not_give():
    with pytest.raises(Invalid, match="the number 1,"):
        stored_proof(replace(PROVED, detail="for every n >= 1"), CLAIM, [PROOF])


def test_a_proof_is_confirmed_by_checking_its_statements(monkeypatch):
    asked = []

    def open_workspace(library):
        return SimpleNamespace(check=lambda names, settings: asked.append((library, names, settings)))

    monkeypatch.setattr(formal, "open_workspace", open_workspace)
    confirmed = confirm_formally(replace(PROVED, detail="worded otherwise"), PROOF, BUDGET)
    assert confirmed == ("Coq proof compiled and checked", PROVED)
    assert asked == [(PROOF.library, ("size",), Settings(budget=BUDGET))]
