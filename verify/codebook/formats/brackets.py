"""Lists, sets and matrices as MATLAB, GAP, R, Mathematica and NumPy write them, and as people do in mathematics."""

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from codes.errors import InputError
from verify.codebook.formats.tree import Object, unquoted
from verify.codebook.source import cut_short

_TOKEN = re.compile(
    r"""(?P<gap>(?m:^)[ \t]*\.\.\.[ \t,]*\n)
      |(?P<skip>[ \t$]+|[%\#].*|//.*|\.\.\.[ \t]*\n|\\[,; ]|\\left|\\right)
      |(?P<string>"[^"\n]*"|'[^'\n]*')
      |(?P<name>[A-Za-z_][\w.]*[ \t]*(?::=|=|<-))
      |(?P<open>(?:c|list|rbind|array|Set)\(|\\?[\[({])
      |(?P<close>\\?[\])}])
      |(?P<bit>0\*Z\(2\)|Z\(2\)\^0)
      |(?P<atom>[\w.+]+(?![\w.+(]))
      |(?P<row>[;\n])
      |(?P<comma>,)
      |(?P<other>\w+\(|.)""",
    re.VERBOSE,
)
_CLOSERS = {"[": "]", "(": ")", "{": "}"}
_DEEPEST = 20


class _Token(NamedTuple):
    kind: str
    text: str
    line: int


def is_foreign(text: str) -> bool:
    """Whether the text is in a notation that Python would misread: R, GAP, or a set of unquoted words."""
    return bool(re.search(r":=|<-|\bc\(|\{\s*\w+\s*[,}]|[\[(,]\s*[ACGTU]{3,}\s*[,\])]", text)) and "import" not in text


def assembled(named: Object, bare: list[Any]) -> Any:
    """The value of a whole file, from its assignments and its other values."""
    if named:
        return Object([*named, *((f"list {i}", value) for i, value in enumerate(bare, 1))])
    return bare[0] if len(bare) == 1 else bare


def _tokens(text: str) -> Iterator[_Token]:
    line = 1
    for match in _TOKEN.finditer(text):
        if match.lastgroup == "gap":  # after other text, the dots are MATLAB's way to continue a line
            raise cut_short(f"line {line}")
        if match.lastgroup != "skip":
            yield _Token(match.lastgroup or "", match[0], line)
        line += match[0].count("\n")


def _value(token: _Token, tokens: Iterator[_Token], depth: int) -> Any:
    if token.kind == "string":
        return token.text[1:-1]
    if token.kind == "bit":
        return 0 if token.text.startswith("0") else 1
    if token.kind == "atom":
        return unquoted(re.sub(r"^([0-9]+)(L|\.0*)$", r"\1", token.text))
    if token.kind == "open" and depth < _DEEPEST:
        return _group(token, tokens, depth + 1)
    raise InputError(f"line {token.line}: {token.text!r} cannot stand here; only lists of plain values are read")


def _group(opening: _Token, tokens: Iterator[_Token], depth: int) -> list[Any]:
    """The items up to the closing bracket. In a matrix, a semicolon or a line end after a symbol ends a row."""
    rows: list[list[Any]] = [[]]
    after_comma = False
    for token in tokens:
        if token.kind == "close":
            if token.text[-1] != _CLOSERS[opening.text[-1]]:
                raise InputError(f"line {token.line}: {token.text} does not close the bracket of line {opening.line}")
            break
        if token.kind == "row":
            if token.text == ";" or not after_comma:
                rows.append([])
        elif token.kind not in ("comma", "name"):  # R lets each item of a vector have a name
            rows[-1].append(_value(token, tokens, depth))
        after_comma = token.kind == "comma"
    else:
        raise InputError(f"line {opening.line}: a bracket is never closed")
    rows = [row for row in rows if row]
    items = [item for row in rows for item in row]
    of_symbols = all(isinstance(item, int) or (isinstance(item, str) and len(item) == 1) for item in items)
    is_matrix = len(rows) > 1 and of_symbols and max(map(len, rows)) > 1
    return list(rows) if is_matrix and depth == 1 else items


def parse(text: str) -> Any:
    """The value that the text spells, or an object of the values that it assigns."""
    tokens = _tokens(text)
    named, bare = Object(), []
    name = None
    for token in tokens:
        if token.kind == "name":
            name = re.split(r"[\s:=<]", token.text)[0]
        elif token.kind in ("row", "comma") or token.text == ".":
            continue
        elif name:
            named.append((name, _value(token, tokens, 0)))
            name = None
        else:
            bare.append(_value(token, tokens, 0))
    return assembled(named, bare)
