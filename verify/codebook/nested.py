"""Codebooks in JSON and in Python literals. Python text is parsed, never run."""

import ast
import json
import re
import warnings
from collections.abc import Iterator
from typing import Any

from codes.errors import InputError, LimitError
from verify.codebook.entries import Codebook, tidy
from verify.codebook.tables import read_rows

MAX_PYTHON_CHARACTERS = 8 * 2**20
_CONSTANTS = {"true": True, "false": False, "null": None}


class _Object(list[tuple[str, Any]]):
    """An object's pairs in order. A dict would silently drop a repeated key."""


def _literal(node: ast.expr) -> Any:
    match node:
        case ast.List() | ast.Tuple() | ast.Set():
            return [_literal(item) for item in node.elts]
        case ast.Dict() if all(node.keys):
            return _Object((str(_literal(key)), _literal(value)) for key, value in zip(node.keys, node.values) if key)
        case ast.Name(id=name) if name in _CONSTANTS:
            return _CONSTANTS[name]
        case ast.Call(func=ast.Name(id="array") | ast.Attribute(attr="array"), args=[inner]):
            return _literal(inner)
    try:
        return ast.literal_eval(node)
    except (ValueError, TypeError):
        raise InputError(
            f"line {node.lineno}: {ast.unparse(node)[:40]} is not a plain value; only literals are read"
        ) from None


def parse(text: str) -> Any:
    """The value that the text spells. Raises `InputError` if it is neither JSON nor Python literals."""
    try:
        return json.loads(text, object_pairs_hook=_Object)
    except (ValueError, RecursionError) as error:
        problem = (
            f"line {error.lineno}: not valid JSON or Python: {error.msg}"
            if isinstance(error, json.JSONDecodeError)
            else "the lists are nested too deep, or a number is too long"
        )
    if len(text) > MAX_PYTHON_CHARACTERS:
        raise LimitError(f"{problem}; as Python it passes the limit of {MAX_PYTHON_CHARACTERS >> 20} MB")
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = ast.parse(text.strip(" ")).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        raise InputError(problem) from None
    named, bare = _Object(), []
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
    if named:
        return _Object([*named, *((f"list {i}", value) for i, value in enumerate(bare, 1))])
    return bare[0] if len(bare) == 1 else bare


def _scalar(value: Any) -> bool:
    return not isinstance(value, list)


def _text(value: Any) -> str:
    """A scalar or a list of symbols, as a cell."""
    if isinstance(value, list):
        return "".join(symbol if len(symbol) == 1 else f"[{symbol}]" for symbol in map(_text, value))
    whole = isinstance(value, bool) or (isinstance(value, float) and value.is_integer())
    return (
        ""
        if value is None
        else str(int(value))
        if whole
        else value.decode("latin-1")
        if isinstance(value, bytes)
        else str(value)
    )


def _is_word(value: Any) -> bool:
    if _scalar(value):
        return isinstance(value, str | bytes)
    return (
        not isinstance(value, _Object)
        and bool(value)
        and all(map(_scalar, value))
        and 2 * sum(len(_text(s)) == 1 for s in value) > len(value)
    )


def _groups(value: Any, name: str, column: str | None, alphabet: str | None, notes: list[str]) -> Iterator[Codebook]:
    book = Codebook(name)
    if isinstance(value, _Object):
        if (
            len(value) > 1
            and all(_is_word(item) for _, item in value)
            and 2 * sum(bool(re.fullmatch("[0-9]+|[ACGTU]+", tidy(_text(item)))) for _, item in value) > len(value)
        ):
            for key, item in value:
                book.add(tidy(_text(item)), f"key {key[:40]}")
            yield book
            return
        for key, item in value:
            yield from _groups(item, f"{name}.{key}" if name else key, column, alphabet, notes)
    elif _scalar(value):
        notes.append(f"{name or 'the value'} is not a list, and is passed over")
    elif value and all(isinstance(item, _Object) and all(_scalar(v) or _is_word(v) for _, v in item) for item in value):
        keys = list(dict.fromkeys(key for item in value for key, _ in item))
        rows = [(f"item {i}", [_text(dict(item).get(key)) or "-" for key in keys]) for i, item in enumerate(value, 1)]
        book = read_rows(name, [("the keys", keys), *rows], column, alphabet)
        book.notes = book.notes[1:]
        yield book
    elif value and not any(_scalar(item) or _is_word(item) for item in value):
        for i, item in enumerate(value, 1):
            yield from _groups(item, f"{name}.{i}" if name else str(i), column, alphabet, notes)
    elif value and all(isinstance(item, int | float) for item in value):
        notes.append(
            f"{name or 'the list'} holds numbers, which have no leading zeros; write words as strings or as lists "
            "of symbols"
        )
    else:
        for i, item in enumerate(value, 1):
            book.add(tidy(_text(item)), f"item {i}")
        yield book


def read_nested(value: Any, column: str | None, alphabet: str | None) -> list[Codebook]:
    """A codebook for each list of words within `value`."""
    notes: list[str] = []
    books = list(_groups(value, "", column, alphabet, notes))
    if not books and notes:
        raise InputError(f"there is no list of words: {notes[-1]}")
    books = books or [Codebook("")]
    books[0].notes[:0] = notes
    return books
