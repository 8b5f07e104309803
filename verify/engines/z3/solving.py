"""Hand a script to Z3, and turn its answer into an outcome."""

import hashlib
import time
from collections.abc import Callable, Sequence

import z3

from codes.channels.alphabets import BINARY
from codes.channels.automaton import layout
from codes.channels.definition import Channel
from codes.errors import LimitError
from verify.engines.z3.smtlib import bit_names, symbol_width
from verify.running.settings import Settings
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json, Outcome

MAX_N = 512
MAX_DEFINITIONS = 500_000
MAX_TERMS = 5_000_000


def _move_terms(channel: Channel) -> int:
    """A term for each pair of moves, in which a user's rule spells out the words that it may delete."""
    moves = [move for row in layout(channel).moves for move in row]
    spelt = sum(len(need.words) for move in moves for need in move.needs)
    return len(moves) * (len(moves) + 2 * spelt)


def check_size(n: int, *channels: Channel) -> None:
    if n > MAX_N:
        raise LimitError(f"the z3 engine takes n up to {MAX_N}, got {n}; use --engine fuzz or --n all")
    for channel in channels:
        if channel.longest > MAX_N or n * len(layout(channel).moves) ** 2 * symbol_width(channel.q) > MAX_DEFINITIONS:
            raise LimitError(f"{channel.spec} at n={n} passes the z3 limit of {MAX_DEFINITIONS} terms; use --n all")
        if not channel.plain and n * _move_terms(channel) > MAX_TERMS:
            raise LimitError(f"{channel.spec} at n={n} passes the z3 limit of {MAX_TERMS} moves; use --engine fuzz")


class _Query:
    """One script in a solver of its own, with a deadline shared by all the questions put to it."""

    def __init__(self, text: str, deadline: float) -> None:
        self._context, self._deadline = z3.Context(), deadline
        self._solver = z3.SolverFor("QF_BV", ctx=self._context)
        self._solver.from_string(text)

    def satisfiable(self, *assumptions: z3.BoolRef) -> bool | None:
        self._solver.set(timeout=max(int(1000 * (self._deadline - time.monotonic())), 1))
        answer = self._solver.check(*assumptions)
        if answer == z3.unknown and "interrupted" in self._solver.reason_unknown():
            raise KeyboardInterrupt  # Z3 takes Ctrl-C for itself
        return None if answer == z3.unknown else answer == z3.sat

    def _bits(self, name: str, q: int) -> list[z3.BoolRef]:
        """The bits of a symbol, the most significant first."""
        if q == 2:
            return [z3.Bool(name, self._context)]
        symbol = z3.BitVec(name, symbol_width(q), self._context)
        return [z3.Extract(place, place, symbol) == 1 for place in reversed(range(symbol.size()))]

    def least_model(self, names: list[str], alphabet: str) -> str:
        """The first model in dictionary order, so that witnesses do not depend on the solver's whims."""
        fixed: list[z3.BoolRef] = []
        model = self._solver.model()
        symbols = []
        for name in names:
            index = 0
            for bit in self._bits(name, len(alphabet)):
                if z3.is_true(model.eval(bit, True)) and self.satisfiable(*fixed, z3.Not(bit)):
                    model = self._solver.model()
                index *= 2
                if z3.is_true(model.eval(bit, True)):
                    index += 1
                    fixed.append(bit)
                else:
                    fixed.append(z3.Not(bit))
            symbols.append(alphabet[index])
        return "".join(symbols)


def satisfiable(text: str, budget: float) -> bool | None:
    """Solve an SMT-LIB script; None if it cannot be read or the budget runs out."""
    try:
        return _Query(text, time.monotonic() + budget).satisfiable()
    except z3.Z3Exception:
        return None


def solve(
    prop: Property,
    text: str,
    settings: Settings,
    *,
    words: Sequence[str],
    n: int,
    witness: Callable[..., Json | None],
    premises: str | None = None,
    alphabet: str = BINARY,
) -> Outcome:
    """Solve a script that is satisfiable exactly if `prop` fails.

    `witness` is given the values of the named `words`, over `alphabet`. `premises` is a script
    that must be satisfiable for a pass to mean anything.
    """
    deadline = time.monotonic() + settings.budget
    files = {f"smt/{hashlib.sha256(text.encode()).hexdigest()[:16]}.smt2": text}
    query = _Query(text, deadline)
    failing = query.satisfiable()
    if failing is False and premises is not None:
        inhabited = satisfiable(premises, deadline - time.monotonic())
        if inhabited is False:
            return Outcome("vacuous", "no code has two words", files=files)
        if inhabited is None:
            failing = None
    if failing is None:
        return Outcome("unknown", f"Z3 did not finish in {settings.budget:g} s; raise --budget", files=files)
    if not failing:
        return Outcome("holds", "Z3 finds no counterexample among all words", files=files)
    symbols = query.least_model([name for word in words for name in bit_names(word, n)], alphabet)
    found = witness(*(symbols[start : start + n] for start in range(0, len(symbols), n))) or {}
    return Outcome("refuted", prop.describe(found), found, files=files)
