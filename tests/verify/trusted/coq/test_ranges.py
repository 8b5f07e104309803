"""Which parameters lie in a span, and which meet a relation."""

import pytest

from verify.trusted.coq.ranges import breaks_relation, in_span


@pytest.mark.parametrize(
    ("span", "inside"), [(2, [2]), ("2..", [2, 3, 4]), ("2..3", [2, 3]), ("all", [1, 2, 3, 4, "2", 2.0])]
)
def test_the_values_in_a_span(span, inside):
    assert [value for value in (1, 2, 3, 4, "2", 2.0) if in_span(value, span)] == inside


@pytest.mark.parametrize(
    "relation", ["t1 > t2", "t1 >= t2", "t1 == t2", "t1 == t2 + 1", "3*t2 <= 2*t1 or t1 == t2 + 1", "t1*t2 + 2 > 10"]
)
def test_a_relation_is_read_as_python_reads_it(relation):
    for t1 in range(14):
        for t2 in range(14):
            setting = {"t1": t1, "t2": t2}
            assert breaks_relation(setting, relation) != eval(relation, {}, setting)


def test_a_setting_that_lacks_a_parameter_does_not_break_a_relation():
    for setting in {}, {"t1": 1}, {"t2": 1}, {"t1": 1, "t2": "all"}:
        assert not breaks_relation(setting, "t1 > t2")
    assert not breaks_relation({"t1": 1, "t2": 1}, "")


@pytest.mark.parametrize("relation", ["t1 < t2", "t1 >", "t1 > t2 + ", "t1 > 2t2", "anything at all"])
def test_a_relation_that_cannot_be_read_covers_nothing(relation):
    assert breaks_relation({"t1": 9, "t2": 1}, relation)
