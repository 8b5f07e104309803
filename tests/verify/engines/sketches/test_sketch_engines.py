"""The engines that take a sketch at one length."""

import random
from math import comb

import pytest
from sketch_support import (
    LATE,
    ONE_EDIT,
    SYN,
    TENENGOLTS,
    THREE_ONE,
    TWO_ADJACENT,
    TWO_ONE,
    VT,
    claim_of,
    decide,
    longest_list,
    random_property,
    run,
)
from support import random_channel

from codes import Channel, InputError
from verify import Corrects, check
from verify.families.sketch import Sketch
from verify.trusted.kinds.list_size import ListSizeAtMost

CUBIC = Sketch(
    f"{SYN} mod 3*n+1",
    "sum(i*(i+1)/2*x[i]) mod 3*n^2+1",
    "sum(sum(j^2, j, 1, i)*x[i]) mod 3*n^3+1",
    "sum(x[i]) mod 5",
)
SWAPS = Sketch(f"{SYN} mod n+1", "xor(i*(sum(x[j], j, 1, i) % 2))")


def helberg(s):
    def weighted(word):
        weights = []
        for _ in range(len(word) + 1):
            weights.append(1 + sum(weights[-s:]))
        return sum(weight for weight, bit in zip(weights, word) if bit == "1") % weights[-1]

    return Sketch(weighted)


def rank_sums(word):
    ranks = [0]
    for before, bit in zip("0" + word, word + "1"):
        ranks.append(ranks[-1] + (before != bit))
    return sum(ranks), sum(comb(rank, 2) for rank in ranks), ranks[-1]


def shifted(window):
    return Sketch(f"{SYN} mod {window}", "sum(x[i]) mod 2")


