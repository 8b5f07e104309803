"""A stored result may say less than a fresh one, and never anything else."""

from dataclasses import replace

import pytest

from verify.trusted.rechecking.figures import difference, leaves_open, wrong_figure
from verify.trusted.results import Outcome, Result


@pytest.mark.parametrize(
    ("stored", "fresh"),
    [
        ({}, {"size": 4}),
        ({"size": 4, "sizes": [1, 2]}, {"size": 4, "sizes": (1, 2)}),
        ({"states": 5, "examples": 9}, {"states": 6, "least_n": 1, "seed": 0}),
        ({"tool_failed": "no HiGHS"}, {}),
        ({"shortest": False, "other_direction": "unknown", "first_in_order": False}, {"shortest": True}),
        ({"count": 0, "cases": 5}, {"count": 5, "cases": 5, "seed": 0}),
        ({"reached": {"near": 1, "far": 2}}, {"reached": {"near": 2, "far": 2, "other": 1}, "seed": 0}),
        ({"parts": [{"states": 1}, {}]}, {"parts": [{"states": 2, "least_n": 1}, {"size": 4}]}),
        ({"unchecked": "the rest"}, {"unchecked": "the rest"}),
    ],
)
def test_figures_that_are_borne_out(stored, fresh):
    assert wrong_figure(stored, fresh) is None


@pytest.mark.parametrize(
    ("key", "stored", "fresh"),
    [
        ("size", 4, 5),
        ("size", 1, True),
        ("states", "many", "many"),
        ("shortest", True, False),
        ("shortest", 0, True),
        ("count", 6, 5),
        ("count", -1, 5),
        ("count", 1.0, 5),
        ("count", 1, 5.0),
        ("count", {}, 5),
        ("reached", 1, {"near": 1}),
        ("reached", {"near": 3, "far": 1}, {"near": 2, "far": 2}),
        ("reached", {"near": 1, "far": 1}, {"near": 2}),
        ("parts", [{"size": 4}, {}], [{"size": 5}, {}]),
        ("parts", [{}, {"size": 4}], [{}, {"size": 5}]),
        ("parts", [{}], [{}, {}]),
        ("parts", [4], [{}]),
        ("parts", 1, [{}]),
        ("rows", [{}], [{"size": 4}]),
    ],
)
def test_a_figure_that_is_not_borne_out_is_named(key, stored, fresh):
    assert wrong_figure({key: stored}, {key: fresh, "seed": 0, "least_n": 1}) == key
    assert wrong_figure({"seed": 0, key: stored}, {key: fresh, "seed": 0, "least_n": 1}) == key


def test_a_figure_that_a_rerun_does_not_give_is_wrong():
    assert wrong_figure({"size": None}, {}) == "size"


def test_a_count_that_was_not_sampled_must_be_exact():
    assert wrong_figure({"count": 4}, {"count": 5}) == "count"


def test_the_unchecked_part_may_not_be_left_out():
    assert wrong_figure({}, {"unchecked": "the rest"}) == "unchecked"


def test_a_question_is_left_open_only_if_the_stored_run_settled_it():
    assert leaves_open({"shortest": True, "n": 3}, {"shortest": False, "n": 3})
    assert leaves_open({"n": 3, "other_direction": "proved"}, {"other_direction": "unknown"})
    assert not leaves_open({"shortest": False}, {"shortest": False})
    assert not leaves_open({"other_direction": "proved"}, {"other_direction": "refuted"})
    assert not leaves_open({}, {"shortest": False})


STORED = Result("mine", "free", {"n": 11}, "z3", "measured", {"size": 12}, data={"states": 99, "tool_failed": "13"})
FRESH = Outcome("measured", "it is 14", {"size": 98}, {"lower": 15, "least_n": 11})


def test_the_verdicts_must_agree_and_both_or_neither_have_a_witness():
    assert difference(STORED, FRESH) is None
    assert difference(STORED, replace(FRESH, verdict="refuted")) == "a rerun gives refuted"
    assert difference(STORED, replace(FRESH, witness=None)) == "a rerun gives measured"
    assert difference(replace(STORED, witness=None), FRESH) == "a rerun gives measured"


def test_a_difference_in_a_figure_gives_the_fresh_value():
    assert difference(replace(STORED, data={"lower": 16}), FRESH) == "a rerun gives other figures: lower is 15"


def test_each_number_in_a_detail_needs_a_ground():
    assert difference(replace(STORED, detail="11, 12, 14 and 15"), FRESH) is None
    for number in 97, 98, 99:
        assert f"has the number {number}," in difference(replace(STORED, detail=f"11 and {number}"), FRESH)


def test_a_detail_may_quote_a_stored_count_that_the_rerun_passed():
    fresh = Outcome("tested", "", data={"count": 30, "seed": 0})
    for data in {"count": 20, "seed": 0}, {"seed": 0, "count": 20}:
        assert difference(Result("mine", "free", {"n": 3}, "fuzz", "tested", None, "20 cases", data), fresh) is None
