"""What is refused with no replay and no search."""

from dataclasses import replace

import pytest
from hand_built import (
    BACKWARD,
    COUNTED,
    FALSE_SIZE,
    FORWARD,
    TRUE_EQUIVALENCE,
    TRUE_SIZE,
    check_of,
    claim_of,
    result_of,
    sized,
    wrong_ball,
)

from verify import AllOf, BallSize, Forms
from verify.trusted.automata.statements import version_1_path
from verify.trusted.check import Check
from verify.trusted.rechecking.form import check_form, checkers, place, stored_certificates, witness_at
from verify.trusted.results import Result
from verify.trusted.shapes import Invalid

CLAIM = claim_of(None, build=sized)
LISTED, ENDLESS = check_of(FALSE_SIZE), check_of(FALSE_SIZE, "2..", "automata")
WITNESS = wrong_ball("000")


def filed(model="free", engine="exhaustive", **params):
    return Result("mine", model, {"t": 2, "n": 3, **params}, engine, "holds")


def fault(check, *arguments, **data):
    """Why a result of this check is refused; empty if it is not."""
    try:
        check_form(result_of(check, *arguments, **data), check)
    except Invalid as problem:
        return str(problem)
    return ""


@pytest.mark.parametrize(("n", "engine"), [(2, "z3"), ("all", "automata"), ("8..", "automata")])
def test_a_result_is_placed_at_the_check_that_it_names(n, engine):
    assert place(filed("strict", engine, n=n), CLAIM) == Check(CLAIM, "strict", {"t": 2}, n, engine)


@pytest.mark.parametrize(
    ("result", "says"),
    [
        (filed("any"), "not checked under the model any"),
        (filed(n=True), "not a length"),
        (filed(n=3.0), "not a length"),
        (filed(engine="automata", n="3"), "not a length"),
        (filed(n=1), "too short"),
        (filed(n="all"), "go together"),
        (filed(t="2"), "must be a whole number"),
        (filed(s=1), "no parameter s"),
    ],
)
def test_a_result_of_no_check_of_the_claim_has_no_place(result, says):
    with pytest.raises(Invalid, match=says):
        place(result, CLAIM)


def test_a_claim_about_no_channel_has_no_model():
    claim = claim_of(None, build=lambda model, t: TRUE_SIZE, printed=None)
    assert place(filed("any"), claim).model == "any"
    with pytest.raises(Invalid, match="not checked under the model free"):
        place(filed("free"), claim)


def test_a_witness_has_a_length_that_its_check_covers():
    assert witness_at(result_of(LISTED, "refuted"), LISTED) == 3
    assert [witness_at(result_of(ENDLESS, "refuted", n=n), ENDLESS) for n in (2, 9)] == [2, 9]
    for check, data in (LISTED, {"n": 4}), (LISTED, {"n": 3.0}), (ENDLESS, {"n": 1}), (ENDLESS, {}):
        with pytest.raises(Invalid):
            witness_at(result_of(check, "refuted", **data), check)


def test_a_refutation_has_a_witness_and_a_pass_has_none():
    assert not fault(LISTED, "refuted", WITNESS) and not fault(LISTED, "holds")
    for verdict, witness in ("refuted", None), ("holds", WITNESS), ("unknown", WITNESS):
        assert fault(LISTED, verdict, witness) == "only a refutation has a witness"


def test_a_measurement_is_measured_or_undecided_and_nothing_else_is_measured():
    check = check_of(FALSE_SIZE, measurement=True)
    for verdict, witness in ("measured", None), ("measured", WITNESS), ("vacuous", None), ("unknown", None):
        assert not fault(check, verdict, witness)
    assert fault(check, "holds") == fault(LISTED, "measured") == "only a measurement is measured"


@pytest.mark.parametrize(
    ("prop", "verdict", "engines"),
    [
        (TRUE_SIZE, "proved", ["automata"]),
        (TRUE_SIZE, "holds", ["exhaustive", "z3"]),
        (TRUE_SIZE, "tested", ["exhaustive", "z3", "automata", "fuzz"]),
        (Forms(TRUE_SIZE, AllOf(TRUE_SIZE)), "holds", ["exhaustive", "z3", "automata", "fuzz"]),
        (Forms(AllOf(TRUE_SIZE), TRUE_SIZE), "holds", ["exhaustive", "z3", "automata", "fuzz"]),
    ],
)
def test_a_pass_is_no_stronger_than_its_engine(prop, verdict, engines):
    lengths = {"exhaustive": 3, "z3": 3, "automata": "all", "fuzz": 3}
    checks = [check_of(prop, n, engine) for engine, n in lengths.items()]
    assert [check.engine for check in checks if not fault(check, verdict, least_n=1)] == engines


