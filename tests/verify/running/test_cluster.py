import signal
import subprocess
import time

import psutil
import pytest
from distributed import LocalCluster
from support import COMMAND, ROOT

from codes import InputError
from verify import run_sweep
from verify.checking.auditing import run_audit
from verify.papers.catalogue import find_claim
from verify.running import cluster as dask_pool
from verify.running import release

CLAIMS = """
import os, pathlib, time
from verify import Claim, ForAll

def test(n, case):
    pathlib.Path(__file__).with_name(f"{os.getpid()}.pid").touch()
    return time.sleep(600)

CLAIMS = [Claim(id="slow", source="", statement="", build=lambda model: ForAll(test, lambda n: [{}]))]
"""


def local_cluster(workers):
    return LocalCluster(
        n_workers=workers, threads_per_worker=1, processes=True, host="127.0.0.1", dashboard_address=None
    )


@pytest.fixture(scope="module")
def cluster():
    with local_cluster(1) as running:
        yield running


def wait_for(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)


def start(folder, cluster):
    (folder / "mine.py").write_text(CLAIMS)
    line = ["sweep", "--claims", folder / "mine.py", "--n", "1..3", "--out", folder / "ev"]
    return subprocess.Popen([*COMMAND, *line, "--scheduler", cluster.scheduler_address], stderr=subprocess.PIPE)


def test_a_signal_stops_the_piece_on_its_worker(cluster, tmp_path):
    process = start(tmp_path, cluster)
    wait_for(lambda: list(tmp_path.glob("*.pid")))
    process.send_signal(signal.SIGTERM)
    assert process.communicate(timeout=120)[1] == b"burstcheck: interrupted\n"
    wait_for(lambda: not psutil.Process(cluster.workers[0].pid).children())


def test_a_worker_with_another_release_is_named(cluster, tmp_path, monkeypatch):
    monkeypatch.setattr(release, "__version__", "99.0")
    with pytest.raises(InputError, match=r"is 99\.0 .* the worker tcp://127\.0\.0\.1.* install the same release"):
        run_sweep(tmp_path, ["thm1"], n="all", scheduler=cluster.scheduler_address)


def test_a_scheduler_with_no_workers_is_not_waited_for_in_silence(tmp_path, monkeypatch):
    monkeypatch.setattr(dask_pool, "_WORKERLESS_SECONDS", 2)
    told = []
    with local_cluster(0) as empty, pytest.raises(InputError, match="no workers"):
        run_sweep(tmp_path, ["thm1"], n="all", scheduler=empty.scheduler_address, progress=lambda *x: told.append(x[0]))
    assert "waiting for a Dask worker" in told


def test_a_lost_scheduler_is_one_line(tmp_path):
    with local_cluster(0) as empty:
        process = start(tmp_path, empty)
        wait_for(lambda: empty.scheduler.tasks)
    err = process.communicate(timeout=120)[1].decode()
    assert process.returncode == 2 and err.count("\n") == 1 and "scheduler was lost" in err


def test_an_audit_gives_the_same_results_on_a_cluster(cluster):
    claims = [find_claim("restated.burst-ball")]
    there = run_audit(claims, None, None, scheduler=cluster.scheduler_address)
    assert there and there == run_audit(claims, None, None)


@pytest.mark.parametrize(
    "reading", ["os.environ.get('CLUSTER_TEST_FAULT')", "os.path.exists('fault') and 'no' or None"]
)
def test_a_verdict_on_other_data_than_the_user_s_is_not_taken(cli, cluster, tmp_path, monkeypatch, reading):
    (tmp_path / "mine.py").write_text(CLAIMS.replace("time.sleep(600)", reading))
    (tmp_path / "fault").touch()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("CLUSTER_TEST_FAULT", "no")
    run = cli("sweep --claims mine.py --n 1 --out ev --scheduler", cluster.scheduler_address)
    assert run.code == 3 and "differs between the cluster and this machine" in run.out
    assert cli("sweep --claims mine.py --n 1 --out ev").code == 1
    run = cli("audit --claims mine.py --scheduler", cluster.scheduler_address)
    assert run.code == 2 and "`sweep`" in run.err


def test_a_codec_is_measured_on_a_cluster_as_it_is_here(cli, cluster):
    line = "codec", ROOT / "tests/verify/harness/misbehaving.py:Good", "--k 4 --rates sub=0.1 --trials 5000 --json"
    assert cli(*line, "--scheduler", cluster.scheduler_address).json == cli(*line).json


def test_a_crash_on_a_cluster_is_a_witness(cli, cluster):
    codec = ROOT / "tests/verify/harness/misbehaving.py:Segfaults"
    run = cli("codec", codec, "--k 2 --bursts sub --trials 99 --json --scheduler", cluster.scheduler_address)
    assert run.json["results"][0]["witness"]["signal"] == 11


def test_a_codec_that_differs_on_the_cluster_is_not_measured(cli, cluster, tmp_path, monkeypatch):
    (tmp_path / "mine.py").write_text(
        "import codes, os\ndef make(k): return codes.codec(os.environ.get('WHICH_CODEC', 'vt'), k=k)\n"
    )
    monkeypatch.setenv("WHICH_CODEC", "certified")
    run = cli("codec", tmp_path / "mine.py:make", "--k 4 --trials 9 --scheduler", cluster.scheduler_address)
    assert run.code == 2 and "variable:WHICH_CODEC, which differs" in run.err
