"""Ball sizes on the word and constant overlaps, for every n, against listing."""

import random
import shutil
import time
from itertools import combinations

import pytest
from sketch_support import run
from support import ROOT, balls, random_channel

from codes import Channel, InputError, LimitError
from verify import BallSize, LargestOverlap, OverlapAtMost, Sketch, VTCode, check, read_evidence, recheck
from verify.trusted.kinds.overlap import Pairs
from verify.trusted.language.exact import count_runs

INVERSIONS = "sum(sum(x[j] > x[i], j, 1, i-1))"


def over(spec, q=2, **options):
    return Channel.parse(spec, alphabet="0123456789"[:q], **options)


@pytest.mark.parametrize(
    ("channel", "formula"),
    [
        (over("del", 4), "r"),
        (over("undo-dup1", 3), "sum(x[i]==x[i+1] and (i==1 or x[i]!=x[i-1]), 1, n-1)"),
        (over("swap", 3), "r - (r==n)"),
        (over("del", up_to=True), "r + 1"),
        (over("3:1", model="strict"), "sum(x[i]==x[i+2], 1, n-2)"),
        (over("2:1,2:1", model="strict"), "C(n-r, 2) - sum(x[i]==x[i+1]==x[i+2], 1, n-2)"),
        (over("del"), "r + sum((n-i)*x[i]) - sum(sum(x[j], j, 1, i-1))"),
        (over("sub,sub"), "1 + n + C(n, 2)"),
        (over("ins"), "n//2 + (n+1)//2 + 2"),
    ],
)
def test_a_true_size_is_proved(channel, formula):
    result = run(BallSize(channel, formula), "all")
    (certificate,) = result.files.values()
    assert result.verdict == "proved" and certificate.startswith("burstcheck-ball-certificate 1")


@pytest.mark.parametrize(
    ("formula", "lengths", "n"),
    [
        ("min(r, 30)", "all", 31),
        ("r + (n==25)*x[n-2]", "all", 25),
        ("r + (sum(x[i]*x[i+1])==7)*(r==9)", "all", 16),
        ("r + C(sum(x[i]), 6)*C(n - sum(x[i]), 3)", "all", 9),
        ("r + (n<5)", "3..", 3),
        ("r + (r==n)*(n%7==0)", "8..", 14),
    ],
)
def test_a_size_that_fails_late_is_refuted_at_the_least_length(formula, lengths, n):
    result = run(BallSize("del", formula), lengths)
    assert (result.verdict, len(result.witness["x"]), result.data["shortest"]) == ("refuted", n, True)


def test_a_size_is_held_only_to_the_lengths_asked_for():
    assert run(BallSize("del", "r + (n<5) + 0*comb(n-5, 2)"), "5..").verdict == "proved"
    with pytest.raises(InputError, match="comb can be negative"):
        run(BallSize("del", "r + 0*comb(n-5, 2)"), "4..")


@pytest.mark.parametrize(
    ("prop", "lengths", "message"),
    [
        (BallSize("del", "2**r"), "all", "outside the method, as it has a power.*a length or a range"),
        (BallSize("del", "min(r, 400)"), "all", "limit of 300"),
        (BallSize("del", "r"), "400..", "limit of 300"),
        (BallSize("del", "r", fixed_window=True), "all", "ends are known"),
        (OverlapAtMost("del,del", "2*n - 4"), "all", "only a bound that is constant"),
        (OverlapAtMost("del", "min(n - 3, 2)"), "all", "negative at n=1"),
        (OverlapAtMost("del", "1", code=VTCode), "all", "must be a Sketch"),
        (OverlapAtMost("del", "1", code=Sketch("sum(i*x[i]) mod n+1")), "all", "no constant modulus"),
        (OverlapAtMost("del", "1", code=Sketch("sum(x[i]) mod r")), "all", "no constant modulus"),
        (OverlapAtMost("del", "1", code=Sketch(len)), "all", "Python function"),
        (OverlapAtMost("del", "1", code=Sketch("sum(x[i]) mod 0")), "all", "at least 1"),
        (OverlapAtMost("del", "1", code=Sketch("sum(i/2*x[i]) mod 2")), "all", "1/2 is not whole"),
        (OverlapAtMost(over("del", 3), "1", code=Sketch("sum(x[i]) mod 2")), "all", "over the channel's symbols"),
    ],
)
def test_what_is_outside_the_method_is_refused(prop, lengths, message):
    with pytest.raises(InputError, match=message):
        run(prop, lengths)


