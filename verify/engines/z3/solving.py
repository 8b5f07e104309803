"""Hand a script to Z3, and turn its answer into an outcome."""

import hashlib
from collections.abc import Callable, Sequence

from codes.channels.alphabets import BINARY
from codes.channels.automaton import layout
from codes.channels.definition import Channel
from codes.errors import LimitError
from codes.running.budget import Budget
from verify.engines.z3.query import Query
from verify.engines.z3.smtlib import bit_names, symbol_width
from verify.running.settings import Settings, ToolProblem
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
    budget = Budget(settings.budget)
    files = {f"smt/{hashlib.sha256(text.encode()).hexdigest()[:16]}.smt2": text}
    query = Query(text, budget)
    failing = query.satisfiable()
    if failing is False and premises is not None:
        inhabited = Query(premises, budget).satisfiable()
        if inhabited is False:
            return Outcome("vacuous", "no code has two words", files=files)
        if inhabited is None:
            failing = None
    if failing is None:
        return Outcome("unknown", f"Z3 did not finish in {settings.budget:g} s; raise --budget", files=files)
    if not failing:
        return Outcome("holds", "Z3 finds no counterexample among all words", files=files)
    symbols, is_first = query.least_model([name for word in words for name in bit_names(word, n)], alphabet)
    found = witness(*(symbols[start : start + n] for start in range(0, len(symbols), n)))
    if found is None:
        raise ToolProblem("Z3 answered with words that are no counterexample")
    outcome = Outcome("refuted", prop.describe(found), found, files=files)
    if not is_first:
        outcome.detail += "; the time ran out before the first witness in dictionary order was found"
        outcome.data["first_in_order"] = False
    return outcome
