"""Figures from a separate brute force, computed again through the restated claims."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product

import pytest

from codes import Channel, ball
from verify import Claim, check
from verify.families.sketch import Sketch
from verify.papers.catalogue import find_claim
from verify.papers.literature.notation import SYNDROME, WEIGHT
from verify.trusted.kinds.exact_size import LargestCode


def restated(name):
    return find_claim(f"restated.{name}")


def stated(name, **params):
    return restated(name).properties("free", params)[0]


def run(claim, n, **params):
    (result,) = check(claim, n=n, engine="exhaustive", **params)
    return result


def decide(prop, n):
    return run(Claim(id="mine", source="", statement="", build=lambda model: prop), n)


def holding(name, n, **params):
    result = run(restated(name), n, **params)
    assert result.verdict == "holds"
    return result


@pytest.mark.parametrize(
    ("name", "params", "largest"),
    [
        ("vt", {}, {6: 10, 8: 30, 10: 94}),
        ("one-edit-code", {}, {6: 6, 8: 16, 10: 52}),
        ("short-burst-code", {}, {6: 6, 8: 16, 10: 52}),
        ("tenengolts", {"q": 3}, {6: 46}),
        ("tenengolts", {"q": 4}, {5: 52, 6: 178}),
        ("helberg", {"t": 2}, {8: 5, 10: 8, 12: 11}),
        ("helberg", {"t": 3}, {10: 4}),
        ("shifted-vt", {"p": 3}, {8: 44}),
        ("shifted-vt", {"p": 4}, {8: 32}),
        ("shifted-vt", {"p": 5}, {10: 104}),
        ("two-one-code", {}, {6: 3, 8: 8, 10: 22, 12: 66}),
        ("three-one-code", {}, {8: 2, 10: 5, 12: 13, 14: 34}),
        ("deletion-substitution-code", {}, {10: 1, 12: 2, 14: 3}),
        ("deletion-or-swap-code", {}, {6: 3, 8: 6, 10: 10}),
        ("two-edit-code", {}, {8: 1, 10: 1}),
        ("two-deletion-code", {}, {8: 2, 10: 3, 12: 4}),
        ("run-limited-burst-code", {}, {10: 20, 12: 56, 14: 192}),
        ("sticky-insertion-code", {}, {6: 16, 8: 56, 10: 168}),
    ],
)
def test_the_largest_class_of_each_construction(name, params, largest):
    assert {n: holding(name, n, **params).data["largest"] for n in largest} == largest


@pytest.mark.parametrize(("n", "size"), [(6, 10), (8, 30), (9, 52), (10, 94), (11, 172)])
def test_the_perfect_vt_code_has_the_size_of_the_known_optimum(n, size):
    assert holding("vt-perfect", n).data["parts"] == [{"size": size}, {"codes": 1}]
    assert stated("one-deletion-optima").size(n) == size


@pytest.mark.parametrize(
    ("name", "n"), [("one-edit-code", 8), ("short-burst-code", 8), ("two-one-code", 8), ("two-one-code", 10)]
)
def test_the_moduli_that_are_known_to_fail(name, n):
    assert run(restated(f"{name}.weakened"), n).verdict == "refuted"


@pytest.mark.parametrize("n", [8, 10, 12])
def test_three_moduli_below_2n_correct_a_two_one_burst(n):
    def works(modulus):
        sketch = Sketch(f"{SYNDROME} mod {modulus}", f"{WEIGHT} mod 4")
        return decide(sketch.corrects(Channel.parse("2:1")), n).verdict == "holds"

    assert list(filter(works, range(1, 2 * n))) == [2 * n - 3, 2 * n - 2, 2 * n - 1]


@pytest.mark.parametrize(("n", "largest"), [(8, 3), (10, 4), (12, 8), (14, 15)])
def test_rank_sums_leave_a_list_of_two(n, largest):
    data = holding("list-of-two-code", n).data
    assert (data["longest_list"], data["largest"]) == (2, largest)


@pytest.mark.parametrize(
    ("name", "n", "params", "size"),
    [
        ("insertion-ball", 5, {"q": 2, "t": 2}, 29),
        ("insertion-ball", 6, {"q": 2, "t": 3}, 130),
        ("insertion-ball", 3, {"q": 4, "t": 2}, 106),
        ("largest-deletion-ball", 8, {"q": 2, "t": 2}, 22),
        ("largest-deletion-ball", 10, {"q": 2, "t": 3}, 64),
        ("largest-deletion-ball", 6, {"q": 3, "t": 2}, 15),
        ("largest-deletion-ball", 6, {"q": 4, "t": 3}, 20),
        ("burst-ball", 8, {"t1": 2, "t2": 1}, 8),
        ("burst-ball", 8, {"t1": 4, "t2": 2}, 12),
        ("burst-ball", 7, {"t1": 1, "t2": 3}, 32),
        ("qary-burst-ball", 5, {"q": 3, "t1": 2, "t2": 1}, 9),
        ("qary-burst-ball", 5, {"q": 4, "t1": 3, "t2": 2}, 40),
        ("qary-burst-ball", 4, {"q": 4, "t1": 2, "t2": 2}, 40),
        ("burst-insertion-ball", 5, {"q": 2, "t": 2, "b": 2}, 116),
        ("burst-insertion-ball", 4, {"q": 2, "t": 2, "b": 3}, 352),
        ("burst-insertion-ball", 3, {"q": 3, "t": 2, "b": 2}, 459),
    ],
)
def test_ball_sizes(name, n, params, size):
    assert holding(name, n, **params).detail.endswith(f"ball has {size} words")


@pytest.mark.parametrize(("t", "size"), [(1, 6), (2, 14), (3, 17)])
def test_deletion_balls_lie_between_two_binomials(t, size):
    holding("deletion-ball-by-runs", 8, t=t)
    assert len(ball("00101101", stated("deletion-ball-by-runs", t=t).channel)) == size


@pytest.mark.parametrize(("n", "b", "counts"), [(6, 2, [4, 16, 24, 16, 4]), (7, 3, [8, 32, 48, 32, 8])])
def test_the_words_with_each_size_of_burst_deletion_ball(n, b, counts):
    holding("burst-deletion-ball", n, b=b)
    prop = stated("burst-deletion-ball", b=b)
    sizes = Counter(prop.value("".join(bits)) for bits in product("01", repeat=n))
    assert sizes == dict(enumerate(counts, 1))


@pytest.mark.parametrize(
    ("name", "params", "largest"),
    [
        ("deletion-overlap", {"q": 2, "t": 2}, {7: 10}),
        ("deletion-overlap", {"q": 2, "t": 3}, {9: 32}),
        ("deletion-overlap", {"q": 3, "t": 2}, {6: 9}),
        ("deletion-overlap", {"q": 4, "t": 2}, {5: 7}),
        ("overlap-in-deletion-code", {"t": 2}, {7: 6, 9: 6}),
        ("overlap-in-deletion-code", {"t": 3}, {9: 24, 10: 30}),
        ("overlap-in-two-deletion-code", {}, {13: 94, 14: 114}),
    ],
)
def test_largest_overlaps(name, params, largest):
    assert {n: holding(name, n, **params).data["largest"] for n in largest} == largest


@pytest.mark.parametrize(
    ("name", "params", "n", "shared", "claimed"),
    [
        ("overlap-in-deletion-code", {"t": 2}, 6, 6, 4),
        ("overlap-in-deletion-code", {"t": 3}, 7, 13, 12),
        ("overlap-in-deletion-code", {"t": 4}, 8, 16, 15),
        ("overlap-in-two-deletion-code", {}, 11, 57, 54),
        ("overlap-in-two-deletion-code", {}, 12, 75, 74),
    ],
)
def test_an_overlap_formula_fails_below_its_range(name, params, n, shared, claimed):
    claim = restated(name)
    assert n < claim.least_n("free", params)
    witness = run(replace(claim, least=lambda params: 1), n, **params).witness
    assert (witness["shared"], witness["claimed"]) == (shared, claimed)


@pytest.mark.parametrize(("n", "p", "size"), [(8, 4, 30), (10, 4, 101), (10, 6, 128)])
def test_the_largest_class_for_two_reads(n, p, size):
    assert holding("two-read-code", n, p=p).data["largest"] == 1
    assert max(map(len, stated("two-read-code", p=p).pairs.code(n).classes())) == size


@pytest.mark.parametrize(
    ("name", "params", "pairs"),
    [
        ("deletions-as-insertions", {"t": 2}, {5: 413, 6: 1494, 7: 5173}),
        ("burst-as-insertion", {"b": 2}, {6: 822, 7: 2308}),
        ("burst-as-insertion", {"b": 3}, {7: 3376}),
        ("bounded-burst-as-insertion", {"b": 2}, {6: 937, 7: 2717}),
        ("bounded-burst-as-insertion", {"b": 3}, {7: 4226}),
        ("burst-as-inverse", {"t1": 2, "t2": 1}, {6: 1240}),
        ("burst-as-inverse", {"t1": 3, "t2": 1}, {7: 5024}),
        ("burst-as-inverse", {"t1": 4, "t2": 2}, {7: 7616}),
        ("two-bursts-as-insertions", {"b": 2}, {6: 1870, 7: 7000}),
        ("two-bursts-as-insertions", {"b": 3}, {8: 30304}),
        ("duplication-roots", {"q": 2, "k": 1}, {5: 54}),
        ("duplication-roots", {"q": 2, "k": 2}, {6: 20, 7: 76}),
        ("deletions-in-window", {}, {6: 1223, 7: 3648, 8: 10263}),
    ],
)
def test_confusable_pairs(name, params, pairs):
    for n, count in pairs.items():
        data = holding(name, n, **params).data
        assert {part["pairs"] for part in data.get("parts", [data])} == {count}


@pytest.mark.parametrize(
    ("name", "params", "n", "optimum", "bound"),
    [
        ("deletion-upper-bound", {"q": 2}, 6, 10, "62/5"),
        ("deletion-upper-bound", {"q": 2}, 7, 16, "21"),
        ("deletion-upper-bound", {"q": 3}, 4, 11, "13"),
        ("deletion-upper-bound", {"q": 4}, 3, 8, "10"),
        ("burst-deletion-upper-bound", {"b": 2}, 5, 4, "6"),
        ("burst-deletion-upper-bound", {"b": 2}, 6, 8, "28/3"),
        ("burst-deletion-upper-bound", {"b": 2}, 7, 13, "15"),
        ("burst-deletion-upper-bound", {"b": 3}, 7, 8, "12"),
        ("burst-upper-bound", {"t1": 2, "t2": 1}, 5, 2, "16/5"),
        ("burst-upper-bound", {"t1": 2, "t2": 1}, 6, 4, "16/3"),
        ("burst-upper-bound", {"t1": 3, "t2": 1}, 7, 4, "16/3"),
        ("deletion-lower-bound", {}, 5, 6, "16/3"),
        ("deletion-lower-bound", {}, 6, 10, "64/7"),
        ("deletion-lower-bound", {}, 7, 16, "16"),
    ],
)
def test_bounds_beside_the_optimum(name, params, n, optimum, bound):
    holding(name, n, **params)
    prop = stated(name, **params)
    assert prop.formula(n) == Fraction(bound)
    assert decide(LargestCode(prop.channel, str(optimum)), n).verdict == "holds"


@pytest.mark.parametrize(("t1", "t2"), list(product([1, 2, 5], repeat=2)))
def test_the_proved_form_of_the_burst_bound_is_the_stated_one(t1, t2):
    printed, packing = restated("burst-upper-bound").properties("free", {"t1": t1, "t2": t2})
    assert all(printed.formula(n) == packing.formula(n) for n in range(t1, 30))


@pytest.mark.parametrize(
    ("name", "params", "sizes"),
    [
        ("one-deletion-optima", {}, {4: 4, 5: 6, 6: 10, 7: 16, 8: 30}),
        ("several-deletions-optima", {"t": 2}, {6: 4, 7: 5, 8: 7, 9: 11}),
        ("several-deletions-optima", {"t": 3}, {6: 2, 7: 2, 8: 4, 9: 5, 10: 6}),
        ("one-edit-optima", {"q": 4}, {3: 4, 4: 16}),
        ("one-edit-optima", {"q": 2}, {6: 7, 7: 12}),
    ],
)
def test_optima(name, params, sizes):
    for n, size in sizes.items():
        assert holding(name, n, **params).detail.startswith(f"the largest code has {size} words")
