import shlex
from collections import UserString

import pytest
from sketch_support import first_failure

from codes import Channel
from verify import Sketch
from verify.engines.automata.sketches import finding


@pytest.mark.parametrize(
    ("bursts", "alphabet", "cost"),
    [
        ("del", "01", 1),
        ("3:1", "01", 1),
        ("4:2", "01", 2),
        ("del", "ACGT", 1),
        ("sub,sub", "01", 3),
        ("del,del", "01", 6),
    ],
)
def test_what_is_found_is_proved_and_stands_up_to_listing(cli, bursts, alphabet, cost):
    run = cli(f"sketch --find --bursts {bursts} --alphabet {alphabet} --json")
    (result,) = run.json["results"]
    assert (run.code, result["verdict"], run.json["log_n_coefficient"], run.json["complete"]) == (
        0,
        "proved",
        cost,
        True,
    )
    assert result["params"]["terms"] == "; ".join(run.json["terms"])
    prop = Sketch(*run.json["terms"]).corrects(Channel.parse(bursts, alphabet=alphabet))
    assert first_failure(prop, 12 if alphabet == "01" else 6) is None


def test_the_printed_command_proves_the_sketch_again(cli, tmp_path):
    run = cli("sketch --find --bursts 2:1 --model strict --up-to --out", tmp_path)
    (line,) = [line for line in run.out.splitlines() if line.startswith("burstcheck sketch")]
    again = cli("sketch --json", *map(UserString, shlex.split(line)[2:]))
    assert [(result["verdict"], result["model"]) for result in again.json["results"]] == [("proved", "strict")]
    assert again.json["results"][0]["params"]["up_to"]
    assert cli("recheck", tmp_path).code == 0


def test_counts_that_are_not_needed_are_left_out(cli):
    terms = cli("sketch --find --bursts del --q 3 --json").json["terms"]
    assert "sum(x[i]) mod 3" in terms
    assert not any("!=" in term for term in terms)


def test_a_spent_budget_finds_nothing_and_says_so(cli):
    run = cli("sketch --find --bursts 3:2,3:2 --budget 0.000001")
    assert (run.code, "passed the budget" in run.out) == (3, True)
    run = cli("sketch --find --bursts 3:2,3:2 --budget 0.000001 --json")
    assert (run.code, run.json) == (3, {"terms": [], "log_n_coefficient": None, "complete": False, "results": []})


def test_a_search_that_ends_empty_does_not_blame_the_budget(cli, monkeypatch):
    monkeypatch.setattr(finding, "MOST_MOMENTS", 1)
    monkeypatch.setattr(finding, "MOST_FEATURES", 1)
    run = cli("sketch --find --bursts del,del")
    assert (run.code, "no choice of its features is proved" in run.out) == (3, True)
    assert "at most 1 features, with at most 1 moments" in run.out


def test_a_sketch_that_the_search_gets_wrong_is_not_called_proved(cli, monkeypatch):
    monkeypatch.setattr(finding, "find_sketch", lambda channel, seconds: finding.Found(["sum(i*x[i]) mod n"], 1))
    run = cli("sketch --find --bursts del")
    assert (run.code, run.out.startswith("Found, but not proved")) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "says"),
    [
        ("--find x[1] --bursts del", "takes no terms"),
        ("--find --bursts del --n 9", "takes no --n"),
        ("--find --bursts del --where n>9", "takes no --where"),
        ("--find --bursts del --only x[1]", "takes no --only"),
        ("--find --bursts del --list 2", "takes no --list"),
        ("--find --bursts del --within 4", "takes no --within"),
        ("--find --bursts del --engine z3", "takes no --engine"),
        ("--find --bursts 65:1", "bursts up to 64"),
        ("--bursts del", "at least one term"),
    ],
)
def test_bad_input_gets_one_line(cli, arguments, says):
    run = cli(f"sketch {arguments}")
    assert (run.code, run.err.count("\n")) == (2, 1)
    assert says in run.err
