"""What Coq is asked to compile, and what is made of its answers. A stand-in takes the place of its programs."""

import errno
import subprocess
from hashlib import sha256
from tempfile import mkdtemp
from types import SimpleNamespace

import pytest

from codes import InputError
from verify.running.settings import Settings, ToolProblem, Undecided
from verify.trusted.coq import workspace
from verify.trusted.coq.proof import Home, Library, Refused
from verify.trusted.coq.workspace import coq_installed, open_workspace, require_coq

SOURCES = {
    "Balls": "Lemma help.\nTheorem size_proved : size.",
    "Codes": "Theorem bound_proved : bound.\nDefinition own := True.\nTheorem own_proved : own.",
    "Lists": "(* Theorem missing_proved *)\nTheorem missing_proved_in_part : True.",
    "Statements": "Definition size : Prop.\nDefinition bound : Prop.",
}
SETTINGS = Settings(budget=7)


class FakeCoq:
    """`replies` maps the last word of a command to an exception, or to (exit code, output, complaint)."""

    def __init__(self):
        self.requires = {"Codes": ["Statements", "Balls"], "Balls": ["Statements"], "Lists": ["Statements"]}
        self.replies = {"Question.v": (0, "Closed under the global context\n", "")}
        self.commands, self.at_exit, self.timeouts = [], [], set()

    def run(self, command, *, timeout, capture_output, cwd=None, **decoding):
        self.commands.append(command)
        self.timeouts.add(timeout)
        reply = self.replies.get("coqdep" if command[0] == "coqdep" else command[-1])
        if isinstance(reply, Exception):
            raise reply
        files = [word for word in command if word.endswith(".v")]
        assert all((cwd / file).is_file() for file in files)
        code, output, complaint = reply or (0, self._rules(files) if command[0] == "coqdep" else "", "")
        return subprocess.CompletedProcess(command, code, *((output, complaint) if capture_output else ()))

    def _rules(self, files):
        lines = []
        for stem in (file.removesuffix(".v") for file in files):
            needed = " ".join(f"Lib/{module}.vo" for module in self.requires.get(stem.removeprefix("Lib/"), []))
            lines += [f"{stem}.vo {stem}.glob: {stem}.v {needed}", f"{stem}.vio: {stem}.v"]
        return "\n".join(lines)

    @property
    def compiled(self):
        return [command[-1] for command in self.commands if command[0] == "coqc"]


@pytest.fixture
def coq(monkeypatch, tmp_path):
    fake = FakeCoq()

    def register(function, *arguments, **options):
        fake.at_exit.append(lambda: function(*arguments, **options))

    monkeypatch.setattr(
        workspace, "subprocess", SimpleNamespace(run=fake.run, TimeoutExpired=subprocess.TimeoutExpired)
    )
    monkeypatch.setattr(workspace, "atexit", SimpleNamespace(register=register))
    monkeypatch.setattr(workspace, "mkdtemp", lambda prefix: mkdtemp(prefix=prefix, dir=tmp_path))
    return fake


@pytest.fixture
def library(coq, tmp_path):
    for module, text in SOURCES.items():
        (tmp_path / f"{module}.v").write_text(text)
    return Library("Lib", tmp_path, sha256(SOURCES["Statements"].encode()).hexdigest())


def test_both_programs_are_needed(monkeypatch):
    monkeypatch.setattr(workspace.shutil, "which", lambda program: f"/bin/{program}")
    assert coq_installed() and require_coq() is None
    for only in "coqc", "coqdep":
        monkeypatch.setattr(workspace.shutil, "which", {only: f"/bin/{only}"}.get)
        with pytest.raises(InputError, match="needs coqc and coqdep"):
            require_coq()


def test_a_workspace_is_a_copy_that_is_removed_at_exit(coq, library):
    root = open_workspace(library).root
    assert {path.stem: path.read_text() for path in (root / "Lib").iterdir()} == SOURCES
    (remove,) = coq.at_exit
    remove()
    assert not root.exists()
    remove()  # something else may have cleared the scratch folder first


def test_a_workspace_lasts_until_a_source_changes(library):
    first = open_workspace(library)
    assert open_workspace(library) is first
    (library.folder / "Balls.v").write_text("changed")
    assert open_workspace(library).sources["Balls"] == "changed"


