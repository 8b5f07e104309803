"""Read an expression from text. Python's parser gives its shape; nothing is ever run."""

import ast
import math
import re
import warnings
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache

from codes.errors import InputError, LimitError
from verify.trusted.language.arithmetic import FUNCTIONS
from verify.trusted.language.tree import Node, call, combine, negated, number, symbol, variable

MAX_CHARACTERS = 2000
MAX_DEPTH = 100
MAX_NODES = 5000

_ARITHMETIC = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**",
}  # fmt: skip
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Eq: "==", ast.NotEq: "!="}
_MIRRORED = {ast.Gt: "<", ast.GtE: "<="}
_FOLDS = {"sum": "+", "xor": "xor"}
_SYNONYMS = {"binomial": "comb", "log2": "log"}
_CALLABLE = (*_FOLDS, "runs", *FUNCTIONS)
_TYPESET_SIGNS = str.maketrans(
    {"^": "**", "\N{MINUS SIGN}": "-", "\N{MULTIPLICATION SIGN}": "*", "\N{MIDDLE DOT}": "*"}
)
_NO_STAR = "a product needs its *, as in 2*n"
_SLIPS = (
    (r"\\binom|\\choose", "write comb(n, 2) for a binomial"),
    (r"\\frac", "write (a) / (b) for a fraction"),
    (r"[\\{}]", "it is LaTeX; use round brackets and no backslashes"),
    (r"\bmod\b", "mod comes once, at the end of a sketch's term; elsewhere write %"),
    (r"!(?!=)", "write factorial(n) for n!"),
    (r"(?<![=!<>])=(?!=)", "to compare, write ==; a sketch's term names no residue, as every residue is claimed"),
    (r"\b[0-9]+\s*[A-Za-z(]|\)\s*[\w(]", _NO_STAR),
)


@dataclass(frozen=True)
class _Scope:
    """Where in `text` the reader is: the indices of the sums around it, and how deep."""

    text: str
    indices: tuple[str, ...] = ()
    depth: int = 0


def normalise(text: str) -> str:
    """The text with typeset signs as Python writes them, and single spaces."""
    return " ".join(text.translate(_TYPESET_SIGNS).split())


def check_length(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"it passes the limit of {MAX_CHARACTERS} characters")


def check_symbols_are_plain(alphabet: str) -> None:
    """Raise `InputError` if ``x[i]`` could be read two ways."""
    if alphabet.isdecimal() and not "0123456789".startswith(alphabet):
        raise InputError(
            f"over the alphabet {alphabet}, x[i] could be a digit or its place in the alphabet; use --q {len(alphabet)}"
        )


@lru_cache(256)
def parse(text: str) -> Node:
    """Raises `InputError` with the cause."""
    check_length(text)
    if re.search(r"x\s*\[[^\]]*\]\s*\^(?!\s*[2-9]|\s*1[0-9])", text):
        raise InputError("^ after a symbol could be a power or an exclusive or; write ** or !=")
    spelled = normalise(text)
    return _read(_shape(spelled), _Scope(spelled))


def is_comparison(text: str) -> bool:
    """Whether the text, which must have been parsed, is a comparison or joins its parts by ``and`` or ``or``."""
    return isinstance(_shape(normalise(text)), ast.Compare | ast.BoolOp)


@lru_cache(256)
def _shape(text: str) -> ast.expr:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        causes = [cause for pattern, cause in _SLIPS if re.search(pattern, text)]
        raise InputError(causes[0] if causes else "it is not arithmetic") from None


def _read(tree: ast.expr, scope: _Scope) -> Node:
    if scope.depth > MAX_DEPTH:
        raise LimitError(f"it is nested more than {MAX_DEPTH} deep")
    node = _translate(tree, replace(scope, depth=scope.depth + 1))
    if node.size > MAX_NODES:
        raise LimitError(f"it passes the limit of {MAX_NODES} operations")
    return node


