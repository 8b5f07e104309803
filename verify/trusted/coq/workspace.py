"""Compile a Coq library in a scratch folder: only the files that are needed, and each once per process."""

import atexit
import re
import shutil
import subprocess
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from graphlib import CycleError, TopologicalSorter
from pathlib import Path
from tempfile import mkdtemp

from codes.errors import InputError
from codes.running.machine import core_count
from verify.running.settings import Settings, ToolProblem, Undecided
from verify.trusted.coq.proof import Home, Library, Refused, check_answer, theorem, trusted_part

INSTALL = "install Coq 8.16, with `apt-get install coq` on Debian 12 or `opam install coq.8.16.1` elsewhere"
_QUESTION = "Question.v"


def coq_installed() -> bool:
    return all(map(shutil.which, ("coqc", "coqdep")))


def require_coq() -> None:
    if not coq_installed():
        raise InputError(f"the coq engine needs coqc and coqdep on the PATH; {INSTALL}")


def _versions() -> str:
    """Which Coq is here, beside the one that is needed."""
    try:
        printed = subprocess.run(["coqc", "--version"], capture_output=True, errors="replace", timeout=10).stdout
    except (OSError, subprocess.TimeoutExpired):
        printed = ""
    version = re.search(r"[0-9]+\.[0-9]+[\w.+]*", printed)
    here = f"this is {version[0]}" if version else "this coqc gives no version"
    return f"the proofs are for Coq 8.16, and {here}"


def _module_with(keyword: str, name: str, sources: Mapping[str, str]) -> str:
    for module, text in sources.items():
        if re.search(rf"^{keyword} {re.escape(name)}\b", text, re.MULTILINE):
            return module
    raise Refused(f"no file has the {keyword.lower()} {name}")


class Workspace:
    """A copy of a library's sources. Compiled files from anywhere else are never used."""

    def __init__(self, library: Library, sources: dict[str, str]) -> None:
        self.library = library
        self.sources = sources
        self.root = Path(mkdtemp(prefix="burstcheck-coq-"))
        atexit.register(shutil.rmtree, self.root, ignore_errors=True)
        self.compiled: set[str] = set()
        self.proved: set[str] = set()
        (self.root / library.name).mkdir()
        for module in sources:
            (self.root / self._file(module)).write_text(sources[module], "utf-8")

    def check(self, statements: Iterable[str], settings: Settings) -> None:
        """Raise `Refused` unless each statement has a proof that assumes nothing, or `Undecided` if Coq cannot tell."""
        homes = {name: self._home(name) for name in statements if name not in self.proved}
        if homes:
            self.build([module for home in homes.values() for module in home], settings)
            (self.root / _QUESTION).write_text(self.library.question(homes), "utf-8")
            check_answer(self.compile(_QUESTION, settings.budget, "a theorem does not prove its statement"))
            self.proved.update(homes)

    def build(self, modules: Iterable[str], settings: Settings) -> None:
        """Compile modules and those that they require, side by side where they do not depend on each other."""
        needs = self._requirements(modules, settings.budget)
        order = TopologicalSorter(needs)
        try:
            order.prepare()
        except CycleError as error:
            raise Refused(f"these modules require each other: {', '.join(error.args[1])}") from None
        with ThreadPoolExecutor(core_count()) as pool:
            while ready := order.get_ready():
                order.done(*pool.map(partial(self._compile_once, seconds=settings.budget), ready))
                if settings.progress:
                    settings.progress(len(self.compiled & needs.keys()), len(needs) + 1)

    def compile(self, file: str, seconds: float, failure: str) -> str:
        """Compile one file, and return what it prints. If that fails, raise `ToolProblem` with `failure`.

        A file that does not compile shows nothing to be false, since the fault may be that of this Coq.
        """
        return self._run(["coqc", "-q", "-noglob"], [file], seconds, failure)

    def _compile_once(self, module: str, seconds: float) -> str:
        if module not in self.compiled:
            self.compile(self._file(module), seconds, f"{module}.v does not compile")
            self.compiled.add(module)
        return module

    def _file(self, module: str) -> str:
        return f"{self.library.name}/{module}.v"

    def _home(self, statement: str) -> Home:
        proved = _module_with("Theorem", theorem(statement), self.sources)
        stated = _module_with("Definition", statement, trusted_part(self.sources))
        return Home(stated, proved)

    def _requirements(self, modules: Iterable[str], seconds: float) -> dict[str, list[str]]:
        """For these modules and each one below them, those that it requires directly."""
        files = [self._file(name) for name in self.sources]
        rules = self._run(["coqdep"], files, seconds, "coqdep cannot read the proofs")
        direct = {}
        for rule in rules.splitlines():
            if names := re.findall(rf"\b{re.escape(self.library.name)}/(\w+)\.vo\b", rule):
                direct[names[0]] = names[1:]
        needs: dict[str, list[str]] = {}
        pending = list(modules)
        while pending:
            name = pending.pop()
            if name not in needs:
                needs[name] = direct.get(name, [])
                pending += needs[name]
        return needs

    def _run(self, program: list[str], files: list[str], seconds: float, failure: str) -> str:
        command = [*program, "-Q", self.library.name, self.library.name, *files]
        try:
            done = subprocess.run(
                command, cwd=self.root, capture_output=True, encoding="utf-8", errors="replace", timeout=seconds
            )
        except OSError as error:
            raise ToolProblem(f"cannot run {program[0]}: {error.strerror}; {INSTALL}") from None
        except subprocess.TimeoutExpired:
            raise Undecided(f"Coq took more than {seconds:g} s over one file; raise --budget") from None
        if done.returncode < 0:
            raise ToolProblem(f"{program[0]} was stopped by signal {-done.returncode}, so nothing was checked")
        if done.returncode:
            complaint = " ".join(done.stderr.split())[:300] or f"{program[0]} exited with code {done.returncode}"
            raise ToolProblem(f"{failure} ({_versions()}): {complaint}")
        return done.stdout


@cache
def _workspace(library: Library, sources: tuple[tuple[str, str], ...]) -> Workspace:
    return Workspace(library, dict(sources))


def open_workspace(library: Library) -> Workspace:
    """The workspace for the library as it is now. The files are read again, so a change gives a new one."""
    return _workspace(library, tuple(library.sources().items()))
