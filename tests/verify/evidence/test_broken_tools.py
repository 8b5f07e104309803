"""A tool that is missing, of another version or broken says so. It rejects nothing, and blames no budget."""

import os
import sys
from types import SimpleNamespace

import numpy as np
import pytest
import z3
from specimens import claim

from codes import Channel
from verify import (
    CodeSizeAtMost,
    Corrects,
    VTCode,
    audit_bound,
    check,
    read_evidence,
    recheck,
    run_sweep,
    write_evidence,
)
from verify.engines.code_search import highs
from verify.engines.z3.query import Query
from verify.papers.catalogue import find_claim, formal_proofs
from verify.trusted.coq import workspace

VERSION = 'if [ "$1" = --version ]; then echo "The Coq Proof Assistant, version %s"; exit; fi; '
BROKEN_COQ = {
    "fails": ("echo 'Error: no standard library' >&2; exit 1", "no standard library"),
    "is silent": ("exit 3", "coqc exited with code 3"),
    "is another version": (VERSION % "9.0.1" + "exit 1", "this is 9.0.1"),
    "is the right version": (VERSION % "8.16.1" + "exit 1", "does not compile"),
    "does nothing": ("exit 0", "does not answer as Coq 8.16 does"),
    "crashes": ("kill -SEGV $$", "stopped by signal 11"),
}


def install(folder, monkeypatch, **scripts):
    folder.mkdir()
    for name, script in scripts.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


@pytest.fixture
def fresh_workspaces(monkeypatch):
    """A workspace remembers what was proved in it."""
    monkeypatch.setattr(workspace, "_workspace", workspace._workspace.__wrapped__)


@pytest.mark.parametrize("fault", BROKEN_COQ)
def test_a_broken_coq_rejects_no_evidence(cli, tmp_path, monkeypatch, fresh_workspaces, fault):
    script, message = BROKEN_COQ[fault]
    subject = find_claim("obs3")
    (proof,) = formal_proofs(subject)
    write_evidence(tmp_path / "e", [proof.result(subject, proof.proved())])
    install(tmp_path / "bin", monkeypatch, coqc=script, coqdep="exit 0")
    run = cli("recheck --json --allow-skipped", tmp_path / "e")
    (outcome,) = run.json["results"]
    assert (run.code, outcome["status"]) == (3, "undecided")
    assert message in outcome["how"] and "--budget" not in outcome["how"]
    (fresh,) = check(subject, engine="coq")
    assert (fresh.verdict, fresh.detail) == ("unknown", outcome["how"])


def remove_z3(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)


def age_z3(monkeypatch):
    monkeypatch.delattr(z3, "SolverFor")


def end_z3(monkeypatch):
    monkeypatch.setattr(z3, "Context", lambda: sys.exit("no licence"))


def exhaust_z3(monkeypatch):
    monkeypatch.setattr(z3.Solver, "check", lambda *_: z3.unknown)
    monkeypatch.setattr(z3.Solver, "reason_unknown", lambda _: "out of memory")


@pytest.mark.parametrize(
    ("harm", "message"),
    [(remove_z3, "ModuleNotFoundError"), (age_z3, "SolverFor"), (end_z3, "no licence"), (exhaust_z3, "out of memory")],
)
def test_a_broken_z3_decides_nothing(tmp_path, monkeypatch, harm, message):
    request = {"t1": 2, "t2": 1, "n": 5, "engine": "z3"}
    write_evidence(tmp_path, check("thm1", **request))
    harm(monkeypatch)
    said = [(outcome.status, outcome.how) for outcome in recheck(tmp_path)]
    said += [(result.verdict, result.detail) for result in check("thm1", **request)]
    assert [word for word, _ in said] == ["undecided", "undecided", "unknown", "unknown"]
    assert all("Z3" in why and message in why and "--budget" not in why for _, why in said)


def test_a_z3_that_answers_wrongly_rejects_nothing(tmp_path, monkeypatch):
    refuted, holds = check("thm1", t1=2, t2=1, n=5, engine="z3")
    for result, answer in (refuted, False), (holds, True):
        write_evidence(tmp_path / result.model, [result])
        monkeypatch.setattr(Query, "satisfiable", lambda *_, answer=answer: answer)
        monkeypatch.setattr(Query, "least_model", lambda _, names, alphabet: ("0" * len(names), True))
        (outcome,) = recheck(tmp_path / result.model)
        assert outcome.status == "undecided" and "Z3" in outcome.how


