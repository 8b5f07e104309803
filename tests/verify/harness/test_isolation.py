"""Whatever a codec does, the command ends with a verdict."""

import ctypes
import os
import subprocess
import sys
import threading
from contextvars import ContextVar
from pathlib import Path
from unittest import mock

import misbehaving
import numpy as np
import pytest
from harness_support import FILE, line_of, named, only_result, replayed
from misbehaving import Exits, Good, Hangs, Prints, Segfaults, Slow
from support import COMMAND

from codes import InputError
from verify import assert_codec, check_codec, measure_codec
from verify.harness.calling import watch
from verify.harness.calling.conventions import Conventions
from verify.harness.calling.own_objects import bench_for
from verify.harness.calling.sources import Copy

SMALL = "--k 2 --bursts sub"


@pytest.mark.parametrize(
    ("name", "failure", "cause", "source"),
    [
        ("Exits", "crash", "calls sys.exit()", "sys.exit()"),
        ("Segfaults", "crash", "signal 11", "ctypes.string_at(0)"),
        ("Hangs", "hang", "no answer in 1 s", "while True"),
        ("HangsInC", "hang", "no answer in 1 s", "re.match"),
        ("Raises", "crash", "give --fails-with Unrecoverable", "raise Unrecoverable"),
        ("Quits", "crash", "exited with status 0", None),
        ("IsKilled", "crash", "signal 9", None),
    ],
)
def test_each_way_to_misbehave_is_a_witness_with_its_input(cli, name, failure, cause, source):
    run = cli("codec", named(name), SMALL, "--timeout 1 --json")
    result = only_result(run)
    witness = result["witness"]
    assert (run.code, witness["failure"], witness["message"], witness["received"]) == (1, failure, "00", "100000")
    assert witness["x_bursts"] == [{"position": 1, "deleted": "0", "inserted": "1"}] and cause in result["detail"]
    if source:
        assert witness["file"] == str(FILE) and witness["line"] - line_of(source) in (0, 1)
        assert f"misbehaving.py, line {witness['line']}" in result["detail"]
    assert witness.get("signal") == {"Segfaults": 11, "IsKilled": 9}.get(name)


def test_a_crash_replays(cli):
    assert replayed(cli, cli("codec", named("Segfaults"), SMALL)).code == 1


@pytest.mark.parametrize("asked", ["--bursts sub", "--require n==6", "--rates sub=0.01 --trials 99"])
def test_a_crash_of_the_encoder_is_a_witness_in_every_kind_of_run(cli, asked):
    witness = only_result(cli("codec", named("EncoderSegfaults"), "--k 2 --json", asked))["witness"]
    assert (witness["failure"], witness["message"], witness["signal"]) == ("encode", "11", 11)


def test_vectors_are_made_and_checked_on_a_worker(cli, tmp_path):
    file = tmp_path / "vectors.json"
    assert cli("codec", named("EncoderSegfaults"), "--k 2 --freeze", file).code == 1 and not file.exists()
    assert cli("codec", named("Good"), "--k 2 --freeze", file).code == 0
    run = cli("codec", named("EncoderSegfaults"), "--k 2 --vectors", file)
    assert run.code == 1 and "signal 11" in run.out


def test_a_crash_is_no_part_of_a_rate(cli):
    run = cli("codec", named("Segfaults"), "--k 2 --rates sub=0.01 --max-failure 0.9 --trials 5000 --json")
    witness = only_result(run)["witness"]
    assert run.code == 1 and witness["signal"] == 11 and witness["x_bursts"][0]["position"] in (1, 2)


def test_a_hang_needs_no_timeout_and_outlasts_a_small_budget(monkeypatch):
    monkeypatch.setattr(watch, "LEAST_HANG_SECONDS", 1.0)
    (result,) = check_codec(Hangs(2), "sub", budget=0.5)
    assert (result.verdict, result.witness["failure"]) == ("refuted", "hang") and "give --timeout" in result.detail