def test_a_huge_modulus_is_a_limit():
    with pytest.raises(LimitError, match="limit of 300"):
        run(OverlapAtMost("del", "1", code=Sketch("sum(x[i]) mod 1000")), "all")


def short_lengths(channel, least):
    return [n for n in range(least, 9) if channel.q**n <= 128]


@pytest.mark.parametrize("seed", range(30))
def test_the_size_of_a_random_channels_balls_agrees_with_listing(seed):
    """The formula is right at the least length where it can be, so that the search has to go further."""
    channel = random_channel(seed, alphabet="012" if seed % 3 == 0 else "01")
    least = channel.least_n
    sizes = {count_runs(x): len(ball) for x, ball in balls(least, channel).items()}
    prop = BallSize(channel, f"{sizes[1]} + (r-1)*({sizes.get(2, 0) - sizes[1]}) + (n-{least})*{seed % 3}")
    lengths = short_lengths(channel, least)
    failing = [n for n in lengths if any(len(ball) != prop.value(x) for x, ball in balls(n, channel).items())]
    result = run(prop, "all")
    if failing:
        assert (result.verdict, result.data["n"]) == ("refuted", failing[0])
    else:
        assert result.verdict == "proved" or result.data["n"] > max(lengths, default=0)


def listed_overlap(pairs, n):
    reached = balls(n, pairs.channel)
    near = pairs.among and balls(n, pairs.among)
    classes = pairs.build_code(n).classes() if pairs.build_code else [list(reached)]
    both = [pair for words in classes for pair in combinations(words, 2)]
    return max((len(reached[x] & reached[y]) for x, y in both if not near or near[x].isdisjoint(near[y])), default=None)


TAKE_SECONDS = {0, 3, 5, 9, 12, 25, 27, 37, 39}


@pytest.mark.parametrize("seed", sorted(set(range(44)) - TAKE_SECONDS))
def test_the_overlap_of_a_random_channel_agrees_with_listing(seed):
    rng, alphabet = random.Random(seed), "012" if seed % 4 == 0 else "01"
    channel = random_channel(seed, alphabet=alphabet, most_errors=1)
    among = rng.choice([None, random_channel(seed + 100, alphabet=alphabet, most_errors=1)])
    terms = rng.choice([None, None, "sum(x[i]) mod 2", "sum(i*x[i]) mod 3", f"{INVERSIONS} mod 2"])
    is_small = alphabet == "01" and channel.longest <= 2
    code = Sketch(terms, only=rng.choice([None, "x[n] == 0"])) if terms and is_small else None
    least = OverlapAtMost(channel, "0", among=among).least_n + 1
    listed = {n: listed_overlap(Pairs(channel, among, code), n) for n in short_lengths(channel, least)}
    bound = next((shared for shared in listed.values() if shared is not None), 0)
    for kind in OverlapAtMost, LargestOverlap:
        prop = kind(channel, str(bound), among=among, code=code)
        failing = [n for n, shared in listed.items() if shared is not None and prop.fails(shared, n)]
        result = run(prop, f"{least}..")
        if failing:
            assert (result.verdict, result.data["n"]) == ("refuted", failing[0])
        elif result.verdict == "refuted":
            assert result.data["n"] > max(listed, default=0)
        elif result.verdict == "vacuous":
            assert None in listed.values()
        else:
            assert (result.verdict, result.data["largest"]) == ("proved", bound)


