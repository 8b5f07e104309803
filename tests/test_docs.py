"""Run the examples in the docs, page by page, in an empty folder, and follow their links.

A ``python`` block that starts with ``# name.py`` is saved as that file. ``pycon`` blocks are
doctests. In ``console`` blocks each command is run and its output compared, ``...`` matching anything.
A command must exit with 0, unless its line ends with a comment such as ``# exit 1``.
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

README = ROOT / "README.md"
PAGES = [README, *sorted((ROOT / "docs").rglob("*.md"))]
FLAGS = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.MULTILINE | re.DOTALL)


def name_of(page):
    return page.relative_to(ROOT).as_posix()


def blocks(page):
    return [(kind, text) for kind, text in FENCED.findall(page.read_text()) if kind in ("python", "pycon", "console")]


def prose(page):
    return FENCED.sub("", page.read_text())


def run_console(text):
    for command, expected in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", text, re.MULTILINE):
        marked = re.search(r"\s# exit (\d+)$", command)
        code = int(marked[1]) if marked else 0
        run = subprocess.run(command, shell=True, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        shown = f"$ {command}\n{run.stdout}"
        assert run.returncode == code, f"exit code {run.returncode}, not {code}:\n{shown}"
        assert doctest.OutputChecker().check_output(expected, run.stdout, FLAGS), f"other output:\n{shown}"


def links(page):
    """Each local link as it is written, with its file and its anchor."""
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", prose(page)):
        path, _, anchor = link.partition("#")
        yield link, (page.parent / path if path else page).resolve(), anchor


def anchors(page):
    """The anchors that GitHub makes of the headings."""
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def broken_links(page):
    return [link for link, file, anchor in links(page) if not file.exists() or (anchor and anchor not in anchors(file))]


@pytest.mark.parametrize("page", [page for page in PAGES if blocks(page)], ids=name_of)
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
            run_console(text)


@pytest.mark.parametrize(
    ("example", "complaint"),
    [
        ("$ echo not proved; exit 1\n...proved...\n", "exit code 1, not 0"),
        ("$ true  # exit 1\n", "exit code 0, not 1"),
        ("$ exit 3  # exit 1\n", "exit code 3, not 1"),
        ("$ exit 1  # exit 1\n$ exit 1\n", "exit code 1, not 0"),
        ("$ echo holds\nproved\n", "other output"),
    ],
)
def test_a_wrong_example_fails(example, complaint):
    with pytest.raises(AssertionError, match=complaint):
        run_console(example)


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_somewhere(page):
    assert broken_links(page) == []


def test_a_broken_link_is_found(tmp_path):
    (tmp_path / "other.md").write_text("## What `proved` trusts\n\n```python\n# comment\n```\n")
    good, bad = ["#top", "other.md", "other.md#what-proved-trusts"], ["#gone", "gone.md", "other.md#comment"]
    page = tmp_path / "page.md"
    page.write_text("# Top\n\n" + " ".join(f"[text]({link})" for link in good + bad))
    assert broken_links(page) == bad


def test_the_readme_lists_every_page():
    table = README.read_text().partition("\n## Manual\n")[2]
    assert [name_of(page) for page in PAGES if page != README and f"]({name_of(page)})" not in table] == []


def test_the_pages_that_the_source_names_exist():
    files = [file for folder in ("codes", "verify", "tools", "benchmarks") for file in (ROOT / folder).rglob("*.py")]
    named = {page for file in files for page in re.findall(r"docs/[\w/-]+\.md", file.read_text())}
    assert named - set(map(name_of, PAGES)) == set()


def test_every_command_and_public_name_is_in_the_manual():
    commands, api = ((ROOT / "docs" / "reference" / name).read_text() for name in ("commands.md", "python.md"))
    assert [c.callback.__name__ for c in app.registered_commands if f"`{c.callback.__name__}" not in commands] == []
    assert [name for name in (*codes.__all__, *verify.__all__) if not re.search(rf"`{name}\b", api)] == []
