"""A mistake in a user's claim is never a pass."""

import pytest
from hypothesis import strategies as st

from codes import Channel, InputError, Rule
from verify import (
    BallSize,
    Claim,
    Code,
    Corrects,
    ForAll,
    Inapplicable,
    ListedCode,
    SameConfusion,
    VTCode,
    check,
    equiv,
    recheck,
    write_evidence,
)
from verify.trusted.kinds.all_of import AllOf, Forms
from verify.trusted.kinds.for_all import reached
from verify.trusted.results import PASSES, exit_code
from verify.trusted.shapes import Number

DELETION, SUBSTITUTION = Channel.parse("1:0"), Channel.parse("1:1")
TRUE, FALSE = Corrects(DELETION, VTCode), Corrects(SUBSTITUTION, lambda n: VTCode(n, modulus=2))
FOUR_WORDS = ["0000", "0110", "1001", "1111"]


def claim(built, **more):
    return Claim(id="mine", source="", statement="", build=lambda model: built, **more)


def one(built, n, engine=None, **more):
    (result,) = check(claim(built, **more), n=n, engine=engine, examples=20)
    return result


def numbers(test, **more):
    return ForAll(test, lambda n: ({"i": i} for i in range(n)), lambda n: n**4, **more)


def sampled(test, **more):
    return ForAll(test, sample=lambda n: st.integers(0, n).map(lambda i: {"i": i}), **more)


def passes(n, case):
    return None


def fails(n, case):
    return "it fails"


@pytest.mark.parametrize("join", [lambda *parts: parts, AllOf])
@pytest.mark.parametrize("engine", ["exhaustive", "z3", "fuzz"])
def test_every_part_is_checked(join, engine):
    result = one(join(TRUE, Corrects(SUBSTITUTION, lambda n: ListedCode(["0" * n, "0" * (n - 1) + "1"]))), 6, engine)
    assert result.verdict == "refuted" and result.detail.startswith("part 2: ")


def test_a_vt_code_does_not_correct_a_substitution_beside_a_deletion():
    assert one((TRUE, Corrects(SUBSTITUTION, VTCode)), 6).verdict == "refuted"


@pytest.mark.parametrize("join", [lambda *parts: parts, AllOf])
def test_a_part_that_only_another_engine_takes_is_checked_by_that_one(join):
    assert one(join(TRUE, sampled(fails)), 6, "exhaustive").verdict == "refuted"
    assert one(join(TRUE, sampled(passes)), 6, "exhaustive").verdict == "tested"
    assert one(join(TRUE, numbers(passes)), 6, "exhaustive").verdict == "holds"


def test_a_conjunction_is_proved_only_if_every_part_is():
    size, same = BallSize(SUBSTITUTION, "n + 1"), SameConfusion(DELETION, DELETION.inverse())
    assert one(AllOf(size, same), "all").verdict == "proved"
    assert one(AllOf(same, BallSize(SUBSTITUTION, "n")), "all").verdict == "refuted"
    with pytest.raises(InputError, match="cannot decide"):
        one(AllOf(size, numbers(passes)), "all")


def test_a_part_out_of_reach_refuses_a_conjunction():
    with pytest.raises(InputError, match="part 1 of the claim cannot be checked"):
        one(AllOf(numbers(passes), sampled(passes)), 1000, "fuzz")


def test_a_tuple_of_forms_for_other_lengths_works_and_says_where_each_was_checked():
    result = one((numbers(passes), sampled(passes)), 1000, "fuzz")
    assert result.verdict == "tested" and "part 1: checked at n=7 only" in result.detail
    assert one((numbers(fails), sampled(passes)), 1000, "fuzz").verdict == "unknown"
    assert one((BallSize(SUBSTITUTION, "n + 1"), numbers(passes)), "all").verdict == "tested"


def test_of_declared_forms_an_engine_decides_its_own():
    assert one(Forms(sampled(passes), TRUE), 6, "exhaustive").verdict == "holds"


def test_a_part_that_cannot_fail_makes_the_whole_vacuous():
    assert one(AllOf(TRUE, SameConfusion(DELETION, DELETION)), 6).verdict == "vacuous"


class Careless(Code):
    """It does not say its length."""

    def together(self, x, y):
        return x in FOUR_WORDS and y in FOUR_WORDS

    def classes(self):
        return [FOUR_WORDS]


@pytest.mark.parametrize("code", [ListedCode(FOUR_WORDS), Careless()])
@pytest.mark.parametrize(("n", "engine"), [(1000, None), (6, "exhaustive"), (6, "z3"), (3, "z3"), (6, "fuzz")])
def test_a_code_of_the_wrong_length_is_refused(code, n, engine):
    with pytest.raises(InputError, match="of length 4"):
        one(Corrects(DELETION, lambda n: code), n, engine)