def test_a_sweep_tries_again_once_z3_is_back(tmp_path, monkeypatch):
    def sweep():
        return run_sweep(tmp_path / "e", ["thm1"], ranges={"t1": [2], "t2": [1]}, n=5, models=["free"], engines=["z3"])

    (tmp_path / "z3.py").write_text("raise ImportError('libz3.so is gone')")
    with monkeypatch.context() as patch:
        patch.syspath_prepend(tmp_path)
        patch.setenv("PYTHONPATH", os.pathsep.join([str(tmp_path), os.environ.get("PYTHONPATH", "")]))
        (result,) = sweep().results
    assert result.verdict == "unknown" and "libz3.so is gone" in result.detail
    assert [result.verdict for result in sweep().results] == ["holds"]


def test_a_malformed_export_is_called_that(tmp_path):
    (result,) = check("thm1", t1=2, t2=1, n=5, engine="z3", model="free")
    result.files = dict.fromkeys(result.files, "(assert (and x1")
    write_evidence(tmp_path, [result])
    (outcome,) = recheck(tmp_path)
    assert outcome.status == "rejected" and "is not SMT-LIB" in outcome.how and "finish" not in outcome.how


def test_so_is_a_malformed_constraint():
    class Garbled(VTCode):
        def constraint(self, x, y):
            return ["(assert (nonsense x1))"]

    (result,) = check(claim("mine", lambda model: Corrects(Channel.parse("del"), Garbled)), n=5, engine="z3")
    assert result.verdict == "unknown" and "cannot read the script" in result.detail and "nonsense" in result.detail


def test_a_timeout_while_a_witness_is_minimised_is_not_taken_for_unsat(tmp_path, monkeypatch):
    request = {"t1": 3, "t2": 2, "n": 9, "engine": "z3", "model": "strict"}
    (first,) = check("thm1", **request)
    ask = Query.satisfiable
    with monkeypatch.context() as patch:
        patch.setattr(Query, "satisfiable", lambda query, *assumptions: None if assumptions else ask(query))
        (hurried,) = check("thm1", **request)
    assert (first.data, hurried.data) == ({}, {"first_in_order": False})
    assert hurried.verdict == "refuted" and "time ran out" in hurried.detail
    write_evidence(tmp_path, [hurried])
    assert [outcome.status for outcome in recheck(tmp_path)] == ["confirmed"]


def crash_the_child(monkeypatch, tmp_path):
    install(tmp_path / "bin", monkeypatch, python="kill -SEGV $$")
    monkeypatch.setattr(highs, "_MOST_ENTRIES_IN_PROCESS", 0)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "bin" / "python"))


def remove_highs(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "scipy.optimize", None)


def answering(weight):
    def linprog(costs, *_, **__):
        return SimpleNamespace(status=0, x=np.full(len(costs), weight))

    return lambda monkeypatch, tmp_path: monkeypatch.setattr("scipy.optimize.linprog", linprog)


def confuse_highs(monkeypatch, tmp_path):
    monkeypatch.setattr("scipy.optimize.linprog", lambda *_, **__: SimpleNamespace(status=4, message="Solve error"))


@pytest.mark.parametrize(
    ("harm", "message"),
    [
        (crash_the_child, "signal 11"),
        (remove_highs, "scipy.optimize"),
        (confuse_highs, "Solve error"),
        (answering(float("nan")), "no cover"),
        (answering(1), "worse than"),
    ],
)
def test_a_broken_highs_is_named(tmp_path, monkeypatch, harm, message):
    channel = Channel.parse("del")
    mine = claim("mine", lambda model: CodeSizeAtMost(channel, "96"))  # the LP gives 96, and scaled weights do not
    write_evidence(tmp_path / "e", check(mine, n=10, budget=60), [mine])
    assert [result.verdict for result in read_evidence(tmp_path / "e").results] == ["holds"]
    harm(monkeypatch, tmp_path)
    result, found = audit_bound("96", 10, channel, budget=0.5)
    (row,) = [method for method in found.skipped if method.name == "Covering LP"]
    (outcome,) = recheck(tmp_path / "e", claims=[mine], budget=0.5)
    assert (result.verdict, outcome.status) == ("unknown", "undecided")
    for why in row.reason, result.detail, outcome.how:
        assert "HiGHS failed" in why and message in why and "--budget" not in why
