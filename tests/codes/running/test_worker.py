import os
import signal
import subprocess
import sys
import time
from concurrent.futures import CancelledError
from contextlib import closing
from functools import partial

import psutil
import pytest
from support import ROOT

from codes import LimitError
from codes.running import machine, mapping, memory, worker
from codes.running.worker import Crashed, OverBudget, OverMemory, Setup, Worker

HOARDER = "import time; kept = b'x' * (400 << 20); time.sleep(600)"
COMPILES = """
import time
from numba.core.compiler_lock import global_compiler_lock
with global_compiler_lock:
    time.sleep(1.5)
"""


def running(source):
    return partial(exec, source, {})


@pytest.fixture
def hired(monkeypatch):
    monkeypatch.setattr(worker, "GRACE_SECONDS", 0.5)
    with closing(Worker(Setup(megabytes=300))) as one:
        yield one


def ends(process):
    deadline = time.monotonic() + 30
    while time.monotonic() < deadline:
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.02)
    return False


@pytest.mark.parametrize(
    ("source", "loss", "words"),
    [
        ("raise SystemExit(0)", Crashed, "exited with status 0"),
        ("import os; os.write(2, b'first\\nlast words'); os._exit(7)", Crashed, "status 7, after writing 'last words'"),
        ("import ctypes; ctypes.string_at(0)", Crashed, "signal 11"),
        ("import os, time; os._exit(3) if os.fork() else time.sleep(600)", Crashed, "status 3"),
        ("raise KeyboardInterrupt", Crashed, "KeyboardInterrupt"),
        ("import re; re.match('(a|aa)+$', 'a' * 200 + 'b')", OverBudget, "did not finish in 0.1 s"),
        ("import os, signal; os.kill(os.getpid(), signal.SIGSTOP)", OverBudget, "did not finish"),
        (HOARDER, OverMemory, "passed its 300 MB"),
        (f"import subprocess, sys; subprocess.run([sys.executable, '-c', {HOARDER!r}])", OverMemory, "300 MB"),
    ],
)
def test_a_lost_worker_is_reported_and_replaced(hired, source, loss, words):
    first = hired.call(os.getpid, "starting")
    with pytest.raises(loss, match=f"^the worker that was misbehaving .*{words}"):
        hired.call(running(source), "misbehaving", seconds=0.1 if loss is OverBudget else 60)
    assert not psutil.pid_exists(first)
    assert hired.call(os.getpid, "going on") != first


def test_an_error_comes_back_and_the_worker_stays(hired):
    first = hired.call(os.getpid, "starting")
    with pytest.raises(LimitError, match=r"^too much"):
        hired.call(running("import codes; raise codes.LimitError('too much')"), "failing")
    with pytest.raises(RuntimeError, match="Mine: odd"):
        hired.call(running("class Mine(Exception): __module__ = 'mine'\nraise Mine('odd')"), "failing")
    with pytest.raises(EOFError):
        hired.call(running("print('noise' * 10**5); input()"), "chatting")
    assert hired.call(os.getpid, "going on") == first


def test_one_that_died_between_calls_is_not_blamed_on_the_next(hired):
    process = psutil.Process(hired.call(os.getpid, "starting"))
    process.kill()
    assert ends(process)
    time.sleep(0.2)
    assert hired.call(os.getpid, "going on") != process.pid


def test_neither_starting_nor_compiling_is_counted(monkeypatch):
    monkeypatch.setattr(worker, "GRACE_SECONDS", 0)
    with closing(Worker(Setup(prepare=running("import numba, time; time.sleep(1.5)")))) as slow:
        assert slow.call(running(COMPILES), "compiling", seconds=1) is None


def test_a_closed_worker_takes_no_call(hired):
    hired.close()
    with pytest.raises(CancelledError):
        hired.call(os.getpid, "starting")


