"""Read a formula's text into a tree that holds arithmetic and nothing else."""

import ast
import math
import re
from functools import lru_cache
from typing import NamedTuple

from codes.errors import InputError
from verify.trusted.language.arithmetic import COMPARISONS, FUNCTIONS, OPERATORS

VARIABLES = frozenset({"n", "q", "r"})
MAX_DEPTH = 100
_RESERVED = VARIABLES | FUNCTIONS.keys() | {"sum", "runs"}
_TYPESET_SIGNS = str.maketrans(
    {"^": "**", "\N{MINUS SIGN}": "-", "\N{MULTIPLICATION SIGN}": "*", "\N{MIDDLE DOT}": "*"}
)
_COMMON_SLIPS = (
    (r"\\binom|\\choose", "write comb(n, 2) for a binomial"),
    (r"\\frac", "write (a) / (b) for a fraction"),
    (r"[\\{}]", "it is LaTeX; use round brackets and no backslashes"),
    (r"!(?!=)", "write factorial(n) for n!"),
    (r"\b[0-9]+\s*[A-Za-z(]|\)\s*[\w(]", "a product needs its *, as in 2*n"),
)


class Sum(NamedTuple):
    """The parts of ``sum(term, first, last)``, whose index is i, or of ``sum(term, index, first, last)``."""

    term: ast.expr
    name: str
    first: ast.expr
    last: ast.expr


def normalise(text: str) -> str:
    """The text with typeset signs as Python writes them, and single spaces."""
    return " ".join(text.translate(_TYPESET_SIGNS).split())


@lru_cache(256)
def parse(text: str) -> ast.expr:
    """The checked tree of a normalised text. Raises `InputError` with the cause."""
    try:
        tree = ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        causes = [cause for pattern, cause in _COMMON_SLIPS if re.search(pattern, text)]
        raise InputError(causes[0] if causes else "it is not arithmetic") from None
    _check(tree, VARIABLES, 0)
    return tree


def sum_parts(call: ast.Call) -> Sum:
    match call.args:
        case [term, first, last]:
            return Sum(term, "i", first, last)
        case [term, ast.Name(id=name), first, last] if name not in _RESERVED:
            return Sum(term, name, first, last)
    raise InputError("a sum is sum(term, first, last) over i, or sum(term, j, first, last) over an index of your own")


def names(node: ast.expr) -> set[str]:
    """Every variable and function that occurs."""
    return {part.id for part in ast.walk(node) if isinstance(part, ast.Name)}


def _check(node: ast.expr, known: frozenset[str], depth: int) -> None:
    if depth > MAX_DEPTH:
        raise InputError(f"it is nested more than {MAX_DEPTH} deep")
    parts: list[ast.expr]
    match node:
        case ast.Name(id=name) if name in known:
            parts = []
        case ast.Constant(value=int() | float() as value) if not isinstance(value, bool) and value != math.inf:
            parts = []
        case ast.UnaryOp(op=ast.USub() | ast.UAdd()):
            parts = [node.operand]
        case ast.BinOp() if type(node.op) in OPERATORS:
            parts = [node.left, node.right]
        case ast.Compare(ops=[sign], comparators=[right]) if type(sign) in COMPARISONS and depth > 0:
            parts = [node.left, right]
        case ast.Compare() if depth == 0:
            raise InputError("it is a comparison; give only the value that is claimed")
        case ast.Call(func=ast.Name(id="sum"), keywords=[]):
            total = sum_parts(node)
            if total.name in known:
                raise InputError(f"two nested sums run over {total.name}; name the inner index, as sum(term, k, 0, 3)")
            _check(total.term, known | {total.name}, depth + 1)
            parts = [total.first, total.last]
        case ast.Call(func=ast.Name(id="runs"), args=[start, stride], keywords=[]):
            parts = [start, stride]
        case ast.Call(func=ast.Name(id=name), keywords=[]) if name in FUNCTIONS:
            if len(node.args) not in FUNCTIONS[name][1]:
                raise InputError(f"{name} does not take {len(node.args)} arguments")
            parts = node.args
        case ast.Call(func=ast.Constant() | ast.BinOp() | ast.Name(id="n" | "q")):
            raise InputError("a product needs its *, as in 2*(n-1)")
        case _:
            functions = ", ".join([*FUNCTIONS, "sum", "runs"])
            raise InputError(f"{ast.unparse(node)} is not n, q, r, a number, an operator or one of {functions}")
    for part in parts:
        _check(part, known, depth + 1)
