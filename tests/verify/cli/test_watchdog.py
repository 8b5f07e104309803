import os
import pty
import select
import signal

import pytest
from processes import PATIENCE, children, gone, started, wait_for

import verify


def stopped(process, number):
    """Send the signal, and check that the command says so and leaves no process."""
    helpers = children(process)
    process.send_signal(number)
    _, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, err) == (130, "burstcheck: interrupted\n")
    wait_for(lambda: all(map(gone, helpers)))
    return helpers


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_lets_the_command_unwind(tmp_path, number):
    if signal.getsignal(number) == signal.SIG_IGN:
        pytest.skip("a signal that is ignored here stays ignored in the command")
    with started(tmp_path, "check in_python --claims mine.py --n 1") as process:
        wait_for((tmp_path / "ready").exists)
        stopped(process, number)
    assert (tmp_path / "saved").exists()


def test_a_signal_ends_a_command_that_is_in_c_with_its_children_and_drafts(tmp_path):
    with started(tmp_path, "check in_c --claims mine.py --n 1") as process:
        wait_for((tmp_path / "ready").exists)
        assert list(tmp_path.glob(".*.part"))
        assert stopped(process, signal.SIGTERM)
    assert not list(tmp_path.glob(".*.part")) and not (tmp_path / "half").exists()


def test_a_terminated_encode_leaves_no_workers_and_keeps_the_old_file(tmp_path):
    (tmp_path / "in").write_bytes(bytes(10**7))
    (tmp_path / "out").write_text("old")
    with started(tmp_path, "encode in -o out --codec vt --k 8", env={"BURSTCHECK_THREADS": "2"}) as process:
        wait_for(lambda: len(children(process)) == 2)
        stopped(process, signal.SIGTERM)
    assert not list(tmp_path.glob(".*.part")) and (tmp_path / "out").read_text() == "old"


def test_a_terminated_sweep_leaves_no_workers(tmp_path):
    with started(tmp_path, "sweep in_c --claims mine.py --n 1 --out ev") as process:
        wait_for((tmp_path / "ready").exists)
        assert len(stopped(process, signal.SIGTERM)) == 2


def test_a_signal_to_a_fork_is_not_one_to_the_command(tmp_path):
    with started(tmp_path, "check pooled --claims mine.py --n 1") as process:
        assert process.wait(PATIENCE) == 0


def test_memory_is_held_to_the_cap(tmp_path):
    with started(tmp_path, "check hoard --claims mine.py --n 1", env={"BURSTCHECK_MEMORY": "350"}) as process:
        _, err = process.communicate(timeout=PATIENCE)
    assert process.returncode == 2 and "limit of 350 MB" in err and "BURSTCHECK_MEMORY" in err


def test_a_cap_that_is_no_number_is_refused(tmp_path):
    with started(tmp_path, "claims", env={"BURSTCHECK_MEMORY": "4G"}) as process:
        _, err = process.communicate(timeout=PATIENCE)
    assert process.returncode == 2 and "number of MB" in err


def test_a_signal_ends_a_codec_s_workers(tmp_path):
    with started(tmp_path, "codec mine.py:Asleep --k 1 --bursts sub") as process:
        wait_for((tmp_path / "ready").exists)
        assert stopped(process, signal.SIGTERM)


def test_a_call_that_ignores_the_budget_ends_the_command_undecided(tmp_path):
    with started(tmp_path, "check asleep --claims mine.py --n 1 --model free --out ev") as process:
        process.communicate(timeout=PATIENCE)
    (tmp_path / "tired").touch()
    with started(tmp_path, "recheck ev --claims mine.py --budget 0.1") as process:
        _, err = process.communicate(timeout=PATIENCE)
    assert process.returncode == 3 and "raise --budget" in err


@pytest.mark.parametrize(("second", "code"), [("0:1", 0), ("1:1", 1)])
def test_a_closed_pipe_changes_neither_the_verdict_nor_what_is_saved(tmp_path, second, code):
    reader, writer = os.pipe()
    os.close(reader)
    with started(tmp_path, f"equiv 1:0 {second} --out ev", stdout=writer) as process:
        os.close(writer)
        _, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, err) == (code, "") and verify.read_evidence(tmp_path / "ev").results


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
def test_a_full_disk_on_standard_output_is_one_line(tmp_path):
    with open("/dev/full", "w") as full, started(tmp_path, "ball 0110 --bursts 1:0", stdout=full) as process:
        _, err = process.communicate(timeout=PATIENCE)
    assert (process.returncode, err) == (2, "burstcheck: No space left on device\n")


def test_a_silent_job_shows_a_spinner_on_a_terminal(tmp_path):
    (tmp_path / "slow.py").write_text("import time\ntime.sleep(600)")
    screen, terminal = pty.openpty()
    shown = bytearray()

    def moved():
        if select.select([screen], [], [], 0)[0]:
            shown.extend(os.read(screen, 1000))
        return len({line for line in bytes(shown).split(b"\r") if b"working" in line}) > 2

    with started(tmp_path, "claims --claims slow.py", stderr=terminal):
        wait_for(moved)
    os.close(screen)
    os.close(terminal)


def test_library_calls_leave_signals_alone(cli):
    before = [signal.getsignal(number) for number in signal.valid_signals()]
    assert cli("equiv 1:0 0:1 --budget 100").code == 0
    assert before == [signal.getsignal(number) for number in signal.valid_signals()]
    assert signal.set_wakeup_fd(-1) == -1


def test_a_sweep_s_workers_have_a_cap_of_their_own(tmp_path):
    line = "sweep hoard --claims mine.py --n 1 --out ev --budget 0.5"
    with started(tmp_path, line, env={"BURSTCHECK_MEMORY": "350"}) as process:
        out, _ = process.communicate(timeout=PATIENCE)
    assert process.returncode == 3 and "raise --budget" in out
