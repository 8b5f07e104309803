"""Sketches whose weights or moduli are not linear."""

import random
from collections import Counter
from contextlib import suppress
from itertools import combinations

import pytest
from sketch_support import SYN, decide, first_failure, random_polynomial_property, run

from codes import Channel, InputError
from verify.engines.automata.prover import Allowance
from verify.engines.automata.sketches.staging import find_stages
from verify.families.sketch import Sketch
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.sketches.moments.track import pairs_on
from verify.trusted.sketches.pairs import pair_automaton, unwatched

SQUARES = "sum(i*i*x[i])"
TENS = [f"sum(i**{k}*(x[i-1]>x[i]), 1, n+1) mod 2*(n+1)**{k}" for k in (1, 2, 3)] + ["sum(x[i-1]>x[i], 1, n+1) mod 3"]


@pytest.fixture(autouse=True)
def little_listing(monkeypatch):
    """Listing would otherwise answer for the prover, and slowly."""
    monkeypatch.setattr("verify.engines.automata.sketches.polynomial.MOST_LISTED", 5000)


@pytest.mark.parametrize(
    ("terms", "bursts", "options"),
    [
        ([f"{SQUARES} mod n*n+1"], "del", {}),
        ([f"{SYN} mod n*n+1"], "del", {}),
        (["sum(C(n+2-i, 2)*x[i])"], "del", {}),
        ([*TENS, f"{SYN} mod 2*n+1", "sum(x[i]) mod 3"], "del,del", {}),
        ([f"{SYN} mod 2*n-1", "sum(x[i]) mod 4", f"{SQUARES} + x[n] mod n*n"], "2:1", {}),
        ([SYN, SQUARES, "sum(i**3*x[i])", "sum(x[i])"], "sub,sub", {}),
        (
            ["sum(i*i*(x[i]>=x[i-1]), 2, n)", "sum(x[i]>=x[i-1], 2, n) mod 2", "sum(x[i]) mod 3"],
            "del",
            {"alphabet": "abc"},
        ),
        (["sum(C(i, 2)*x[i]) mod 2*n"], "swap", {}),
    ],
    ids=lambda value: str(value)[:40],
)
def test_true_constructions_are_proved(terms, bursts, options):
    result = decide(Sketch(*terms), bursts, "all", **options)
    assert result.verdict == "proved"
    assert first_failure(Sketch(*terms).corrects(Channel.parse(bursts, **options)), 8) is None


@pytest.mark.parametrize("seed", range(6))
def test_a_modulus_that_is_too_small_only_past_100_is_refuted(seed):
    """One deletion changes the sum by n**k at most, and by that much if it takes a final 1 from a word of zeros."""
    rng = random.Random(seed)
    k, fails_at = rng.choice([2, 3]), rng.randint(101, 180)
    weight = rng.choice(["i", "(n+1-i)"])
    modulus = rng.choice([f"{fails_at}*n**{k - 1}", f"n**{k}+{fails_at}-n"])
    term = f"sum({weight}**{k}*x[i]) mod {modulus}"
    result = decide(Sketch(term), "del", "all")
    assert (result.verdict, result.data["n"], result.data["shortest"]) == ("refuted", fails_at, False)
    assert decide(Sketch(term, where=f"n < {fails_at}"), "del", "all").verdict == "proved"


def test_a_failure_of_the_signs_is_followed_to_a_long_pair():
    result = decide(Sketch(f"{SYN} mod 3*n", f"{SQUARES} mod 3*n*n", "sum(x[i]) mod 5"), "del,sub", "40..")
    assert (result.verdict, result.data["n"], result.data["shortest"]) == ("refuted", 40, True)


@pytest.mark.parametrize(
    ("term", "bursts", "step", "says"),
    [
        (f"{SQUARES} mod 3000*n", "del", "wrapping", "may wrap at n=3000, 3001, 3002 and more"),
        (f"{SQUARES} mod 10**6*n", "del", "wrapping", "not shown to be large enough past n=20000"),
        ("sum((i*i+1)*x[i])", "del", "features", "no total and no anchor"),
        (f"{SQUARES} + x[n]", "del", "features", "is not one polynomial in i times a feature"),
        ("sum(i**3*x[i]) mod n**4", "swap", "signs", "may all be 0"),
    ],
)
def test_a_failed_proof_is_unknown_and_names_its_step(monkeypatch, term, bursts, step, says):
    monkeypatch.setattr("verify.engines.automata.sketches.following._BEAMS", [20])
    monkeypatch.setattr("verify.engines.automata.sketches.remainder._MOST_CURVED", 1000)
    result = decide(Sketch(term), bursts, "all")
    assert (result.verdict, result.data["failed_steps"]) == ("unknown", [step])
    assert says in result.detail


def test_a_spent_budget_is_unknown():
    result = run(Sketch(*TENS).corrects(Channel.parse("del,del")), "200..", budget=1e-6)
    assert result.verdict == "unknown"
    assert "raise --budget" in result.detail


def lost_pairs(prop, staging, n):
    """The counterexamples of length n that the stages have taken off the track."""
    confusable, left = pair_automaton(prop, unwatched), pairs_on(staging.track, unwatched)
    together = [list(map("".join, zip(x, y))) for words in prop.sketch(n).classes() for x, y in combinations(words, 2)]
    return [pair for pair in together if confusable.accepts(pair) and not left.accepts(pair)]


def small_stagings(seeds):
    for prop in map(random_polynomial_property, seeds):
        allowance = Allowance(60)
        allowance.most_states = 1500
        with suppress(TooLarge, InputError):
            yield prop, find_stages(prop.sketch, prop.least_n, pair_automaton(prop, allowance), prop.least_n, allowance)


def test_stages_keep_every_counterexample_of_random_sketches():
    outcomes = Counter()
    for prop, staging in small_stagings(range(90)):
        fails_at = first_failure(prop, 10 if prop.channel.q == 2 else 6)
        assert staging.track.states or fails_at is None, f"{prop.sketch} under {prop.channel}"
        if staging.stages and fails_at:
            assert not lost_pairs(prop, staging, 6), f"{prop.sketch} under {prop.channel}"
        outcomes[bool(staging.stages), bool(staging.track.states)] += 1
    assert min(outcomes[True, True], outcomes[True, False], outcomes[False, True]) >= 5


def test_weights_that_soon_cancel_are_decided_as_listing_decides_them(monkeypatch):
    """With no listing at all, the graph must find a shortest witness by itself."""
    monkeypatch.setattr("verify.engines.automata.sketches.polynomial.MOST_LISTED", 0)
    rng, verdicts = random.Random(0), Counter()
    for _ in range(25):
        weight = rng.choice(["i*i", "C(i, 2)", "(n-i)**2", "i*(n-i)", "i*i+3*i"])
        term = f"sum(({weight})*x[i]{rng.choice(['', '', ', 2, n'])}) mod {rng.randint(1, 4)}*n+{rng.randint(0, 5)}"
        prop = Sketch(term).corrects(Channel.parse("swap"), within=rng.choice([None, 2, 2]))
        result = run(prop, "all", budget=5)
        verdicts[result.verdict] += 1
        if result.verdict != "unknown":
            claimed = result.data["n"] if result.verdict == "refuted" and result.data["n"] <= 11 else None
            assert claimed == first_failure(prop, 11), term
    assert min(verdicts["proved"], verdicts["refuted"]) >= 3
