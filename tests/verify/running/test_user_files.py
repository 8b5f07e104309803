"""A user's folder works the same under every command, and hides nothing of Python's."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from support import COMMAND

from verify import check, list_claims

SCRIPT = [str(Path(sys.executable).with_name("burstcheck"))]
CLAIMS = """
from verify import Claim, ForAll
import claims_helper

def test(n, case):
    import late_helper
    return claims_helper.FAULT or late_helper.FAULT

CLAIMS = [Claim(id="mine", source="", statement="", build=lambda model: ForAll(test, lambda n: [{}]))]
"""


def write_claims(folder, fault):
    folder.mkdir()
    (folder / "mine.py").write_text(CLAIMS)
    (folder / "claims_helper.py").write_text(f"FAULT = {fault!r}")
    (folder / "late_helper.py").write_text("FAULT = None")
    return folder / "mine.py"


@pytest.mark.parametrize(
    ("start", "line"),
    [
        (SCRIPT, "check mine --n 2"),
        (SCRIPT, "audit"),
        (SCRIPT, "sweep --n 2 --out e"),
        (COMMAND, "sweep --n 2 --out e"),
    ],
)
def test_a_claims_file_imports_the_modules_beside_it(tmp_path, monkeypatch, start, line):
    write_claims(tmp_path / "paper", "the helper says no")
    for folder in tmp_path, tmp_path / "paper":
        (folder / "random.py").write_text("raise SystemExit('a stranger was imported')")
    command = [*start, *line.split(), "--claims", "paper/mine.py", "--json"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert run.stderr == ""
    assert {result["detail"] for result in json.loads(run.stdout)["results"]} == {"the helper says no"}


def test_one_folder_s_helper_does_not_pass_for_another_s(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])
    files = write_claims(tmp_path / "true", None), write_claims(tmp_path / "false", "no")
    verdicts = [check(list_claims(file)[0], n=2)[0].verdict for file in (*files, *files)]
    assert verdicts == ["holds", "refuted", "holds", "refuted"]


def test_highs_runs_no_file_of_the_working_folder(cli, tmp_path, monkeypatch):
    (tmp_path / "random.py").write_text("open('ran', 'w')")
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend("")
    monkeypatch.setattr("verify.engines.code_search.highs._MOST_ENTRIES_IN_PROCESS", 0)
    run = cli("bounds --n 10 --bursts del --budget 60 --claim 96 --json")
    assert run.code == 0 and "Covering LP" in [row["name"] for row in run.json["bounds"]]
    assert not (tmp_path / "ran").exists()
