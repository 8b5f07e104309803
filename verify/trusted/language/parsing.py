"""Read a term or a condition from text. Python's parser gives the tree; nothing is ever run."""

import ast
import re
import warnings
from dataclasses import dataclass, replace
from functools import reduce

from codes.errors import InputError, LimitError
from verify.trusted.language.tree import Node, combine, number, variable

MAX_CHARACTERS = 2000
MAX_DEPTH = 60
MAX_NODES = 5000

_ARITHMETIC = {
    ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "//", ast.Mod: "%", ast.Pow: "**",
}  # fmt: skip
_COMPARISONS = {ast.Lt: "<", ast.LtE: "<=", ast.Eq: "==", ast.NotEq: "!="}
_MIRRORED = {ast.Gt: "<", ast.GtE: "<="}
_FOLDS = {"sum": "+", "xor": "xor"}
_FUNCTIONS = ("sum", "xor", "min", "max", "abs", "C", "comb", "floor", "ceil")
_RUNS = "1 + sum(x[i] != x[i-1], 2, n)"
_SLIPS = (
    (r"\bmod\b", "mod comes once, at the end of a term; elsewhere write %"),
    (r"[0-9]\s*[A-Za-z(]", "write each product with *, as in 2*n"),
    (r"(?<![=!<>])=(?!=)", "a term names no residue, as every residue is claimed; to compare, write =="),
)


@dataclass(frozen=True)
class _Scope:
    """Where in `text` the reader is: the indices of the sums around it, and how deep."""

    text: str
    indices: tuple[str, ...] = ()
    depth: int = 0


def split_term(text: str) -> tuple[str, str | None]:
    """What stands before ``mod``, and what after."""
    split = re.fullmatch(r"(.*)\(\s*mod\b(.*)\)", text) or re.fullmatch(r"(.*)\bmod\b(.*)", text)
    if split is None or split[1].count("(") != split[1].count(")"):
        return text, None
    return split[1], split[2]


def parse_term(text: str) -> tuple[Node, Node | None]:
    """The value and the modulus of a term such as ``sum(i*x[i]) mod n+1``."""
    _check_characters(text)
    value_text, modulus_text = split_term(text)
    value = _parse(value_text)
    if not value.reads_word:
        raise InputError("it does not depend on the word x")
    if _reduces_outside_sums(value):
        raise InputError("% after a sum leaves unclear how far the modulus reaches; write mod")
    if modulus_text is None:
        return value, None
    modulus = _parse(modulus_text)
    if modulus.reads_word:
        raise InputError("a modulus may not depend on the word")
    if value.kind in _COMPARISONS.values() or modulus.kind in _COMPARISONS.values():
        raise InputError("a term names no residue, as every residue is claimed")
    return value, modulus


def parse_condition(text: str) -> Node:
    """A comparison, or several joined by ``and``, ``or`` and ``not``."""
    _check_characters(text)
    condition = _parse(text)
    if not isinstance(_tree(_spelled(text)), ast.Compare | ast.BoolOp) and condition.kind != "==":
        raise InputError("it is a number, not a condition; compare it with something")
    return condition


def _reduces_outside_sums(node: Node) -> bool:
    if node.kind == "fold" or not node.reads_word:
        return False
    return node.kind == "%" or any(map(_reduces_outside_sums, node.parts))


def _spelled(text: str) -> str:
    return text.strip().replace("^", "**")


