"""The checkers of ball and overlap certificates say no to whatever is altered or false."""

from functools import cache
from itertools import product
from types import SimpleNamespace

import pytest
from sketch_support import run
from support import ROOT

from verify import BallSize, LargestOverlap, OverlapAtMost, Sketch, recheck
from verify.engines.automata.prover import framed
from verify.trusted.automata.checker import Rejected
from verify.trusted.counting import ball_checker, overlap_checker
from verify.trusted.counting.dominance import Dominance
from verify.trusted.counting.overlaps import Situation

RUNS = BallSize("del", "r")
TWO = OverlapAtMost("del", "2")
EXACTLY_TWO = LargestOverlap("del", "2")
IN_A_CODE = Sketch("sum(x[i]) mod 2", only="x[1] == 0")


@cache
def lines_of(prop, least):
    (text,) = run(prop, f"{least}..").files.values()
    return text.splitlines()[2:-1]


def offer(lines, prop, least):
    checker = ball_checker if isinstance(prop, BallSize) else overlap_checker
    checker.check_certificate(framed(checker.MAGIC, checker.statement(prop, least), lines), prop, least)


@pytest.mark.parametrize(
    ("prop", "least"), [(RUNS, 1), (BallSize("2:0", "runs(1,2)+runs(2,2)-1"), 3), (EXACTLY_TWO, 2)]
)
def test_every_line_is_needed(prop, least):
    lines = lines_of(prop, least)
    offer(lines, prop, least)
    for place in range(len(lines)):
        if not lines[place].startswith("pair"):
            with pytest.raises(Rejected):
                offer(lines[:place] + lines[place + 1 :], prop, least)


@pytest.mark.parametrize(("checker", "prop"), [(ball_checker, RUNS), (overlap_checker, TWO)])
@pytest.mark.parametrize(
    ("alter", "problem"),
    [
        (lambda text: text.replace("certificate 1", "certificate 2"), "the first line"),
        (lambda text: text.replace("n >= 2", "n >= 1"), "not a certificate for"),
        (lambda text: text[: text.rindex("end")], "cut short"),
        (lambda text: text.replace("\nend", "\n0\nend"), "cut short"),
        (lambda text: "", "the first line"),
    ],
)
def test_an_altered_frame_is_rejected(checker, prop, alter, problem):
    text = framed(checker.MAGIC, checker.statement(prop, 2), lines_of(prop, 2))
    with pytest.raises(Rejected, match=problem):
        checker.check_certificate(alter(text), prop, 2)


@pytest.mark.parametrize(
    ("formula", "problem"),
    [
        ("r + 1", "formula is wrong"),
        ("r + (r==9)", "do not span"),
        ("2**r", "cannot be built"),
        ("r/0", "cannot be built"),
    ],
)
def test_a_basis_proves_no_other_formula(formula, problem):
    with pytest.raises(Rejected, match=problem):
        offer(lines_of(RUNS, 1), BallSize("del", formula), 1)


@pytest.mark.parametrize("extra", ["0", "2", "0000000000", ""])
def test_a_stray_word_is_rejected(extra):
    with pytest.raises(Rejected, match="not one symbol past"):
        offer([*lines_of(RUNS, 1), extra], RUNS, 1)


@pytest.mark.parametrize(
    ("prop", "problem"),
    [
        (OverlapAtMost("del", "1"), "share too much"),
        (OverlapAtMost("del", "3/2"), "share too much"),
        (OverlapAtMost("del", "2 - (n==2)"), "share too much"),
        (OverlapAtMost("del", "2 - (n==20)"), "not covered"),
        (OverlapAtMost("del", "2 - 3*(n==2)"), "negative"),
        (OverlapAtMost("del", "n"), "not constant"),
        (OverlapAtMost("del", "2", among="del"), "does not speak"),
        (OverlapAtMost("del", "2", code=IN_A_CODE), "outside the code"),
        (OverlapAtMost("del", "2", code=Sketch("sum(x[i]) mod n")), "cannot be built"),
        (EXACTLY_TWO, "no pair reaches the formula at n=3"),
    ],
)
def test_a_bound_proves_no_other(prop, problem):
    with pytest.raises(Rejected, match=problem):
        offer(lines_of(TWO, 2), prop, 2)


@pytest.mark.parametrize(
    ("heading", "problem"),
    [
        (["largest 3", "pair 01 10 0 0"], "does not have its largest"),
        (["largest 1", "pair 01 10 0 0"], "does not have its largest"),
        (["largest 1", "pair 00 01 0 0"], "shares more than its largest"),
        (["largest -1", "pair 01 10 0 0"], "negative"),
        (["largest 2", "pair 001 010 0 0"], "a shorter pair"),
        (["largest 2", "pair 01 01 0 0"], "does not speak"),
        (["largest 1", "pair 0 1 0 0"], "wrong length"),
        (["largest 2", "pair 01 100 0 0"], "wrong length"),
        (["largest 2", "pair 02 20 0 0"], "outside the alphabet"),
        (["largest 2", "pair 01 10 0 3"], "outside its pair"),
        (["largest 2", "pair 01 10 2 -1"], "outside its pair"),
        (["largest 2", "pair 01 10 -1 0"], "outside its pair"),
        (["largest 2", "pair 01 10 0 2"], "cannot be repeated"),
        (["largest two", "pair 01 10 0 0"], "malformed"),
        (["largest 2", "pair 01 10"], "malformed"),
        (["largest 2"], "malformed"),
    ],
)
def test_a_false_heading_is_rejected(heading, problem):
    offer(["largest 2", "pair 01 10 0 0", *lines_of(TWO, 2)[2:]], TWO, 2)
    with pytest.raises(Rejected, match=problem):
        offer([*heading, *lines_of(TWO, 2)[2:]], TWO, 2)


