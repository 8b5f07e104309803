"""Each way in which a stored result is confirmed, shown false or left in doubt, with engines that answer as told."""

from dataclasses import replace

import pytest
from hand_built import (
    BACKWARD,
    BUDGET,
    COUNTED,
    DELETION,
    FALSE_SIZE,
    FORWARD,
    SUBSTITUTION,
    TRUE_EQUIVALENCE,
    TRUE_SIZE,
    FakeEngines,
    certificate,
    check_of,
    result_of,
    with_data,
    wrong_ball,
)

from codes import Channel, InputError, LimitError
from verify import AllOf, BallSize, CodeSizeAtMost, Corrects, ForAll, Forms, SameConfusion, VTCode, Word
from verify.running.settings import AUDIT_EXAMPLES, DEFAULT_EXAMPLES, Settings, Undecided
from verify.trusted.automata.checker import Rejected
from verify.trusted.rechecking.confirm import Confirmation, NeedsSearch
from verify.trusted.shapes import Invalid

LISTED, SAMPLED, SOLVED = (check_of(TRUE_SIZE, 3, engine) for engine in ("exhaustive", "fuzz", "z3"))
PROVED = check_of(TRUE_SIZE, "all", "automata")


def confirm(result, check, engines=None):
    return Confirmation(result, check, engines or FakeEngines(), BUDGET).run()


def no_ones(n, case):
    return "it has a one" if "1" in case["x"] else None


SHAPED, SHAPELESS = ForAll(no_ones, shape=lambda n: {"x": Word(n)}), ForAll(no_ones)
HAS_ONE = {"x": "010", "problem": "it has a one"}


def test_the_form_is_checked_before_any_search():
    with pytest.raises(Invalid, match="proves nothing"):
        confirm(result_of(LISTED, "proved"), LISTED)


def test_a_proof_is_confirmed_by_its_certificate_and_given_todays_detail():
    stored = result_of(PROVED, "proved", detail="from 1 on", files=COUNTED, least_n=1)
    today = replace(stored, detail="for every n >= 1; certificate checked")
    assert confirm(stored, PROVED) == ("certificate checked", today)


@pytest.mark.parametrize("spoilt", [*FORWARD, *BACKWARD])
def test_every_certificate_is_checked(spoilt):
    check, files = check_of(TRUE_EQUIVALENCE, "all", "automata"), FORWARD | BACKWARD
    files[spoilt] = files[spoilt].replace("1 1 0 1", "1 1 0 0")
    with pytest.raises(Rejected):
        confirm(result_of(check, "proved", files=files, least_n=1), check)


@pytest.mark.parametrize("forms", [(TRUE_SIZE, TRUE_EQUIVALENCE), (TRUE_EQUIVALENCE, TRUE_SIZE)])
def test_the_certificates_of_any_one_form_are_a_proof(forms):
    check = check_of(Forms(*forms), "all", "automata")
    assert confirm(result_of(check, "proved", files=COUNTED, least_n=1), check).how == "certificate checked"


@pytest.mark.parametrize(
    ("prop", "files"), [(TRUE_SIZE, {}), (TRUE_EQUIVALENCE, FORWARD), (SHAPED, {}), (AllOf(TRUE_SIZE, SHAPED), COUNTED)]
)
def test_a_proof_that_lacks_a_certificate_is_run_again(prop, files):
    check = check_of(prop, "all", "automata")
    stored = result_of(check, "proved", files=files, least_n=1)
    assert confirm(stored, check, FakeEngines(stored)).how == "certificate regenerated and checked"


def test_a_certificate_does_not_confirm_a_figure_that_it_does_not_give():
    honest = result_of(PROVED, "proved", files=COUNTED, least_n=1)
    with pytest.raises(Invalid, match="every_alphabet"):
        confirm(with_data(honest, every_alphabet=True), PROVED, FakeEngines(honest))


