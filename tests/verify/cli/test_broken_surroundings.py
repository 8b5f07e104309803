"""A broken stream, a looping link or a huge number is bad input: never a verdict, nor a fault of ours."""

import os
import sys

import pytest
from processes import PATIENCE, started


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs a device that is always full")
def test_a_full_error_log_leaves_the_exit_code_alone(tmp_path):
    with open("/dev/full", "w") as full, started(tmp_path, "code missing.txt --bursts del", stderr=full) as process:
        assert process.wait(PATIENCE) == 2


@pytest.mark.parametrize("line", ["code - --bursts del", "encode - -o -", "decode - -o -"])
def test_closed_standard_input_is_bad_input(cli, monkeypatch, line):
    monkeypatch.setattr(sys, "stdin", None)
    run = cli(line)
    assert run.code == 2 and "standard input is closed" in run.err


@pytest.mark.parametrize("line", ["bounds --n 4 --bursts del --save", "equiv del ins --out"])
@pytest.mark.parametrize("below", [".", "inner"])
def test_a_loop_of_links_is_refused(cli, tmp_path, line, below):
    loop = tmp_path / "loop"
    loop.symlink_to(loop)
    run = cli(line, str(loop / below))
    assert run.code == 2 and "form a loop" in run.err


@pytest.mark.parametrize("line", ["bounds --n 1..99999999999 --bursts del", "ball 01 --bursts 0:99999999"])
def test_a_huge_number_is_called_too_long_and_not_malformed(cli, line):
    run = cli(line)
    assert run.code == 2 and "digits" in run.err
