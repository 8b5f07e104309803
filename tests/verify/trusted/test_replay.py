"""Each kind confirms a true witness and refuses each way in which one can be false. No engine runs here."""

import pkgutil
from fractions import Fraction
from importlib import import_module

import pytest

from codes import Channel, InputError, LimitError, confusion
from verify import (
    AllOf,
    BallSize,
    CodeSizeAtLeast,
    CodeSizeAtMost,
    Corrects,
    ForAll,
    Inapplicable,
    ListedCode,
    NeighboursAtMost,
    SameConfusion,
    VTCode,
)
from verify.trusted import kinds, replay
from verify.trusted.covering import covering_bound
from verify.trusted.kinds.all_of import PART
from verify.trusted.kinds.base import Property
from verify.trusted.results import pair_witness
from verify.trusted.shapes import Invalid, Number

DELETION, TWO, SUBSTITUTION = map(Channel.parse, ("1:0", "1:0,1:0", "1:1"))
STRICT = Channel.parse("2:1", model="strict")
EVEN = {"default": 1, "weights": {}}


def pair(x, y, channel):
    return pair_witness(x, y, confusion(x, y, channel), channel)


def test_no_kind_can_replace_the_validation():
    for module in pkgutil.iter_modules(kinds.__path__):
        import_module(f"{kinds.__name__}.{module.name}")
    for name in "confirm", "replay":
        with pytest.raises(TypeError, match="may not replace"):
            type("Careless", (BallSize,), {name: lambda *arguments: True})
    assert issubclass(type("Careful", (BallSize,), {}), Property)
    assert {"shape", "refutes"} <= Property.__abstractmethods__


def test_a_ball_size():
    wrong = BallSize(DELETION, "2")
    witness = wrong.witness("010", 3)
    assert wrong.replay(witness, 3) and not wrong.replay(witness, 4)
    assert not wrong.replay(wrong.witness("011", 2), 3)
    assert not wrong.replay(wrong.witness("011", 3), 3)
    assert not wrong.replay(witness | {"size": 4}, 3) and not wrong.replay(witness | {"claimed": 1}, 3)
    by_runs = BallSize(DELETION, "r")
    assert not by_runs.replay(by_runs.witness("010", 3), 3)


def test_a_witness_is_no_shorter_than_the_statement():
    prop = BallSize(TWO, "5")
    assert prop.replay(prop.witness("01", 1), 2) and not prop.replay(prop.witness("0", 0), 1)


def test_a_bound_on_neighbours():
    tight, wrong = NeighboursAtMost(DELETION, "3"), NeighboursAtMost(DELETION, "2")
    assert wrong.replay(wrong.witness("000", 3), 3) and not wrong.replay(wrong.witness("000", 4), 3)
    assert not tight.replay(tight.witness("000", 3), 3)


def test_an_upper_bound_on_codes():
    prop = CodeSizeAtMost(DELETION, "1")
    assert prop.replay(prop.witness(["00", "11"]), 2)
    for code in ["00"], ["00", "01"], ["00", "00"], ["00", "22"], ["00", "111"]:
        assert not prop.replay(prop.witness(code), 2)
    assert not prop.replay(prop.witness(["00", "11"]) | {"size": 3}, 2)
    negative = CodeSizeAtMost(DELETION, "-1")
    assert negative.replay(negative.witness(["00"]), 2)
    assert not negative.replay(negative.witness(["00"]) | {"code": [], "size": 0}, 2)


def test_a_code_has_distinct_words_of_one_length_even_if_their_balls_are_empty():
    assert replay.is_code(["01", "10"], 2, STRICT) and not replay.is_code(["01", "01"], 2, STRICT)
    assert not replay.is_code(["01", "010"], 2, STRICT) and not replay.is_code(["010", "01"], 2, STRICT)


@pytest.mark.parametrize(
    ("promised", "upper", "by", "certificate", "rerun", "confirmed"),
    [
        ("3", 2, "lp", EVEN, None, True),
        ("2", 2, "lp", EVEN, None, False),
        ("3", 1, "lp", EVEN, None, False),
        ("3", 2, "lp", None, None, False),
        ("3", 2, "lp", {"default": 1, "weights": {"000": 4}}, None, True),
        ("5", 2, "guess", EVEN, True, False),
        ("9", 8, "counting", None, None, True),
        ("9", 7, "counting", None, None, False),
        ("3", 2, "search", None, True, True),
        ("3", 2, "search", None, False, False),
        ("3", 2, "search", None, None, False),
    ],
)
def test_a_lower_bound_on_codes(promised, upper, by, certificate, rerun, confirmed):
    prop = CodeSizeAtLeast(SUBSTITUTION, promised)
    witness = prop.witness(3, {"upper": upper, "by": by, "certificate": certificate})
    assert prop.replay(witness, 3, None if rerun is None else lambda: rerun) == confirmed
    assert not prop.replay(witness | {"bound": 100}, 3, lambda: True)


@pytest.mark.parametrize(
    ("certificate", "n", "channel", "bound"),
    [
        (EVEN, 4, SUBSTITUTION, Fraction(16, 5)),
        (EVEN, 2, SUBSTITUTION.replace(alphabet="012"), Fraction(9, 5)),
        (EVEN, 3, DELETION, 4),
        ({"default": 0, "weights": {"00": 1, "11": 1, "01": 1}}, 3, DELETION, 3),
        ({"default": 1, "weights": {"01": 0, "10": 0}}, 3, DELETION, 2),
        ({"default": 1, "weights": {"00": 0}}, 3, DELETION, None),
        ({"default": 1, "weights": {"010": -1}}, 3, SUBSTITUTION, None),
        ({"default": -1, "weights": {}}, 3, DELETION, None),
        ({"default": 1.5, "weights": {}}, 3, DELETION, None),
        (EVEN, 2, STRICT, 4),
        (EVEN, 1, STRICT, 2),
    ],
)
def test_the_bound_that_an_lp_certificate_proves(certificate, n, channel, bound):
    assert covering_bound(certificate, n, channel) == bound