def test_a_codec_that_is_always_slow_is_not_taken_to_hang(monkeypatch):
    class AlwaysSlow(Slow):
        def decode(self, word):
            self.trouble()
            return Good(self.k).decode(word)

    monkeypatch.setattr(watch, "LEAST_HANG_SECONDS", 0.05)
    assert check_codec(AlwaysSlow(1, 0.2), "sub", engine="exhaustive")[0].verdict == "holds"
    patience = watch.Patience(budget=60, timeout=None)
    assert [patience.having_seen({"decode": slowest}).seconds("decode") for slowest in (0, 5)] == [30, 150]


def test_a_timeout_is_held_more_finely_than_it_is_watched():
    (result,) = check_codec(Slow(1, 0.02), "sub", timeout=0.01)
    assert result.witness["failure"] == "hang"


def test_what_a_codec_prints_stays_off_standard_output():
    line = [*COMMAND, "codec", named("Prints"), *SMALL.split(), "--json"]
    run = subprocess.run(line, capture_output=True, text=True)
    assert run.returncode == 0 and run.stdout.startswith('{"results"') and "corrected" not in run.stdout + run.stderr
    again = subprocess.run([*line, "--replay", "00:100000"], capture_output=True, text=True)
    assert "corrected one" in again.stderr and "corrected" not in again.stdout


@pytest.mark.parametrize(("body", "cause"), [("import os; os._exit(0)", "exited with status 0"), ("1/0", "line 1")])
def test_a_codec_that_cannot_be_built_is_bad_input(cli, tmp_path, body, cause):
    (tmp_path / "mine.py").write_text(body)
    run = cli("codec", Path(f"{tmp_path / 'mine.py'}:Codec"), SMALL)
    assert run.code == 2 and "cannot build the codec" in run.err and cause in run.err


def test_an_object_that_can_be_pickled_cannot_crash_its_caller():
    with pytest.raises(AssertionError, match="Segmentation fault"):
        assert_codec(Segfaults(2), "sub")


def locked(code):
    code.lock = threading.Lock()
    return code


def test_an_object_that_cannot_be_pickled_is_tested_where_it_is(capsys):
    assert_codec(locked(Prints(2)), "sub")
    assert capsys.readouterr().out == ""
    (exited,) = check_codec(locked(Exits(2)), "sub")
    assert exited.witness["line"] == line_of("sys.exit()") and "ran in this process" in exited.data["notes"][0]
    hang = check_codec(locked(Hangs(2)), "sub", timeout=0.2)[0].witness
    assert (hang["failure"], hang["received"], hang["file"]) == ("hang", "100000", str(FILE))
    with pytest.raises(InputError, match="`scheduler` needs a codec that can be pickled"):
        measure_codec(locked(Good(2)), "sub", scheduler="tcp://127.0.0.1:1")


def test_a_script_s_own_class_is_tested_and_the_script_is_not_run_again(tmp_path):
    script = f"print('once')\n{FILE.read_text()}\nimport verify\nprint(verify.check_codec(Good(2), 'sub')[0].verdict)"
    (tmp_path / "script.py").write_text(script)
    assert subprocess.run([sys.executable, tmp_path / "script.py"], capture_output=True).stdout == b"once\nholds\n"


CORRECTS = True
SETTINGS = {"corrects": True}


class Configured(Good):
    def decode(self, word):
        return super().decode(word) if CORRECTS and SETTINGS["corrects"] else word[::3]


PATCHES = {
    "method": lambda patch: patch.setattr(Good, "decode", lambda self, word: word[::3]),
    "global": lambda patch: patch.setattr(sys.modules[__name__], "CORRECTS", False),
    "item": lambda patch: patch.setitem(SETTINGS, "corrects", False),
    "library": lambda patch: patch.setattr(np, "repeat", lambda message, times: np.tile(message, times)),
    "mock": lambda patch: patch.setattr(np, "repeat", mock.Mock(return_value=np.zeros(6, np.uint8))),
    "module": lambda patch: patch.setattr(misbehaving, "np", mock.Mock(repeat=np.tile, uint8=np.uint8)),
}