def test_a_busy_worker_and_its_child_end_when_the_parent_is_killed():
    script = (
        "from functools import partial\nfrom codes.running.worker import Setup, Worker\n"
        'job = \'import subprocess; subprocess.Popen(["sleep", "600"]); sum(range(10**12))\'\n'
        "Worker(Setup()).call(partial(exec, job), 'holding the GIL')"
    )
    with subprocess.Popen([sys.executable, "-c", script], cwd=ROOT) as parent:
        while len(family := psutil.Process(parent.pid).children(recursive=True)) < 2:
            assert parent.poll() is None
            time.sleep(0.02)
        parent.kill()
    assert all(map(ends, family))


def test_nothing_in_the_working_folder_hides_a_library(tmp_path, monkeypatch):
    for name in "random", "queue", "codes", "verify", "sitecustomize":
        (tmp_path / f"{name}.py").write_text("raise SystemExit('a stranger was imported')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", ["", *(entry for entry in sys.path if entry != str(ROOT)), str(tmp_path)])
    with closing(Worker(Setup())) as one:
        assert one.call(running("import random, verify.sweep"), "importing") is None


def killed_at_five(folder, times, number):
    if number == 5 and len(list(folder.iterdir())) < times:
        (folder / str(os.getpid())).touch()
        os._exit(9)
    return -number


@pytest.mark.parametrize("times", [1, 2])
def test_a_stream_survives_one_crash_and_names_a_second(tmp_path, monkeypatch, times):
    monkeypatch.setattr(mapping, "_SECONDS_ALONE", -1)
    monkeypatch.setenv("BURSTCHECK_THREADS", "2")
    outputs = mapping.ordered_map(partial(killed_at_five, tmp_path, times), range(1, 10), "negating numbers")
    with pytest.warns(RuntimeWarning, match="negating numbers 5 to 5 exited with status 9"):
        if times == 1:
            assert list(outputs) == list(range(-1, -10, -1))
        else:
            with pytest.raises(Crashed, match="negating numbers 5 to 5"):
                list(outputs)


@pytest.mark.parametrize(
    ("groups", "files", "megabytes"),
    [
        ("0::/", {"memory.max": 1000 << 20}, 750),
        ("0::/jobs/mine", {"jobs/memory.max": 400 << 20, "jobs/mine/memory.max": "max"}, 300),
        ("5:cpu:/\n4:memory:/docker/abc", {"memory/memory.limit_in_bytes": 2000 << 20}, 1500),
        ("4:memory:/", {"memory/memory.limit_in_bytes": 2**63 - 4096}, 3072),
        ("0::/", {}, 3072),
    ],
)
def test_the_cap_is_three_quarters_of_the_container(tmp_path, monkeypatch, groups, files, megabytes):
    for name, content in {"own": groups, **files}.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{content}\n")
    monkeypatch.setattr(machine, "_OWN_GROUPS", tmp_path / "own")
    monkeypatch.setattr(machine, "_GROUPS", tmp_path)
    host = psutil.virtual_memory()._replace(total=4096 << 20)
    monkeypatch.setattr(psutil, "virtual_memory", lambda: host)
    monkeypatch.delenv("BURSTCHECK_MEMORY", raising=False)
    assert memory.own_megabytes() == megabytes


def stopped_once(folder, number):
    if number == 5 and not list(folder.iterdir()):
        (folder / "stopped").touch()
        os.kill(os.getpid(), signal.SIGSTOP)
    return -number


def test_a_stream_survives_a_worker_that_hangs(tmp_path, monkeypatch):
    monkeypatch.setattr(mapping, "_SECONDS_ALONE", -1)
    monkeypatch.setattr(mapping, "_PATIENCE", 0.5)
    monkeypatch.setenv("BURSTCHECK_THREADS", "2")
    with pytest.warns(RuntimeWarning, match="negating numbers [0-9] to [0-9] did not finish"):
        outputs = list(mapping.ordered_map(partial(stopped_once, tmp_path), range(1, 10), "negating numbers"))
    assert outputs == list(range(-1, -10, -1))
