"""An audit on several cores."""

import io
from dataclasses import replace

import psutil
import pytest

from codes import Channel
from codes.running.worker import Worker
from verify import BallSize, Claim, audit, write_evidence
from verify.checking import auditing
from verify.papers.catalogue import find_claim

CLAIMS = [find_claim(name) for name in ("lem2", "rem1", "restated.burst-ball", "restated.deletion-or-swap-code")]
MINE = Claim(id="mine", source="", statement="", build=lambda model: BallSize(Channel.parse("1:1"), "n + 1"))


@pytest.fixture
def asked(monkeypatch):
    """Three cores, however few the checks. Gives the claims that workers have answered for."""
    monkeypatch.setenv("BURSTCHECK_THREADS", "3")
    monkeypatch.setattr(auditing, "FEWEST_SHARED_CHECKS", 1)
    answered, call = [], Worker.call

    def recording(worker, job, doing, **limits):
        found = call(worker, job, doing, **limits)
        answered.append(found.claim)
        return found

    monkeypatch.setattr(Worker, "call", recording)
    return answered


def stored(folder, claims):
    write_evidence(folder, audit(claims), claims)
    return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_the_evidence_is_the_same_on_any_number_of_cores(asked, tmp_path, monkeypatch):
    children = psutil.Process().children()
    shared = stored(tmp_path / "three", [*CLAIMS, MINE])
    assert asked and "mine" not in asked
    assert psutil.Process().children() == children
    monkeypatch.setenv("BURSTCHECK_THREADS", "1")
    assert stored(tmp_path / "one", [*CLAIMS, MINE]) == shared


def test_a_changed_copy_of_a_built_in_claim_is_not_sent_away(asked):
    copy = replace(
        find_claim("restated.burst-ball"), build=lambda model: BallSize(Channel.parse("1:1"), "n"), grid=[{}]
    )
    assert {result.verdict for result in audit([copy])} == {"refuted"}
    assert asked == []


def test_what_is_refuted_is_not_fuzzed():
    assert {result.engine for result in audit([find_claim("rem1")]) if result.verdict == "refuted"} >= {"exhaustive"}
    assert "fuzz" not in {result.engine for result in audit([find_claim("rem1")])}


MISBEHAVING = """
import ctypes, os, pathlib, re, sys
from verify import Claim, ForAll

def killed_once():
    mark = pathlib.Path(__file__).with_name("killed")
    if not mark.exists():
        mark.touch()
        os.kill(os.getpid(), 9)

FAULTS = {
    "exits": lambda: sys.exit(0),
    "segfaults": lambda: ctypes.string_at(0),
    "hangs": lambda: re.match("(a|aa)+$", "a" * 200 + "b"),
    "is-killed-once": killed_once,
    "prints": lambda: print("noise"),
}

def claim(name):
    prop = ForAll(lambda n, case: FAULTS[name]() if n == 2 else None, lambda n: [{}])
    plan = lambda setting, least: {"exhaustive": [1, 2, 3]}
    return Claim(id=name, source="", statement="", build=lambda model: prop, plan=plan)

CLAIMS = list(map(claim, FAULTS))
"""


def test_a_lost_worker_costs_one_check_and_is_reported(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MISBEHAVING)
    with pytest.warns(RuntimeWarning, match="a new worker tries again") as told:
        run = cli("audit --json --budget 0.5 --claims", tmp_path / "mine.py")
    results = run.json["results"]
    undecided = {(r["claim"], r["params"]["n"]): r["detail"] for r in results if r["verdict"] != "holds"}
    assert (run.code, len(results)) == (3, 15) and "3 checks did not finish" in run.err
    assert undecided == {
        ("exits", 2): "the worker that was checking exits free n=2 exhaustive exited with status 0",
        ("segfaults", 2): "the worker that was checking segfaults free n=2 exhaustive was stopped by signal 11 "
        "(Segmentation fault)",
        ("hangs", 2): "the check did not finish in 0.5 s; raise --budget",
    }
    assert "noise" in run.err
    assert any("is-killed-once free n=2" in str(warning.message) for warning in told)


def test_an_error_in_a_claim_is_raised_as_it_would_be_here(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MISBEHAVING + "FAULTS['exits'] = lambda: 1 / 0\ndel CLAIMS[1:]")
    run = cli("audit --claims", tmp_path / "mine.py")
    assert run.code == 4 and "ZeroDivisionError: division by zero, while checking exits at n=2" in run.err


def test_a_claim_that_exits_is_no_verdict(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MISBEHAVING)
    run = cli("check exits --n 2 --claims", tmp_path / "mine.py")
    assert run.code == 4 and "sys.exit(0)" in run.err
    (tmp_path / "mine.py").write_text("raise SystemExit(0)")
    run = cli("audit --claims", tmp_path / "mine.py")
    assert run.code == 2 and "cannot load" in run.err


def test_a_budget_stops_a_check_that_holds_the_interpreter_lock(cli, tmp_path):
    (tmp_path / "mine.py").write_text(MISBEHAVING)
    run = cli("check hangs --n 2..3 --budget 0.1 --json --claims", tmp_path / "mine.py")
    assert run.code == 3 and [result["verdict"] for result in run.json["results"]] == ["unknown", "holds"]


def test_what_a_claim_prints_or_asks_is_no_result(cli, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(MISBEHAVING + "FAULTS['exits'] = input")
    run = cli("check prints --n 2 --json --claims", tmp_path / "mine.py")
    assert (run.json["results"][0]["verdict"], run.err) == ("holds", "noise\n")
    monkeypatch.setattr("sys.stdin", io.StringIO())
    assert cli("check exits --n 2 --claims", tmp_path / "mine.py").code == 4


def test_a_count_of_cores_that_is_no_number_is_refused(cli, monkeypatch):
    monkeypatch.setenv("BURSTCHECK_THREADS", "many")
    run = cli("audit")
    assert run.code == 2 and "BURSTCHECK_THREADS must be" in run.err


@pytest.mark.parametrize("option", ["--budget 5", "--scheduler unused"])
def test_an_audit_of_the_proofs_ignores_no_option(cli, option):
    run = cli(f"audit --engine coq {option}")
    assert run.code == 2 and "leave them out with --engine" in run.err