def test_a_certificate_does_not_make_a_proof_of_what_could_not_fail():
    same = SameConfusion(DELETION, DELETION, one_way=True)
    files = certificate(*same.statements(1), "offsets", "0 1 3 8, 1 1 0 1, 1 1 1 2, 1 1 2 4, 1 1 3 8")
    check = check_of(same, "all", "automata")
    with pytest.raises(Invalid, match="a rerun gives vacuous"):
        confirm(result_of(check, "proved", files=files, least_n=1), check, FakeEngines(result_of(check, "vacuous")))


def test_a_certificate_confirms_nothing_for_another_engine():
    check = check_of(TRUE_SIZE, measurement=True)
    with pytest.raises(NeedsSearch):
        confirm(result_of(check, "measured", files=COUNTED), check)


def test_a_pass_is_run_again_and_given_todays_detail():
    fresh = result_of(LISTED, "holds", detail="all 8 words")
    engines = FakeEngines(fresh)
    assert confirm(replace(fresh, detail="8 of them"), LISTED, engines) == ("search rerun", fresh)
    assert engines.asked == [(LISTED, Settings(derives_bounds=False, budget=BUDGET))]


@pytest.mark.parametrize(
    ("data", "seed", "examples"),
    [
        ({}, 0, DEFAULT_EXAMPLES),
        ({"seed": 5, "examples": 1, "count": 9}, 5, 1),
        ({"seed": 5, "count": 9}, 5, 9),
        ({"seed": 5, "count": 0}, 5, DEFAULT_EXAMPLES),
    ],
)
def test_a_rerun_samples_as_the_stored_run_did(data, seed, examples):
    stored = result_of(SAMPLED, "tested", **data)
    engines = FakeEngines(stored)
    confirm(stored, SAMPLED, engines)
    assert engines.asked == [(SAMPLED, Settings(derives_bounds=False, budget=BUDGET, seed=seed, examples=examples))]


@pytest.mark.parametrize("data", [{"seed": "5"}, {"examples": 0}])
def test_settings_that_no_run_could_have_had_are_false(data):
    with pytest.raises(Invalid, match="must be"):
        confirm(result_of(SAMPLED, "tested", **data), SAMPLED)


def test_a_sample_that_falls_short_is_given_more_examples_once():
    stored = result_of(SAMPLED, "tested", seed=0, examples=10, count=9)
    short = with_data(stored, count=8)
    engines = FakeEngines(short, stored)
    assert confirm(stored, SAMPLED, engines).how == "search rerun"
    assert [settings.examples for _, settings in engines.asked] == [10, 40]
    with pytest.raises(Invalid, match="count is 8"):
        confirm(stored, SAMPLED, FakeEngines(short, short))


@pytest.mark.parametrize(("check", "verdict"), [(LISTED, "holds"), (SOLVED, "holds"), (SAMPLED, "tested")])
def test_a_pass_is_false_if_a_rerun_refutes_it(check, verdict):
    data = {"seed": 0} if check is SAMPLED else {}
    fresh = result_of(check, "refuted", wrong_ball("000"), **data)
    with pytest.raises(Invalid, match="a rerun gives refuted"):
        confirm(result_of(check, verdict, **data), check, FakeEngines(fresh))


@pytest.mark.parametrize("check", [LISTED, SOLVED])
def test_a_figure_is_false_if_a_rerun_gives_another(check):
    with pytest.raises(Invalid, match="words is 8"):
        confirm(result_of(check, "holds", words=9), check, FakeEngines(result_of(check, "holds", words=8)))


def test_a_pass_is_not_asked_for_the_length_of_a_witness():
    fresh = result_of(SAMPLED, "refuted", wrong_ball("000"), seed=0)
    with pytest.raises(Invalid, match="a rerun gives refuted"):
        confirm(result_of(SAMPLED, "tested", seed=0, n=9), SAMPLED, FakeEngines(fresh))


def test_a_rerun_that_runs_out_of_budget_decides_nothing():
    with pytest.raises(Undecided, match="raise --budget"):
        confirm(result_of(LISTED, "holds"), LISTED, FakeEngines(result_of(LISTED, "unknown", detail="raise --budget")))