@pytest.mark.parametrize(
    ("pairs", "problem"),
    [
        (["010 100 0 0", "0100 1000 3 1"], None),
        (["010 100 0 0", "0100 1000 0 0", "01000 10000 3 2", "010000 100000 3 2"], None),
        (["0100 1000 3 1"], "at n=3"),
        (["010 100 0 0", "0100 1000 0 0", "01000 10000 3 2"], "at n=6"),
        (["010 100 0 0", "0000 1000 3 1"], "at n=4"),
    ],
)
def test_an_exact_claim_needs_a_pair_of_every_length(pairs, problem):
    lines = lines_of(TWO, 2)
    lines = [*lines[:2], *(f"pair {pair}" for pair in pairs), *lines[2:]]
    if problem is None:
        assert offer(lines, EXACTLY_TWO, 2) is None
    else:
        with pytest.raises(Rejected, match=problem):
            offer(lines, EXACTLY_TWO, 2)


def test_an_exact_claim_needs_a_pair_of_the_least_length():
    lines = lines_of(LargestOverlap("del", "2 - (n<2)"), 1)
    assert offer(lines, LargestOverlap("del", "2 - (n<2)"), 1) is None
    with pytest.raises(Rejected, match="at n=1"):
        offer([line for line in lines if not line.startswith("pair 0 1")], LargestOverlap("del", "2 - (n<2)"), 1)


def test_a_bound_of_zero_can_be_certified():
    nothing = OverlapAtMost("del", "0", among="del")
    assert lines_of(nothing, 2)[0] == "largest 0" and offer(lines_of(nothing, 2), nothing, 2) is None


def test_stray_prefixes_are_rejected():
    with pytest.raises(Rejected, match="not one step past"):
        offer([*lines_of(TWO, 2), "0 1"], TWO, 2)


def test_a_word_with_several_paths_is_spanned_on_each():
    """The reader guesses whether the word ends here, and the wrong formula differs only where it does."""
    true, false = (BallSize("del", f"r + x[n]*{case}") for case in ("(n<0)", "(sum(x[i])==9)"))
    for prop in true, BallSize("del", "r + sum(x[i], 1, n-1) + x[n] - sum(x[i])"):
        lines = lines_of(prop, 1)
        assert offer(lines, prop, 1) is None
        for word in lines:
            with pytest.raises(Rejected):
                offer([other for other in lines if not other.startswith(word)], prop, 1)
    with pytest.raises(Rejected, match="do not span"):
        offer(lines_of(true, 1), false, 1)


def test_every_point_of_a_word_must_be_spanned():
    def points(word):
        return [("first", {"a": 1}), ("second", {word: 1})]

    difference = SimpleNamespace(start="", step=str.__add__, fails=lambda word: False, points=points)
    with pytest.raises(Rejected, match="do not span 0"):
        ball_checker._check_basis([], difference, "01")


@pytest.mark.parametrize("cap", [1, 3, 4])
def test_dominance_compares_every_count_and_the_confusions(cap):
    def situation(counts, confusions):
        items = frozenset((key, count) for key, count in enumerate(counts) if count)
        return Situation("0", "1", "control", items, frozenset(confusions))

    cases = list(product(product({0, 1, cap - 1, cap}, repeat=2), [(), (1,), (2,)]))
    for upper, fewer in cases:
        kept = Dominance(cap, horizon=0)
        kept.add(situation(upper, fewer))
        for lower, more in cases:
            dominates = all(a >= b for a, b in zip(upper, lower)) and set(fewer) <= set(more)
            assert kept.covers(situation(lower, more)) == dominates


def test_pairs_may_not_repeat_with_a_huge_period():
    families = [overlap_checker.Family("", "", 0, period) for period in (100, 101)]
    assert overlap_checker.lengths_to_cover(families[:1], 2, 5) == range(2, 106)
    assert overlap_checker.lengths_to_cover([overlap_checker.Family("0" * 9, "", 0, 10_000)], 2, 5)[-1] == 10_009
    with pytest.raises(Rejected, match="period"):
        overlap_checker.lengths_to_cover(families, 2, 5)


def test_statements_that_differ_have_certificates_of_their_own():
    codes = [None, IN_A_CODE, Sketch("sum(x[i]) mod 2"), Sketch("sum(x[i]) mod 2", where="n > 2")]
    props = [OverlapAtMost("del", "2", among=among, code=code) for among in (None, "sub") for code in codes]
    paths = {overlap_checker.certificate_path(prop, least) for prop in [*props, EXACTLY_TWO] for least in (2, 3)}
    assert len(paths) == 18


def test_the_frozen_certificates_are_confirmed():
    rows = recheck(ROOT / "tests" / "frozen" / "counts")
    assert [(row.status, row.how) for row in rows] == [("confirmed", "certificate checked")] * 6