@pytest.mark.parametrize(
    ("prop", "lengths", "verdict", "n"),
    [
        (OverlapAtMost("del,del", "5", among="del"), "all", "refuted", 6),
        (OverlapAtMost("del,del", "40"), "all", "refuted", 23),
        (OverlapAtMost("del", "2 - (n==30)"), "all", "refuted", 30),
        (OverlapAtMost("del", "1000"), "all", "proved", None),
        (OverlapAtMost("del", "0", among="del"), "all", "proved", None),
        (OverlapAtMost("del", "0", code=Sketch("x[1] mod 2", only="r < 1")), "all", "vacuous", None),
        (LargestOverlap("del", "min(n, 2)"), "all", "proved", None),
        (LargestOverlap("del", "0", among="del"), "all", "vacuous", None),
        (LargestOverlap("del", "0", among="del"), "2..", "proved", None),
        (LargestOverlap(over("0:2", up_to=True), "4", code=Sketch("x[1] mod 1", only="r > 3")), "2..", "refuted", 4),
        (LargestOverlap("del", "2 + (n==12)"), "2..", "refuted", 12),
        (LargestOverlap("del", "2", code=Sketch("x[1] mod 1", only="n % 9 or r == 1")), "2..", "refuted", 9),
        (LargestOverlap("del", "2", code=Sketch("x[1] mod 1", where="n % 2 == 0")), "2..", "vacuous", None),
    ],
)
def test_overlaps_at_the_edges(prop, lengths, verdict, n):
    result = run(prop, lengths)
    assert (result.verdict, result.data.get("n")) == (verdict, n)


@pytest.mark.parametrize(
    "prop", [BallSize("del", "r + 0*x[5]*x[n-4]"), OverlapAtMost("del", "2", code=Sketch("sum(i*x[i]) mod 7"))]
)
def test_reading_a_formula_or_a_sketch_is_held_to_the_budget(prop, monkeypatch):
    def endless(*arguments):
        while True:
            time.sleep(0.01)

    monkeypatch.setattr("verify.trusted.sketches.reader._Reader.reading", endless)
    monkeypatch.setattr("verify.engines.automata.prover._GLANCE_SECONDS", 0.01)
    result = run(prop, "all", budget=0.05)
    assert result.verdict == "unknown" and "stopped after 0 states; raise" in result.detail


def test_a_spent_budget_is_unknown():
    big = over("del,del,sub", 4)
    assert run(OverlapAtMost(big, "10000", among=over("del,sub", 4)), "all", budget=0.2).verdict == "unknown"


@pytest.mark.parametrize(("t1", "m"), [(2, 1), (5, 2), (2, 4)])
def test_the_repair_of_the_ball_size_covers_strict_bursts_that_insert_one_symbol(t1, m):
    results = check("eq9.exact", t1=t1, t2=1, m=m, model="strict", n=[m * t1 + 1, "all"])
    assert [result.verdict for result in results] == ["holds", "proved"]


def test_a_formula_in_n_that_passes_a_limit_names_it():
    result = run(BallSize("ins", "n + 2 + (n==400)"), "all")
    assert result.verdict == "unknown" and "limit of 300" in result.detail


def test_a_search_past_the_cap_stores_no_claim(cli, tmp_path):
    assert cli("overlap --bursts 7:7 --n all --out", tmp_path).code == 3
    assert read_evidence(tmp_path).results == []


def test_a_refutation_names_the_lengths_that_a_modulus_ruled_out():
    result = run(Sketch("sum(i*x[i]) mod 2*n-5").corrects("del"), "all")
    assert result.detail.endswith("none shorter do, among lengths with n >= 3")


def test_a_maximum_that_is_not_reached_is_confirmed_by_searching_again(cli, tmp_path):
    assert cli("overlap --bursts del,del --among del --n 5.. --claim 6 --out", tmp_path).code == 1
    assert [(row.status, row.how) for row in recheck(tmp_path)] == [("confirmed", "witness replayed, search rerun")]


def test_results_stored_before_a_statement_was_widened_stay_current(cli, tmp_path):
    folder = shutil.copytree(ROOT / "tests" / "frozen" / "v3" / "evidence", tmp_path / "evidence")
    before = read_evidence(folder)
    assert "eq9.exact" in {result.claim for result in before.results}
    assert cli("check eq9.exact --t1 2 --t2 1 --model strict --n all --out", folder).code == 0
    after = read_evidence(folder)
    assert (len(after.results), after.superseded) == (len(before.results) + 1, before.superseded)