def test_a_tool_that_failed_in_either_run_explains_a_difference():
    whole, lame = result_of(LISTED, "holds", upper=2), result_of(LISTED, "holds", upper=3, tool_failed="no HiGHS")
    for stored, fresh in (whole, lame), (lame, whole):
        with pytest.raises(Undecided, match="could explain: no HiGHS"):
            confirm(stored, LISTED, FakeEngines(fresh))


def test_only_sampling_in_vain_can_explain_a_vacuous_verdict_that_does_not_recur():
    stored, tested = result_of(SAMPLED, "vacuous", seed=0), result_of(SAMPLED, "tested", seed=0)
    with pytest.raises(Undecided, match="another version of Hypothesis"):
        confirm(stored, SAMPLED, FakeEngines(tested, tested))
    with pytest.raises(Invalid, match="a rerun gives refuted"):
        confirm(stored, SAMPLED, FakeEngines(result_of(SAMPLED, "refuted", wrong_ball("000"), seed=0)))
    with pytest.raises(Invalid, match="a rerun gives holds"):
        confirm(result_of(LISTED, "vacuous"), LISTED, FakeEngines(result_of(LISTED, "holds")))


@pytest.mark.parametrize(
    ("n", "engine", "data"),
    [
        (3, "exhaustive", {}),
        (3, "z3", {"n": 3}),
        (3, "fuzz", {"n": 3, "seed": 5}),
        ("3..", "automata", {"n": 3, "least_n": 3, "shortest": True}),
        ("all", "automata", {"n": 3, "least_n": 1, "shortest": False}),
    ],
)
def test_a_witness_is_replayed_with_no_search(n, engine, data):
    check = check_of(FALSE_SIZE, n, engine)
    stored = result_of(check, "refuted", wrong_ball("000"), detail="4, not 3", **data)
    today = replace(stored, detail="a ball has size 4 where the formula gives 3")
    assert confirm(stored, check) == ("witness replayed", today)


@pytest.mark.parametrize("data", [{"seed": 0}, {"least_n": 3}, {"shortest": True}, {"other_direction": "proved"}])
def test_a_witness_does_not_confirm_the_figures_of_another_engine(data):
    check = check_of(FALSE_SIZE)
    with pytest.raises(NeedsSearch):
        confirm(result_of(check, "refuted", wrong_ball("000"), **data), check)


def test_a_witness_that_refutes_nothing_is_false():
    with pytest.raises(Invalid, match="does not replay: it does not refute"):
        confirm(result_of(LISTED, "refuted", TRUE_SIZE.witness("000", 4)), LISTED)


def test_the_sentence_in_a_witness_is_given_todays_wording():
    check = check_of(SHAPED)
    confirmed = confirm(result_of(check, "refuted", HAS_ONE | {"problem": "not all zeros"}), check).result
    assert (confirmed.witness, confirmed.detail) == (HAS_ONE, "it has a one")


@pytest.mark.parametrize("other", [TRUE_SIZE, TRUE_EQUIVALENCE])
def test_a_witness_need_refute_only_one_form(other):
    for forms in Forms(other, FALSE_SIZE), Forms(FALSE_SIZE, other):
        check = check_of(forms)
        assert confirm(result_of(check, "refuted", wrong_ball("000")), check).how == "witness replayed"


def test_a_form_of_another_shape_has_no_say_on_a_witness():
    check = check_of(Forms(Corrects(DELETION, VTCode, longest=2), FALSE_SIZE))
    assert confirm(result_of(check, "refuted", wrong_ball("000")), check).how == "witness replayed"


def test_a_witness_past_a_limit_is_not_called_false():
    prop = Corrects(SUBSTITUTION, VTCode, longest=2)
    check = check_of(prop)
    with pytest.raises(LimitError, match="listed up to n=2"):
        confirm(result_of(check, "refuted", prop.witness("000", "101")), check)
    check = check_of(FALSE_SIZE)
    with pytest.raises(LimitError, match="too slow"):
        confirm(result_of(check, "refuted", wrong_ball("000")), check, FakeEngines(affords=LimitError("too slow")))


