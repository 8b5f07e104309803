import sys
from fractions import Fraction
from itertools import combinations
from math import comb

import pytest
from scipy.optimize import LinearConstraint, milp
from support import CHANNELS, MODELS, balls, random_channel

from codes import Channel, InputError, LimitError
from codes.running.budget import Budget
from verify import audit_bound, find_bounds
from verify.engines.code_search.balls import list_all_balls
from verify.engines.code_search.covering import least_cover_of
from verify.engines.code_search.exact import prove_largest
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.engines.sizes.numerals import exact
from verify.trusted.covering import covering_bound
from verify.trusted.formula import Formula
from verify.trusted.requirements import Requirements

TWO_DELETIONS = Channel.parse("1:0,1:0")


def row(found, name):
    return next(bound for bound in found.bounds if bound.name == name)


def largest_code(candidates, plain):
    """The optimum by the plainest search there is."""
    if not candidates:
        return 0
    first, *rest = candidates
    apart = [word for word in rest if not plain[word] & plain[first]]
    taken = 1 + largest_code(apart, plain)
    return taken if len(apart) == len(rest) else max(taken, largest_code(rest, plain))


@pytest.mark.parametrize("channel", CHANNELS, ids=str)
def test_every_row_is_on_the_right_side_of_the_true_optimum(channel):
    plain = balls(5, channel)
    optimum, found = largest_code(list(plain), plain), find_bounds(5, channel)
    assert found.lower == found.upper == len(found.code) == optimum
    assert not any(plain[x] & plain[y] for x, y in combinations(found.code, 2))
    degrees = [sum(x != y and bool(plain[x] & plain[y]) for y in plain) for x in plain]
    assert row(found, "Caro-Wei sum").value == sum(Fraction(1, degree + 1) for degree in degrees)
    assert covering_bound(found.certificate, 5, channel) == row(found, "Covering LP").value


OTHER_CHANNELS = [
    *(random_channel(seed) for seed in range(60)),
    *(
        Channel.parse(spec, model=model, alphabet="012")
        for spec in ("2:2", "1:2", "2:1", "sub,sub")
        for model in MODELS
    ),
    *(Channel.parse(spec, alphabet=alphabet) for spec in ("del", "del/ins", "1..2:0") for alphabet in ("ba", "xyz")),
    Channel.parse("2:1,2:1", alphabet="10"),
]


@pytest.mark.parametrize("channel", OTHER_CHANNELS, ids=str)
def test_every_row_is_valid_for_any_channel(channel):
    n = max({2: 5, 3: 3, 4: 2}[channel.q], channel.shortest_n)
    plain = balls(n, channel)
    found = find_bounds(n, channel)
    assert not any(plain[x] & plain[y] for x, y in combinations(found.code, 2))
    optimum = largest_independent_set(plain)
    assert found.lower == found.upper == len(found.code) == optimum
    assert not any(bound.violated for bound in found.bounds if bound.trusted)
    if found.certificate:
        assert covering_bound(found.certificate, n, channel) == row(found, "Covering LP").value


def largest_independent_set(plain):
    """The optimum as an integer program: no received word has two sources in the code."""
    received = sorted(set().union(*plain.values()))
    sources = [[z in reached for reached in plain.values()] for z in received] or [[False] * len(plain)]
    ones = [1] * len(plain)
    answer = milp([-1] * len(plain), constraints=LinearConstraint(sources, ub=1), integrality=ones, bounds=(0, 1))
    return round(-answer.fun)