def _tree(text: str) -> ast.expr:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            return ast.parse(text, mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        causes = [cause for pattern, cause in _SLIPS if re.search(pattern, text)]
        raise InputError(causes[0] if causes else "it is not arithmetic") from None


def _check_characters(text: str) -> None:
    if len(text) > MAX_CHARACTERS:
        raise LimitError(f"it passes the limit of {MAX_CHARACTERS} characters")
    if stray := re.search(r"[^ -~]|#", text):
        raise InputError(f"{stray[0]!r} has no meaning here")
    if re.search(r"x\s*\[[^\]]*\]\s*\^(?!\s*[2-9]|\s*1[0-9])", text):
        raise InputError("^ after a symbol could be a power or an exclusive or; write ** or !=")


def _parse(text: str) -> Node:
    spelled = _spelled(text)
    return _read(_tree(spelled), _Scope(spelled))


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
        case ast.Name(id=name):
            return _name(name, scope)
        case ast.Subscript(value=ast.Name(id="x")):
            return _symbol(_read(tree.slice, scope))
        case ast.List(elts=[ast.Compare() | ast.BoolOp() as inside]):
            return _read(inside, scope)
        case ast.UnaryOp(op=ast.UAdd()):
            return _read(tree.operand, scope)
        case ast.UnaryOp(op=ast.USub()):
            return combine("-", number(0), _read(tree.operand, scope))
        case ast.UnaryOp(op=ast.Not()):
            return combine("==", _read(tree.operand, scope), number(0))
        case ast.BinOp() if type(tree.op) in _ARITHMETIC:
            return _operation(_ARITHMETIC[type(tree.op)], _read(tree.left, scope), _read(tree.right, scope))
        case ast.BoolOp():
            truths = [combine("!=", _read(part, scope), number(0)) for part in tree.values]
            return _chain("min" if isinstance(tree.op, ast.And) else "max", truths)
        case ast.Compare() if all(type(sign) in _COMPARISONS | _MIRRORED for sign in tree.ops):
            return _comparison(tree, scope)
        case ast.Call(func=ast.Name(id=name), keywords=[]) if name in _FUNCTIONS:
            return _call(name, tree, scope)
    raise InputError(
        f"{ast.unparse(tree)} is not a whole number, n, q, r, an index, x[...], an operator or a call of "
        + ", ".join(_FUNCTIONS)
    )


def _chain(kind: str, parts: list[Node]) -> Node:
    if len(parts) > MAX_DEPTH:
        raise LimitError(f"it joins more than {MAX_DEPTH} parts")
    return reduce(lambda left, right: combine(kind, left, right), parts)


def _name(name: str, scope: _Scope) -> Node:
    if name in ("n", "q", *scope.indices):
        return variable(name)
    if name == "r":
        return _parse(_RUNS)
    if name == "i":
        raise InputError("i has a value only inside sum(...)")
    if name.startswith("x"):
        raise InputError(f"{name} is not a number; write a symbol as x[i]")
    raise InputError(f"the name {name} is unknown; put in its value, or use n, q, r or the index of a sum")


def _symbol(position: Node) -> Node:
    if position.reads_word:
        raise InputError("a position may not depend on the word")
    negated = position.kind == "-" and position.parts[0] == number(0) and position.parts[1].kind == "number"
    if negated or position == number(0):
        raise InputError("positions start at 1; the first symbol is x[1] and the last x[n]")
    return Node("read", (position,))


def _operation(kind: str, left: Node, right: Node) -> Node:
    if kind in ("/", "//", "%", "**", "C") and right.reads_word:
        raise InputError(f"what follows {kind} may not depend on the word")
    if kind == "/" and left.reads_word:
        raise InputError("/ may not divide what depends on the word; divide the weight, or write // to round down")
    return combine(kind, left, right)


def _comparison(tree: ast.Compare, scope: _Scope) -> Node:
    sides = [_read(side, scope) for side in (tree.left, *tree.comparators)]
    links = []
    for sign, left, right in zip(tree.ops, sides, sides[1:]):
        if type(sign) in _MIRRORED:
            links.append(combine(_MIRRORED[type(sign)], right, left))
        else:
            links.append(combine(_COMPARISONS[type(sign)], left, right))
    return _chain("min", links)


def _call(name: str, call: ast.Call, scope: _Scope) -> Node:
    if name in _FOLDS:
        return _fold(name, call, scope)
    if name in ("floor", "ceil") and len(call.args) == 1:
        return _rounded(call.args[0], name == "ceil", scope)
    parts = [_read(argument, scope) for argument in call.args]
    if name in ("min", "max") and len(parts) >= 2:
        return _chain(name, parts)
    if name == "abs" and len(parts) == 1:
        return combine("distance", parts[0], number(0))
    if name in ("C", "comb") and len(parts) == 2:
        return _operation("C", *parts)
    raise InputError(f"{name} does not take {len(parts)} arguments")


def _rounded(inside: ast.expr, upward: bool, scope: _Scope) -> Node:
    match inside:
        case ast.BinOp(op=ast.Div()):
            top, bottom = _read(inside.left, scope), _read(inside.right, scope)
            if not upward:
                return _operation("//", top, bottom)
            return combine("-", number(0), _operation("//", combine("-", number(0), top), bottom))
        case ast.Call(func=ast.Name(id="log2"), args=[argument], keywords=[]):
            value = _read(argument, scope)
            if not value.reads_word:
                return combine("log2", value, number(int(upward)))
    raise InputError("floor and ceil take a quotient a/b, or log2 of something that does not depend on the word")


def _fold(name: str, call: ast.Call, scope: _Scope) -> Node:
    match call.args:
        case [body]:
            index, bounds = "i", [number(1), variable("n")]
        case [body, first, last]:
            index, bounds = "i", [_read(first, scope), _read(last, scope)]
        case [body, ast.Name(id=index), first, last]:
            bounds = [_read(first, scope), _read(last, scope)]
        case _:
            raise InputError(f"write {name}(E), {name}(E, a, b) or {name}(E, j, a, b)")
    if index in ("n", "q", "r", "x", *scope.indices):
        raise InputError(f"{index} would have two meanings; give this {name} its own index, as in {name}(E, j, a, b)")
    if any(bound.reads_word for bound in bounds):
        raise InputError(f"the bounds of {name} may not depend on the word")
    if _is_weight_beside_comparison(body, call, scope):
        raise InputError(f"in {ast.unparse(body)} the weight could be inside the comparison or not; add brackets")
    summand = _read(body, replace(scope, indices=(*scope.indices, index)))
    return Node("fold", (summand, *bounds), name=index, joiner=_FOLDS[name])


def _is_weight_beside_comparison(body: ast.expr, call: ast.Call, scope: _Scope) -> bool:
    """Whether a summand looks like ``i*x[i] >= x[i-1]``, with no brackets to say what is compared."""
    if not isinstance(body, ast.Compare | ast.BoolOp):
        return False
    before = scope.text[call.col_offset : body.col_offset]
    if before.count("(") > 1:
        return False
    sides = body.values if isinstance(body, ast.BoolOp) else [body.left, *body.comparators]
    return any(isinstance(side, ast.BinOp) and isinstance(side.op, ast.Mult) for side in sides)
