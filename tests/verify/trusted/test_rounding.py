from fractions import Fraction

import pytest

from codes import Channel, InputError, LimitError
from verify import BallSize, Claim, check
from verify.trusted.formula import Formula


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sqrt(n)**2", 7),
        ("floor(sqrt(n) * sqrt(n))", 7),
        ("ceil(sqrt(n + 1)**2)", 8),
        ("floor(ln(3**n) / ln(3))", 7),
        ("2**(10 - log(n)) * n", 1024),
        ("sqrt(n)**2 // 1", 7),
        ("sqrt(n)**2 % 7", 0),
        ("1 * (sqrt(2) * sqrt(3) == sqrt(6))", 1),
        ("comb(sqrt(n)**2, 2)", 21),
        ("sum(1, 1, sqrt(n)**2)", 7),
        ("ceil(log(2**200 + 1))", 201),
        ("floor(log(2**200 - 1))", 199),
        ("ceil(sqrt(10**120 + 1)) - 10**60", 1),
        ("log(2**5000)", 5000),
        ("floor(log(3**1000))", 1584),
        ("min(n, 2**(5000 - log(n)))", 7),
    ],
)
def test_rounding_does_not_move_a_whole_value(text, value):
    assert Formula(text)(7) == value


@pytest.mark.parametrize("excess", ["sqrt(10**120 + 1) - 10**60", "sqrt(2) / 10**300", "log(2**200 + 1) - 200"])
def test_a_value_just_above_a_whole_number_stays_above(excess):
    assert 7 < Formula(f"n + {excess}")(7) < 7 + Fraction(1, 10**50)


def test_an_irrational_value_keeps_the_digits_that_evidence_quotes():
    assert Formula("sqrt(n)")(2) == Fraction("1.414213562373095048801688724209698078569671875376948073")


def test_a_huge_value_is_right_to_its_leading_digits():
    assert abs(Formula("floor(2**(n - log(n)))")(5000) * 5000 / 2**5000 - 1) < Fraction(1, 10**40)


def test_a_tie_past_the_limit_is_refused():
    with pytest.raises(LimitError, match="exactly 5000"):
        Formula("ceil(log(2**5000 + 1))")(7)


def test_rounding_does_not_hide_a_division_by_zero():
    with pytest.raises(InputError, match="division by zero"):
        Formula("1 / (sqrt(n)**2 - n)")(7)


def test_only_exact_coefficients_make_a_polynomial():
    texts = ["sqrt(9) * n", "log(8) * n", "sqrt(2) * n", "n / log(3)", "n**floor(sqrt(5))"]
    assert [Formula(text).degree() for text in texts] == [1, 1, None, None, None]


def _insertions_for_all_n(formula):
    claim = Claim(id="mine", source="", statement="", build=lambda model: BallSize(Channel.parse("ins"), formula))
    (result,) = check(claim, n="all")
    return result


@pytest.mark.parametrize(
    ("formula", "n"),
    [("n + 2 + (sqrt(10**120 + 1) - 10**60) * n", 1), ("n + 2 + (n > 50)", 51), ("min(n + 2, 100)", 99)],
)
def test_a_formula_that_is_nearly_right_is_refuted_where_it_first_fails(formula, n):
    result = _insertions_for_all_n(formula)
    assert (result.verdict, len(result.witness["x"])) == ("refuted", n)


def test_a_formula_that_is_no_polynomial_does_not_ask_for_more_time():
    result = _insertions_for_all_n("n + 2 + n // 1000")
    assert result.verdict == "unknown"
    assert "only a polynomial" in result.detail
