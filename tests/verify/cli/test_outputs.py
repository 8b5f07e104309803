import errno
import inspect
import os
import shutil
from pathlib import Path

import pytest
from support import FROZEN, tree

from codes import InputError, encode_file
from codes.files.atomic import write_text
from verify import write_report
from verify.cli import app, outputs


@pytest.fixture
def here(tmp_path, monkeypatch):
    """A folder with evidence, a file and links to it, and a paper with a table of its own."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("verify.report.write._plots", lambda *_: [])  # they are slow to draw
    shutil.copytree(FROZEN / "evidence", "ev")
    Path("f").write_text("0011\n")
    Path("link").symlink_to("f")
    os.link("f", "twin")
    Path("paper/tables").mkdir(parents=True)
    Path("paper/tables/results.tex").write_text("\\begin{tabular}{ll}\nclaim & mine\n\\end{tabular}\n")
    Path("site").mkdir()
    Path("site/report.html").write_text("<!doctype html>My notes on burstcheck")
    return tmp_path


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("report ev -o ev/results.json", "evidence"),
        ("report ev --markdown ev/optima.json", "evidence"),
        ("report ev -o ev/smt/5e02c3bde31f86d4.smt2", "evidence"),
        ("report ev -o paper/r.html", "results.tex is not from an earlier report"),
        ("report ev -o page --markdown page", "also where the report goes"),
        ("report ev --claims f -o f", "input itself"),
        ("audit --out paper", "results.tex is not from an earlier report"),
        ("audit --out site", "report.html is not from an earlier report"),
        ("encode f -o f", "input itself"),
        ("encode f -o link", "input itself"),
        ("corrupt f -o twin", "input itself"),
        ("decode link -o paper/../f", "input itself"),
        ("encode f -o ev/results.json", "evidence"),
        ("encode f -o paper", "not a plain file"),
        ("encode f -o - --json", "standard output"),
        ("code f --pairs ev/results.json", "evidence"),
        ("bounds --n 14 --bursts 1:0 --budget 9999 --save f/code.txt", "f is not a folder"),
        ("bounds --n 14 --bursts 1:0 --budget 9999 --save ev/optima.json", "evidence"),
        ("codec vt --k 4 --freeze f/vectors.json", "f is not a folder"),
        ("optima --n 14 --out f", "not a folder"),
        ("sweep thm1 --out f/ev", "not a folder"),
        ("encode f -o new/", "names a folder"),
        ("decode f -o new/.", "names a folder"),
        ("report ev -o new/", "names a folder"),
        ("report ev --markdown new/", "names a folder"),
        ("report ev -o - --markdown -", "another -"),
        ("code f --pairs new/", "names a folder"),
        ("bounds --n 4 --bursts del -o new/", "names a folder"),
        ("codec vt --k 4 --freeze new/", "names a folder"),
        ("overlap --bursts del --n 4 --out f", "not a folder"),
        ("check thm1 --out -", "--json"),
        ("sketch x[1] --bursts 1:0 --out -", "--json"),
    ],
)
def test_an_output_that_would_lose_something_is_refused_before_the_work(cli, here, command, message):
    before = tree(here)
    run = cli(command)
    assert (run.code, run.out, run.err.count("\n")) == (2, "", 1) and message in run.err and ".part" not in run.err
    assert tree(here) == before


def test_the_library_guards_a_report_too(here):
    for page in "ev/results.json", "paper/r.html", "new/":
        with pytest.raises(InputError):
            write_report("ev", out=page)
    with pytest.raises(InputError, match="names a folder"):
        encode_file("f", "new/")


def test_a_report_replaces_its_own_files_and_one_that_is_named(cli, here):
    assert cli("report ev").code == cli("report ev").code == 0
    assert cli("report ev -o site/report.html").code == 0 and "My notes" not in Path("site/report.html").read_text()


def test_a_dash_is_standard_output(cli, here):
    encoded = cli("encode f -o - --codec vt --k 8")
    assert encoded.out.startswith("# burstcheck-encoded") and "wrote 5 codewords" in encoded.err
    Path("enc").write_text(encoded.out)
    assert cli("decode enc -o -").out == "0011\n"
    Path("enc").write_text(encoded.out[:-13])
    assert cli("decode enc -o -")[:2] == (1, "")
    assert cli("bounds --n 3 --bursts 1:0 --save -").out.startswith("# 2 words")
    assert '"burstcheck-vectors"' in cli("codec vt --k 4 --freeze -").out
    assert cli("report ev -o -").out.lstrip().startswith("<!doctype html>")
    assert not Path("-").exists() and not Path("tables").exists()


def test_the_guard_knows_every_path_of_every_command():
    for command in app.registered_commands:
        parameters = inspect.signature(command.callback, eval_str=True).parameters
        paths = {name for name, parameter in parameters.items() if "Path" in str(parameter.annotation)}
        paths |= parameters.keys() & {"out", "target", "save", "markdown", "freeze", "pairs", "as_json"}
        assert paths <= outputs.parameter_roles(command.callback).keys()


def test_a_failed_write_names_the_target_and_leaves_no_draft(tmp_path, monkeypatch):
    def refuse(draft, target):
        raise OSError(errno.ENOSPC, "No space left on device", str(draft), None, str(target))

    monkeypatch.setattr(Path, "replace", refuse)
    with pytest.raises(OSError) as failure:
        write_text(tmp_path / "out", "text")
    assert failure.value.filename == str(tmp_path / "out") and ".part" not in str(failure.value)
    assert not list(tmp_path.iterdir())
