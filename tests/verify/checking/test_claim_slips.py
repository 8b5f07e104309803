"""A slip in one part of a claim is refused, however sound the other parts are."""

from itertools import product

import pytest

from codes import Channel, InputError
from verify import BallSize, Claim, Code, Corrects, ForAll, Inapplicable, VTCode, check
from verify.sweep.planning import plan_sweep
from verify.trusted.claim import MalformedClaim

ROWS = [{"k": 1}, {"k": 2}]
TRUE = ForAll(lambda n, case: None, cases=lambda n: [{}])


def claim(build, **more):
    return Claim(id="mine", source="", statement="", build=build, **more)


def words(n):
    return ["".join(word) for word in product("01", repeat=n)]


def out_of_range():
    raise InputError("this needs k = 1")


SLIPS = {
    "formula": lambda: BallSize(Channel.parse("2:1"), "n + *"),
    "channel": lambda: BallSize(Channel.parse("2;;1"), "n"),
    "list": lambda: [TRUE, TRUE],
    "nothing": lambda: None,
    "nested": lambda: (TRUE, (TRUE, TRUE)),
    "and": lambda: TRUE and TRUE,
    "code": lambda: Corrects(Channel.parse("1:0"), VTCode(4)),
}


@pytest.mark.parametrize("slip", SLIPS.values(), ids=SLIPS)
def test_a_slip_in_one_row_or_reading_is_not_passed_over(slip):
    in_a_row = claim(lambda model, k: TRUE if k == 1 else slip(), grid=ROWS)
    in_a_reading = claim(lambda model: TRUE if model == "free" else slip(), printed="strict")
    for mine in in_a_row, in_a_reading:
        for n in 4, None:
            with pytest.raises(MalformedClaim):
                check(mine, n=n)
        with pytest.raises(MalformedClaim):
            plan_sweep([mine], {}, [4], [None], [None])


def test_a_row_that_build_rules_out_is_passed_over():
    results = check(claim(lambda model, k: TRUE if k == 1 else out_of_range(), grid=ROWS), n=4)
    assert [result.params for result in results] == [{"k": 1, "n": 4}]


def test_a_sweep_passes_over_values_that_make_no_channel():
    mine = claim(lambda model, t1: BallSize(Channel([(t1, 0)], model), "r"), grid=[{"t1": 1}])
    tasks, skipped = plan_sweep([mine], {"t1": [-1, 1]}, [4], [None], [None])
    assert (len(tasks), skipped) == (1, 1)


@pytest.mark.parametrize(
    ("grid", "message"),
    [
        ([{"k": 1}, {"K": 2}], "key K"),
        ([{"k": 1, "n": 9}], "lengths go in plan"),
        ([{"k": 1}, {}], "needs a value for k"),
        ([], "grid is empty"),
        ({"k": [1, 2]}, "list of dictionaries"),
    ],
)
def test_a_malformed_grid_is_refused(grid, message):
    with pytest.raises(InputError, match=message):
        check(claim(lambda model, k: TRUE, grid=grid), n=4)


def test_a_grid_from_a_generator_keeps_every_row():
    mine = claim(lambda model, k: TRUE, grid=(row for row in ROWS))
    assert [len(check(mine, n=4)) for _ in range(2)] == [2, 2]


def test_a_test_that_forgets_to_return_is_refused():
    def forgetful(n, case):
        if n < 2:
            raise Inapplicable("too short")
        if n > 3:
            print("too long")

    with pytest.raises(InputError, match="forgetful could never fail"):
        check(claim(lambda model: ForAll(forgetful, cases=lambda n: [{}])), n=4)


def test_a_premise_that_forgets_to_return_is_refused():
    halved = ForAll(
        lambda n, case: "wrong" if case["i"] else None,
        cases=lambda n: [{"i": 0}, {"i": 1}],
        premise=lambda n, case: None if case["i"] else True,
    )
    with pytest.raises(InputError, match="True or False"):
        check(claim(lambda model: halved), n=4)


class EvenWeight(Code):
    def __init__(self, n, listed):
        self.n, self.listed = n, listed

    def together(self, x, y):
        return x.count("1") % 2 == y.count("1") % 2 == 0

    def classes(self):
        return [self.listed]


@pytest.mark.parametrize("n", [6, 12])
def test_classes_must_agree_with_together(n):
    def code_of(listed):
        return Corrects(Channel.parse("1:0"), lambda n: EvenWeight(n, listed)).code(n)

    even = [word for word in words(n) if word.count("1") % 2 == 0]
    assert code_of(even).classes() == [even]
    with pytest.raises(InputError, match="by `together`, but not by `classes`"):
        code_of(["0" * n, "1" * n]).classes()
    with pytest.raises(InputError, match="by `classes`, but not by `together`"):
        code_of(words(n)).classes()


def test_text_does_not_pass_for_a_truth_value():
    def build(model, sound=True):
        return ForAll(lambda n, case: None if sound else "unsound", cases=lambda n: [{}])

    with pytest.raises(InputError, match="sound must be True or False"):
        check(claim(build), n=4, sound="False")
    assert [check(claim(build), n=4, sound=value)[0].verdict for value in (0, True)] == ["refuted", "holds"]
