"""Proofs that a sketch works at every length."""

import re
from collections import Counter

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
    agrees_with_listing,
    decide,
    is_small,
    random_property,
    run,
)

from codes import Channel, InputError, LimitError, Rule
from verify.engines.automata.sketches.timing import tabulate
from verify.families.sketch import Sketch

INTERLEAVED = Sketch("sum(i*x[2*i], 1, n//2) mod n//2+1", "sum(i*x[2*i-1], 1, (n+1)//2) mod (n+1)//2+1")
WEIGHT = "sum(x[i]) mod 4"


@pytest.mark.parametrize(
    ("sketch", "bursts", "options"),
    [
        (VT, "del", {}),
        (VT, "ins", {}),
        (ONE_EDIT, "edit", {}),
        (TWO_ADJACENT, "1..2:0", {}),
        (TENENGOLTS, "del", {"alphabet": "0123"}),
        (TWO_ONE, "2:1", {}),
        (THREE_ONE, "3:1", {}),
        (Sketch(SYN), "edit", {}),
        (Sketch(SYN, "sum(x[i])"), "2:1", {}),
        (Sketch("sum(i*x[n+1-i]) mod n+1"), "del", {}),
        (Sketch(f"{SYN} + (n+1)*r mod n+1"), "del", {}),
        (Sketch(f"{SYN} mod 5", "sum(x[i]) mod 2"), "del", {"within": 5}),
        (INTERLEAVED, "2:0", {}),
        (Sketch(f"{SYN} mod n+1", f"{SYN} mod n+2"), "edit", {}),
        (Sketch("sum(i*x[2*i], 1, n/2) mod n/2+1", "sum(i*x[2*i-1], 1, n/2) mod n/2+1", where="n%2 == 0"), "2:0", {}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_true_constructions_are_proved(sketch, bursts, options):
    assert decide(sketch, bursts, "all", **options).verdict == "proved"


@pytest.mark.parametrize(
    ("sketch", "bursts", "lengths", "fails_at"),
    [
        (LATE, "2:1", "all", 44),
        (LATE, "2:1", "50..", 50),
        (Sketch(f"{SYN} mod n+40", WEIGHT, where="n % 5 == 3"), "2:1", "all", 48),
        (Sketch(f"{SYN} mod n+8", WEIGHT, where="n <= 12"), "2:1", "all", 12),
        (Sketch(f"{SYN} mod 12"), "del", "all", 12),
        (Sketch("sum(i*(i%2)*x[i]) mod n+1"), "del", "all", 2),
        (Sketch(*map(str, INTERLEAVED.terms[:1]), "sum(i*x[2*i-1]) mod n//2+1"), "2:0", "all", 3),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_witness_is_a_shortest(sketch, bursts, lengths, fails_at):
    result = decide(sketch, bursts, lengths)
    assert (result.verdict, len(result.witness["x"]), result.data["shortest"]) == ("refuted", fails_at, True)


def test_a_condition_on_the_length_can_save_a_sketch():
    assert decide(Sketch(f"{SYN} mod n+8", WEIGHT, where="n < 12"), "2:1", "all").verdict == "proved"
    assert decide(Sketch(f"{SYN} mod 2*n-3", WEIGHT), "2:1", "4..").verdict == "proved"
    assert decide(Sketch(f"{SYN} mod 2*n-3", WEIGHT), "2:1", "all").verdict == "refuted"


@pytest.mark.parametrize("where", ["n < 0", "n % 2 == 0 and n % 4 == 1", "n < 2"])
def test_a_condition_that_admits_no_length_is_vacuous(where):
    assert decide(Sketch("x[1]", where=where), "2:1", "all").verdict == "vacuous"


def test_a_modulus_below_one_is_never_passed_over_in_silence():
    result = decide(Sketch(f"{SYN} mod n+1", f"{SYN} mod n-3"), "del", "all")
    assert (result.verdict, result.data["least_n"]) == ("proved", 4)
    assert "a modulus is below 1" in result.detail
    with pytest.raises(InputError, match="is 0 at n=20"):
        decide(Sketch(f"{SYN} mod 20-n"), "del", "all")
    assert decide(Sketch(f"{SYN} mod 20-n", where="n < 10"), "del", "all").verdict == "proved"
    with pytest.raises(InputError, match="is 0 at n=1"):
        decide(Sketch(f"{SYN} mod 0"), "del", "all")


def test_a_quotient_that_is_not_whole_is_not_rounded():
    with pytest.raises(InputError, match="1/2 is not whole"):
        decide(Sketch(f"{SYN} mod 4*(n/2)+9"), "del", "all")


def test_residues_close_a_search_that_bounds_alone_cannot():
    """The sum changes by an odd number, which may be any, and which wanders both ways as the words are read."""
    result = decide(Sketch("sum((4*i - 2*n + 1)*x[i])"), "sub", "all")
    (certificate,) = result.files.values()
    assert re.search(r"^counter 1 (?!1$)", certificate, re.MULTILINE)


def test_a_rule_of_the_user_is_taken():
    fading = Channel([Rule("fade", 1, 1, lambda deleted, inserted: inserted <= deleted)])
    assert run(VT.corrects(fading), "all").verdict == "proved"
    assert run(Sketch(f"{SYN} mod n").corrects(fading), "all").verdict == "refuted"


@pytest.mark.parametrize(
    ("term", "cause"),
    [
        (f"{SYN} mod 3 + n%2", "does not grow"),
        ("sum(x[i], 1, n//2) mod 2", "no fixed distance from an end"),
        ("sum(x[i]*x[n-i]) mod 2", "near one another"),
        ("sum(sum(x[j], j, 1, i) % 2) mod n", "a sum inside a sum"),
        ("sum(sum(x[j], j, 1, 2*i)) mod n", "a bound of an inner sum"),
        ("xor(i*x[i])", "not a sum"),
        ("sum(2**i*x[i])", "a power"),
        ("sum((n//i)*x[i])", "divides by something that grows"),
        ("sum(i*(i%2)*x[i]) mod n", "out of step"),
        ("sum(r*x[i]) mod n", "r inside a sum over i"),
        ("sum(sum(x[j], j, 1, n-i)) mod n", "a bound of an inner sum"),
        ("sum(x[i]+x[i+20]) mod 2", "more than 16 apart"),
        ("sum(x[i//2]) mod 2", "not linear in the index"),
        ("sum(xor(j, j, 1, i)*x[i]) mod n", "xor inside a sum"),
        ("sum(sum(2**j, j, 1, i)*x[i])", "no polynomial"),
        ("sum(sum(j%2, j, 1, i)*x[i]) mod n", "no polynomial"),
        ("sum(i**7*i**7*x[i]) mod 2", "degree is above 12"),
        ("sum(C(n, i)*x[i])", "lower entry"),
    ],
)
def test_a_sketch_outside_the_method_is_told_which_term(term, cause):
    with pytest.raises(InputError, match=f"{re.escape(repr(term))} is outside the method.*{cause}"):
        decide(Sketch(f"{SYN} mod n+1", term), "del", "all")


@pytest.mark.parametrize("position", ["abs(i+1)", "max(0, i)+1", "i+1-(i<0)*(2*i+2)", "C(i, 1)+1", "n+1-abs(i+1)"])
def test_a_position_may_not_ask_the_sign_of_the_index(position):
    """Read as if i were never negative, the first is the VT code. In truth it is 0 on every word."""
    with pytest.raises(InputError, match="not linear in the index"):
        decide(Sketch(f"sum((i+1)*x[{position}], -n-1, n-1) mod n+1"), "del", "all")


@pytest.mark.parametrize(
    "term", ["sum(i*x[-i], -n, -1)", "sum((i+n)*x[i+n], -n, 0)", "sum((i+4)*x[(2*i+9)//2], -3, n)"]
)
def test_a_negative_index_is_taken(term):
    assert agrees_with_listing(Sketch(f"{term} mod n+1").corrects(Channel.parse("del"))) == "proved"


@pytest.mark.parametrize(
    ("term", "bursts", "verdict"),
    [
        ("sum(sum(x[j], j, 1, i)) mod n+1", "del", "proved"),
        ("sum(sum(x[j], j, 1, i)) mod n", "del", "refuted"),
        ("sum(sum(x[j], j, i, n)) mod n+1", "del", "proved"),
        ("sum(sum(x[j], j, i+1, n)) mod n+1", "del", "refuted"),
        ("sum(sum(x[j]!=x[j-1], j, 1, i)) mod 2*n", "1..2:0", "proved"),
        ("sum(sum(x[j]!=x[j-1], j, 1, i-1), 1, n+1) mod 2*n", "1..2:0", "proved"),
        ("sum(sum(x[j]!=x[j-1], j, 1, i)) mod 2*n-1", "1..2:0", "refuted"),
        ("sum(sum(1, j, 1, i)*x[i]) mod n+1", "del", "proved"),
        ("sum(i*sum(x[j], j, 1, i)) mod 7", "sub", "refuted"),
        ("sum(sum(x[j], j, 1, 1+i)) mod n+1", "del", "refuted"),
        ("sum(i*sum(x[j], j, i, i+1)) mod 2*n", "del", "proved"),
        ("sum(i*xor(x[j], j, i-1, i)) mod 2*n", "del", "refuted"),
        ("sum(sum(j, j, i, i+1)*x[i]) mod 2*n+2", "del", "proved"),
    ],
)
def test_sums_of_prefix_sums_are_decided(term, bursts, verdict):
    assert agrees_with_listing(Sketch(term).corrects(Channel.parse(bursts))) == verdict


def test_a_proof_from_wrong_tables_is_a_fault(monkeypatch):
    monkeypatch.setattr("verify.engines.automata.kinds.sketch.tabulate", lambda sketch, least: tabulate(VT, least))
    with pytest.raises(AssertionError, match="contradicted by listing"):
        decide(Sketch(f"{SYN} mod n"), "del", "all")


def test_what_else_is_outside_the_method_is_named():
    with pytest.raises(InputError, match=r"len\(x\) is outside the method"):
        decide(Sketch(len), "del", "all")
    with pytest.raises(InputError, match="`list_size` is outside the method"):
        decide(VT, "del", "all", list_size=2)
    with pytest.raises(LimitError, match="pass the limit of 5000"):
        decide(Sketch(SYN, where="n > 10**6"), "del", "all")


def test_a_spent_budget_is_unknown():
    result = run(TWO_ONE.corrects(Channel.parse("2:1")), "200..", budget=1e-6)
    assert result.verdict == "unknown"
    assert "raise --budget" in result.detail


@pytest.mark.parametrize(("growing", "seeds", "fewest"), [(1, 240, 110), (2, 50, 12)])
def test_the_prover_agrees_with_listing_on_random_sketches(growing, seeds, fewest):
    props = (random_property(seed, growing) for seed in range(seeds))
    verdicts = Counter(map(agrees_with_listing, filter(is_small, props)))
    assert verdicts.keys() == {"proved", "refuted"}
    assert verdicts.total() >= fewest
    assert min(verdicts.values()) >= verdicts.total() / 8