@pytest.mark.parametrize(
    ("spec", "q", "n", "name", "value"),
    [
        ("sub", 3, 13, "Sphere packing, exact ball", 3**10),  # the ternary Hamming code is perfect
        ("sub,sub", 3, 11, "Sphere packing, exact ball", 3**6),  # and so is Golay's
        ("edit", 4, 21, "Sphere packing, exact ball", 4**18),
        ("del", 4, 50, "Tenengolts code, average class", -(-(4**49) // 50)),
    ],
)
def test_closed_forms_at_other_alphabets(spec, q, n, name, value):
    assert row(find_bounds(n, Channel.parse(spec, alphabet="0123"[:q]), threshold=1), name).value == value


def test_a_rule_gets_no_packing_bound_of_its_free_burst():
    found = find_bounds(40, Channel.parse("swap"), threshold=1)
    assert [bound.name for bound in found.bounds if bound.kind == "upper"] == ["Shortening to n=12"]
    assert found.upper < 2**38


def test_bounds_over_named_symbols(cli, tmp_path):
    run = cli("bounds --n 3 --bursts del --alphabet ACGT --json --save", tmp_path / "best")
    assert run.json["optimum"] == 8 and run.json["channel"]["alphabet"] == "ACGT"
    assert {bound["redundancy"] for bound in run.json["bounds"] if bound["name"] == "Best code found"} == {3.0}
    assert cli("code", tmp_path / "best", "--bursts 1:0").code == 0
    assert cli("bounds --n 4 --bursts del --q 3 --claim (q**n-q)/((q-1)*(n-1))").code == 0
    assert cli("bounds --n 4 --bursts del --q 3 --claim q**(n-2)+1").code == 1
    assert "cannot use r" in cli("bounds --n 4 --bursts del --claim r").err
    assert "at most 30 symbols" in cli("bounds --n 31 --bursts del --q 4 --save", tmp_path / "long").err


def test_the_exact_search_needs_no_code_to_start_from():
    best = Best()
    prove_largest(Space(9, Requirements(TWO_DELETIONS)), best, Budget())
    assert best.size == 11


@pytest.mark.parametrize(("n", "size"), list(enumerate([1, 2, 2, 2, 4, 5, 7, 11], 2)))
def test_published_two_deletion_optima(n, size):
    """OEIS A057591."""
    found = find_bounds(n, TWO_DELETIONS, budget=60)
    assert (found.lower, found.upper) == (size, size)


@pytest.mark.parametrize(("n", "size"), [(10, 16), (11, 24)])
def test_later_two_deletion_optima_are_bracketed(n, size):
    found = find_bounds(n, TWO_DELETIONS, budget=0.5)
    assert found.lower <= size <= found.upper


@pytest.mark.parametrize(("n", "size"), list(enumerate([2, 2, 2, 4, 6], 5)))
def test_published_optima_for_distance_five(n, size):
    """OEIS A005865."""
    found = find_bounds(n, Channel.parse("1:1,1:1"), budget=60)
    assert (found.lower, found.upper) == (size, size)


@pytest.mark.parametrize(("n", "value"), list(enumerate([10.25, 17.15, 30.32, 53.56, 96.52, 175.19, 321.27], 6)))
def test_published_single_deletion_lp_values(n, value):
    """A. No, Entropy 21:1202."""
    space = Space(n, Requirements(Channel.parse("1:0")))
    assert float(least_cover_of(space, list_all_balls(space, Budget()), Budget()).bound) == pytest.approx(
        value, abs=0.01
    )


@pytest.mark.parametrize("certificate", [{"default": 0, "weights": {"000": 1}}, {"default": 1, "weights": {"000": -1}}])
def test_weights_that_do_not_cover_prove_nothing(certificate):
    assert covering_bound(certificate, 5, TWO_DELETIONS) is None


@pytest.mark.parametrize(
    ("n", "channel", "size"), [(5, Channel.parse("2:2,2:2", model="strict"), 8), (6, Channel.parse("2:0,2:0"), 4)]
)
def test_a_violated_printed_bound_is_flagged_and_not_used(n, channel, size):
    found = find_bounds(n, channel)
    assert row(found, "Theorem 4 as printed").violated and found.upper == size


def test_closed_forms_are_exact_at_a_million(cli):
    n, limit = 10**6, sys.get_int_max_str_digits()
    upper = cli(f"bounds --n {n} --bursts 2:1,2:1 --json").json["upper"]
    sys.set_int_max_str_digits(0)
    try:
        assert int(upper) == 2 ** (n - 2) // (1 + (n - 2) + comb(n - 2, 2))
        assert exact(Fraction(-(3**9000), 7)) == f"-{3**9000}/7"
    finally:
        sys.set_int_max_str_digits(limit)


def test_a_saved_code_feeds_the_code_command(cli, tmp_path):
    assert cli("bounds --n 7..8 --bursts 1:0,1:0 --save", tmp_path / "best").code == 0
    results = cli("code", tmp_path / "best", "--bursts 1:0,1:0 --json").json["results"]
    assert [(result["size"], result["verdict"]) for result in results] == [(5, "holds"), (7, "holds")]


@pytest.mark.parametrize(
    ("formula", "kind", "n", "verdict"),
    [
        ("7", "upper", 8, "holds"),
        ("6.99", "upper", 8, "refuted"),
        ("2^n", "upper", 8, "vacuous"),
        ("7", "lower", 8, "holds"),
        ("7.01", "lower", 8, "refuted"),
        ("1", "lower", 8, "vacuous"),
        ("2**n / n**3", "upper", 1000, "unknown"),
        ("2**n / n**5", "upper", 1000, "refuted"),
    ],
)
def test_a_users_bound(formula, kind, n, verdict):
    assert audit_bound(formula, n, TWO_DELETIONS, kind=kind)[0].verdict == verdict


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "n.real",
        "[n]",
        "x",
        "",
        "n +",
        "'a' * n",
        "True",
        "1e999",
        "max(n)",
        "(lambda: 1)()",
        "-" * 900 + "n",
    ],
)
def test_a_formula_is_only_arithmetic(text):
    with pytest.raises(InputError):
        Formula(text)


@pytest.mark.parametrize("text", ["9**9**9", "factorial(10**9)", "comb(10**9, 10**8)", "(2**n)**(2**n)"])
def test_a_huge_formula_is_refused(text):
    with pytest.raises(LimitError):
        Formula(text)(40)


def test_formulas_are_exact():
    assert [Formula(text)(8) for text in ("log(n)", "sqrt(2 * n)", "2^n / 3", "0.1 * n", "n // 3 + n % 3")] == [
        3,
        4,
        Fraction(256, 3),
        Fraction(4, 5),
        4,
    ]
    with pytest.raises(InputError, match="n=1: division by zero"):
        Formula("1 / (n - 1)")(1)
