"""`bounds` with a least distance, and with a condition on the words."""

from collections import UserString
from dataclasses import replace
from itertools import combinations
from itertools import pairwise as pairwise_of
from random import Random

import numpy as np
import pytest
from rapidfuzz.distance import Levenshtein
from scipy.optimize import LinearConstraint, milp
from support import plain_conflict, words

from codes import Channel, InputError, LimitError, ball
from codes.running.budget import Budget, Spent
from verify import audit_bound, find_bounds
from verify.bounds.requests import requirements_of
from verify.engines.code_search import graphs, pairwise
from verify.engines.code_search.groups import random_group
from verify.engines.code_search.packing import greedy_order, pack_greedily
from verify.engines.code_search.sharing import Best
from verify.engines.code_search.space import Space
from verify.trusted.requirements import Requirements, levenshtein

HALF_GC = "sum(x[i] == 1 or x[i] == 2) == n/2"
NO_RUN_OF_3 = "sum(x[i] == x[i+1] and x[i] == x[i+2], 1, n-2) == 0"


def optimum_among(candidates, conflict):
    pairs = [[word in pair for word in candidates] for pair in combinations(candidates, 2) if conflict(*pair)]
    if not pairs:
        return len(candidates)
    ones = [1] * len(candidates)
    return round(
        -milp(np.negative(ones), constraints=LinearConstraint(pairs, ub=1), integrality=ones, bounds=(0, 1)).fun
    )


@pytest.mark.parametrize("fixed_window", [False, True])
@pytest.mark.parametrize("distance", range(1, 7))
@pytest.mark.parametrize(("n", "alphabet"), [(1, "01"), (2, "ACG"), (3, "ACG"), (5, "01")])
def test_the_optimum_for_a_distance_is_that_of_a_plain_search(n, alphabet, distance, fixed_window):
    found = find_bounds(n, distance=distance, alphabet=alphabet, fixed_window=fixed_window)
    conflict = plain_conflict(distance, alphabet, fixed_window)
    assert found.lower == found.upper == len(found.code) == optimum_among(words(n, alphabet), conflict)
    assert not any(conflict(x, y) for x, y in combinations(found.code, 2))


@pytest.mark.parametrize(("q", "n", "distance", "size"), [(2, 8, 4, 9), (2, 9, 6, 4), (3, 5, 4, 5), (4, 5, 4, 11)])
def test_optima_in_houghtens_table(q, n, distance, size):
    found = find_bounds(n, distance=distance, alphabet="0123"[:q], budget=60)
    assert found.lower == found.upper == size


@pytest.mark.parametrize(("n", "q"), [(1, 2), (7, 3), (16, 2), (16, 4), (17, 2), (30, 4), (60, 2)])
def test_the_compiled_and_the_plain_distance_are_the_librarys(n, q):
    random, space = Random(n), Space(n, Requirements.of_distance(4, "0123"[:q]))
    base = random.choices("0123"[:q], k=n + 3)
    near = [[random.choice("01") if random.random() < 2 / n else symbol for symbol in base] for _ in range(30)]
    texts = ["".join(word[shift : shift + n]) for word in near for shift in (0, 1)]
    distances = np.array([[Levenshtein.distance(x, y) for y in texts] for x in texts])
    assert [levenshtein(texts[0], y) for y in texts] == distances[0].tolist()
    numbers = space.numbering.numbers(texts)
    for distance in range(1, 9):
        assert (pairwise.Levenshtein(n, q, distance).against(numbers)(numbers) == (distances < distance)).all()


@pytest.mark.parametrize("dense_share", [0, 2], ids=["bits", "lists"])
@pytest.mark.parametrize(("distance", "fixed_window"), [(2, True), (3, False), (4, False), (4, True), (5, False)])
def test_a_graph_of_orbits_has_the_plain_conflicts(distance, fixed_window, dense_share, monkeypatch):
    monkeypatch.setattr(graphs, "_DENSE_SHARE", dense_share)
    space = Space(7, requirements_of(None, distance=distance, fixed_window=fixed_window, only="x[2] <= x[3] + x[7]"))
    conflict, random = plain_conflict(distance, "01", fixed_window), Random(distance)
    for _ in range(5):
        group = random_group(space, random)
        leaders = group.leaders(space.word_count)
        orbits = {leader: [*map(space.numbering.text, np.flatnonzero(leaders == leader))] for leader in set(leaders)}
        codes = {leader for leader, orbit in orbits.items() if space.requirements.are_met_by(orbit, 7)}
        graph = graphs.build_graph(space, group, np.ones(space.word_count), Budget())
        assert (set(graph.leaders) if graph else set()) == codes
        for leader, degree in zip(graph.leaders, graph.degrees) if graph else ():
            others = [orbits[other] for other in codes - {leader}]
            assert degree == sum(any(conflict(x, y) for x in orbits[leader] for y in other) for other in others)


CONDITIONS = {
    "x[1] == 0": lambda word: word[0] == "0",
    "sum(x[i]) == 2": lambda word: sum(map(int, word)) == 2,
    "r <= 2": lambda word: sum(a != b for a, b in pairwise_of(word)) <= 1,
    "x[1] != x[2]": lambda word: word[0] != word[1],
    "sum(x[i]) > 99": lambda word: False,
    "n > 1": lambda word: True,
}


