"""How far a result reaches."""

from dataclasses import replace

import pytest

from codes import Channel
from verify import AllOf, BallSize, ForAll, SameConfusion, Sketch
from verify.trusted.kinds.all_of import Unlabelled
from verify.trusted.results import Result
from verify.trusted.scope import SCOPE_SHAPE, Scope, claimed_scope, named_scope, scope_of, with_named_scope

DELETION, STRICT = Channel.parse("1:0"), Channel.parse("2:1", model="strict")
BINARY, TERNARY = BallSize(DELETION, "r"), BallSize(DELETION.replace(alphabet="012"), "r")
NO_CHANNEL = ForAll(lambda n, case: None)


def result(n=5, claim="mine", verdict="holds", witness=None, data=(), **setting):
    return Result(claim, "free", {**setting, "n": n}, "exhaustive", verdict, witness, data=dict(data))


def lengths(scope):
    return scope.first, scope.last


def conditions(*forms, **fields):
    return claimed_scope(result(**fields), 2, forms).conditions


def test_a_scope_is_stored_whole():
    scope = Scope("free", {"m": 2}, "2*t", None, (("within", 3), ("list", 2)), "012", {"t": "2.."})
    SCOPE_SHAPE.check(scope.to_json(), {})
    assert Scope.from_json(scope.to_json()) == scope
    assert scope_of(replace(result(), scope=scope.to_json())) == scope


def test_parameters_name_a_scope():
    assert named_scope(result(t=1, alphabet="012"), 2) == Scope("free", {"t": 1, "alphabet": "012"}, 5, 5, (), "012")
    assert lengths(named_scope(result("all"), 2)) == (2, None)
    assert with_named_scope(result(t=1)).scope == Scope("free", {"t": 1}, 5, 5).to_json()


def test_a_witness_speaks_of_its_own_length_alone():
    assert lengths(named_scope(result("all", witness={}, data={"n": 4}), 2)) == (4, 4)
    assert lengths(named_scope(result(witness={}), 2)) == (5, 5)


def test_a_sketch_that_is_proved_where_n_is_one_number_speaks_of_that_length():
    assert named_scope(result("all", "sketch", where="n == 7"), 2) == Scope("free", {}, 7, 7)
    assert named_scope(result(5, "sketch", where="n == 7"), 2) == Scope("free", {}, 5, 5)
    for claim, where in ("mine", "n == 7"), ("sketch", "n == 7 or n > 9"):
        assert named_scope(result("all", claim, where=where), 2) == Scope("free", {"where": where}, 2, None)


@pytest.mark.parametrize(("data", "first"), [({"least_n": 4}, 4), ({"least_n": "4"}, 1), ({}, 1)])
def test_a_result_stored_with_no_scope_has_unknown_conditions(data, first):
    assert scope_of(result("all", data=data)) == Scope("free", {}, first, None, (("unknown", True),))


def test_the_conditions_of_every_part_narrow_the_scope_once_each():
    even = Sketch("sum(x[i]) mod 2", where="n % 2 == 0")
    parts = AllOf(even.corrects(DELETION, within=3), even.corrects(DELETION, list_size=2))
    assert conditions(parts, n="all") == (("where", "n % 2 == 0"), ("within", 3), ("list", 2))


def test_a_condition_on_lengths_does_not_narrow_one_length():
    prop = Sketch("sum(x[i]) mod 2", where="n % 2 == 0").corrects(DELETION, within=3)
    assert conditions(prop, n=4) == (("within", 3),)
    assert conditions(Sketch("sum(x[i]) mod 2", only="x[1] == 0").corrects(DELETION)) == (("only", "x[1] == 0"),)


@pytest.mark.parametrize("bursts", ["2:1", "1:0/2:1", "1:1/3:0"])
def test_a_claim_that_ignores_its_model_is_narrowed_to_the_one_that_it_uses(bursts):
    assert conditions(BallSize(Channel.parse(bursts, model="strict"), "1")) == (("model", "strict"),)


def test_each_channel_that_ignores_the_model_is_named():
    prop = SameConfusion(STRICT, STRICT.replace(model="leading"))
    assert conditions(prop) == (("model", "strict"), ("model", "leading"))


@pytest.mark.parametrize(
    "prop",
    [
        BallSize(Channel.parse("1:0,0:1", model="strict"), "1"),
        SameConfusion(STRICT, STRICT.replace(model="free")),
        SameConfusion(STRICT.replace(model="free"), STRICT),
    ],
)
def test_a_model_that_is_used_or_cannot_matter_narrows_nothing(prop):
    assert conditions(prop) == ()


def test_a_tuple_that_is_only_tested_may_have_had_parts_checked_at_shorter_lengths():
    assert conditions(Unlabelled(BINARY, NO_CHANNEL), verdict="tested") == (("shorter parts", True),)
    assert conditions(Unlabelled(BINARY, NO_CHANNEL)) == conditions(AllOf(BINARY, NO_CHANNEL), verdict="tested") == ()


@pytest.mark.parametrize(
    ("forms", "fields", "alphabet"),
    [
        ([TERNARY, NO_CHANNEL], {}, "012"),
        ([SameConfusion(DELETION, STRICT)], {}, "01"),
        ([BINARY, TERNARY], {}, None),
        ([NO_CHANNEL], {"alphabet": "ACGT"}, "ACGT"),
        ([BINARY], {"data": {"every_alphabet": True}}, "all"),
        ([BINARY], {"data": {"every_alphabet": 1}}, "01"),
    ],
)
def test_the_alphabet_is_the_one_that_the_channels_share(forms, fields, alphabet):
    assert claimed_scope(result(**fields), 2, forms).alphabet == alphabet