def test_a_witness_that_rests_on_a_search_must_be_found_again():
    check = check_of(SHAPELESS)
    stored, engines = result_of(check, "refuted", HAS_ONE), FakeEngines(found=[True])
    assert confirm(stored, check, engines).how == "witness replayed, search rerun"
    assert engines.asked == [(HAS_ONE, 3, Settings(derives_bounds=False, budget=BUDGET))]
    with pytest.raises(Invalid, match="no rerun of the search bears it out"):
        confirm(stored, check, FakeEngines(found=[False, True]))


def test_a_sampled_case_with_no_stored_examples_is_also_sought_as_an_audit_would():
    check = check_of(SHAPELESS, engine="fuzz")
    stored, engines = result_of(check, "refuted", HAS_ONE, seed=5), FakeEngines(found=[False, True])
    assert confirm(stored, check, engines).how == "witness replayed, search rerun"
    assert [settings.examples for *_, settings in engines.asked] == [DEFAULT_EXAMPLES, AUDIT_EXAMPLES]
    for result, found in (stored, [False, False]), (with_data(stored, examples=9), [False, True]):
        with pytest.raises(Invalid, match="no rerun of the search bears it out"):
            confirm(result, check, FakeEngines(found=found))


def test_the_other_direction_is_proved_only_with_its_certificate():
    prop = SameConfusion(DELETION, Channel.parse("2:1"))
    entries = "0 1 3 200, 1 1 0 190, 1 1 1 190, 1 1 2 190, 1 1 3 390, 2 1 0 1, 2 1 0 6, 2 1 0 4c, 2 1 1 21, 2 1 1 4c"
    files = certificate(prop.statements(2)[0], "offsets", f"{entries}, 2 1 2 106, 2 1 2 14c, 2 1 3 3dc")
    check = check_of(prop, "all", "automata")
    data = {"n": 2, "least_n": 2, "shortest": True, "other_direction": "proved"}
    stored = result_of(check, "refuted", prop.witness("00", "11"), files=files, **data)
    assert confirm(stored, check).how == "witness replayed"
    with pytest.raises(NeedsSearch):
        confirm(replace(stored, files={}), check)


def test_the_certificate_of_another_part_proves_no_other_direction():
    check = check_of(AllOf(TRUE_SIZE, FALSE_SIZE), "all", "automata")
    witness = wrong_ball("0") | {"failing_part": 2}
    stored = result_of(check, "refuted", witness, files=COUNTED, n=1, least_n=1, shortest=True)
    assert confirm(stored, check).how == "witness replayed"
    with pytest.raises(NeedsSearch):
        confirm(with_data(stored, other_direction="proved"), check)


def test_figures_that_a_witness_does_not_show_are_recomputed():
    check = check_of(FALSE_SIZE)
    stored = result_of(check, "refuted", wrong_ball("000"), failing=8)
    fresh = replace(stored, detail="every ball fails")
    assert confirm(stored, check, FakeEngines(fresh)) == ("witness replayed, figures recomputed", fresh)


def test_a_rerun_that_finds_another_witness_does_not_lend_its_detail():
    check = check_of(FALSE_SIZE)
    stored = result_of(check, "refuted", wrong_ball("000"), failing=8)
    fresh = replace(stored, witness=wrong_ball("111"), detail="the ball of 111")
    confirmed = confirm(stored, check, FakeEngines(fresh)).result
    assert confirmed == replace(stored, detail=FALSE_SIZE.describe(stored.witness))


def test_a_witness_is_not_the_shortest_if_a_rerun_finds_a_shorter():
    check = check_of(FALSE_SIZE, "all", "automata")
    stored = result_of(check, "refuted", wrong_ball("000"), n=3, least_n=1, shortest=True)
    fresh = result_of(check, "refuted", wrong_ball("0"), n=1, least_n=1, shortest=True, failing=2)
    with pytest.raises(Invalid, match="n is 1"):
        confirm(stored, check, FakeEngines(fresh))
    modest = with_data(stored, shortest=False, failing=2)
    assert confirm(modest, check, FakeEngines(fresh)).result.data == modest.data


