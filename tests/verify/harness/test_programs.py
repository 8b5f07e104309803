"""A codec in another language."""

import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from harness_support import Word, only_result, replayed

from verify.harness.calling import errands

SOURCE = Path(__file__).with_name("repetition.c")


@pytest.fixture(scope="module")
def program(tmp_path_factory):
    built = tmp_path_factory.mktemp("a program") / "repetition"
    subprocess.run(["cc", "-o", built, SOURCE], check=True)
    return built


@pytest.fixture
def served(cli, program):
    return lambda mode, *more: cli("codec --exec", Word(f"{shlex.quote(str(program))} {mode}"), *more)


@pytest.mark.parametrize(("mode", "options"), [("", ""), ("crlf", "--alphabet ACGT"), ("list", "--list 2")])
def test_a_sound_program_holds(served, mode, options):
    assert only_result(served(mode, "--k 1 --bursts sub --json", options))["verdict"] == "holds"


def test_bytes_travel_in_hexadecimal(served):
    assert served("hex", "--k 2 --q 256 --bursts sub --examples 6").code == 0


@pytest.mark.parametrize(
    ("mode", "failure", "cause"),
    [
        ("lie", "wrong", "wrong message"),
        ("abort", "crash", "signal 6 (Aborted), after writing 'repetition.c:99: assertion failed'"),
        ("exit", "crash", "exited with status 0"),
        ("hang", "hang", "no answer in 0.5 s"),
    ],
)
def test_a_faulty_program_is_refuted_with_its_input(served, mode, failure, cause):
    result = only_result(served(mode, "--k 2 --bursts sub --timeout 0.5 --json"))
    witness = result["witness"]
    assert (witness["failure"], witness["received"]) == (failure, "100000") and cause in result["detail"]
    assert "file" not in witness


def test_its_witness_replays(cli, served):
    assert replayed(cli, served("lie", "--k 2 --bursts sub")).code == 1


def test_its_failures_are_counted_apart(served):
    data = only_result(served("", "--k 4 --rates sub=0.1,del=0.02 --trials 2000 --json"))["data"]
    assert data["declared"] > data["wrong"] > 0


@pytest.mark.parametrize(
    ("mode", "cause"),
    [
        ("banner", "it must print nothing"),
        ("chatty", "'decode 100000' with more than one line"),
        ("usage", "status 64, after writing 'usage"),
    ],
)
def test_a_program_that_does_not_speak_the_protocol_is_bad_input(served, mode, cause):
    run = served(mode, "--k 2 --bursts sub")
    assert run.code == 2 and cause in run.err


def test_a_program_that_does_not_flush_is_told_so(cli, monkeypatch):
    monkeypatch.setattr(errands, "LEAST_HANG_SECONDS", 0.1)
    run = cli("codec --exec", Word(f"{sys.executable} -c 'import sys; sys.stdin.read()'"), "--bursts sub --budget 0.1")
    assert run.code == 2 and "flush" in run.err


@pytest.mark.parametrize(
    ("command", "cause"), [("./absent", "no such program"), ("'open", "cannot read"), (" ", "empty")]
)
def test_a_command_that_cannot_run_is_refused(cli, command, cause):
    run = cli("codec --exec", Word(command), "--bursts sub")
    assert run.code == 2 and cause in run.err


def test_a_rebuilt_program_does_not_go_on_from_its_old_trials(cli, tmp_path):
    def measured(*flags):
        subprocess.run(["cc", "-o", tmp_path / "mine", SOURCE, *flags], check=True)
        run = cli("codec --exec", tmp_path / "mine", "--k 2 --rates sub=0.1 --trials 50 --json --out", tmp_path / "out")
        return only_result(run)["data"].get("reused")

    assert [measured(), measured()] == [None, 50]
    with pytest.warns(RuntimeWarning, match="has changed"):
        assert measured("-O1") is None


def test_a_script_goes_on_only_if_its_user_vouches_for_it(cli, program, tmp_path):
    line = "codec --exec", Word(f"env {shlex.quote(str(program))}"), "--k 2 --rates sub=0.1 --trials 50 --json"
    cli(*line, "--out", tmp_path)
    with pytest.warns(RuntimeWarning, match="give --resume"):
        assert "reused" not in only_result(cli(*line, "--out", tmp_path))["data"]
    assert only_result(cli(*line, "--resume --out", tmp_path))["data"]["reused"] == 50


def test_a_link_to_another_library_is_a_change(cli, tmp_path):
    (tmp_path / "mine.py").write_text(
        f"import codes, ctypes\nctypes.CDLL({str(tmp_path / 'current.so')!r})\n"
        "def make(k): return codes.codec('vt', k=k)\n"
    )

    def measured_with(library):
        subprocess.run(["cc", "-shared", "-fPIC", "-o", tmp_path / library, SOURCE], check=True)
        (tmp_path / "current.so").unlink(missing_ok=True)
        (tmp_path / "current.so").symlink_to(library)
        run = cli("codec", tmp_path / "mine.py:make", "--k 4 --bursts del --trials 9 --json --out", tmp_path / "out")
        return only_result(run)["data"].get("reused")

    assert [measured_with("first.so"), measured_with("first.so")] == [None, 9]
    with pytest.warns(RuntimeWarning, match="has changed"):
        assert measured_with("second.so") is None
