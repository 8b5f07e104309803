"""Without `--engine`, `sketch` finds what any engine can, and loses nothing to a refused length."""

import pytest
from sketch_support import SYN, VT, decide, run

from codes import Channel
from verify.families.sketch import Sketch
from verify.report.readings import reach_of

VT_LINE = "sketch sum(i*x[i])mod(n+1) --bursts del"
FAILS_FROM_12 = "sketch sum(i*x[i])mod(12) 0*sum(i*i*x[i])+0*xor(x[i]) --bursts del"
"""The second term is always 0, and is outside the method."""
FAILS_AT_12_ALONE = "sketch sum(i*x[i])+0*xor(x[i])mod(n+1-(n==12)) --bursts del"
TWO_MOMENTS = "sketch sum(i*(x[i]>x[i+1]))mod(2*n) sum(i*i*(x[i]>x[i+1]))mod(n*n) sum(i*x[i]) --bursts del,del"


def rows(run):
    return [(result["params"]["n"], result["verdict"]) for result in run.json["results"]]


@pytest.mark.parametrize(("lengths", "fails_at"), [("all", 12), ("14..", 14)])
def test_a_short_failure_refutes_a_range_that_the_method_refuses(cli, tmp_path, lengths, fails_at):
    ran = cli(FAILS_FROM_12, "--json --n", lengths, "--out", tmp_path)
    assert (ran.code, rows(ran), "left_out" in ran.json) == (1, [(fails_at, "refuted")], False)
    assert cli("recheck", tmp_path).code == 0


def test_a_failure_before_a_range_does_not_refute_it(cli):
    ran = cli(FAILS_AT_12_ALONE, "--json --examples 5 --n 12,30..")
    assert rows(ran) == [(12, "refuted")]
    assert [omission["params"] for omission in ran.json["left_out"]] == [{"n": "30.."}]


@pytest.mark.parametrize(
    ("options", "fails_at"),
    [
        ("sum(i*x[i])mod(20) --only r<=n//2", 32),
        ("sum(i*x[i])mod(41-n)", 32),
        ("sum(i*x[i])mod(20) --only r<=n//2 --n 40.. --where n%7==0", 42),
        ("sum(i*(200-i)*x[i]) --n all --budget 20", 128),
    ],
)
def test_a_failure_past_the_listed_lengths_refutes_a_range_that_is_left_open(cli, tmp_path, options, fails_at):
    ran = cli("sketch --bursts del --json", options, "--out", tmp_path)
    assert (ran.code, rows(ran)[-1]) == (1, (fails_at, "refuted"))
    assert cli("recheck --allow-skipped", tmp_path).code == 0


@pytest.mark.parametrize("lengths", ["64,all", "all,64"])
def test_the_order_of_the_lengths_hides_no_failure(cli, lengths):
    ran = cli("sketch sum(i*x[i])+0*xor(x[i])mod(n+1-(n==32)) --bursts del --json --budget 2 --n", lengths)
    assert (ran.code, rows(ran)) == (1, [(64, "unknown"), (32, "refuted")])


def test_a_modulus_that_runs_out_is_an_error_even_if_no_length_was_asked_for(cli):
    ran = cli("sketch sum(i*x[i])mod(1000-n) --bursts del --examples 5")
    assert (ran.code, "is 0 at n=1000" in ran.err) == (2, True)


def test_a_named_engine_gets_no_help(cli):
    assert cli(FAILS_FROM_12, "--n all --engine automata").code == 2


def test_a_long_length_gets_a_witness_of_its_own(cli, tmp_path):
    ran = cli(TWO_MOMENTS, "--json --n 64 --budget 24 --out", tmp_path)
    (result,) = ran.json["results"]
    assert (ran.code, result["verdict"], len(result["witness"]["x"])) == (1, "refuted", 64)
    assert cli("recheck", tmp_path).code == 0


def test_a_short_failure_is_shown_beside_a_length_that_stays_open(cli):
    ran = cli(FAILS_AT_12_ALONE, "--json --n 64 --budget 2")
    assert rows(ran) == [(64, "unknown"), (12, "refuted")]


@pytest.mark.parametrize(("options", "refused"), [("--n 6,40,8 --engine exhaustive", 40), ("--n 6,0,8", 0)])
def test_a_refused_length_loses_no_other_row(cli, tmp_path, options, refused):
    ran = cli(VT_LINE, options, "--json --out", tmp_path)
    assert (ran.code, rows(ran), ran.err.count("\n")) == (2, [(6, "holds"), (8, "holds")], 1)
    assert [omission["params"] for omission in ran.json["left_out"]] == [{"n": refused}]
    assert len(cli("recheck --json", tmp_path).json["results"]) == 2