def test_a_pass_names_the_part_that_is_not_checked():
    check = check_of(FALSE_SIZE, unchecked="the rest")
    assert not fault(check, "holds", unchecked="the rest") and not fault(check, "refuted", WITNESS)
    assert "hides the part" in fault(check, "holds")
    assert "hides the part" in fault(check, "holds", unchecked="a trifle")


def test_a_verdict_on_every_length_gives_the_least():
    assert not fault(ENDLESS, "proved", least_n=2) and not fault(ENDLESS, "vacuous")
    for data in {}, {"least_n": 1}, {"least_n": 2.0}:
        assert "least n belongs to another" in fault(ENDLESS, "proved", **data)
        assert "least n belongs to another" in fault(ENDLESS, "refuted", WITNESS, n=3, shortest=False, **data)


def test_a_witness_of_the_automata_engine_says_whether_it_is_the_shortest():
    assert not fault(ENDLESS, "refuted", WITNESS, n=3, least_n=2, shortest=False)
    assert "the shortest" in fault(ENDLESS, "refuted", WITNESS, n=3, least_n=2)


def test_a_witness_has_the_shape_of_some_form():
    for forms in Forms(FALSE_SIZE, TRUE_EQUIVALENCE), Forms(TRUE_EQUIVALENCE, FALSE_SIZE):
        assert not fault(check_of(forms), "refuted", WITNESS)
        assert "must have 3 symbols" in fault(check_of(forms), "refuted", wrong_ball("00"))


def test_each_certificate_belongs_to_some_part_of_the_check():
    both = check_of(AllOf(TRUE_SIZE, TRUE_EQUIVALENCE), "all", "automata")
    assert checkers(both).keys() == (COUNTED | FORWARD | BACKWARD).keys()
    for files in FORWARD, COUNTED | FORWARD | BACKWARD:
        assert not fault(both, "proved", files=files, least_n=1)
    one = check_of(TRUE_SIZE, "all", "automata")
    assert "belong to another statement" in fault(one, "proved", files=COUNTED | FORWARD, least_n=1)


@pytest.mark.parametrize("parts", [(TRUE_SIZE, TRUE_EQUIVALENCE), (TRUE_EQUIVALENCE, TRUE_SIZE)])
def test_a_certificate_of_version_1_is_read_under_todays_path(parts):
    check = check_of(AllOf(*parts), "all", "automata")
    (path,), old = COUNTED, {version_1_path(*TRUE_SIZE.statements(1)): "old"}
    stored = result_of(check, "proved", files=old | FORWARD | {"smt/a.smt2": "a"})
    assert stored_certificates(stored, check) == {path: "old"} | FORWARD
    with pytest.raises(Invalid, match="two certificates for one statement"):
        stored_certificates(replace(stored, files=old | COUNTED), check)


def test_the_certificate_of_each_premise_is_renamed():
    class FromTwoSizes(BallSize):
        def statements(self, least):
            return [*TRUE_SIZE.statements(least), *FALSE_SIZE.statements(least)]

    check = check_of(FromTwoSizes(TRUE_SIZE.channel, "1"), "all", "automata")
    old = {version_1_path(statement): "old" for statement in check.forms[0].statements(1)}
    assert stored_certificates(result_of(check, "proved", files=old), check).keys() == checkers(check).keys()


def test_no_statement_is_worded_for_a_result_with_no_certificate(monkeypatch):
    monkeypatch.setattr(BallSize, "statements", lambda *_: pytest.fail("its formula would be expanded for nothing"))
    assert stored_certificates(result_of(LISTED, "holds", files={"smt/a.smt2": "a"}), LISTED) == {}


def test_a_stored_scope_is_that_of_the_check():
    result = result_of(LISTED, "holds")
    scope = LISTED.scope(result)
    check_form(replace(result, scope=scope), LISTED)
    with pytest.raises(Invalid, match="its scope"):
        check_form(replace(result, scope=scope | {"lengths": {"from": 3, "to": None}}), LISTED)