def test_a_rerun_that_leaves_the_shortest_witness_open_decides_nothing():
    check = check_of(FALSE_SIZE, "all", "automata")
    stored = result_of(check, "refuted", wrong_ball("000"), n=3, least_n=1, shortest=True)
    with pytest.raises(Undecided):
        confirm(stored, check, FakeEngines(with_data(stored, shortest=False)))


def test_a_shortened_witness_is_sampled_again_at_the_length_that_was_asked_for():
    check = check_of(FALSE_SIZE, engine="fuzz")
    stored = result_of(check, "refuted", wrong_ball("000"), n=3, seed=0, sampled_n=4)
    engines = FakeEngines(result_of(check, "refuted", wrong_ball("00"), n=2, seed=0, sampled_n=4))
    assert confirm(stored, check, engines).how == "witness replayed, figures recomputed"
    assert [asked.n for asked, _ in engines.asked] == [4]
    with pytest.raises(Invalid, match="sampled_n: must be at least 4"):
        confirm(with_data(stored, sampled_n=3), check)


def test_a_witness_that_sampling_does_not_find_again_is_left_in_doubt():
    check = check_of(FALSE_SIZE, engine="fuzz")
    stored = result_of(check, "refuted", wrong_ball("000"), seed=0, sampled_n=4)
    tested = result_of(check, "tested", seed=0)
    with pytest.raises(Undecided, match="another version of Hypothesis"):
        confirm(stored, check, FakeEngines(tested, tested))


def test_a_rerun_of_a_refutation_that_runs_out_of_budget_keeps_its_advice():
    check = check_of(FALSE_SIZE)
    stored = result_of(check, "refuted", wrong_ball("000"), failing=8)
    with pytest.raises(Undecided, match="raise --budget"):
        confirm(stored, check, FakeEngines(result_of(check, "unknown", detail="raise --budget")))


def test_z3_is_doubted_only_if_it_misses_a_witness_that_replays():
    check = check_of(FALSE_SIZE, engine="z3")
    stored = result_of(check, "refuted", wrong_ball("000"), failing=8)
    with pytest.raises(Undecided, match="Z3 may be broken"):
        confirm(stored, check, FakeEngines(result_of(check, "holds")))
    with pytest.raises(Invalid, match="failing is 7"):
        confirm(stored, check, FakeEngines(with_data(stored, failing=7)))


EXPORTS = {"smt/a.smt2": "a", "smt/b.smt2": "b"}


def test_exports_that_a_rerun_writes_again_are_not_solved():
    stored = result_of(SOLVED, "holds", files=COUNTED | EXPORTS)
    assert confirm(stored, SOLVED, FakeEngines(replace(stored, files=EXPORTS))).how == "search rerun"


@pytest.mark.parametrize("reworded", EXPORTS)
@pytest.mark.parametrize(("formula", "verdict"), [("n + 1", "holds"), ("n", "refuted")])
def test_an_export_that_is_worded_otherwise_must_have_the_same_answer(reworded, formula, verdict):
    check = check_of(BallSize(SUBSTITUTION, formula), engine="z3")
    refuted = verdict == "refuted"
    fresh = result_of(check, verdict, wrong_ball("000") if refuted else None, files=EXPORTS)
    stored, engines = replace(fresh, files=EXPORTS | {reworded: "old"}), FakeEngines(fresh, solved=[refuted])
    confirm(stored, check, engines)
    assert engines.asked[1:] == [("old", BUDGET)]
    with pytest.raises(Invalid, match=f"{reworded} has another answer"):
        confirm(stored, check, FakeEngines(fresh, solved=[not refuted]))


def test_an_export_must_be_smt_lib():
    fresh = result_of(SOLVED, "holds", files=EXPORTS)
    with pytest.raises(Invalid, match="is not SMT-LIB: line 1"):
        confirm(replace(fresh, files={"smt/a.smt2": "?"}), SOLVED, FakeEngines(fresh, solved=[InputError("line 1")]))