@pytest.mark.parametrize("term", ["sum(i*x[i],1,2*(n/2))mod(n+1)", "sum(i*x[i])mod(2*(n/2)+1)"])
def test_a_length_at_which_a_term_has_no_value_loses_no_other_row(cli, term):
    ran = cli("sketch", term, "--bursts del --n 4..6")
    assert ran.code == 2
    assert (ran.out.count("holds"), ran.out.count("Left out: free n=5")) == (2, 1)


def test_a_proof_for_all_words_answers_for_a_condition_outside_the_method(cli):
    ran = cli(VT_LINE, "--only r<=n//2 --n all")
    assert (ran.code, "even without --only" in ran.out) == (0, True)


@pytest.mark.parametrize(
    ("only", "lengths", "code"),
    [
        ("n<20", "64", 3),
        ("x[1]+x[1]==1", "64", 3),
        ("r>n", "all", 3),
        ("sum(i*x[i])<0", "all", 2),
        ("sum(i*x[i])<9-n", "9..", 2),
    ],
)
def test_a_proof_does_not_answer_for_lengths_at_which_no_word_meets_the_condition(cli, only, lengths, code):
    assert cli(VT_LINE, "--budget 4 --only", only, "--n", lengths).code == code


def test_a_proof_answers_for_a_long_length_at_which_words_meet_the_condition(cli):
    for only in "sum(x[i]*x[i+1])==0", "r<=n//2":
        assert rows(cli(VT_LINE, "--json --examples 5 --n 300 --only", only)) == [("all", "proved")]


def test_a_length_that_is_decided_alone_says_nothing_of_shorter_ones(cli):
    (result,) = cli("sketch sum(i*x[i])mod(7) --bursts del --n 64 --json").json["results"]
    assert (result["engine"], result["verdict"], "shorter" in result["detail"]) == ("automata", "refuted", False)


@pytest.mark.parametrize(
    ("options", "ending"),
    [
        ("--n all", "none shorter do"),
        ("--n 5..", "none shorter do, among lengths with n >= 5"),
        ("--n all --where n%5==0", "none shorter do, among lengths with n%5==0"),
        ("--n 6.. --where n%5==0", "none shorter do, among lengths with n >= 6 and with n%5==0"),
    ],
)
def test_a_shortest_witness_names_the_lengths_among_which_it_is_shortest(cli, options, ending):
    (result,) = cli("sketch sum(i*x[i])mod(n) --bursts del --json", options).json["results"]
    assert result["detail"].endswith(ending)


@pytest.mark.parametrize(("options", "says"), [("--n 40", "with n == 40"), ("--n all --where n<45", "with n<45")])
def test_a_vacuous_row_names_its_lengths(cli, options, says):
    (result,) = cli(VT_LINE, "--json --only r>=50", options).json["results"]
    assert (result["verdict"], says in result["detail"]) == ("vacuous", True)


def test_a_failure_outside_the_condition_refutes_nothing(cli):
    """Modulo n, the syndrome serves for words that start and end with 0. The method cannot read this way to say so."""
    line = "sketch sum(i*x[i])mod(n) --bursts del --only x[1]+x[n]+(sum(i*x[i])<0)==0"
    assert cli(line, "--n all").code == 2
    assert cli(line, "--n 60 --budget 1").code != 1


def test_a_listing_with_small_classes_is_flagged_in_its_row_and_its_summary():
    weak = decide(Sketch(SYN, "sum(i*i*x[i])", "sum(i**3*x[i])"), "del,sub", 8)
    assert (weak.verdict, weak.data["weak_test"]) == ("holds", True)
    assert "a weak test" in weak.detail
    assert "too small to test" in reach_of([weak])
    strong = decide(VT, "del", 8)
    assert "weak_test" not in strong.data
    assert reach_of([strong]) == "n = 8"


def test_a_class_no_larger_than_the_list_tests_nothing():
    assert decide(VT, "del,del", 5, list_size=6).data["weak_test"]


@pytest.mark.parametrize("options", [{}, {"within": 5}, {"list_size": 2}])
@pytest.mark.parametrize("bursts", ["del,del", "2:1", "del/swap"])
def test_a_witness_from_a_window_replays(bursts, options):
    prop = Sketch("sum(x[i]) mod 2", only="sum(x[i]*x[i+1]) <= 1").corrects(Channel.parse(bursts), **options)
    result = run(prop, 40, "fuzz", examples=1)
    assert result.verdict == "refuted"
    prop.confirm(result.witness, 40, lambda: False)
