"""Put questions to Z3. It is loaded only here, and whatever goes wrong with it is a `ToolProblem`."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, NamedTuple

from codes.running.budget import Budget
from verify.engines.z3.smtlib import symbol_width
from verify.running.settings import ToolProblem

if TYPE_CHECKING:
    from z3 import BoolRef

_INSTALL = "`pip install --upgrade --force-reinstall z3-solver` installs it anew"
_OUT_OF_TIME = ("timeout", "canceled")


class Unreadable(ToolProblem):
    """Z3 does not take a script for SMT-LIB."""


class Model(NamedTuple):
    """Symbols that satisfy a script. They are the first in dictionary order unless the time ran out."""

    symbols: str
    is_first: bool


def _one_line(error: BaseException) -> str:
    message = getattr(error, "value", error)
    text = message.decode(errors="replace") if isinstance(message, bytes) else str(message)
    return " ".join(text.split())[:200]


@contextmanager
def _calling_z3() -> Iterator[None]:
    try:
        yield
    except ToolProblem:
        raise
    except (Exception, SystemExit) as error:
        raise ToolProblem(f"Z3 does not work here ({type(error).__name__}: {_one_line(error)}); {_INSTALL}") from None


class Query:
    """One script in a solver of its own, with one budget for all the questions put to it."""

    def __init__(self, text: str, budget: Budget) -> None:
        with _calling_z3():
            import z3

            self._z3, self._context, self._budget = z3, z3.Context(), budget
            self._solver = z3.SolverFor("QF_BV", ctx=self._context)
            try:
                self._solver.from_string(text)
            except z3.Z3Exception as error:
                raise Unreadable(f"Z3 {z3.get_version_string()} cannot read the script: {_one_line(error)}") from None

    def satisfiable(self, *assumptions: BoolRef) -> bool | None:
        """None if the time ran out."""
        with _calling_z3():
            self._solver.set(timeout=max(int(1000 * self._budget.seconds_left), 1))
            answer = self._solver.check(*assumptions)
            if answer != self._z3.unknown:
                return answer == self._z3.sat
            reason = self._solver.reason_unknown()
        if "interrupted" in reason:
            raise KeyboardInterrupt  # Z3 takes Ctrl-C for itself
        if self._budget.over or any(word in reason for word in _OUT_OF_TIME):
            return None
        raise ToolProblem(f"Z3 gave up with time to spare: {reason}")

    def _bits(self, name: str, q: int) -> list[BoolRef]:
        """The bits of a symbol, the most significant first."""
        z3 = self._z3
        if q == 2:
            return [z3.Bool(name, self._context)]
        symbol = z3.BitVec(name, symbol_width(q), self._context)
        return [z3.Extract(place, place, symbol) == 1 for place in reversed(range(symbol.size()))]

    def least_model(self, names: list[str], alphabet: str) -> Model:
        """Clear each bit in turn if that can be done, so that witnesses do not depend on the solver's whims."""
        z3 = self._z3
        fixed: list[BoolRef] = []
        symbols, in_time = [], True
        with _calling_z3():
            model = self._solver.model()
            for name in names:
                index = 0
                for bit in self._bits(name, len(alphabet)):
                    if in_time and z3.is_true(model.eval(bit, True)):
                        can_be_cleared = self.satisfiable(*fixed, z3.Not(bit))
                        in_time = can_be_cleared is not None
                        if can_be_cleared:
                            model = self._solver.model()
                    index *= 2
                    if z3.is_true(model.eval(bit, True)):
                        index += 1
                        fixed.append(bit)
                    else:
                        fixed.append(z3.Not(bit))
                symbols.append(alphabet[index])
        return Model("".join(symbols), in_time)
