"""Output that reads at a glance, and hides nothing."""

import pytest

from verify.cli.audit import show_summary
from verify.cli.output import show_results
from verify.papers.catalogue import find_claim
from verify.trusted.results import Result
from verify.trusted.scope import with_named_scope

MANY = "check thm1 --t1 2 --t2 1 --n 5..13"


def holding(n, verdict="holds", claim="mine", **more):
    return with_named_scope(Result(claim, "free", {"n": n}, "exhaustive", verdict, **more))


def test_many_checks_give_a_verdict_per_reading_and_a_witness(cli):
    run = cli(MANY)
    lines = run.out.splitlines()
    assert run.code == 1 and len(lines) <= 24
    assert any(line.startswith("strict: refuted, n = ") for line in lines)
    assert "free: holds, n = 5..13 (t1=2 t2=1)" in lines
    assert run.out.count("Witness for") == 1


def test_verbose_and_json_give_every_check(cli):
    assert cli(MANY, "--verbose").out.count("exhaustive  ") == 18
    assert len(cli(MANY, "--json").json["results"]) == 18


def test_what_is_undecided_or_unchecked_is_said(capsys):
    results = [holding(n, data={"unchecked": "the rest"}) for n in range(1, 20)]
    results += [holding(20, "unknown", detail="out of budget"), holding(21, "vacuous", detail="no case")]
    assert show_results(results, as_json=False, verbose=False) == 3
    out = capsys.readouterr().out
    assert "Unknown at n = 20. At the first, out of budget." in out
    assert "Vacuous at n = 21. At the first, no case." in out
    assert "Not checked: the rest." in out


def test_measurements_keep_their_rows(capsys):
    show_results([holding(n, "measured", detail=f"{n} bits") for n in range(20)], as_json=False, verbose=False)
    assert capsys.readouterr().out.count(" bits") == 20


def test_an_audit_ends_with_its_findings(capsys):
    names = ["restated.vt", "restated.helberg", "restated.one-edit-code", "restated.vt.weakened"]
    verdicts = ["holds", "unknown", "refuted", "refuted"]
    show_summary(list(map(find_claim, names)), [holding(8, verdict, name) for name, verdict in zip(names, verdicts)])
    out = capsys.readouterr().out
    assert "as printed" not in out
    assert out.split("\n\n")[-1].splitlines() == [
        "Refuted in the one reading checked: restated.one-edit-code",
        "No fault found: 1 true at the lengths checked",
        "Left open: restated.helberg",
        "Twins that are meant to fail: 1 refuted",
        "With a vacuous or unknown check: restated.helberg",
    ]


def test_a_file_name_cannot_steer_the_terminal(cli, tmp_path):
    folder = tmp_path / "a\x1b[2Jb"
    assert cli("check restated.burst-ball --t1 2 --t2 1 --n all --out", folder).code == 0
    run = cli("report", folder)
    assert "report.html" in run.out and "\x1b" not in run.out
    refused = cli("claims --claims", folder / "missing.py")
    assert "does not exist" in refused.err and "\x1b" not in refused.err


@pytest.mark.parametrize(
    "command",
    [
        "equiv 1:0 0:1 --n 1..16,all",
        "ball --bursts 1:1 --n 1..17 --claim n+1",
        "sketch sum(i*x[i]) --bursts del --n 1..16,all",
    ],
)
def test_other_commands_sum_up_too(cli, command):
    assert cli(command).out.endswith("--verbose shows all 17 checks.\n")
    assert "parameters" in cli(command, "--verbose").out


def test_a_setting_that_the_lengths_do_not_suit_is_named(cli):
    line = "check thm1 --n 6..7 --model free --engine exhaustive"
    assert "Left out: free t1=4 t2=1: n=6 is too short" in cli(line).out
    assert [omission["params"]["t1"] for omission in cli(line, "--json").json["left_out"]] == [4, 4, 4]
    assert "Left out" not in cli(line, "--t1", "2", "--t2", "1").out


def test_many_omissions_are_counted_and_verbose_lists_them(capsys):
    left_out = [{"model": "free", "params": {"n": n}, "reason": "past the limit"} for n in range(30, 35)]
    show_results([holding(8)], False, verbose=False, left_out=left_out)
    assert "Left out: 2 more" in capsys.readouterr().out
    show_results([holding(8)], False, left_out=left_out)
    assert capsys.readouterr().out.count("past the limit") == 5


def test_a_short_table_leads_with_a_witness_whose_balls_are_not_empty(cli):
    lines = cli("check cor1 --m 1 --model strict --engine automata").out.splitlines()
    assert "t1=2 t2=1" in next(line for line in lines if "refuted" in line)
    assert "t1=2 t2=1" not in next(line for line in lines if line.startswith("Witness for"))


def test_a_witness_with_nothing_to_draw_has_no_heading(capsys):
    show_results([holding(8, "measured", witness={"figures": []})], False)
    assert "Witness for" not in capsys.readouterr().out


GRID = """
from codes import Channel
from verify import BallSize, Claim
ball = lambda model, t: BallSize(Channel([(1, t)]), "n + 1" if t else "2**r")
CLAIMS = [Claim(id="ball", source="", statement="", grid=[{"t": 1}, {"t": 0}], build=ball)]
"""


def test_a_length_that_one_setting_does_not_take_hides_none_of_its_others(cli, tmp_path):
    (tmp_path / "mine.py").write_text(GRID)
    run = cli("check ball --n 4,all --json --claims", tmp_path / "mine.py")
    assert run.code == 1 and [omission["params"] for omission in run.json["left_out"]] == [{"t": 0, "n": "all"}]
    assert cli("check ball --n 4,all --set t=0 --claims", tmp_path / "mine.py").code == 2


def test_a_sweep_counts_the_default_settings_that_it_leaves_out(cli, tmp_path):
    (tmp_path / "mine.py").write_text(GRID)
    run = cli("sweep --n all --claims", tmp_path / "mine.py", "--out", tmp_path / "e")
    assert "1 combination outside" in run.out and "CLAIM --claims" in run.out
