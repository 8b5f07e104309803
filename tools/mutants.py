"""Small changes to the functions of a source file, each of which some test should notice."""

import ast
from collections import Counter
from collections.abc import Iterator
from copy import deepcopy
from dataclasses import dataclass
from pathlib import Path
from types import CodeType

_COMPARISONS: dict[type, list[type]] = {
    ast.Eq: [ast.NotEq], ast.NotEq: [ast.Eq], ast.Lt: [ast.LtE], ast.LtE: [ast.Lt], ast.Gt: [ast.GtE],
    ast.GtE: [ast.Gt], ast.In: [ast.NotIn], ast.NotIn: [ast.In], ast.Is: [ast.IsNot], ast.IsNot: [ast.Is],
}  # fmt: skip
_OPERATORS: dict[type, type] = {
    ast.Add: ast.Sub, ast.Sub: ast.Add, ast.Mult: ast.Add, ast.FloorDiv: ast.Mult, ast.Pow: ast.Mult,
    ast.BitAnd: ast.BitOr, ast.BitOr: ast.BitAnd, ast.LShift: ast.RShift, ast.RShift: ast.LShift,
}  # fmt: skip
_NAMES = {"min": "max", "max": "min", "any": "all", "all": "any", "floor": "round", "ceil": "int"}


@dataclass
class Mutant:
    """`name` holds no line number, so that it lasts while other lines change."""

    name: str
    function: str
    """The qualified name of the function that `code` replaces."""
    line: int
    code: CodeType


def _expression(text: str) -> ast.expr:
    return ast.parse(text, mode="eval").body


def _changed(node: ast.AST, **fields: object) -> ast.AST:
    copy = deepcopy(node)
    for name, value in fields.items():
        setattr(copy, name, value)
    return copy


def _replacements(node: ast.AST, parent: ast.AST) -> Iterator[ast.AST]:
    """What may stand in place of one node."""
    if isinstance(parent, ast.If | ast.IfExp) and node is parent.test:
        yield from (ast.Constant(True), ast.Constant(False))
    if isinstance(parent, ast.For | ast.comprehension) and node is parent.iter:
        yield _expression(f"list({ast.unparse(node)})[:1]")
        yield _expression(f"list({ast.unparse(node)})[1:]")
    match node:
        case ast.Compare(ops=operators):
            for i, operator in enumerate(operators):
                for other in _COMPARISONS[type(operator)]:
                    yield _changed(node, ops=[*operators[:i], other(), *operators[i + 1 :]])
        case ast.BoolOp(values=values):
            for i in range(len(values)):
                rest = values[:i] + values[i + 1 :]
                yield rest[0] if len(rest) == 1 else _changed(node, values=rest)
        case ast.BinOp() | ast.AugAssign() if type(node.op) in _OPERATORS:
            yield _changed(node, op=_OPERATORS[type(node.op)]())
        case ast.UnaryOp(op=ast.Not() | ast.USub()):
            yield node.operand
        case ast.Constant(value=bool() as value):
            yield ast.Constant(not value)
        case ast.Constant(value=int() as value):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Name(id=name) if name in _NAMES:
            yield ast.Name(_NAMES[name], ast.Load())
    if isinstance(node, ast.Raise | ast.AugAssign) or (isinstance(node, ast.Expr) and isinstance(node.value, ast.Call)):
        yield ast.Pass()


def _places(parent: ast.AST, statement: ast.AST) -> Iterator[tuple[ast.AST, ast.AST, ast.AST]]:
    """Each node below `parent`, with its parent and its statement. Messages and annotations are left alone."""
    if isinstance(parent, ast.Raise | ast.Assert | ast.JoinedStr | ast.arguments):
        return
    for node in ast.iter_child_nodes(parent):
        skipped = [getattr(parent, "annotation", None), getattr(parent, "returns", None)]
        if node not in (*skipped, *getattr(parent, "decorator_list", ())):
            own = node if isinstance(node, ast.stmt) else statement
            yield node, parent, own
            yield from _places(node, own)


def _put(parent: ast.AST, old: ast.AST, new: ast.AST) -> None:
    for name, value in ast.iter_fields(parent):
        if value is old:
            setattr(parent, name, new)
        elif isinstance(value, list) and old in value:
            value[value.index(old)] = new


def _functions(tree: ast.Module) -> Iterator[tuple[str, ast.FunctionDef]]:
    for node in tree.body:
        if isinstance(node, ast.FunctionDef):
            yield node.name, node
        elif isinstance(node, ast.ClassDef):
            yield from ((f"{node.name}.{part.name}", part) for part in node.body if isinstance(part, ast.FunctionDef))


def _code_of(function: str, code: CodeType) -> CodeType:
    for name in function.split("."):
        code = next(part for part in code.co_consts if isinstance(part, CodeType) and part.co_name == name)
    return code


def _first_line(node: ast.AST) -> str:
    return ast.unparse(node).splitlines()[0]


def mutants(path: Path) -> Iterator[Mutant]:
    tree = ast.parse(path.read_text(encoding="utf-8"))
    seen: Counter[str] = Counter()
    for function, definition in _functions(tree):
        for node, parent, statement in list(_places(definition, definition)):
            for new in list(_replacements(node, parent)):
                shown = parent if isinstance(node, ast.Constant | ast.Name) and isinstance(parent, ast.expr) else node
                before = _first_line(shown)
                _put(parent, node, new)
                after = _first_line(new if shown is node else shown)
                code = _code_of(function, compile(ast.fix_missing_locations(tree), str(path), "exec"))
                _put(parent, new, node)
                name = f"{function}: {before} -> {after}"
                seen[name] += 1
                if seen[name] > 1:
                    name += f" #{seen[name]}"
                yield Mutant(name, function, getattr(statement, "lineno", 0), code)