def _translate(tree: ast.expr, scope: _Scope) -> Node:
    match tree:
        case ast.Constant(value=int() as value) if not isinstance(value, bool):
            return number(value)
        case ast.Constant(value=float() as value) if value != math.inf:
            return call("decimal", *map(number, Fraction(str(value)).as_integer_ratio()))
        case ast.Name(id=name):
            return _name(name, scope)
        case ast.Subscript(value=ast.Name(id="x")):
            return _symbol(_read(tree.slice, scope), scope)
        case ast.List(elts=[ast.Compare() | ast.BoolOp() as inside]):
            return _read(inside, scope)
        case ast.UnaryOp(op=ast.UAdd()):
            return _read(tree.operand, scope)
        case ast.UnaryOp(op=ast.USub()):
            return negated(_read(tree.operand, scope))
        case ast.UnaryOp(op=ast.Not()):
            return combine("==", _read(tree.operand, scope), number(0))
        case ast.BinOp() if type(tree.op) in _ARITHMETIC:
            return combine(_ARITHMETIC[type(tree.op)], _read(tree.left, scope), _read(tree.right, scope))
        case ast.BoolOp():
            truths = [combine("!=", _read(part, scope), number(0)) for part in tree.values]
            return _function("min" if isinstance(tree.op, ast.And) else "max", truths)
        case ast.Compare() if all(type(sign) in _COMPARISONS | _MIRRORED for sign in tree.ops):
            return _comparison(tree, scope)
        case ast.Call(func=ast.Name(id=name), keywords=[]) if name in _FOLDS:
            return _fold(name, tree, scope)
        case ast.Call(func=ast.Name(id="runs"), args=[start, stride], keywords=[]):
            return Node("runs", (_read(start, scope), _read(stride, scope)))
        case ast.Call(func=ast.Name(id=name), keywords=[]) if name in FUNCTIONS:
            return _function(name, [_read(argument, scope) for argument in tree.args])
        case ast.Call(func=ast.Constant() | ast.BinOp() | ast.Name(id="n" | "q" | "r")):
            raise InputError(_NO_STAR)
    raise InputError(
        f"{ast.unparse(tree)} is not a number, n, q, r, an index, x[...], an operator or a call of "
        + ", ".join(_CALLABLE)
    )


def _name(name: str, scope: _Scope) -> Node:
    if name in ("n", "q", *scope.indices):
        return variable(name)
    if name == "r":
        return Node("runs")
    if name == "i":
        raise InputError("i is not n, q or r, and has a value only inside sum(...)")
    if name.startswith("x"):
        raise InputError(f"{name} is not a number; write a symbol as x[i]")
    raise InputError(f"the name {name} is unknown; put in its value, or use n, q, r or the index of a sum")


def _symbol(position: Node, scope: _Scope) -> Node:
    if "x" in scope.indices:
        raise InputError("x would have two meanings; give the sum another index")
    is_negated = position.kind == "-" and position.parts[0] == number(0) and position.parts[1].kind == "number"
    if is_negated or position == number(0):
        raise InputError("positions start at 1; the first symbol is x[1] and the last x[n]")
    return symbol(position)


def _function(name: str, arguments: list[Node]) -> Node:
    if len(arguments) not in FUNCTIONS[name].arguments:
        raise InputError(f"{name} does not take {len(arguments)} arguments")
    return call(_SYNONYMS.get(name, name), *arguments)


def _comparison(tree: ast.Compare, scope: _Scope) -> Node:
    sides = [_read(side, scope) for side in (tree.left, *tree.comparators)]
    links = []
    for sign, left, right in zip(tree.ops, sides, sides[1:]):
        if type(sign) in _MIRRORED:
            links.append(combine(_MIRRORED[type(sign)], right, left))
        else:
            links.append(combine(_COMPARISONS[type(sign)], left, right))
    return links[0] if len(links) == 1 else _function("min", links)


def _fold(name: str, tree: ast.Call, scope: _Scope) -> Node:
    match tree.args:
        case [body]:
            index, bounds = "i", [number(1), variable("n")]
        case [body, first, last]:
            index, bounds = "i", [_read(first, scope), _read(last, scope)]
        case [body, ast.Name(id=index), first, last]:
            bounds = [_read(first, scope), _read(last, scope)]
        case _:
            raise InputError(f"write {name}(E), {name}(E, a, b) or {name}(E, j, a, b)")
    if index in scope.indices:
        raise InputError(f"{index} would have two meanings; name the inner index, as in {name}(E, k, a, b)")
    if index in ("n", "q", "r"):
        raise InputError(f"{index} would have two meanings; a sum is over its own index, as in {name}(E, j, a, b)")
    summand = _read(body, replace(scope, indices=(*scope.indices, index)))
    if summand.has("read") and _is_weight_beside_comparison(body, tree, scope):
        raise InputError(f"in {ast.unparse(body)} the weight could be inside the comparison or not; add brackets")
    return Node("fold", (summand, *bounds), name=index, joiner=_FOLDS[name])


def _is_weight_beside_comparison(body: ast.expr, fold: ast.Call, scope: _Scope) -> bool:
    """Whether a summand looks like ``i*x[i] >= x[i-1]``, with no brackets to say what is compared."""
    if not isinstance(body, ast.Compare | ast.BoolOp):
        return False
    before = scope.text.encode()[fold.col_offset : body.col_offset]
    if before.count(b"(") > 1:
        return False
    sides = body.values if isinstance(body, ast.BoolOp) else [body.left, *body.comparators]
    return any(isinstance(side, ast.BinOp) and isinstance(side.op, ast.Mult) for side in sides)
