"""Mutation testing of what a verdict rests on: python -m tools.mutate [PART OF A PATH]...

The tests of a target run once, to learn which functions each calls. Then each mutant gets a forked
process, which swaps in its code and runs the tests that call it, the likeliest first, until one fails.
mutation.toml lists the targets, and each equivalent mutant with its reason. Needs fork, so not Windows.
"""

import gc
import os
import resource
import subprocess
import sys
import threading
import time
import tomllib
from collections import Counter
from functools import cache
from pathlib import Path
from types import FrameType, FunctionType
from typing import Any

import pytest
from _pytest.runner import runtestprotocol

from tools.mutants import Mutant, mutants

ROOT = Path(__file__).resolve().parents[1]
TARGETS = tomllib.loads((ROOT / "tools" / "mutation.toml").read_text(encoding="utf-8"))
_MEMORY = 6 << 30
_CACHE = type(cache(len))


def _passes(test: pytest.Item) -> bool:
    return not any(report.failed for report in runtestprotocol(test, log=False, nextitem=None))


class Mutation:
    """A pytest plugin that takes the place of its loop over the tests."""

    def __init__(self, file: str) -> None:
        self._file, self._path, self._target = file, ROOT / file, TARGETS[file]
        self._seconds: dict[pytest.Item, float] = {}
        self._calls: dict[pytest.Item, set[str]] = {}
        self._kills: Counter[tuple[str, pytest.Item]] = Counter()
        self._caches: list[Any] = []
        self._functions: dict[str, FunctionType] = {}
        self.succeeded = False

    def _clear_caches(self) -> None:
        """An answer cached before the mutation would hide it."""
        for function in self._caches:
            function.cache_clear()

    def _learn(self, test: pytest.Item) -> None:
        calls = self._calls[test] = set()
        file = str(self._path)

        def trace(frame: FrameType, event: str, argument: object) -> None:
            if frame.f_code.co_filename == file:
                calls.add(frame.f_code.co_qualname)

        self._clear_caches()
        started = time.process_time()
        threading.settrace(trace)
        sys.settrace(trace)
        passed = _passes(test)
        sys.settrace(None)
        threading.settrace(None)
        self._seconds[test] = time.process_time() - started
        if not passed:
            pytest.exit(f"{test.nodeid} fails with no mutation")

    def _find_objects(self) -> None:
        ours = ("codes", "verify", "support", "test_")
        for item in gc.get_objects():
            if type(item) is _CACHE and str(item.__module__).startswith(ours):
                self._caches.append(item)
            elif type(item) is FunctionType and item.__code__.co_filename == str(self._path):
                self._functions[item.__code__.co_qualname] = item

    def _in_child(self, mutant: Mutant, tests: list[pytest.Item], started: int) -> None:
        """Write a byte as each test starts, and exit with 0 if all pass."""
        try:
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY, _MEMORY))
            self._functions[mutant.function].__code__ = mutant.code
            self._clear_caches()
            for test in tests:
                limit = int(time.process_time() + 3 * self._seconds[test]) + 3  # an endless loop counts as noticed
                resource.setrlimit(resource.RLIMIT_CPU, (limit, resource.RLIM_INFINITY))
                os.write(started, b".")
                if not _passes(test):
                    os._exit(1)
        finally:
            os._exit(0)  # a fault of this script leaves a survivor, never a kill

    def _is_killed(self, mutant: Mutant) -> bool:
        tests = [test for test, calls in self._calls.items() if mutant.function in calls]
        tests.sort(key=lambda test: self._seconds[test] / (1 + 10 * self._kills[mutant.function, test]))
        reading, writing = os.pipe()
        if (child := os.fork()) == 0:
            self._in_child(mutant, tests, writing)
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            count = len(pipe.read())
        if os.waitpid(child, 0)[1] == 0:
            return False
        self._kills[mutant.function, tests[count - 1]] += 1
        return True

    def _report(self, total: int, alive: list[Mutant]) -> None:
        equivalent = self._target.get("equivalent", {})
        survivors = [mutant for mutant in alive if mutant.name not in equivalent]
        stale = equivalent.keys() - {mutant.name for mutant in alive}
        for mutant in survivors:
            print(f"{self._file}:{mutant.line}: survived: {mutant.name}")
        for name in sorted(stale):
            print(f"{self._file}: listed as equivalent, but killed or gone: {name}")
        counts = f"{total - len(alive)} killed, {len(alive) - len(survivors)} equivalent, {len(survivors)} survived"
        print(f"{self._file}: {total} mutants, {counts}")
        self.succeeded = not survivors and not stale

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        if session.testsfailed or not session.items:
            pytest.exit(f"the tests of {self._file} could not be collected")
        self._find_objects()
        for test in session.items:
            self._learn(test)
        self._find_objects()
        gc.freeze()
        wanted = self._target.get("functions")
        if gone := set(wanted or ()) - self._functions.keys():
            pytest.exit(f"{self._file} has no function {', '.join(sorted(gone))}")
        chosen = [mutant for mutant in mutants(self._path) if wanted is None or mutant.function in wanted]
        self._report(len(chosen), [mutant for mutant in chosen if not self._is_killed(mutant)])
        return True


def mutate(file: str) -> bool:
    plugin = Mutation(file)
    options = ["-qq", "--no-summary", "--tb=no", "-p", "no:cacheprovider", "-p", "no:xdist", "-p", "no:faulthandler"]
    pytest.main([*options, *(str(ROOT / tests) for tests in TARGETS[file]["tests"])], plugins=[plugin])
    return plugin.succeeded


def main(parts: list[str]) -> int:
    files = [file for file in TARGETS if not parts or any(part in file for part in parts)]
    if not files:
        sys.exit(f"no target matches; the targets are {', '.join(TARGETS)}")
    if len(files) == 1:
        return 0 if mutate(files[0]) else 1
    return max(subprocess.run([sys.executable, "-m", "tools.mutate", file], cwd=ROOT).returncode for file in files)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
