"""False results that come close to being confirmed, and true ones that come close to being rejected."""

from dataclasses import replace
from itertools import combinations, starmap

import pytest
from hand_built import (
    BUDGET,
    COUNTED,
    DELETION,
    FALSE_SIZE,
    FORWARD,
    INSERTION,
    SUBSTITUTION,
    TRUE_SIZE,
    FakeEngines,
    certificate,
    check_of,
    claim_of,
    result_of,
    wrong_ball,
)
from support import words

from verify import AllOf, BallSize, CodeSize, Corrects, ForAll, Forms, SameConfusion, VTCode, Word
from verify.trusted.check import Check
from verify.trusted.rechecking.figures import wrong_figure
from verify.trusted.rechecking.status import LiveClaim, judge_result
from verify.trusted.sentences import stray_number

LISTED = check_of(TRUE_SIZE, 3, "exhaustive")


def judged(result, check, *reruns):
    return judge_result(result, LiveClaim(check.claim, False), FakeEngines(*reruns), BUDGET)


def test_a_conjunction_with_a_vacuous_part_is_not_proved():
    same = SameConfusion(DELETION, DELETION, one_way=True)
    check = check_of(AllOf(TRUE_SIZE, same), "all", "automata")
    files = certificate(*same.statements(1), "offsets", "0 1 3 8, 1 1 0 1, 1 1 1 2, 1 1 2 4, 1 1 3 8") | COUNTED
    stored = result_of(check, "proved", files=files, least_n=1)
    assert judged(stored, check, result_of(check, "vacuous")).how == "a rerun gives vacuous"


def test_the_other_direction_is_not_proved_by_a_certificate_of_another_form():
    refuted = SameConfusion(DELETION, SUBSTITUTION)
    check = check_of(Forms(refuted, SameConfusion(DELETION, INSERTION)), "all", "automata")
    witness, data = next(filter(None, starmap(refuted.witness, combinations(words(3), 2)))), {"least_n": 1, "n": 3}
    stored = result_of(check, "refuted", witness, files=FORWARD, shortest=False, other_direction="proved", **data)
    again = result_of(check, "refuted", witness, shortest=False, other_direction="refuted", **data)
    assert "other_direction is refuted" in judged(stored, check, again).how


def test_an_export_beside_a_certificate_is_not_passed_over():
    check = check_of(TRUE_SIZE, "all", "automata")
    proved = result_of(check, "proved", files=COUNTED, least_n=1)
    stored = replace(proved, files=COUNTED | {"smt/x.smt2": "garbage"})
    assert "writes nothing like" in judged(stored, check, proved).how


def test_a_stored_tool_failure_vouches_for_no_number():
    stored = result_of(LISTED, "holds", detail="up to n=999", tool_failed="999")
    assert judged(stored, LISTED, result_of(LISTED, "holds")).status == "undecided"


def test_nor_does_it_excuse_a_pass_that_a_witness_refutes():
    check = check_of(FALSE_SIZE, 3, "exhaustive")
    stored = result_of(check, "holds", tool_failed="HiGHS failed")
    assert judged(stored, check, result_of(check, "refuted", wrong_ball("000"))).status == "rejected"


def test_a_number_is_found_after_any_white_space_and_in_any_key():
    assert stray_number("77, 5 and 6", "it has\n77 words", {"5": [("\t6",)]}) is None


def test_a_claim_that_cannot_be_built_leaves_its_results_undecided():
    claim = claim_of(None, build=lambda model: AllOf(Corrects(DELETION, VTCode), BallSize(SUBSTITUTION, "n +")))
    judgement = judged(result_of(LISTED, "holds"), Check(claim, "free", {}, 3, "exhaustive"))
    assert judgement.status == "undecided" and "cannot be built" in judgement.how


def test_so_does_a_test_that_answers_wrongly():
    check = check_of(ForAll(lambda n, case: False, shape=lambda n: {"x": Word(n)}), 3, "exhaustive")
    judgement = judged(result_of(check, "refuted", {"x": "000", "problem": "bad"}), check)
    assert judgement.status == "undecided" and "must return None" in judgement.how


def test_a_shortened_witness_stands_though_the_rerun_s_is_not_shortened():
    check = check_of(FALSE_SIZE, 3, "fuzz")
    stored = result_of(check, "refuted", wrong_ball("000"), n=3, seed=0, sampled_n=4)
    assert judged(stored, check, result_of(check, "refuted", wrong_ball("0000"), n=4, seed=0)).status == "confirmed"


@pytest.mark.parametrize(
    ("key", "true", "false"),
    [
        ("parts", [1, 2], [1, 3]),
        ("parts", [{}, 2], [{}, 3]),
        ("parts", [1], [{}]),
        ("states", 5, 6),
        ("examples", 5, 6),
    ],
)
def test_a_claim_s_own_facts_may_have_the_names_of_ours(key, true, false):
    assert wrong_figure({key: true}, {key: true}) is None
    assert wrong_figure({key: false}, {key: true}) == key


def test_a_witness_refutes_nothing_at_a_length_for_which_a_table_has_no_size():
    prop = CodeSize(VTCode, {3: 2, 5: 6})
    check = check_of(prop, 4, "exhaustive")
    judgement = judged(result_of(check, "refuted", {"size": 4, "claimed": 3}), check)
    assert judgement.status == "rejected" and "no entry for n=4" in judgement.how


def test_only_a_sampled_witness_can_have_been_shortened():
    check = check_of(FALSE_SIZE, 3, "exhaustive")
    stored = result_of(check, "refuted", wrong_ball("000"), sampled_n=4)
    assert judged(stored, check, result_of(check, "refuted", wrong_ball("0000"))).status == "rejected"
