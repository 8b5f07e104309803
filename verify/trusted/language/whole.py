"""Rewrite a tree for arithmetic in whole numbers, which arrays, solvers and automata can follow.

What comes out has no ``runs`` and no ``call``. `verify.trusted.sketches.expression` says what its operators mean.
"""

from dataclasses import replace

from codes.errors import InputError
from verify.trusted.language.tree import Node, combine, joined, negated, number, symbol, total, variable

_ROW_INDEX = "#row"
"""No user can write this name, so a sum over it captures no index of theirs."""
_NEEDS_FIXED_RIGHT = ("/", "//", "%", "**")
_N = variable("n")


def whole_form(node: Node) -> Node:
    """Raises `InputError` if the word decides a position, a bound, a divisor or an exponent, or meets a fraction."""
    if not node.reads_word and not _is_in_whole_numbers(node):
        return Node("whole", tuple(map(variable, node.free_names)), formula=node)
    _check_use_of_word(node)
    if node.kind == "call" and node.name in ("floor", "ceil"):
        inside = node.parts[0]
        return in_operators(replace(node, parts=(replace(inside, parts=tuple(map(whole_form, inside.parts))),)))
    return in_operators(replace(node, parts=tuple(map(whole_form, node.parts))))


def _is_logarithm(node: Node) -> bool:
    return node.kind == "call" and node.name == "log" and len(node.parts) == 1


def _is_in_whole_numbers(node: Node) -> bool:
    parts = node.parts
    if node.kind == "call" and node.name in ("floor", "ceil"):
        if parts[0].kind != "/" and not _is_logarithm(parts[0]):
            return False
        parts = parts[0].parts
    elif node.kind == "call" and node.name not in ("min", "max", "abs", "C", "comb"):
        return False
    return all(map(_is_in_whole_numbers, parts))


def _check_use_of_word(node: Node) -> None:
    match node:
        case Node(kind="read" | "runs") if any(part.reads_word for part in node.parts):
            raise InputError("a position may not depend on the word")
        case Node(kind="fold", parts=[_, first, last]) if first.reads_word or last.reads_word:
            raise InputError("the bounds of sum and xor may not depend on the word")
        case Node(parts=[_, right]) if node.kind in _NEEDS_FIXED_RIGHT and right.reads_word:
            raise InputError(f"what follows {node.kind} may not depend on the word")
        case Node(kind="/", parts=[left, _]) if left.reads_word:
            raise InputError("/ may not divide what depends on the word; divide the weight, or write // to round down")
        case Node(kind="call", name="C" | "comb", parts=[_, bottom]) if bottom.reads_word:
            raise InputError(f"the second argument of {node.name} may not depend on the word")
        case Node(kind="call", name="floor" | "ceil", parts=[inside]) if inside.reads_word:
            if inside.kind != "/" or inside.parts[1].reads_word:
                raise InputError(f"{node.name} takes the word only in a quotient a/b, and there only in a")
        case Node(kind="call") if node.reads_word and node.name not in ("min", "max", "abs", "C", "comb"):
            raise InputError(f"the argument of {node.name} may not depend on the word")


def in_operators(node: Node) -> Node:
    """One ``runs`` or ``call``, written with operators on its parts as they are. Any other node is left alone."""
    match node:
        case Node(kind="runs", parts=[]):
            return combine("+", number(1), total(_differs("i", number(1)), "i", number(2), _N))
        case Node(kind="runs", parts=[start, stride]):
            return _runs_of_row(_positive(start), _positive(stride))
        case Node(kind="call", name="min" | "max"):
            return joined(node.name, node.parts)
        case Node(kind="call", name="abs", parts=[value]):
            return combine("distance", value, number(0))
        case Node(kind="call", name="C" | "comb"):
            return combine("C", *node.parts)
        case Node(kind="call", name="floor" | "ceil", parts=[inside]):
            return _rounded(inside, upward=node.name == "ceil")
    return node


def _rounded(inside: Node, *, upward: bool) -> Node:
    if _is_logarithm(inside):
        return combine("log2", inside.parts[0], number(1 if upward else 0))
    top, bottom = inside.parts if inside.kind == "/" else (inside, number(1))
    if upward:
        return negated(combine("//", negated(top), bottom))
    return combine("//", top, bottom)


def _positive(value: Node) -> Node:
    return combine("row", value, number(1))


def _differs(index: str, back: Node) -> Node:
    here = variable(index)
    return combine("!=", symbol(here), symbol(combine("-", here, back)))


def _runs_of_row(start: Node, stride: Node) -> Node:
    has_a_symbol = combine("<=", start, _N)
    from_start = combine("-", variable(_ROW_INDEX), start)
    is_in_row = combine("==", combine("%", from_start, stride), number(0))
    begins_a_run = combine("*", is_in_row, _differs(_ROW_INDEX, stride))
    return combine("+", has_a_symbol, total(begins_a_run, _ROW_INDEX, combine("+", start, stride), _N))