@pytest.mark.parametrize("patched", PATCHES)
def test_a_patch_that_no_pickle_carries_is_still_tested(monkeypatch, patched):
    PATCHES[patched](monkeypatch)
    assert check_codec(Configured(2), "sub")[0].verdict == "refuted"


def test_without_a_patch_the_same_object_goes_to_a_worker():
    bench = bench_for(Configured(2), Conventions(), 60, name=None, in_process=False)
    bench.close()
    assert isinstance(bench.source, Copy)


class AsksTheLibrary(Good):
    """Its setting is in the C library, where no module shows it."""

    def decode(self, word):
        return word[::3] if ctypes.CDLL(None).getenv(b"BURSTCHECK_TEST_SWITCH") else super().decode(word)


@pytest.mark.parametrize("asked", [{"channel": "sub"}, {"rates": "sub=0.005", "max_failure": 0.002}])
def test_state_that_only_the_answers_show_is_still_tested(asked):
    os.putenv("BURSTCHECK_TEST_SWITCH", "on")  # which os.environ, and so a worker, does not get
    try:
        with pytest.raises(AssertionError, match="ran in this process"):
            assert_codec(AsksTheLibrary(2), **asked)
    finally:
        os.unsetenv("BURSTCHECK_TEST_SWITCH")


def test_a_decoder_that_leans_on_the_last_encode_does_not_pass_unless_that_is_meant(cli):
    for asked in "--bursts sub", "--rates sub=0.01 --max-failure 0.1":
        run = cli("codec", named("Remembers"), "--k 2", asked)
        assert run.code == 3 and "give --side-information" in run.out
    assert cli("codec", named("CrashesOutOfTurn"), SMALL).code == 3
    result = only_result(cli("codec", named("Remembers"), SMALL, "--side-information --json"))
    assert (result["verdict"], result["params"]["side_information"]) == ("holds", True)


def test_a_witness_that_needs_the_calls_before_it_says_so(cli):
    assert only_result(cli("codec", named("WearsOut"), SMALL, "--json"))["data"]["fails_alone"] is False
    assert "fails_alone" not in only_result(cli("codec", named("GivesUp"), SMALL, "--json"))["data"]


@pytest.mark.parametrize("asked", ["--bursts sub", "--require n==6"])
def test_an_encoder_that_fails_only_when_it_is_tried_again_does_not_hold(cli, asked):
    result = only_result(cli("codec", named("EncoderWearsOut"), "--k 2 --json", asked))
    assert (result["verdict"], result["witness"]["failure"], result["data"]["fails_alone"]) == (
        "refuted",
        "encode",
        False,
    )


def test_a_crash_before_the_vectors_are_reached_names_its_own_message(cli, tmp_path):
    cli("codec", named("Good"), "--k 16 --freeze", file := tmp_path / "vectors.json")
    run = cli("codec", named("OnlyEncodesZeros"), "--k 16 --bursts sub --json --vectors", file)
    assert run.code == 1 and "1" in only_result(run)["witness"]["message"] and "--bursts is not checked" in run.err


def switch():
    is_on = False

    def turn(on):
        nonlocal is_on
        is_on = on

    return turn, lambda: is_on


turn_closure, closure_is_on = switch()
IN_CONTEXT = ContextVar("broken", default=False)


class RarelyBroken(Good):
    """On one message, which a sample of answers is unlikely to hold."""

    def decode(self, word):
        message = super().decode(word)
        return None if message.all() and (closure_is_on() or IN_CONTEXT.get()) else message


@pytest.mark.parametrize("turn", [turn_closure, IN_CONTEXT.set])
def test_a_setting_in_a_closure_or_a_context_is_still_tested(turn):
    turn(True)
    try:
        assert check_codec(RarelyBroken(32), "sub", examples=7)[0].verdict == "refuted"
    finally:
        turn(False)
