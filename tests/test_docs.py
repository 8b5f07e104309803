"""Run the examples in the docs, page by page, in an empty folder.

A ``python`` block that starts with ``# name.py`` is saved as that file. ``pycon`` blocks are
doctests. In ``console`` blocks each command is run and its output compared, ``...`` matching anything.
"""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

import codes
import verify
from verify.cli import app

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE


def blocks(page):
    return re.findall(r"^```(python|pycon|console)\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=lambda page: page.name)
def test_the_examples_run(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}")
    names = {}
    for kind, text in blocks(page):
        if kind == "python":
            Path(re.match(r"# (\S+\.py)\n", text)[1]).write_text(text)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            assert doctest.DocTestRunner(optionflags=FLAGS).run(test, clear_globs=False).failed == 0
            names = test.globs
        else:
            for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
                got = subprocess.run(
                    command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True
                ).stdout
                assert doctest.OutputChecker().check_output(expected, got, FLAGS), f"$ {command}\n{got}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_every_command_and_public_name_is_in_the_manual():
    commands, api = ((ROOT / "docs" / name).read_text() for name in ("commands.md", "python.md"))
    assert [c.callback.__name__ for c in app.registered_commands if f"`{c.callback.__name__}" not in commands] == []
    assert [name for name in (*codes.__all__, *verify.__all__) if not re.search(rf"`{name}\b", api)] == []
