"""A test passes on every case."""

from __future__ import annotations

import ast
import inspect
import json
import textwrap
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextvars import ContextVar
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property, lru_cache
from types import CodeType
from typing import TYPE_CHECKING, Any

from codes.errors import InputError
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json
from verify.trusted.sentences import stray_number
from verify.trusted.shapes import Anything, Invalid, Shapes, Text, alternatives, demand, validate

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

Mark = tuple[str, Hashable]
"""The name that a test gave to `reached`, and its key."""
_marks: ContextVar[set[Mark] | None] = ContextVar("marks", default=None)


class Inapplicable(Exception):
    """A case does not meet the premises of its statement, or could not have failed."""


def reached(name: str, key: Hashable = None) -> None:
    """Called by a `ForAll` test: count this case under `name`. With a `key`, count distinct keys instead."""
    if (marks := _marks.get()) is not None:
        marks.add((name, key))


@lru_cache(256)
def _forgets_to_return(code: CodeType) -> bool:
    """Whether the source of a `def` shows that it returns nothing, asserts nothing and counts nothing."""
    try:
        function = ast.parse(textwrap.dedent(inspect.getsource(code))).body[0]
    except (OSError, SyntaxError):
        return False
    if not isinstance(function, ast.FunctionDef) or function.name != code.co_name:
        return False
    for node in ast.walk(function):
        if isinstance(node, ast.Assert | ast.Yield):
            return False
        if isinstance(node, ast.Raise) and "Inapplicable" not in ast.unparse(node):
            return False
        if isinstance(node, ast.Return) and node.value:
            return False
        if isinstance(node, ast.Call) and ast.unparse(node.func).endswith("reached"):
            return False
    return True


@dataclass(frozen=True)
class ForAll(Property):
    """`test` passes on every case of each length: the kind for statements that fit no other.

    A case is a dictionary of JSON values. `test(n, case)` returns None if it passes, else one
    sentence on what is wrong. It raises `Inapplicable` if the case does not meet the premises.
    `cases(n)` lists every case, for the exhaustive engine, and `count(n)` bounds their cost
    in simple steps. `sample(n)` is a Hypothesis strategy of cases, for the fuzz engine.

    `shape(n)` declares what a case is, as in ``{"x": Word(n)}``, and `premise(n, case)` narrows that.
    Without a shape, a stored witness is confirmed only if an engine finds its case again.
    """

    test: Callable[[int, Json], str | None]
    cases: Callable[[int], Iterable[Json]] | None = None
    count: Callable[[int], int] = lambda n: 1
    sample: Callable[[int], SearchStrategy[Json]] | None = None
    least: int = 1
    facts: Callable[[int], dict[str, Any]] = lambda n: {}
    """Figures to store beside the verdict."""
    _: KW_ONLY
    shape: Callable[[int], Shapes] | None = None  # type: ignore[assignment]
    premise: Callable[[int, Json], bool] | None = None
    min_cases: int = 1
    """With fewer cases that meet the premises, the verdict is ``vacuous``."""
    must_reach: Mapping[str, int] = field(default_factory=dict, hash=False)
    """Likewise, the least count for each name that the test gives to `reached`."""
    pinned: Callable[[int], Iterable[Json]] = lambda n: ()
    """Cases that the fuzz engine tries before it samples."""
    summary: Callable[[int], str] | None = None
    """What a pass shows, in place of the number of cases."""
    shrink_steps: int = 1000
    """The most cases that the fuzz engine tries in making a witness simpler."""

    def __post_init__(self) -> None:
        if not callable(self.test):
            raise InputError(f"ForAll needs a function test(n, case), got {type(self.test).__name__}")
        for name in "cases", "count", "sample", "facts", "shape", "premise", "pinned", "summary":
            value = getattr(self, name)
            if value is not None and not callable(value):
                raise InputError(f"ForAll needs {name} to be a function of n, got {type(value).__name__}")
        if not isinstance(self.must_reach, Mapping):
            raise InputError('ForAll needs must_reach to give each name its count, as in {"adjacent": 1}')

    @property
    def least_n(self) -> int:
        return self.least

    @cached_property
    def _cannot_fail(self) -> bool:
        return inspect.isfunction(self.test) and _forgets_to_return(self.test.__code__)

    def _meets_premise(self, n: int, case: Json) -> bool:
        meets = self.premise(n, case) if self.premise else True
        if meets is None:
            raise InputError("a ForAll premise must return True or False, got None")
        return meets

    def try_case(self, n: int, case: Json) -> tuple[str | None, set[Mark]]:
        """What the test finds wrong, and what it reached. Raises `Inapplicable` outside the premises."""
        if not isinstance(case, dict):
            raise InputError(f'a case must be a dictionary such as {{"x": "0110"}}, got {type(case).__name__}')
        if not self._meets_premise(n, case):
            raise Inapplicable("no case meets the premises")
        marks: set[Mark] = set()
        token = _marks.set(marks)
        try:
            problem = self.test(n, case)
        finally:
            _marks.reset(token)
        if problem is not None and not (isinstance(problem, str) and problem):
            raise InputError(
                f"a ForAll test must return None for a pass, or a sentence on what is wrong; got {problem!r}"
            )
        if self._cannot_fail:
            raise InputError(
                f"the ForAll test {self.test.__name__} could never fail: it must return a sentence on what is wrong"
            )
        return problem, marks

    def check_case(self, n: int, case: Json) -> None:
        """Raise `InputError` if a case that the claim itself made could not be stored, or does not fit its shape."""
        try:
            json.dumps(case)
            if self.shape:
                validate(case, self.shape(n))
        except TypeError as error:
            raise InputError(f"a case must hold only JSON values: {error}") from None
        except Invalid as problem:
            raise InputError(f"a case does not fit the shape that its claim declares: {problem}") from None
        if "problem" in case:
            raise InputError('a case may not have the key "problem", which a witness uses')

    def witness(self, n: int, case: Json, problem: str) -> Json:
        self.check_case(n, case)
        return {**case, "problem": problem}

    def describe(self, witness: Json) -> str:
        return witness["problem"]

    def witness_shape(self, witness: object, n: int) -> Shapes:
        if self.shape:
            return [{**shape, "problem": Text()} for shape in alternatives(self.shape(n))]
        keys = witness if isinstance(witness, dict) else ()
        return {**dict.fromkeys(keys, Anything()), "problem": Text()}

    def check_premises(self, witness: Json, n: int) -> None:
        if self.shape and self.premise:
            demand(self.premise(n, case_of(witness)), "the case does not meet the premises")

    def rests_on_search(self, witness: Json) -> bool:
        return self.shape is None

    def refutes(self, witness: Json, n: int) -> bool:
        try:
            problem, _ = self.try_case(n, case_of(witness))
        except Inapplicable:
            return False
        return problem is not None and stray_number(witness["problem"], problem, case_of(witness), n) is None

    def reworded(self, witness: Json, n: int) -> Json:
        problem, _ = self.try_case(n, case_of(witness))
        return {**witness, "problem": problem}


def case_of(witness: Json) -> Json:
    return {key: value for key, value in witness.items() if key != "problem"}