def test_a_difference_between_channels():
    witness = SameConfusion(TWO, DELETION).witness("000", "011")
    assert SameConfusion(TWO, DELETION).replay(witness, 3) and SameConfusion(DELETION, TWO).replay(witness, 3)
    assert SameConfusion(TWO, DELETION, one_way=True).replay(witness, 3)
    assert not SameConfusion(DELETION, TWO, one_way=True).replay(witness, 3)
    assert not SameConfusion(TWO, SUBSTITUTION).replay(witness, 3)
    assert not SameConfusion(TWO, DELETION).replay(witness | pair("000", "001", TWO), 3)


def test_a_word_with_an_empty_ball_does_not_differ_from_itself():
    prop = SameConfusion(DELETION, STRICT)
    assert not prop.replay(pair("01", "01", DELETION) | {"disjoint_under": STRICT.to_json()}, 2)


def test_a_collision_in_a_code():
    prop = Corrects(DELETION, lambda n: ListedCode(["000", "001"]))
    assert prop.replay(pair("000", "001", DELETION), 3)
    assert not prop.replay(pair("000", "000", DELETION), 3) and not prop.replay(pair("000", "010", DELETION), 3)
    assert not prop.replay(pair("000", "001", TWO), 3)


def test_a_word_outside_the_alphabet_of_a_code_is_not_in_it():
    ternary = DELETION.replace(alphabet="012")
    assert not Corrects(ternary, VTCode).replay(pair("000", "002", ternary), 3)


def large(n, case):
    if case["i"] == 5:
        raise Inapplicable
    return "too large" if case["i"] > 2 else None


def test_a_failing_case():
    def shapes(n):
        return [{"i": Number(0, n)}, {"j": Number(), "i": Number(0, n)}]

    prop = ForAll(large, shape=shapes, premise=lambda n, case: case["i"] != 4)
    with pytest.raises(Invalid, match="does not meet the premises"):
        prop.confirm({"i": 4, "problem": "too large"}, 6)
    other_shape = {"j": 0, "i": 3, "problem": "too large"}
    assert ForAll(large, shape=shapes).replay(other_shape, 6) and AllOf(prop).replay(other_shape | {PART: 1}, 6)
    assert [i for i in range(9) if prop.replay({"i": i, "problem": "too large"}, 6)] == [3, 6]
    assert prop.replay({"i": 3, "problem": "3 is far too large at n=6"}, 6)
    assert prop.reworded({"i": 3, "problem": "far too large"}, 6) == {"i": 3, "problem": "too large"}
    assert not prop.replay({"i": 3, "problem": "4 too large"}, 6) and not prop.replay({"i": 0, "problem": None}, 6)


def test_a_case_with_no_declared_shape_is_seen_by_no_code_of_the_claim_until_it_is_found_again():
    seen = []
    prop = ForAll(lambda n, case: seen.append(case) or "wrong", premise=lambda n, case: seen.append(case) or True)
    witness = {"i": 3, "problem": "wrong"}
    assert not prop.replay(witness, 6) and not prop.replay(witness, 6, lambda: False) and not seen
    assert not prop.replay(None, 6, lambda: True) and not seen
    assert prop.replay(witness, 6, lambda: True)


def test_a_part_of_a_conjunction():
    size = BallSize(DELETION, "2")
    corrects = Corrects(DELETION, lambda n: ListedCode(["000", "001"]))
    both, witness = AllOf(size, corrects, ForAll(large)), size.witness("010", 3)
    assert [number for number in (-2, 0, 1, 2, 4, True, "1") if both.replay(witness | {PART: number}, 3)] == [1]
    assert not both.replay(witness, 3) and not both.replay([], 3)
    assert not both.replay(size.witness("011", 3) | {PART: 1}, 3)
    assert both.replay(pair("000", "001", DELETION) | {PART: 2}, 3)
    assert not both.replay(pair("000", "000", DELETION) | {PART: 2}, 3)
    case = {"i": 3, "problem": "too large", PART: 3}
    assert both.replay(case, 3, lambda: True) and not both.replay(case, 3)
    assert not both.replay(case | {PART: 0}, 3, lambda: True)


@pytest.mark.parametrize(
    ("job", "patterns"),
    [
        (lambda: replay.plain_ball("000", DELETION), 3),
        (lambda: replay.is_code(["000", "111"], 3, DELETION), 6),
        (lambda: covering_bound(EVEN, 3, DELETION), 24),
        (lambda: (prop := NeighboursAtMost(DELETION, "1")).replay(prop.witness("001", 5), 3), 12),
    ],
)
def test_a_replay_past_the_limit_is_refused(monkeypatch, job, patterns):
    monkeypatch.setattr(replay, "MAX_REPLAY_PATTERNS", patterns)
    job()
    monkeypatch.setattr(replay, "MAX_REPLAY_PATTERNS", patterns - 1)
    with pytest.raises(LimitError):
        job()


def test_only_a_ball_size_may_depend_on_the_word():
    with pytest.raises(InputError, match="cannot use r"):
        CodeSizeAtMost(DELETION, "r")