@pytest.mark.parametrize(
    ("build", "message"),
    [
        (lambda: numbers(lambda n, case: True), "must return None for a pass.*got True"),
        (lambda: numbers(lambda n, case: False), "got False"),
        (lambda: sampled(lambda n, case: ""), "must return None"),
        (lambda: ForAll(passes, lambda n: range(n)), "a case must be a dictionary"),
        (lambda: ForAll(passes, lambda n: [{"x": {1}}]), "only JSON values"),
        (lambda: ForAll(passes, lambda n: [{"problem": 1}]), 'key "problem"'),
        (lambda: ForAll(passes, [{}]), "cases to be a function"),
        (lambda: ForAll(passes), "no engine"),
        (lambda: ForAll("test"), "needs a function"),
        (lambda: numbers(passes, must_reach=["a"]), "each name its count"),
        (lambda: numbers(passes, shape=lambda n: {"j": Number()}), "does not fit the shape"),
        (lambda: BallSize(DELETION, lambda n: n), "a formula must be text"),
        (lambda: BallSize((1, 0), "n"), "must be a Channel or text"),
        (lambda: SameConfusion(DELETION, None), "must be a Channel or text"),
        (lambda: SameConfusion(DELETION, DELETION.replace(alphabet="012")), "one alphabet"),
        (lambda: Corrects(DELETION, ListedCode(FOUR_WORDS)), "a function from n to a code"),
        (lambda: Corrects(DELETION, lambda n: FOUR_WORDS), "must be a Code"),
        (lambda: Corrects(DELETION, lambda n: ListedCode(*FOUR_WORDS)), "words in a list"),
        (lambda: Corrects(DELETION, lambda n: ListedCode(["AAAA", "CCCC"], alphabet="AC")), "over the symbols AC"),
        (lambda: [TRUE, FALSE], "must return a property"),
        (lambda: None, "must return a property"),
        (lambda: (), "must hold properties"),
        (lambda: (TRUE, True), "must hold properties"),
    ],
)
def test_a_mistake_gets_one_clear_line(build, message):
    with pytest.raises(InputError, match=message):
        one(build(), 4)


def test_properties_cannot_be_joined_with_and():
    with pytest.raises(InputError, match="AllOf"):
        FALSE and TRUE  # noqa: B018


def parity(n, case):
    if case["i"] % 3 == 2:
        raise Inapplicable("not this one")
    reached("odd" if case["i"] % 2 else "even")
    reached("halves", case["i"] // 2)


@pytest.mark.parametrize(
    ("more", "verdict"),
    [
        ({"min_cases": 4, "must_reach": {"odd": 2, "even": 2, "halves": 3}}, "holds"),
        ({"min_cases": 5}, "vacuous"),
        ({"min_cases": 4, "premise": lambda n, case: case["i"] > 0}, "vacuous"),
        ({"must_reach": {"odd": 3}}, "vacuous"),
        ({"must_reach": {"halves": 4}}, "vacuous"),
        ({"must_reach": {"never": 1}}, "vacuous"),
    ],
)
def test_too_few_cases_are_vacuous(more, verdict):
    assert one(numbers(parity, **more), 6).verdict == verdict


def test_the_counts_are_stored():
    assert one(numbers(parity), 6).data == {"cases": 4, "reached": {"even": 2, "halves": 3, "odd": 2}}


def test_pinned_cases_run_before_sampled_ones_and_count():
    def test(n, case):
        if case["i"] < 0:
            reached("negative")
        return "too low" if case["i"] == -2 else None

    assert one(sampled(test, must_reach={"negative": 1}), 9).verdict == "vacuous"
    assert one(sampled(test, must_reach={"negative": 1}, pinned=lambda n: [{"i": -1}]), 9).verdict == "tested"
    assert one(sampled(test, pinned=lambda n: [{"i": -2}]), 9).witness == {"i": -2, "problem": "too low"}


def test_a_pass_says_what_was_not_checked():
    assert one(TRUE, 6, unchecked="the converse").detail.endswith("; not checked: the converse")
    assert "not checked" not in one(TRUE, 6, unchecked="the converse", unchecked_where=lambda *_: False).detail


@pytest.mark.parametrize("built", [TRUE, FALSE])
def test_a_measurement_refutes_nothing(built, tmp_path):
    result = one(built, 6, measurement=True)
    assert (result.verdict, exit_code([result.verdict])) == ("measured", 0)
    write_evidence(tmp_path, [result], mine := [claim(built, measurement=True)])
    assert [outcome.status for outcome in recheck(tmp_path, claims=mine)] == ["confirmed"]


def test_a_binary_claim_refuses_another_alphabet():
    for request in {"q": 4}, {"alphabet": "ACGT"}:
        with pytest.raises(InputError, match="mine is stated for binary words"):
            check(claim(TRUE), n=4, **request)
    assert check(claim(TRUE), n=4, q=2) == check(claim(TRUE), n=4)


def test_a_claim_takes_its_alphabet_as_it_names_it():
    def by_symbols(model, alphabet="01"):
        return BallSize(Channel.parse("0:1", alphabet=alphabet), "(n + 1) * (q - 1) + 1")

    mine = Claim(id="mine", source="", statement="", build=by_symbols)
    (result,) = check(mine, n=30, q=3, engine="fuzz", examples=5)
    assert (result.verdict, result.setting) == ("tested", {"alphabet": "012"})
    with pytest.raises(InputError, match="disagree"):
        check(mine, n=30, q=3, alphabet="ACGT")


@pytest.mark.parametrize(("n", "engine"), [(5, "exhaustive"), (5, "z3"), ("all", "automata"), (12, "fuzz")])
def test_one_way_asks_for_one_direction_only(n, engine):
    two = Channel.parse("1:0,1:0")
    assert equiv(DELETION, two, one_way=True, n=n, engine=engine, examples=20)[0].verdict in PASSES
    assert equiv(two, DELETION, one_way=True, n=n, engine=engine, examples=20)[0].verdict == "refuted"


def test_evidence_holds_a_rule_of_the_user_as_a_table(tmp_path):
    fade = Rule("fade", 1, 1, lambda deleted, inserted: inserted <= deleted and deleted != "1")
    own = Channel.parse("fade", rules=[fade], alphabet="012")
    results = equiv(own, own.inverse(), n=3, engine="fuzz") + equiv(
        own, Channel.parse("sub", alphabet="012"), n=3, engine="fuzz"
    )
    assert results[1].verdict == "refuted" and results[1].params["rules"] == "fade:1:1:107"
    write_evidence(tmp_path, results)
    assert {outcome.status for outcome in recheck(tmp_path)} == {"confirmed"}
