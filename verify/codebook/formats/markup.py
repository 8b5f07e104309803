"""Tables in LaTeX and in Markdown. The text around them must hold no word."""

import re

from verify.codebook.cells import bare, kind_of, word_of
from verify.codebook.formats.delimited import numbered_lines
from verify.codebook.source import Choices, Table

_BEGIN = re.compile(r"\\begin\{(tabular[x*]?|longtable|array|[pbBvV]?matrix|smallmatrix)\}")
_END = re.compile(r"\\end\{(tabular[x*]?|longtable|array|[pbBvV]?matrix|smallmatrix)\}")
_ARGUMENTS = re.compile(r"(\[\w\]|\{(?:[^{}]|\{[^{}]*\})*\})*")
_FURNITURE = re.compile(
    r"\\(hline|toprule|midrule|bottomrule|endhead|endfirsthead|tt|bf)\b|\\(cline|cmidrule)(\(\w*\))?\{.*?\}"
    r"|\\multicolumn\{.*?\}\{.*?\}|\\(text|math)\w*|\\verb|\\[,;! ()]|[${}~|]"
)
_RULE = re.compile(r"(?m)^[ \t]*\|?[ \t]*:?-+:?[ \t]*\|([ \t]*:?-+:?[ \t]*\|?)*[ \t]*$")


def _with_prose(tables: list[Table], prose: list[tuple[str, str]]) -> list[Table]:
    for number, table in enumerate(tables, 1):
        table.name = f"table {number}" if len(tables) > 1 else ""
    if prose:
        tables[0].aside += prose
        tables[0].notes.append(f"the text outside the table is passed over, from {prose[0][0]}")
    return tables


def recognises_latex(top: str) -> bool:
    return bool(_BEGIN.search(re.sub("%.*", "", top)))


def _latex_table(body: str, line: int, choices: Choices) -> Table:
    """A table with nothing but words of one length is a grid of them: that is how papers save space."""
    table = Table()
    for row in re.split(r"\\\\(?:\[[^\]\n]*\])?", body):
        text = _FURNITURE.sub("", row)
        start = line + text[: len(text) - len(text.lstrip())].count("\n")
        table.rows.append((f"line {start}", [cell.strip() for cell in text.split("&")]))
        line += row.count("\n")
    cells = [(f"{place}, word {i}", cell) for place, row in table.rows for i, cell in enumerate(row, 1) if cell]
    is_grid = (
        all(len(cell) > 2 and kind_of(cell) != "text" for _, cell in cells)
        and len({len(word_of(cell)) for _, cell in cells}) == 1
    )
    if is_grid and not choices.columns:
        notes = ["every cell of the table is taken as a word"]
        return Table(words=[cell for _, cell in cells], places=[place for place, _ in cells], notes=notes)
    return table


def read_latex(text: str, choices: Choices) -> list[Table]:
    text = re.sub(r"(?<!\\)%.*", "", text)
    tables, outside, at = [], "", 0
    while begin := _BEGIN.search(text, at):
        start = begin.end()
        if "matrix" not in begin[1] and (arguments := _ARGUMENTS.match(text, start)):
            start = arguments.end()
        end = _END.search(text, start)
        stop = end.start() if end else len(text)
        tables.append(_latex_table(text[start:stop], text.count("\n", 0, start) + 1, choices))
        outside += text[at : begin.start()] + "\n" * text.count("\n", begin.start(), stop)
        at = end.end() if end else stop
    prose = [(f"line {number}", line) for number, line in numbered_lines(outside + text[at:])]
    return _with_prose(tables, prose)


def recognises_markdown(top: str) -> bool:
    return bool(_RULE.search(top))


def read_markdown(text: str, choices: Choices) -> list[Table]:
    lines = numbered_lines(text)
    tables: list[Table] = []
    prose = []
    for at, (number, line) in enumerate(lines):
        if at + 1 < len(lines) and _RULE.fullmatch(lines[at + 1][1]):
            tables.append(Table())
        elif _RULE.fullmatch(line) and tables:
            continue
        elif not tables or "|" not in line:
            prose.append((f"line {number}", line))
            continue
        cells = re.split(r"(?<!\\)\|", line.strip().removeprefix("|"))
        tables[-1].rows.append((f"line {number}", [bare(cell) for cell in cells]))
    return _with_prose(tables or [Table()], prose)
