"""What one check asserts, and how an outcome becomes its result."""

from dataclasses import replace

import pytest

from codes import Channel, InputError
from verify import BallSize, Claim, Forms
from verify.trusted import replay
from verify.trusted.check import Check
from verify.trusted.kinds.for_all import ForAll
from verify.trusted.results import Outcome, Result

FALSE_SIZE = BallSize(Channel.parse("2:1"), "1")
HOLDS = Outcome("holds", "all is well", data={"words": 8})


def check_of(n=3, engine="exhaustive", prop=FALSE_SIZE, setting=(), **fields):
    claim = Claim(id="mine", source="", statement="", build=lambda model, t=1, m=2: prop, **fields)
    return Check(claim, "free", dict(setting), n, engine)


def refutation(length, **data):
    return Outcome("refuted", "too large", FALSE_SIZE.witness("0" * length, length), data)


def test_the_least_length_suits_both_the_claim_and_its_first_form():
    assert check_of().least_n == 2
    assert check_of(setting={"t": 5}, least=lambda params: params["t"]).least_n == 5
    assert check_of(prop=Forms(FALSE_SIZE, BallSize(Channel.parse("4:1"), "1"))).least_n == 2


def test_the_length_of_a_check_is_the_least_that_it_covers():
    assert [check_of(n).length for n in (7, "8..", "all")] == [7, 8, 2]


@pytest.mark.parametrize(
    ("check", "says"),
    [
        (check_of("all", "z3"), "go together"),
        (check_of(3, "automata"), "go together"),
        (check_of(1), "n=1 is too short for mine; use n >= 2"),
        (check_of("1..", "automata", setting={"t": 1, "m": 2}), "too short for mine at t=1 m=2;"),
    ],
)
def test_a_check_outside_the_range_of_its_claim_is_refused(check, says):
    with pytest.raises(InputError, match=says):
        check.check_range()


def test_the_least_length_is_in_range():
    assert check_of(2).check_range() is check_of("all", "automata").check_range() is None


def test_a_result_names_its_check_with_scope_and_fingerprint():
    check = check_of(setting={"t": 1})
    result = check.record(HOLDS, FALSE_SIZE)
    bare = Result("mine", "free", {"t": 1, "n": 3}, "exhaustive", "holds", None, "all is well", {"words": 8})
    assert replace(result, scope=None, fingerprint=None) == bare
    assert result.scope["lengths"] == {"from": 3, "to": 3} and result.fingerprint == check.fingerprint


def test_the_fingerprint_follows_what_is_asserted_and_not_where_it_is_checked():
    assert check_of().fingerprint == check_of(9, "z3").fingerprint
    others = check_of(prop=BallSize(FALSE_SIZE.channel, "2")), check_of(least=lambda _: 3), check_of(unchecked="x")
    assert len({check.fingerprint for check in (check_of(), *others)}) == 4


@pytest.mark.parametrize("witness", [None, FALSE_SIZE.witness("000", 9)])
def test_a_witness_that_does_not_replay_is_a_fault_of_the_engine(witness):
    with pytest.raises(AssertionError, match="the exhaustive engine gave a witness that does not replay"):
        check_of().record(Outcome("refuted", "", witness), FALSE_SIZE)


def test_a_witness_too_large_to_replay_decides_nothing(monkeypatch):
    monkeypatch.setattr(replay, "MAX_REPLAY_PATTERNS", 1)
    result = check_of().record(refutation(3), FALSE_SIZE)
    assert (result.verdict, result.witness) == ("unknown", None)


def test_a_search_that_has_just_run_is_not_run_again():
    prop = ForAll(lambda n, case: "wrong")
    assert check_of(prop=prop).record(Outcome("refuted", "", {"problem": "wrong"}), prop).verdict == "refuted"


def test_a_shortened_witness_is_filed_under_its_own_length():
    result = check_of(9, "fuzz").record(refutation(3, n=3), FALSE_SIZE)
    assert (result.params, result.data) == ({"n": 3}, {"n": 3, "sampled_n": 9})
    assert result.detail == "too large (found at n=9, then shortened)"


@pytest.mark.parametrize(
    ("check", "outcome"),
    [
        (check_of(3, "fuzz"), refutation(3, n=3)),
        (check_of("all", "automata"), refutation(3, n=3)),
        (check_of(9, "fuzz"), Outcome("tested", "", data={"n": 3})),
    ],
)
def test_any_other_outcome_is_filed_under_the_length_asked_for(check, outcome):
    result = check.record(outcome, FALSE_SIZE)
    assert (result.params, result.detail, result.data) == ({"n": check.n}, outcome.detail, outcome.data)


def test_a_pass_names_the_unchecked_part_where_there_is_one():
    check = check_of(setting={"t": 2}, unchecked="the rest", unchecked_where=lambda model, params: params["t"] > 1)
    result = check.record(HOLDS, FALSE_SIZE)
    assert (result.detail, result.data) == ("all is well; not checked: the rest", {"words": 8, "unchecked": "the rest"})
    assert check.qualified(refutation(3)) == refutation(3)
    assert replace(check, setting={"t": 1}).qualified(HOLDS) == HOLDS


def test_a_claim_that_leaves_nothing_out_is_not_asked_where():
    assert check_of(unchecked_where=lambda model, params: params["absent"]).unchecked == ""


def test_a_measurement_neither_passes_nor_refutes():
    check = check_of(measurement=True)
    verdicts = "proved", "holds", "tested", "refuted", "vacuous", "unknown"
    given = [check.qualified(Outcome(verdict, "")).verdict for verdict in verdicts]
    assert given == ["measured"] * 4 + ["vacuous", "unknown"]
