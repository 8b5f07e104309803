"""Which certificates a property needs, and what they show."""

import pytest

from codes import Channel
from verify import AllOf, BallSize, OverlapAtMost, SameConfusion, Sketch
from verify.trusted.automata.checker import Rejected
from verify.trusted.automata.statements import certificate_path
from verify.trusted.certificates import needed_certificates, proof
from verify.trusted.kinds.code_size import SpherePacking
from verify.trusted.results import Outcome
from verify.trusted.sketches import checker as sketch_checker

DELETION, INSERTION, SUBSTITUTION = map(Channel.parse, ("1:0", "0:1", "1:1"))
SAME, SIZE, BY_RUNS = SameConfusion(DELETION, INSERTION), BallSize(SUBSTITUTION, "n + 1"), BallSize(DELETION, "r")
VT = "sum(i*x[i]) mod n+1"


def texts(prop, method):
    """All that `proof` reads of certificates that have been checked."""
    return dict.fromkeys(needed_certificates(prop, 3), f"\n\nmethod {method}")


def test_each_statement_has_a_checker_of_its_own():
    needed = needed_certificates(SAME, 3)
    assert list(needed) == [certificate_path(statement) for statement in SAME.statements(3)]
    for check, statement in zip(needed.values(), SAME.statements(3)):
        with pytest.raises(Rejected, match=f"not a certificate for: {statement}"):
            check("burstcheck-certificate 1\nstatement something else")


def test_a_sketch_needs_one_certificate():
    prop = Sketch(VT).corrects(DELETION)
    ((path, check),) = needed_certificates(prop, 3).items()
    assert path == sketch_checker.certificate_path(prop, 3)
    with pytest.raises(Rejected, match="not a certificate for: for n >= 3, every class"):
        check(f"{sketch_checker.MAGIC}\nstatement something else")


def test_a_conjunction_needs_the_certificates_of_every_part():
    assert list(needed_certificates(AllOf(SAME, SIZE), 3)) == [*texts(SAME, ""), *texts(SIZE, "")]
    in_window = BallSize(DELETION, "r", fixed_window=True)
    assert needed_certificates(AllOf(SAME, in_window), 3) == needed_certificates(in_window, 3) == {}


def test_only_offsets_prove_a_statement_over_every_alphabet():
    plain = Outcome("proved", "for every n >= 3; certificate checked", data={"least_n": 3})
    assert proof(SAME, 3, texts(SAME, "symbols")) == proof(BY_RUNS, 3, texts(SAME, "offsets")) == plain
    wide = proof(SAME, 3, texts(SAME, "offsets"))
    assert wide.detail == f"{plain.detail}; it holds over every alphabet"
    assert wide.data == {"least_n": 3, "every_alphabet": True}


def test_a_bound_is_proved_from_its_ball_size():
    bound = SpherePacking(SUBSTITUTION, "n + 1")
    assert proof(bound, 3, texts(SIZE, "counts")).detail == "for every n >= 3; from the certified ball size"


def test_each_part_of_a_conjunction_is_proved_by_its_own_certificates():
    joint = proof(AllOf(SAME, SIZE), 3, texts(SAME, "offsets") | texts(SIZE, "counts"))
    assert joint.data == {"parts": [{"least_n": 3, "every_alphabet": True}, {"least_n": 3}], "least_n": 3}
    checked = "for every n >= 3; certificate checked"
    assert joint.detail == f"part 1: {checked}; it holds over every alphabet; part 2: {checked}"


def test_one_direction_by_symbols_keeps_a_part_to_its_alphabet():
    for path in texts(SAME, "offsets"):
        mixed = texts(SAME, "offsets") | {path: "\n\nmethod symbols"}
        assert proof(AllOf(SAME), 3, mixed).data["parts"] == [{"least_n": 3}]


@pytest.mark.parametrize(
    ("terms", "bound"),
    [([VT], "log2(n+1)"), ([VT, "sum(x[i]) mod 2"], "log2((n+1)*2)"), ([VT, "sum(x[i])"], None)],
)
def test_the_moduli_of_a_sketch_bound_its_redundancy(terms, bound):
    proved = proof(Sketch(*terms).corrects(DELETION), 3, {})
    redundancy = f"; redundancy at most {bound}" if bound else ""
    assert proved.detail == f"for every n >= 3; certificate checked{redundancy}"
    assert proved.data == {"least_n": 3} | ({"redundancy_at_most": bound} if bound else {})


@pytest.mark.parametrize(
    ("sketch", "within", "least", "lengths"),
    [
        (Sketch(VT, where="n % 2 == 0"), None, 1, "n >= 1 with n % 2 == 0"),
        (Sketch(VT), None, 1, "n >= 1"),
        (Sketch(VT), 3, 3, "n >= 3"),
        (Sketch("sum(x[i]) mod n-1"), None, 2, "n >= 2 (before that, a modulus is below 1)"),
        (Sketch("sum(x[i]) mod n-1"), None, 3, "n >= 3"),
    ],
)
def test_the_proof_of_a_sketch_says_which_lengths_it_covers(sketch, within, least, lengths):
    assert proof(sketch.corrects(DELETION, within=within), least, {}).detail.startswith(f"for every {lengths}; ")


@pytest.mark.parametrize(("largest", "ending"), [(2, ", first reached at n=3"), (0, "")])
def test_the_proof_of_an_overlap_says_what_its_certificate_does(largest, ending):
    outcome = proof(OverlapAtMost(DELETION, "5"), 3, {"any": f"\n\nlargest {largest}\npair 001 010 0 0"})
    assert outcome.detail == f"for every n >= 3; certificate checked; the largest overlap is {largest}{ending}"
    assert (outcome.verdict, outcome.data) == ("proved", {"least_n": 3, "largest": largest, "x": "001", "y": "010"})


def test_a_count_on_the_word_and_an_overlap_each_need_a_certificate_of_their_own():
    for prop, start in (BY_RUNS, "ball_"), (OverlapAtMost(DELETION, "2"), "overlap_"):
        ((path, checker),) = needed_certificates(prop, 3).items()
        with pytest.raises(Rejected, match=f"burstcheck-{start[:-1]}-certificate"):
            checker("")
        assert path.startswith(f"certificates/{start}")


def test_the_proof_of_a_sketch_names_its_condition_on_the_words():
    assert ", among words with r > 1;" in proof(Sketch(VT, only="r > 1").corrects(DELETION), 3, {}).detail