def test_what_a_proof_requires_is_compiled_in_order_and_then_the_question(coq, library):
    space = open_workspace(library)
    space.check(["bound", "size"], SETTINGS)
    assert coq.compiled == ["Lib/Statements.v", "Lib/Balls.v", "Lib/Codes.v", "Question.v"]
    homes = {"bound": Home("Statements", "Codes"), "size": Home("Statements", "Balls")}
    assert (space.root / "Question.v").read_text() == library.question(homes)
    assert coq.commands[-1] == ["coqc", "-q", "-noglob", "-Q", "Lib", "Lib", "Question.v"] and coq.timeouts == {7}


def test_the_files_of_each_statement_are_compiled_though_no_proof_requires_them(coq, library):
    coq.requires = {}
    open_workspace(library).check(["size", "bound"], SETTINGS)
    assert sorted(coq.compiled) == ["Lib/Balls.v", "Lib/Codes.v", "Lib/Statements.v", "Question.v"]


def test_nothing_is_compiled_or_asked_twice(coq, library):
    for statement in "size", "size", "bound":
        open_workspace(library).check([statement], SETTINGS)
    assert coq.compiled == ["Lib/Statements.v", "Lib/Balls.v", "Question.v", "Lib/Codes.v", "Question.v"]


def test_progress_counts_the_modules_needed_and_the_question(library):
    space, told = open_workspace(library), []
    space.build(["Lists"], SETTINGS)
    space.check(["bound"], Settings(progress=lambda *count: told.append(count)))
    assert told == [(1, 4), (2, 4), (3, 4)]


def test_a_proof_with_an_assumption_is_refused_every_time(coq, library):
    coq.replies["Question.v"] = 0, "Axioms:\ncheat : False", ""
    for _ in range(2):
        with pytest.raises(Refused, match="rests on assumptions"):
            open_workspace(library).check(["size"], SETTINGS)


def test_a_statement_with_no_theorem_is_refused(library):
    with pytest.raises(Refused, match="no file has the theorem missing_proved"):
        open_workspace(library).check(["size", "missing"], SETTINGS)


def test_a_statement_outside_the_trusted_files_is_refused(library):
    with pytest.raises(Refused, match="no file has the definition own"):
        open_workspace(library).check(["own"], SETTINGS)


def test_modules_that_require_each_other_are_refused(coq, library):
    coq.requires["Balls"] = ["Codes"]
    with pytest.raises(Refused, match="require each other: Balls, Codes, Balls"):
        open_workspace(library).check(["size"], SETTINGS)


@pytest.mark.parametrize(
    ("step", "reply", "says"),
    [
        ("coqdep", OSError(errno.ENOENT, "not found"), "cannot run coqdep: not found"),
        ("coqdep", (1, "", ""), r"coqdep cannot read the proofs \(.*\): coqdep exited with code 1$"),
        ("Lib/Balls.v", (2, "", ""), "coqc exited with code 2$"),
        ("Lib/Balls.v", (1, "", "Error:\n  no"), r"Balls.v does not compile \(.*\): Error: no$"),
        ("Lib/Balls.v", (1, "", "x" * 999), ": x{300}$"),
        ("Lib/Balls.v", (-1, "", ""), "coqc was stopped by signal 1,"),
        ("Question.v", (1, "Closed under the global context", "Error"), "a theorem does not prove its statement"),
    ],
)
def test_a_program_that_fails_shows_nothing_to_be_false(coq, library, step, reply, says):
    coq.replies[step] = reply
    for _ in range(2):
        with pytest.raises(ToolProblem, match=says):
            open_workspace(library).check(["size"], SETTINGS)


def test_a_file_that_takes_too_long_is_undecided(coq, library):
    coq.replies["Lib/Balls.v"] = subprocess.TimeoutExpired("coqc", 7)
    with pytest.raises(Undecided, match="more than 7 s"):
        open_workspace(library).check(["size"], SETTINGS)


@pytest.mark.parametrize(
    ("reply", "says"),
    [
        ((0, "The Coq Proof Assistant, version 8.20.1\ncompiled with OCaml 4.14", ""), "this is 8.20.1"),
        ((0, "", ""), "this coqc gives no version"),
        (OSError(), "this coqc gives no version"),
        (subprocess.TimeoutExpired("coqc", 10), "this coqc gives no version"),
    ],
)
def test_a_failure_names_the_version_of_coq(coq, library, reply, says):
    coq.replies |= {"Lib/Balls.v": (1, "", "Error"), "--version": reply}
    with pytest.raises(ToolProblem, match=rf"\(the proofs are for Coq 8.16, and {says}\)"):
        open_workspace(library).check(["size"], SETTINGS)
    assert coq.timeouts == {SETTINGS.budget, 10}
