"""Proofs for every length among the words that meet a condition."""

import random
import re
from collections import Counter
from itertools import product

import pytest
from sketch_support import ROWS, RUN_LIMITED, SYN, agrees_with_listing, decide, is_small, random_property

from codes import Channel, InputError, LimitError
from verify.engines.automata.sketches.vacuity import has_pair_of_length
from verify.families.sketch import Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.sketches.checker import check_certificate, statement
from verify.trusted.sketches.conditions import words_meeting
from verify.trusted.sketches.local_sums import OutsideMethod

PATTERNS = [
    "x[i]", "x[i]*x[i+1]", "x[i]==x[i-1]", "x[i]!=x[i+1]", "x[i]==x[i+1] and x[i+1]==x[i+2]", "x[2*i]", "1-x[i]",
    "x[2*i-1]>x[2*i]", "(i%3==1)*x[i]", "x[n+1-i]*(i<3)", "x[i]==0 and x[i+1]==0", "2*x[i]+x[i+1]",
]  # fmt: skip
RANGES = ["", "", "", ", 1, n-1", ", 2, n", ", 1, n-2", ", 3, n-2", ", 0, n+1", ", 1, 3", ", -2, n+3", ", 1, n//2"]
TESTS = ["== 0", "== 0", "<= 1", "<= 2", "> 1", "!= 2", "% 2 == 0", "% 3 == n % 3", ">= n % 2"]
SIMPLE = [
    "r <= 3",
    "r % 2 == 0",
    "x[1] == 0",
    "x[1] != x[n]",
    "x[n-1] + x[n] <= 1",
    "n > 4",
    "x[2] > 0",
    "r + x[1] < 5",
]


def random_condition(rng):
    def one():
        count = f"sum({rng.choice(PATTERNS)}{rng.choice(RANGES)}) {rng.choice(TESTS)}"
        return rng.choice([count, count, rng.choice(SIMPLE)])

    return rng.choice([one(), one(), f"{one()} and {one()}", f"{one()} or {one()}", f"not ({one()})"])


def is_read(sketch):
    try:
        words_meeting(sketch.only, sketch.alphabet)
    except OutsideMethod:
        return False
    return True


def accepts(words, word):
    states = words.initial
    for symbol in word:
        states = words.after(states, symbol)
    return not states.isdisjoint(words.accepting)


@pytest.mark.parametrize(("alphabet", "longest", "seeds"), [("01", 7, 60), ("abc", 4, 25)])
def test_the_automaton_of_a_condition_agrees_with_its_definition(alphabet, longest, seeds):
    sketches = [Sketch(SYN, only=random_condition(random.Random(seed)), alphabet=alphabet) for seed in range(seeds)]
    read = list(filter(is_read, sketches))
    assert len(read) >= seeds / 2
    words = ["".join(word) for n in range(1, longest + 1) for word in product(alphabet, repeat=n)]
    for sketch in read:
        automaton = words_meeting(sketch.only, alphabet)
        assert [word for word in words if accepts(automaton, word) != sketch.includes(word)] == [], sketch.only


def constrained(seed):
    prop = random_property(seed)
    where = prop.sketch.where and str(prop.sketch.where)
    sketch = Sketch(*map(str, prop.sketch.terms), where=where, only=random_condition(random.Random(seed)))
    return sketch.corrects(prop.channel, within=prop.within)


def test_the_prover_agrees_with_listing_under_random_conditions():
    props = [prop for prop in map(constrained, range(150)) if prop.channel.q == 2 and is_read(prop.sketch)]
    verdicts = Counter(map(agrees_with_listing, filter(is_small, props)))
    assert min(verdicts["proved"], verdicts["refuted"]) >= 4


def test_the_run_limited_code_needs_its_limit():
    result = decide(RUN_LIMITED, "2:0", "all")
    assert result.verdict == "proved"
    assert f"among words with {RUN_LIMITED.only}" in result.detail
    assert decide(Sketch(*ROWS, where="n%2==0"), "2:0", "all").verdict == "refuted"


def test_a_witness_meets_the_condition_however_long_it_must_be():
    sketch = Sketch(f"{SYN} mod n", only="sum(x[i]==0) >= 30")
    result = decide(sketch, "del", "all")
    assert (result.verdict, result.data["n"], result.data["shortest"]) == ("refuted", 31, True)
    assert sketch.includes(result.witness["x"]) and sketch.includes(result.witness["y"])


@pytest.mark.parametrize(
    ("only", "where"),
    [("r < 0", None), ("sum(x[i]) == 0", None), ("x[1] == 1 and x[1] == 0", None), ("x[3] == 1", "n < 3")],
)
def test_a_condition_that_leaves_no_pair_is_vacuous(only, where):
    assert decide(Sketch("x[1]", only=only, where=where), "del", "all").verdict == "vacuous"


@pytest.mark.parametrize(
    ("only", "cause"),
    [
        ("r <= n//2", "compares a count with n"),
        ("r > 2 and sum(x[i]) < r", "compares a count with n"),
        ("sum(i*x[i]) < 9", "no count"),
        ("sum(x[i]-x[i+1]) == 0", "no count"),
        ("sum(x[i]*x[n-i]) == 0", "near one another"),
        ("sum(sum(x[j], j, 1, i)) == 0", "no count"),
        ("sum(1-x[i], 1, 2*n) < 5", "far outside the word"),
        ("sum(1-x[i], -20, n) < 5", "far outside the word"),
    ],
)
def test_a_condition_outside_the_method_is_named(only, cause):
    with pytest.raises(InputError, match=f"{re.escape(repr(only))} is outside the method.*{cause}"):
        decide(Sketch(SYN, only=only), "del", "all")


@pytest.mark.parametrize("only", ["x[2] != x[n-1]", "x[1] + x[2] > x[n]"])
def test_single_symbols_may_be_compared(only):
    assert agrees_with_listing(Sketch(f"{SYN} mod 2*n", only=only).corrects(Channel.parse("edit"))) == "proved"


def test_pairs_are_counted_at_any_length():
    words = words_meeting(Sketch(SYN, only="n % 3 == 1 and n > 4 and r == 1").only, "01")
    assert [n for n in range(1, 17) if has_pair_of_length(words, n)] == [7, 10, 13, 16]
    assert has_pair_of_length(words, 10**8)
    assert not has_pair_of_length(words, 10**8 + 1)


def test_a_function_and_a_large_count_are_refused():
    with pytest.raises(InputError, match="it is a Python function"):
        decide(Sketch(SYN, only=lambda word: "00" not in word), "del", "all")
    with pytest.raises(LimitError, match="limit of 300"):
        decide(Sketch(SYN, only="r < 1000"), "del", "all")


def test_a_certificate_does_not_serve_for_more_words():
    proved = RUN_LIMITED.corrects(Channel.parse("2:0"))
    (certificate,) = decide(RUN_LIMITED, "2:0", "all").files.values()
    check_certificate(certificate, proved, 2)
    for only in None, "x[1] == 0":
        wider = Sketch(*ROWS, where="n%2==0", only=only).corrects(proved.channel)
        with pytest.raises(Rejected, match="not a certificate for"):
            check_certificate(certificate, wider, 2)
        with pytest.raises(Rejected):
            check_certificate(certificate.replace(statement(proved, 2), statement(wider, 2)), wider, 2)
