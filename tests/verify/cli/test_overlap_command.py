import shlex
from pathlib import Path

import pytest
from support import FROZEN

from codes import Channel, ball
from verify import BallSize, Claim, check, read_evidence, recheck, write_evidence
from verify.report.commands import command


def test_the_witness_shares_the_largest_number_of_words(cli):
    run = cli("overlap --bursts del,del --alphabet ACGT --n 5 --json")
    witness, channel = run.json["witness"], Channel.parse("del,del", alphabet="ACGT")
    assert (run.code, run.json["largest"]) == (0, 7) and "results" not in run.json
    assert witness["common"] == sorted(ball(witness["x"], channel) & ball(witness["y"], channel))
    assert len(witness["common"]) == 7


@pytest.mark.parametrize(
    ("claim", "code", "verdict"),
    [("6", 0, "holds"), ("5", 1, "refuted"), ("7", 1, "refuted"), ("7 --at-most", 0, "holds")],
)
def test_a_claim_is_exact_unless_it_says_otherwise(cli, claim, code, verdict):
    run = cli(f"overlap --bursts 1:0,1:0 --among 1:0 --n 9 --json --claim {claim}")
    assert (run.code, run.json["largest"], run.json["results"][0]["verdict"]) == (code, 6, verdict)


def test_several_lengths_and_another_model(cli):
    assert [t["largest"] for t in cli("overlap --bursts del,del --n 7..9 --json").json["tables"]] == [10, 12, 14]
    (result,) = cli("overlap --bursts sub --model strict --q 3 --n 4 --claim q-1 --json").json["results"]
    assert (result["model"], result["verdict"]) == ("strict", "holds")


def test_the_largest_overlap_of_all_lengths(cli):
    run = cli("overlap --bursts del,del --among del --q 3 --n all --json")
    assert (run.code, run.json["largest"], len(run.json["witness"]["x"])) == (0, 6, 5)
    assert cli("overlap --bursts del,del --among del --q 3 --n 4 --json").json["largest"] < 6
    assert len(run.json["witness"]["common"]) == 6 and "results" not in run.json


def test_an_overlap_that_grows_passes_the_cap(cli):
    run = cli("overlap --bursts del,del --n 50.. --json")
    assert (run.code, run.json["largest"], run.json["cap"], len(run.json["witness"]["x"])) == (3, None, 100, 53)
    assert len(run.json["witness"]["common"]) > 100


@pytest.mark.parametrize(("claim", "code"), [("2 --at-most", 0), ("1 --at-most", 1), ("2", 1)])
def test_a_claim_for_all_lengths_comes_with_the_maximum(cli, claim, code):
    run = cli(f"overlap --bursts del --n all --json --claim {claim}")
    assert (run.code, run.json["largest"], len(run.json["results"])) == (code, 2, 1)


def test_an_exact_claim_that_falls_short_names_the_other_reading(cli):
    assert "Give --at-most" in cli("overlap --bursts del --n all --claim 2").out
    assert "Give --at-most" not in cli("overlap --bursts del --n all --claim 1").out


@pytest.mark.parametrize("claim", ["", "--claim 9999 --at-most"])
def test_a_search_that_runs_out_says_so(cli, claim):
    run = cli("overlap --bursts del,del,del,del --among del,del,del --n all --budget 0.2", claim)
    assert run.code == 3 and "there is no answer" in run.out and "--budget" in run.out


def test_no_pair_at_any_length(cli):
    run = cli("overlap --bursts del --only r<1 --n all")
    assert run.code == 0 and "no pair of words meets the conditions" in run.out


def test_no_pair(cli):
    line = "overlap --bursts del --among del,del --n 2"
    assert cli(line, "--json").json["largest"] is None and "no such pair" in cli(line).out
    assert cli(line, "--claim 0").code == 3


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("--bursts del,del --n 1", "too short"),
        ("--bursts del --n 5,15 --q 4", "up to 14 at q=4"),
        ("--bursts del --n 5 --at-most", "--claim"),
        ("--bursts del --n 5 --claim r", "cannot use r"),
        ("--bursts del --n 5..6 --claim 1/(n-6)", "division by zero"),
        ("--bursts del --n every", "--n must be"),
        ("--bursts del --n 5 --budget 3", "--budget limits"),
        ("--bursts del --n all --claim n", "only a bound that is constant"),
        ("--bursts del --n all --sketch sum(x[i])", "no constant modulus"),
    ],
)
def test_bad_input(cli, options, message):
    run = cli("overlap", options)
    assert run.code == 2 and message in run.err and not run.out


@pytest.mark.parametrize(
    ("line", "verdicts"),
    [
        ("overlap --bursts del,del --n 7..8 --claim 2*n-4", ["holds", "holds"]),
        ("overlap --bursts del,del --n 7..8 --claim 10 --at-most", ["holds", "refuted"]),
        ("overlap --bursts del,del --n 7 --claim 11", ["refuted"]),
        ("overlap --bursts 1:1,del --among del --up-to --alphabet ACG --n 4..5", ["holds", "holds"]),
        ("overlap --bursts 2:1 --model strict --n 5", ["holds"]),
        ("overlap --bursts del --n 4,all --sketch r(mod(2)) --sketch x[1](mod(2)) --only r>1", ["proved", "holds"]),
        ("overlap --bursts del --n all --claim 1 --at-most", ["refuted"]),
        ("ball --bursts del --n all --claim r", ["proved"]),
        ("ball --bursts del --n 4,6 --claim r", ["holds", "holds"]),
        ("ball --bursts del --reverse --q 3 --n all --claim 2*n+3", ["proved"]),
        ("ball --bursts del --n 5 --claim n-1 --kind upper", ["refuted"]),
        ("ball --bursts del --n 5 --claim 1 --kind lower", ["holds"]),
        ("ball --bursts del --n 5 --claim n --kind max", ["holds"]),
    ],
)
def test_what_is_typed_is_stored_rechecked_and_repeated(cli, tmp_path, line, verdicts):
    assert cli(line, "--out", tmp_path).code == (1 if "refuted" in verdicts else 0)
    results = read_evidence(tmp_path).results
    assert [result.verdict for result in results] == verdicts
    assert {outcome.status for outcome in recheck(tmp_path)} == {"confirmed"}
    for result in results:
        (again,) = cli(*map(Path, shlex.split(command(result, builtin=True))[1:]), "--json").json["results"]
        assert again == result.to_json()


def test_a_user_s_claim_may_have_the_id_of_a_command(cli, tmp_path):
    mine = Claim(id="ball", source="My Lemma 1", statement="", build=lambda model: BallSize("sub", "n + 1"))
    write_evidence(tmp_path, check(mine, n=4), [mine])
    assert [outcome.status for outcome in recheck(tmp_path, claims=[mine])] == ["confirmed"]
    run = cli("recheck", tmp_path)
    assert run.code == 2 and "--claims" in run.err
    assert cli("report --json", tmp_path).json["as_stored"] == 1


def test_the_frozen_sample_of_typed_formulas_is_confirmed():
    outcomes = recheck(FROZEN.parent / "v3" / "formulas")
    assert [outcome.status for outcome in outcomes] == ["confirmed"] * 3