def test_an_export_is_false_unless_a_rerun_writes_one():
    stored = result_of(SOLVED, "holds", files={"smt/old.smt2": "old"})
    for files in {}, COUNTED:
        with pytest.raises(Invalid, match="a rerun writes nothing like"):
            confirm(stored, SOLVED, FakeEngines(replace(stored, files=files), solved=[False]))
    for files in COUNTED | {"smt/a.smt2": "a"}, {"smt/a.smt2": "a"} | COUNTED:
        assert confirm(stored, SOLVED, FakeEngines(replace(stored, files=files), solved=[False])).how == "search rerun"


def test_an_export_beside_a_witness_and_a_certificate_takes_a_rerun():
    check = check_of(AllOf(TRUE_SIZE, FALSE_SIZE), engine="z3")
    for files in COUNTED | {"smt/a.smt2": "a"}, {"smt/a.smt2": "a"} | COUNTED:
        with pytest.raises(NeedsSearch):
            confirm(result_of(check, "refuted", wrong_ball("000") | {"failing_part": 2}, files=files), check)


AT_MOST_TWO = CodeSizeAtMost("sub", "2")
BY_DELSARTE = {"upper": 2, "by": "delsarte", "certificate": {"multipliers": [3, 1, 0, 0]}}
BY_SEARCH = {"upper": 2, "by": "shorter", "certificate": {"n": 2, "upper": 1, "by": "search", "certificate": None}}


def test_a_derivation_with_a_certificate_needs_no_engine():
    check = check_of(AT_MOST_TWO)
    confirmed = confirm(result_of(check, "holds", derivation=BY_DELSARTE), check)
    assert confirmed.how == "certificate checked" and confirmed.result.detail.endswith("2 words, by: Delsarte LP")


def test_a_derivation_from_a_search_fares_as_its_rerun_does():
    check = check_of(AT_MOST_TWO)
    result = result_of(check, "holds", derivation=BY_SEARCH)
    assert confirm(result, check, FakeEngines(found=[True])).how == "derivation checked, search rerun"
    with pytest.raises(Invalid, match="no rerun bears out"):
        confirm(result, check, FakeEngines(found=[False]))


@pytest.mark.parametrize(
    ("n", "engine", "verdict", "derivation", "says"),
    [
        (3, "exhaustive", "holds", BY_DELSARTE | {"upper": 1}, "does not prove"),
        (3, "exhaustive", "holds", BY_DELSARTE | {"upper": 3}, "above the claim"),
        (3, "exhaustive", "holds", BY_DELSARTE | {"more": 3}, "must have the keys"),
        (3, "exhaustive", "vacuous", BY_DELSARTE, "gives holds"),
        (3, "z3", "holds", BY_DELSARTE, "at one length"),
        ("3..", "exhaustive", "holds", BY_DELSARTE, "at one length"),
    ],
)
def test_a_false_derivation_is_invalid(n, engine, verdict, derivation, says):
    check = check_of(AT_MOST_TWO, n, engine)
    with pytest.raises(Invalid, match=says):
        confirm(result_of(check, verdict, derivation=derivation), check)


@pytest.mark.parametrize(
    ("data", "derives"),
    [({}, False), ({"parts": 1}, False), ({"parts": [{}, 1]}, False), ({"parts": [{}, {"derivation": {}}]}, True)],
)
def test_a_rerun_derives_bounds_only_if_the_stored_run_did(data, derives):
    check = check_of(AllOf(AT_MOST_TWO, TRUE_SIZE))
    result = result_of(check, "holds", **data)
    engines = FakeEngines(result)
    confirm(result, check, engines)
    assert [settings.derives_bounds for _, settings in engines.asked] == [derives]


@pytest.mark.parametrize(("prop", "data"), [(AT_MOST_TWO, {}), (TRUE_SIZE, {"derivation": BY_DELSARTE})])
def test_a_pass_is_rerun_unless_it_is_an_upper_bound_with_a_derivation(prop, data):
    check = check_of(prop)
    with pytest.raises(NeedsSearch):
        confirm(result_of(check, "holds", **data), check, FakeEngines())