@pytest.mark.parametrize(
    ("sketch", "bursts", "options", "largest"),
    [
        (VT, "del", {}, {6: 10, 8: 30, 10: 94}),
        (ONE_EDIT, "edit", {}, {6: 6, 8: 16, 10: 52}),
        (TWO_ADJACENT, "1..2:0", {}, {6: 6, 8: 16, 10: 52}),
        (TENENGOLTS, "del", {"alphabet": "012"}, {6: 46}),
        (TENENGOLTS, "del", {"alphabet": "ACGT"}, {5: 52, 6: 178}),
        (helberg(2), "del,del", {}, {8: 5, 10: 8, 12: 11}),
        (helberg(3), "del,del,del", {}, {10: 4}),
        (shifted(3), "del", {"within": 3}, {8: 44}),
        (shifted(4), "del", {"within": 4}, {8: 32}),
        (shifted(5), "del", {"within": 5}, {10: 104}),
        (TWO_ONE, "2:1", {}, {6: 3, 8: 8, 10: 22, 12: 66}),
        (THREE_ONE, "3:1", {}, {8: 2, 10: 5, 12: 13, 14: 34}),
        (CUBIC, "del,sub", {}, {10: 1, 12: 2, 14: 3}),
        (SWAPS, "del/swap", {}, {6: 3, 8: 6, 10: 10}),
        (Sketch(rank_sums), "del,del", {"list_size": 2}, {8: 3, 10: 4, 12: 8}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_published_constructions_hold_with_their_largest_classes(sketch, bursts, options, largest):
    for n, size in largest.items():
        result = decide(sketch, bursts, n, "exhaustive", **options)
        assert (result.verdict, result.data["largest"]) == ("holds", size)


@pytest.mark.parametrize("engine", ["exhaustive", "z3", "fuzz"])
@pytest.mark.parametrize(
    ("sketch", "bursts", "options"),
    [
        (Sketch(f"{SYN} mod n"), "del", {}),
        (Sketch(f"{SYN} mod 2*n-1"), "edit", {}),
        (Sketch("sum((n+1-i)*(x[i]!=x[i-1])) mod 2*n-1"), "1..2:0", {}),
        (Sketch(f"{SYN} mod 2*n-4", "sum(x[i]) mod 4"), "2:1", {}),
        (Sketch(f"{SYN} mod 2*n-1", "sum(x[i]) mod 3"), "2:1", {}),
        (Sketch("sum((i-1)*(x[i]>=x[i-1]), 2, n) mod n-1", "sum(x[i]) mod q"), "del", {"alphabet": "012"}),
        (shifted(3), "del", {"within": 4}),
        (VT, "del,del", {"list_size": 2}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_weakened_constructions_are_refuted(sketch, bursts, options, engine):
    assert decide(sketch, bursts, 8, engine, **options).verdict == "refuted"


def test_a_restriction_leaves_words_out():
    terms = "sum(sum(x[j] > x[i], j, 1, i-1)) mod 3", "sum(x[i]) mod 2"
    written = Sketch(*terms, only="sum(sum(x[j] == x[j+2], j, i, i+2) == 3, 1, n-4) == 0")
    called = Sketch(*terms, only=lambda x: all(x[at : at + 3] != x[at + 2 : at + 5] for at in range(len(x) - 4)))
    assert written(8).classes() == called(8).classes()
    assert [called(n).figures()["largest"] for n in (8, 10)] == [30, 101]


@pytest.mark.parametrize("engine", ["exhaustive", "z3", "fuzz"])
def test_a_restriction_decides_the_verdict(engine):
    def verdict(**restriction):
        sketch = Sketch("sum(x[i]*i, 2, n) mod n+1", **restriction)
        return run(sketch.corrects(Channel.parse("del")), 6, engine, examples=10).verdict

    assert verdict(only="x[1] == 1") == ("tested" if engine == "fuzz" else "holds")
    assert verdict(only="x[n] == 1") == "refuted"
    assert verdict(only="r > n") == verdict(where="n > 6") == "vacuous"


@pytest.mark.parametrize("seed", range(24))
def test_listing_and_z3_agree_with_the_definition(seed):
    rng, prop = random.Random(seed), random_property(seed)
    channel = random_channel(seed) if seed % 2 else prop.channel
    sketch = Sketch(*map(str, prop.sketch.terms))
    options = rng.choice([{}, {}, {"list_size": 2}, {"list_size": 3}, {"within": channel.least_n + 1}])
    prop = sketch.corrects(channel, **options)
    n = max(prop.least_n, 5 if channel.q == 2 else 2)
    longest = longest_list(prop, n)
    listed = run(prop, n, "exhaustive")
    assert (listed.verdict == "refuted") == (longest > prop.most)
    assert listed.data.get("longest_list", longest) == longest
    assert (run(prop, n, "z3").verdict == "refuted") == (longest > prop.most)


@pytest.mark.parametrize(
    "term",
    [
        "sum(i*(x[i] - 3*x[i+1]) // 2)",
        "sum(i*((x[i] - i) % 3) + (x[i] + i) % -4)",
        "sum(C(sum(x[j], j, 1, i) - 1, 2) + i*x[i])",
        "xor(i*(1 - 2*x[i]))",
        "sum((x[i] - 2)**3 * i + abs(x[i] - x[i-1]) + max(i*x[i], 2) - min(x[i], x[i+1]))",
    ],
)
def test_z3_computes_every_operator_exactly(term):
    """Three words meet a restriction if the value on the first of them is what the restriction says."""
    (value,) = Sketch(term, alphabet="abc").of("bacb")
    for sign, verdict in ("==", "refuted"), ("!=", "vacuous"):
        only = f"x[1] == 1 and x[2] == 0 and x[3] == 2 and ({term} {sign} {value} or x[4] != 1)"
        assert decide(Sketch("x[1]", only=only), "sub", 4, "z3", alphabet="abc", list_size=2).verdict == verdict


@pytest.mark.parametrize("seed", range(4))
def test_fuzz_finds_collisions_that_uniform_words_never_show(seed):
    late = LATE.corrects(Channel.parse("2:1"))
    assert run(late, 44, "fuzz", seed=seed).verdict == "refuted"
    nearly = Sketch(f"{SYN} mod 2*n-4", "sum(x[i]) mod 4").corrects(Channel.parse("2:1"))
    assert run(nearly, 150, "fuzz", seed=seed).verdict == "refuted"


def test_fuzz_passes_a_true_sketch_and_bounds_its_redundancy():
    result = run(VT.corrects(Channel.parse("del")), 63, "fuzz", examples=20)
    assert (result.verdict, result.data["count"], result.data["redundancy_at_most"]) == ("tested", 20, 6)


def test_fuzz_samples_a_large_reverse_ball():
    assert decide(VT, "del,del", 300, "fuzz").verdict == "refuted"


def test_z3_names_a_function_that_it_cannot_take():
    with pytest.raises(InputError, match=r"weighted\(x\) is a Python function"):
        decide(helberg(2), "del,del", 8, "z3")


def test_a_range_leaves_out_the_lengths_that_are_not_admitted():
    results = check(claim_of(THREE_ONE.corrects(Channel.parse("3:1"))), n="5..9")
    assert [(result.params["n"], result.verdict) for result in results] == [(6, "holds"), (8, "holds")]


def test_a_sketch_is_a_family_of_codes():
    assert run(Corrects(Channel.parse("del"), VT), 6, "exhaustive").verdict == "holds"
    assert run(Corrects(Channel.parse("2:1"), VT), 30, "fuzz").verdict == "refuted"
    assert run(ListSizeAtMost(Channel.parse("del,del"), Sketch(rank_sums), 2), 8, "exhaustive").verdict == "holds"
    assert run(ListSizeAtMost(Channel.parse("del,del"), Sketch(rank_sums), 1), 8, "exhaustive").verdict == "refuted"


def test_a_forged_witness_does_not_replay():
    weak = shifted(3).corrects(Channel.parse("del"), within=4)
    witness = run(weak, 8).witness
    assert weak.replay(witness, 8)
    assert not shifted(3).corrects(Channel.parse("del"), within=3).replay(witness, 8)
    assert not shifted(4).corrects(Channel.parse("del"), within=4).replay(witness, 8)
    assert not Sketch("x[1]", where="n != 8").corrects(Channel.parse("del"), within=4).replay(witness, 8)
    assert not weak.replay({**witness, "y": witness["x"], "y_bursts": witness["x_bursts"]}, 8)
