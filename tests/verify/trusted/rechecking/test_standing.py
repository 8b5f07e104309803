"""Whether a stored result is about its claim as that stands today."""

from dataclasses import replace

import pytest
from hand_built import FALSE_SIZE, TRUE_SIZE, check_of, claim_of, sized

from verify import AllOf
from verify.trusted.check import Check
from verify.trusted.claim import require
from verify.trusted.rechecking.standing import complete, is_known_current, is_superseded, same_labels, same_meaning
from verify.trusted.results import Outcome

CLAIM = claim_of(None, build=sized)
WORDING = CLAIM.to_json()
STORED = Check(CLAIM, "free", {"t": 1}, 3, "exhaustive").record(Outcome("holds", ""), TRUE_SIZE)
REBUILT = replace(CLAIM, build=lambda model, t: FALSE_SIZE)


def test_a_wording_of_version_1_is_completed_with_the_defaults():
    old = {key: WORDING[key] for key in ("id", "source", "statement", "printed", "note")}
    assert complete(old) == WORDING and same_meaning(old, WORDING) and same_meaning(WORDING, old)
    assert complete(old | {"revision": 2}) == WORDING | {"revision": 2}


@pytest.mark.parametrize(
    "change", [{"statement": "No."}, {"printed": "strict"}, {"unchecked": "x"}, {"measurement": True}, {"revision": 2}]
)
def test_a_change_of_meaning_supersedes(change):
    assert not same_meaning(WORDING | change, WORDING)
    assert is_superseded(WORDING | change, STORED, CLAIM)


@pytest.mark.parametrize("change", [{"source": "You"}, {"note": "Mind."}])
def test_a_change_of_label_leaves_the_meaning(change):
    assert same_labels(WORDING, CLAIM) and not same_labels(WORDING | change, CLAIM)
    assert not is_superseded(WORDING | change, STORED, CLAIM)


def test_a_statement_that_widens_the_stored_one_keeps_its_results():
    wider = replace(CLAIM, statement="It is so, and more.", widens=CLAIM.statement)
    assert not is_superseded(WORDING, STORED, wider) and not is_superseded(wider.to_json(), STORED, wider)
    assert is_superseded(WORDING, STORED, replace(wider, widens=""))
    assert is_superseded(WORDING, STORED, replace(wider, widens="Another."))
    assert is_superseded(WORDING, STORED, replace(wider, revision=2))
    assert is_superseded(WORDING | {"statement": ""}, STORED, replace(wider, widens=""))


def test_a_claim_that_builds_another_property_supersedes():
    assert is_superseded(WORDING, STORED, REBUILT)


def test_a_claim_that_no_longer_takes_the_setting_supersedes():
    for build in (lambda model: TRUE_SIZE), (lambda model, t: require(t > 1, "t > 1", t=t)):
        assert is_superseded(WORDING, STORED, replace(CLAIM, build=build))


@pytest.mark.parametrize("change", [{"fingerprint": None}, {"scope": None}])
def test_without_a_fingerprint_and_a_scope_only_the_wording_tells(change):
    assert not is_superseded(WORDING, replace(STORED, **change), REBUILT)


@pytest.mark.parametrize("change", [{"model": "strict"}, {"params": {"t": 2, "n": 3}}, {"params": {"s": 2, "n": 3}}])
def test_a_result_that_was_moved_is_not_excused_as_superseded(change):
    assert not is_superseded(WORDING, replace(STORED, **change), CLAIM)


def test_a_result_on_one_part_of_a_tuple_is_superseded():
    claim = claim_of((TRUE_SIZE, FALSE_SIZE))
    old = replace(STORED, params={"n": 3}, scope=None, fingerprint=None)
    assert is_superseded(WORDING, old, claim)
    assert is_superseded(WORDING, replace(old, verdict="refuted", witness={"x": "000"}), claim)
    assert not is_superseded(WORDING, old, claim_of(AllOf(TRUE_SIZE, FALSE_SIZE)))
    for change in (
        {"data": {"parts": []}},
        {"verdict": "refuted", "witness": {"failing_part": 2}},
        {"verdict": "vacuous"},
        {"verdict": "unknown"},
        {"engine": "coq"},
        {"model": "other"},
    ):
        assert not is_superseded(WORDING, replace(old, **change), claim)


def test_a_users_claim_is_known_to_be_current_by_its_fingerprint_and_labels():
    stored = check_of(TRUE_SIZE).record(Outcome("holds", ""), TRUE_SIZE)
    assert is_known_current(WORDING, stored, CLAIM, built_in=False)
    for wording, result in (
        (WORDING, replace(stored, fingerprint=None)),
        (WORDING, replace(stored, scope=None)),
        (WORDING | {"note": "Mind."}, stored),
    ):
        assert not is_known_current(wording, result, CLAIM, built_in=False)
        assert is_known_current(wording, result, CLAIM, built_in=True)
