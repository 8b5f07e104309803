"""An audit on several cores."""

import os
import subprocess
import sys
import time
from dataclasses import replace

import psutil
import pytest

from codes import Channel
from verify import BallSize, Claim, audit, write_evidence
from verify.checking import auditing
from verify.checking.worker_process import WorkerLost, WorkerProcess
from verify.papers.catalogue import find_claim

CLAIMS = [find_claim(name) for name in ("lem2", "rem1", "restated.burst-ball", "restated.deletion-or-swap-code")]
MINE = Claim(id="mine", source="", statement="", build=lambda model: BallSize(Channel.parse("1:1"), "n + 1"))
SLEEPER = "import time\nfrom verify.checking.worker_process import serve\nserve(time.sleep)"


@pytest.fixture
def asked(monkeypatch):
    """Three cores, however few the checks. Gives the claims that workers have answered for."""
    monkeypatch.setenv("BURSTCHECK_THREADS", "3")
    monkeypatch.setattr(auditing, "FEWEST_SHARED_CHECKS", 1)
    answered, ask = [], WorkerProcess.ask

    def recording(worker, request):
        found = ask(worker, request)
        answered.append(request[0])
        return found

    monkeypatch.setattr(WorkerProcess, "ask", recording)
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


def test_the_work_of_a_lost_worker_is_done_here(asked, monkeypatch):
    expected = audit(CLAIMS[2:3])

    def lost(worker, request):
        raise WorkerLost

    monkeypatch.setattr(WorkerProcess, "ask", lost)
    assert audit(CLAIMS[2:3]) == expected


def test_what_is_refuted_is_not_fuzzed():
    assert {result.engine for result in audit([find_claim("rem1")]) if result.verdict == "refuted"} >= {"exhaustive"}
    assert "fuzz" not in {result.engine for result in audit([find_claim("rem1")])}


def test_an_error_in_a_worker_loses_it():
    with WorkerProcess("verify.checking.audit_worker") as worker, pytest.raises(WorkerLost):
        worker.ask(("no such claim", None, auditing.Job(0, [0], [])))


def test_a_busy_worker_ends_when_its_parent_is_killed(tmp_path):
    (tmp_path / "sleeper.py").write_text(SLEEPER)
    script = (
        "from verify.checking.worker_process import WorkerProcess\n"
        "worker = WorkerProcess('sleeper'); worker.ask(0); print(flush=True); worker.ask(600)"
    )
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join([str(tmp_path), *sys.path])}
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, env=environment) as parent:
        parent.stdout.readline()
        (child,) = psutil.Process(parent.pid).children()
        parent.kill()
    deadline = time.monotonic() + 30
    while is_alive(child) and time.monotonic() < deadline:
        time.sleep(0.05)
    assert not is_alive(child)


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
