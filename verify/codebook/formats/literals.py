"""JSON, JSON Lines, Python literals and NumPy's .npy. Python text is parsed, never run."""

import ast
import io
import json
import re
import warnings
from types import EllipsisType
from typing import Any

import numpy as np

from codes.errors import InputError, LimitError
from verify.codebook.formats import brackets
from verify.codebook.formats.tree import Object, read_tree
from verify.codebook.source import Choices, Table, check_count, cut_short

MAX_PYTHON_CHARACTERS = 8 * 2**20
_CONSTANTS = {"true": True, "false": False, "null": None}
_ARRAYS = ("array", "matrix", "Matrix", "tensor")
_COMMENT_LINE = re.compile(r"(?m)^[ \t]*(#|//|%).*")
_OPENING = re.compile(
    r"""\s*(
        \$*\s*\\?\{                                 # an object or a set
      | [\[(]\s*([\[({"'\]]|\n|$)                   # a list of lists or of strings
      | [\[(]\s*([\w.]+\s*[,;]|\w[ ]+\w[\w ]*[;\n])  # a list of bare values, or a matrix
      | (import|from)\s+\w | "{3} | c\(             # Python or R
      | (\w+\.)?(array|[Mm]atrix|tensor|[rc]bind)\(
    )""",
    re.VERBOSE,
)
_ASSIGNMENT = re.compile(r"(?m)^\$?[\w.]+[ \t]*(:[^=\n]*=|=|<-)\s*(\\?[\[({]|[\w.]+\()")


def recognises(top: str) -> bool:
    """Whether the text opens a bracket or assigns one to a name. One word in brackets on each line is a plain list."""
    top = _COMMENT_LINE.sub("", top)
    first_lines = "\n".join(top.lstrip().split("\n")[:20])
    if re.match(r"[\[(][\w ,]+[\])],?[ \t]*\n\s*[\[(]\w", first_lines):
        return False
    return bool(_OPENING.match(top) or _ASSIGNMENT.search(first_lines))


def _literal(node: ast.expr) -> Any:
    match node:
        case ast.List() | ast.Tuple() | ast.Set():
            return [_literal(item) for item in node.elts]
        case ast.Dict() if all(node.keys):
            return Object((str(_literal(key)), _literal(value)) for key, value in zip(node.keys, node.values) if key)
        case ast.Name(id=name) if name in _CONSTANTS:
            return _CONSTANTS[name]
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[inner]) if name in _ARRAYS:
            return _literal(inner)
        case ast.Constant(value=EllipsisType()):
            raise cut_short(f"line {node.lineno}")
        case ast.Constant(value=str(text)) if text.isalnum():
            written = (node.end_col_offset or 0) - node.col_offset
            if node.end_lineno != node.lineno or written == len(text) + 4 or written == len(text) + 5:
                raise InputError(f"line {node.lineno}: two strings touch, and would be one word; put a comma between")
    try:
        return ast.literal_eval(node)
    except (ValueError, TypeError):
        raise InputError(
            f"line {node.lineno}: {ast.unparse(node)[:40]} is not a plain value; only literals are read"
        ) from None


def _python_value(statements: list[ast.stmt]) -> Any:
    named, bare = Object(), []
    for statement in statements:
        match statement:
            case (
                ast.Assign(targets=[ast.Name(id=name)], value=value)
                | ast.AnnAssign(target=ast.Name(id=name), value=ast.expr() as value)
            ):
                named.append((name, _literal(value)))
            case ast.Expr() if statement is not statements[0] or not isinstance(statement.value, ast.Constant):
                bare.append(_literal(statement.value))
            case ast.Expr() | ast.Import() | ast.ImportFrom():
                pass
            case _:
                raise InputError(f"line {statement.lineno} is code; only literals and plain assignments are read")
    return brackets.assembled(named, bare)


def _parse(text: str) -> Any:
    try:
        return json.loads(re.sub(r"(?m)^[ \t]*//.*", "", text), object_pairs_hook=Object)
    except json.JSONDecodeError as error:
        problem = f"line {error.lineno}: not valid JSON or Python: {error.msg}"
    except (ValueError, RecursionError):
        raise InputError("the lists are nested too deep, or a number is too long") from None
    if len(text) > MAX_PYTHON_CHARACTERS:
        raise LimitError(f"{problem}; other notations may have at most {MAX_PYTHON_CHARACTERS >> 20} MB")
    source = _COMMENT_LINE.sub("", text)
    if brackets.is_foreign(source):
        return brackets.parse(source)
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = ast.parse(source.strip(" ")).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        if re.search(r"""["']\s*:""", source) or source.count("[") != source.count("]"):
            raise InputError(problem) from None
        return brackets.parse(source)
    return _python_value(statements)


def read(text: str, choices: Choices) -> list[Table]:
    return read_tree(_parse(text), choices)


def read_array(data: bytes, choices: Choices) -> list[Table]:
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError) as error:
        raise InputError(f"it is not a plain .npy array ({error}); save numbers or strings, not objects") from None
    if not 1 <= array.ndim <= 3 or array.dtype.kind not in "biufSU":
        raise InputError(f"the array must hold one word per row, got shape {array.shape} of {array.dtype}")
    check_count(len(array))
    return read_tree(array.tolist(), choices)
