import subprocess
import sys

import pytest

import codes
import verify
from codes import Channel, apply
from verify.trusted.results import events_from


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("ball 01x0 --bursts 1:0", "'x' at position 3"),
        ("ball 010 --bursts 2:1,2:1", "use n >= 4"),
        ("ball 010 --bursts 2-1", "deleted:inserted"),
        ("ball 010 --bursts 1:0 --model loose", "free, strict, leading"),
        ("ball 010 --bursts 1:40 --list", "limit"),
        ("ball 010", "--bursts"),
        ("check thm9", "burstcheck claims"),
        ("check thm1 --t1 3 --t2 2 --n 5", "use n >= 6"),
        ("check thm1 --t1 2 --t2 1 --n 60 --engine exhaustive", "--engine z3"),
        ("check thm1 --t1 2 --t2 1 --n 9..7", "upward"),
        ("check thm1 --t1 2 --t2 1 --n seven", "7..12"),
        ("check thm1 --t1 -2 --t2 1", "from 0 up"),
        ("check thm1 --t1 two", "--t1"),
        ("check thm1 --n 8 --engine automata", "--n all"),
        ("check thm1 --n 8 --engine magic", "exhaustive, z3"),
        ("check thm1 --m 3", "no parameter m"),
        ("check thm1 --budget 0", "--budget"),
        ("check thm1 --claims nowhere.py", "does not exist"),
        ("check lem4 --t1 3 --t2 1 --n 8 --engine z3", "use --engine exhaustive"),
        ("check lem5 --t1 4 --t2 1", "t1 = t2 + 1"),
        ("check thm4.exact --t1 2 --t2 1 --model strict", "depends on the word"),
        ("check table2 --n 100", "256, 512 and 1024"),
        ("check thm7 --t1 10 --t2 8 --n 1024", "partial sums"),
        ("equiv 2:1 nonsense", "deleted:inserted"),
        ("recheck nowhere", "not a folder"),
        ("report .", "holds no results.json"),
        ("code nowhere.txt", "No such file"),
        ("bounds --n 3 --bursts 2:1,2:1", "use n >= 4"),
        ("bounds --n 99999999 --bursts 1:0", "up to 10000000"),
        ("bounds --n 8 --bursts 1:0 --claim open(n)", "cannot read the formula"),
        ("bounds --n 400 --bursts 1:0 --save x", "at most 60 symbols"),
        ("check obs3 --set rho=wide", "whole number"),
        ("codec matrix --set window=wide", "window in 7..400"),
        ("codec certified --k 0", "k must be"),
        ("codec nowhere:factory", "No module named"),
        ("sweep thm1 --t1 3 --t2 2 --n 2 --out x", "too short"),
        ("encode nowhere -o x", "No such file"),
        ("frobnicate", "No such command"),
    ],
)
def test_bad_input_gets_one_line_and_leaves_nothing(cli, command, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = cli(command)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and message in run.err
    assert not [path for path in tmp_path.iterdir() if path.name != ".hypothesis"]


@pytest.mark.parametrize(
    ("command", "code"),
    [
        ("check thm1 --t1 2 --t2 1 --n 7..8 --model free", 0),
        ("check thm1 --t1 2 --t2 1 --n 7", 1),
        ("check thm3 --t1 2 --t2 1 --n 8", 3),
        ("check lem5 --t1 2 --t2 1 --n 4..6 --model free", 1),
        ("equiv 1:0 0:1", 0),
        ("equiv 1:0 1:1 --engine z3", 1),
    ],
)
def test_exit_codes(cli, command, code):
    assert cli(command).code == cli(command, "--json").code == code


def test_the_json_of_check(cli):
    strict, free = cli("check thm1 --t1 3 --t2 2 --m 2 --n 7 --json").json["results"]
    assert (
        free.items()
        >= {"claim": "thm1", "model": "free", "engine": "exhaustive", "verdict": "holds", "witness": None}.items()
    )
    assert free["params"] == {"t1": 3, "t2": 2, "n": 7}
    witness = strict["witness"]
    channel = Channel.parse(witness["channel"]["bursts"], model="strict")
    assert {apply(witness[side], events_from(witness[f"{side}_bursts"]), channel) for side in "xy"} == {
        witness["received"]
    }


def test_the_json_of_claims_and_ball(cli):
    assert all({"id", "source", "statement"} <= claim.keys() for claim in cli("claims --json").json["claims"])
    assert cli("ball 0110 --bursts 1:0 --list --json").json == {"size": 3, "words": ["010", "011", "110"]}
    assert cli(f"ball {'01' * 500} --bursts 2:1,2:1 --json").json == {"size": 498502, "words": None}


def test_the_audit_table_and_its_evidence(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        "from codes import Channel\nfrom verify import BallSize, Claim\n"
        "CLAIMS = [Claim(id='mine', source='S', statement='T', printed='strict',"
        " build=lambda model: BallSize(Channel([(1, 1)], model), 'n'))]"
    )
    run = cli("audit --claims", tmp_path / "mine.py", "--out", tmp_path / "out")
    assert run.code == 0 and run.out.splitlines()[1].split()[:3] == ["mine", "proved", "refuted"]
    assert (tmp_path / "out" / "report.html").exists()
    assert cli("recheck", tmp_path / "out").code == 2
    assert cli("recheck", tmp_path / "out", "--claims", tmp_path / "mine.py").code == 0


def test_the_audit_fails_if_engines_disagree(cli, monkeypatch):
    from verify.engines.z3.kinds import ball_size as smt
    from verify.papers import catalogue as claims
    from verify.trusted.results import Outcome

    only = [claims.find_claim("rem1")]
    monkeypatch.setattr(claims, "list_claims", lambda file=None: only)
    monkeypatch.setattr(smt, "solve", lambda *args, **options: Outcome("holds", ""))
    run = cli("audit")
    assert run.code == 4 and "disagree" in run.err


def test_help_loads_no_numerical_library():
    script = "import sys, verify.cli; verify.cli.run(['--help']); sys.exit(bool({'numpy', 'z3'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True).returncode == 0


@pytest.mark.parametrize("package", [codes, verify])
def test_every_public_name_exists_and_is_documented(package):
    assert all(getattr(package, name).__doc__ for name in package.__all__)


@pytest.mark.parametrize(
    "line",
    ["ball --bursts ins --n 5 --claim 10**5000", "overlap --bursts del --n 4 --claim 2+1/10**5000 --at-most"],
)
def test_a_figure_too_long_to_write_is_refused(cli, line):
    run = cli(line)
    assert run.code == 2 and "14000 bits" in run.err
