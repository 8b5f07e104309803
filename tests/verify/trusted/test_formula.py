from fractions import Fraction
from math import comb, gcd

import pytest

from codes import InputError, LimitError
from verify.trusted.formula import Formula


def test_a_formula_knows_its_alphabet_size():
    assert [Formula("q**n - q", q=q)(3) for q in (2, 4)] == [6, 60]


def test_runs_of_the_word_and_of_its_rows():
    word = "00101101"
    assert [Formula(text)(8, word) for text in ("r", "runs(1, 1)", "runs(1, 2)", "runs(2, 2)")] == [6, 6, 3, 2]
    assert [Formula(text).uses_word for text in ("r", "runs(1, 2)", "sqrt(n)")] == [True, True, False]
    with pytest.raises(InputError, match="no such word"):
        Formula("r")(8)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("sum(i*x[i]) / 4", Fraction(7, 2)),
        ("sum([x[i-1] < x[i] > x[i+1]], 2, n-1)", 2),
        ("xor(i*x[i]) + (r == 5 and not x[n])", 15),
        ("x[r] + 2**x[2] + sum(i, 1, r)", 17),
        ("sum(x, x, 1, 3) + sum(i*r >= n, 1, 3)", 9),
        ("+(n > 2)", 1),
    ],
)
def test_a_formula_reads_the_word_as_a_term_does(text, value):
    assert Formula(text, 4, "ACGT")(5, "ACATA") == value


def test_a_symbol_that_could_be_read_two_ways_is_refused():
    assert Formula("r", 3, "123")(2, "13") == 2
    with pytest.raises(InputError, match="a digit or its place"):
        Formula("x[1]", 3, "123")


def test_sums_include_both_ends_and_may_nest_or_be_empty():
    assert Formula("sum(i, 1, n)")(10) == 55
    assert Formula("sum(sum(i * j, j, 1, i), 1, n)")(3) == 1 + 6 + 18
    assert Formula("sum(i, 1, sum(i, 1, n))")(2) == 6
    assert Formula("sum(1 / i, 3, n)")(2) == 0


def test_the_size_of_a_vt_code_can_be_written():
    size = Formula("sum((d % 2) * ((n + 1) % d == 0) * totient(d) * 2**((n + 1) // d), d, 1, n + 1) / (2*n + 2)")
    assert [size(n) for n in (6, 8, 10, 20)] == [10, 30, 94, 49940]


def test_totient_counts_coprime_numbers():
    for n in range(1, 130):
        assert Formula("totient(n)")(n) == sum(1 for k in range(1, n + 1) if gcd(k, n) == 1)


def test_only_c_is_zero_outside_its_range():
    assert [Formula("C(n - 3, 2)")(n) for n in (1, 4, 7)] == [0, 0, comb(4, 2)]
    assert Formula("C(n, -1)")(4) == 0
    with pytest.raises(InputError, match="no value at n=1"):
        Formula("comb(n - 3, 2)")(1)


@pytest.mark.parametrize(
    ("text", "degree"),
    [
        ("sum(comb(n + 1, i) * (q - 1)**i, 0, 3)", 3),
        ("q**3 * n", 1),
        ("sum(i, 1, n)", None),
        ("n * (n > 50)", None),
        ("C(n - 50, 2)", None),
        ("abs(n - 50)", None),
        ("r", None),
        ("n + runs(1, 2)", None),
    ],
)
def test_only_a_true_polynomial_has_a_degree(text, degree):
    assert Formula(text, q=4).degree() == degree


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("2n", r"needs its \*"),
        ("2(n-1)", r"needs its \*"),
        ("n(n-1)", r"needs its \*"),
        ("n!", "factorial"),
        (r"\binom{n}{2}", "comb"),
        ("2^{n}-\\log n", "LaTeX"),
        ("i + 1", "i is not n"),
        ("sum(i, 1, i)", "i is not n"),
        ("sum(sum(i, 0, 2), 0, 2)", "name the inner index"),
        ("sum(n, n, 0, 2)", "a sum is"),
        ("n <= 20", "give only the value"),
        (lambda n: n, "must be text"),
    ],
)
def test_a_slip_is_named(text, cause):
    with pytest.raises(InputError, match=cause):
        Formula(text)


def test_typeset_signs_are_read():
    assert Formula("20\N{MIDDLE DOT}n \N{MINUS SIGN} 166")(13) == 94


def test_a_long_sum_is_refused():
    with pytest.raises(LimitError, match="terms"):
        Formula("sum(sum(1, j, 1, n), 1, n)")(10**4)
