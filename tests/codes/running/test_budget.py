import gc
import sys
import threading
import time

import pytest
from numba import njit, typed
from numba.core.compiler_lock import global_compiler_lock

from codes.running import budget as budgets
from codes.running.aside import start_aside
from codes.running.budget import Budget
from codes.running.interrupting import OutOfTime, run_within


def forever():
    while True:
        time.sleep(0.01)


def test_a_job_that_swallows_the_interruption_is_still_out_of_time():
    def stubborn():
        for _ in range(2):
            try:
                forever()
            except BaseException:
                continue
        return "wrong"

    with pytest.raises(OutOfTime):
        run_within(Budget(0.05), stubborn)


def test_no_interruption_arrives_after_its_job():
    for step in range(20):
        try:
            assert run_within(Budget(0.001), lambda step=step: time.sleep(0.045 + step / 2000) or 7) == 7
        except OutOfTime:
            time.sleep(0.01)


def test_a_job_that_is_starting_a_thread_is_stopped_and_does_not_hang(monkeypatch):
    monkeypatch.setattr("codes.running.interrupting._POLL_SECONDS", 0.001)

    def start_threads():
        while True:
            threading.Thread(target=int).start()

    for _ in range(100):
        outcome = start_aside(lambda: run_within(Budget(0), start_threads))
        assert isinstance(outcome.exception(timeout=60), OutOfTime)


def test_no_collection_runs_while_the_timer_reads_frames(monkeypatch):
    collecting = []
    monkeypatch.setattr("codes.running.interrupting._Timer._is_importing", lambda *_: collecting.append(gc.isenabled()))
    with pytest.raises(OutOfTime):
        run_within(Budget(0.01), forever)
    assert set(collecting) == {False}


def compile_for(seconds):
    with global_compiler_lock:
        time.sleep(seconds)
    return 7


def test_compiling_is_not_counted():
    assert run_within(Budget(0.5), lambda: compile_for(1)) == 7


def test_compiling_counts_once_it_has_gone_on_too_long(monkeypatch):
    monkeypatch.setattr(budgets, "MOST_PREPARING_SECONDS", 0.1)
    budget = Budget(0.1)
    compile_for(0.3)
    assert budget.over


def test_an_import_is_neither_counted_nor_broken_off(tmp_path, monkeypatch):
    (tmp_path / "slow_library.py").write_text("import time\nfor _ in range(100): time.sleep(0.01)\nWHOLE = True")
    monkeypatch.syspath_prepend(tmp_path)
    assert run_within(Budget(0.5), lambda: __import__("slow_library").WHOLE)
    del sys.modules["slow_library"]


def test_running_compiled_code_is_counted():
    table = typed.Dict()
    table[1] = njit(lambda: 1)()

    def look_up():
        while True:
            table[1]

    with pytest.raises(OutOfTime):
        run_within(Budget(0.2), look_up)
