"""The parts of a conjunction, the sentence in a witness, and witnesses that hold only a figure."""

from codes import Channel
from verify import AllOf, BallSize, CodeSizeAtLeast, CodeSizeAtMost, ForAll, Word
from verify.trusted.kinds.all_of import parts_of

SUBSTITUTION = Channel.parse("1:1")
SIZE = BallSize(SUBSTITUTION, "n")
NO_ONES = ForAll(lambda n, case: f"a one among {n}" if "1" in case["x"] else None, shape=lambda n: {"x": Word(n)})


def again():
    return True


def test_a_conjunction_stands_for_its_parts():
    assert parts_of([SIZE, AllOf(NO_ONES, SIZE), NO_ONES]) == [SIZE, NO_ONES, SIZE, NO_ONES]


def test_a_case_is_reworded_by_its_test():
    assert NO_ONES.reworded({"x": "010", "problem": "old"}, 3) == {"x": "010", "problem": "a one among 3"}


def test_a_conjunction_is_reworded_by_the_part_that_fails():
    both = AllOf(SIZE, NO_ONES)
    case = {"x": "010", "problem": "old", "failing_part": 2}
    assert both.reworded(case, 3) == case | {"problem": "a one among 3"}
    ball = SIZE.witness("000", 4) | {"failing_part": 1}
    assert both.reworded(ball, 3) == ball


def test_a_construction_must_be_derived_again_and_pass_the_bound():
    prop = CodeSizeAtMost(SUBSTITUTION, "1")
    witness = prop.constructed_witness(3, 2)
    assert prop.replay(witness, 3, again) and not prop.replay(witness, 3)
    assert not prop.replay(prop.constructed_witness(3, 1), 3, again)
    assert not prop.replay(witness | {"bound": 0}, 3, again)


def test_a_closed_form_has_no_certificate_though_a_search_may():
    prop, even = CodeSizeAtLeast(SUBSTITUTION, "3"), {"default": 1, "weights": {}}

    def replays(by, certificate):
        return prop.replay(prop.witness(3, {"upper": 2, "by": by, "certificate": certificate}), 3, again)

    assert replays("closed form", None) and replays("search", even) and not replays("closed form", even)