@pytest.mark.parametrize("only", CONDITIONS)
@pytest.mark.parametrize(
    ("spec", "n", "alphabet", "fixed_window"),
    [("del", 6, "01", False), ("ins", 3, "012", False), ("sub", 6, "01", False), ("edit", 6, "01", True)],
)
def test_the_optimum_under_a_condition_is_that_of_a_plain_search(spec, n, alphabet, fixed_window, only):
    channel = Channel.parse(spec, alphabet=alphabet)
    balls = {word: ball(word, channel, fixed_window=fixed_window) for word in words(n, alphabet)}
    optimum = optimum_among([*filter(CONDITIONS[only], balls)], lambda x, y: balls[x] & balls[y])
    found = find_bounds(n, channel, only=only, fixed_window=fixed_window)
    assert found.lower == found.upper == len(found.code) == optimum and all(map(CONDITIONS[only], found.code))


@pytest.mark.parametrize(
    ("formula", "kind", "only", "verdict"),
    [
        ("10", "lower", None, "holds"),
        ("10", "lower", "x[1] == 0", "refuted"),
        ("9", "upper", "x[1] == 0", "holds"),
        ("32", "upper", "x[1] == 0", "vacuous"),
        ("1", "lower", "x[1] == 0", "vacuous"),
        ("1", "lower", "x[1] == 2", "refuted"),
        ("0", "upper", "x[1] == 2", "vacuous"),
    ],
)
def test_a_claim_is_about_the_words_that_meet_the_condition(formula, kind, only, verdict):
    result, _ = audit_bound(formula, 6, "del", kind=kind, only=only)
    assert result.verdict == verdict and result.params.get("only") == only


@pytest.mark.parametrize("n", [24, 100])
def test_no_construction_counts_under_a_condition(n):
    result, found = audit_bound("1", n, "del", kind="lower", only="sum(x[i]) > n", budget=0.2)
    assert (result.verdict, found.lower) == ("unknown", 0)


@pytest.mark.parametrize(("only", "is_doubted"), [("sum(x[i]) > n", True), ("x[1] == 0", False)])
def test_a_pass_says_so_if_no_word_is_known_to_meet_the_condition(only, is_doubted):
    result, _ = audit_bound("2**22", 24, "del", only=only, budget=0.2)
    assert result.verdict == "holds" and ("none was found" in result.detail) == is_doubted


def test_an_even_distance_has_bounds_at_any_length():
    even, odd = find_bounds(100, distance=4), find_bounds(99, "edit")
    assert find_bounds(100, distance=5).lower < even.lower < even.upper == odd.upper
    assert find_bounds(100, distance=2, alphabet="ACGT").to_json()["optimum"] == 4**99


def test_a_barcode_set_is_designed_saved_and_checked(cli, tmp_path):
    job = ["bounds --n 6 --alphabet ACGT --distance 3 --fixed-window --budget 0.5", "--only", UserString(HALF_GC)]
    run = cli(*job, "--only", UserString(NO_RUN_OF_3), "--json --save", tmp_path / "set")
    code = run.json["code"]
    assert len(code) > 15 and run.json["distance"] == 3 and HALF_GC in run.json["only"]
    assert all(word.count("G") + word.count("C") == 3 for word in code)
    assert not any(base * 3 in word for word in code for base in "ACGT")
    assert cli("code", tmp_path / "set", "--bursts edit --fixed-window").code == 0
    audited = cli(*job, "--claim 3 --start", tmp_path / "set")
    assert audited.code == 1 and HALF_GC in audited.out and "corrects 1 edit in a read" in audited.out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("", "either --bursts"),
        ("--bursts edit --distance 3", "either --bursts"),
        ("--distance 0", "from 1 up"),
        ("--distance 17", "at most 16"),
        ("--distance 3 --up-to", "not with --distance"),
        ("--distance 3 --model strict", "not with --distance"),
        ("--distance 3 --only x[1]", "not a condition"),
        ("--distance 3 --only sum(x[i])==n/2", "no value at n=5"),
        ("--distance 3 --alphabet 12 --only x[1]==1", "12"),
        ("--distance 4 --start START", "does not have Levenshtein distance 4"),
        ("--distance 3 --only x[1]==0 --start START", "does not meet x[1]==0"),
    ],
)
def test_bad_input_gets_one_line(cli, tmp_path, options, cause):
    (tmp_path / "start").write_text("00000\n11100\n")
    run = cli("bounds --n 5", options.replace("START", str(tmp_path / "start")))
    assert run.code == 2 and cause in run.err and run.err.count("\n") == 1


def test_bad_arguments_are_named():
    with pytest.raises(InputError, match="either a channel or a distance"):
        find_bounds(5)
    with pytest.raises(InputError, match="must be text"):
        find_bounds(5, "del", only=len)
    with pytest.raises(LimitError, match="burst patterns"):
        replace(Requirements.of_distance(12, "0123"), fixed_window=True).are_met_by(["0" * 20], 20)


def test_a_witness_gives_the_size_of_the_code_that_it_shows():
    witness = audit_bound("2", 12, "del,del")[0].witness
    assert witness["size"] == len(witness["code"]) and witness["by"] == "Best code found"


def test_slow_comparisons_are_spent_on_words_that_are_far_apart():
    space, best = Space(8, requirements_of(None, distance=4, alphabet="ACGT", fixed_window=True)), Best()
    with pytest.raises(Spent):
        pack_greedily(space, greedy_order(space), 100, best, Budget(steps=1))
    assert best.size > 12
