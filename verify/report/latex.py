"""A table as LaTeX that needs no package, fits the width of the text and breaks across pages. Cells stay text."""

# ruff: noqa: RUF001 (the characters that look alike are the subject here)

import unicodedata
from collections.abc import Sequence
from statistics import fmean

_LINE_CHARACTERS = 60
"""What a line of an article holds at the normal size. A table that is wider has its cells wrapped."""
_SMALL_LINE_CHARACTERS = 76
_LONGEST_WHOLE_WORD = 8
"""A longer word may have to break, unless it is in a heading."""
_MOST_ROWS_UNBROKEN = 30
_COLUMN_GAP = 3

_MATH = {
    "≤": r"\leq", "≥": r"\geq", "≠": r"\neq", "≈": r"\approx", "≡": r"\equiv", "−": "-", "±": r"\pm", "×": r"\times",
    "·": r"\cdot", "→": r"\to", "⇒": r"\Rightarrow", "⇔": r"\Leftrightarrow", "∈": r"\in", "∉": r"\notin",
    "⊆": r"\subseteq", "∩": r"\cap", "∪": r"\cup", "∅": r"\emptyset", "∞": r"\infty", "∑": r"\Sigma", "√": r"\surd",
    "⊕": r"\oplus", "∀": r"\forall", "∃": r"\exists", "⌊": r"\lfloor", "⌋": r"\rfloor", "⌈": r"\lceil",
    "⌉": r"\rceil", "ℓ": r"\ell", "λ": r"\lambda", "Λ": r"\Lambda", "ο": "o",
}  # fmt: skip
_TEXT = {
    "\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "<": r"\textless{}",
    ">": r"\textgreater{}", "|": r"\textbar{}", "[": "{[}", "*": "{*}", "“": "``", "”": "''", "‘": "`", "’": "'",
    "–": "--", "—": "---", "…": r"\ldots{}", "§": r"\S{}", "ß": r"\ss{}", "ø": r"\o{}", "Ø": r"\O{}", "ł": r"\l{}",
    "Ł": r"\L{}", "ı": r"\i{}", "æ": r"\ae{}",
}  # fmt: skip
_ACCENTS = {
    "\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0304": "=", "\u0306": "u", "\u0307": ".",
    "\u0308": '"', "\u030a": "r", "\u030b": "H", "\u030c": "v", "\u0327": "c",
}  # fmt: skip
_GREEK_CAPITALS = "ΓΔΘΞΠΣΦΨΩ"
_SCRIPTS = {"<sub>": "_", "<super>": "^"}


def _symbol(symbol: str) -> str:
    """One character. What plain LaTeX cannot draw is given by its code point."""
    if symbol in _TEXT:
        return _TEXT[symbol]
    if symbol in "&%$#_{}":
        return f"\\{symbol}"
    if symbol.isascii() and symbol.isprintable():
        return symbol
    if symbol in _MATH:
        return f"${_MATH[symbol]}$"
    if ("α" <= symbol <= "ω") or symbol in _GREEK_CAPITALS:
        name = unicodedata.name(symbol).split()[-1]
        return f"$\\{name.capitalize() if symbol.isupper() else name.lower()}$"
    position = unicodedata.decomposition(symbol).partition(" ")[0]
    plain = unicodedata.normalize("NFKD", symbol).replace("−", "-")
    if position in _SCRIPTS and plain.isascii():
        return f"${_SCRIPTS[position]}{{{plain}}}$"
    if len(plain) == 2 and plain[0].isascii() and plain[0].isalpha() and plain[1] in _ACCENTS:
        return f"\\{_ACCENTS[plain[1]]}{{{plain[0]}}}"
    return f"{{[}}U+{ord(symbol):04X}]"


def _words(cell: str) -> list[str]:
    return unicodedata.normalize("NFC", cell).split()


def text(cell: str, room: float = float("inf")) -> str:
    r"""The cell's text. A word of more than `room` characters may break anywhere.

    >>> print(text("t₁ ≤ 5% é"))
    t$_{1}$ $\leq$ 5\% \'{e}
    """
    words = []
    for word in _words(cell):
        symbols = [_symbol(symbol) for symbol in word]
        drawn_wide = any(symbol.startswith("{[}U+") for symbol in symbols)
        joint = r"\penalty50{}" if len(word) > room or drawn_wide else ""
        words.append(joint.join(symbols))
    return " ".join(words)


def _longest_word(cells: Sequence[str]) -> int:
    return max((len(word) for cell in cells for word in _words(cell)), default=1)


def _shares(columns: Sequence[Sequence[str]]) -> list[float]:
    """Each column's part of the line: room for its words, and of the rest as much as it has text."""
    needs = [max(_longest_word(column[:1]), min(_longest_word(column), _LONGEST_WHOLE_WORD)) + 1 for column in columns]
    spare = max(_SMALL_LINE_CHARACTERS - sum(needs), 0)
    amounts = [fmean(map(len, column)) for column in columns]
    widths = [need + spare * amount / sum(amounts) for need, amount in zip(needs, amounts)]
    return [width / sum(widths) for width in widths]


def _one_tabular(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    first, *body = (" & ".join(map(text, row)) + r" \\" for row in (heading, *rows))
    opening = rf"\begin{{tabular}}{{{'l' * len(heading)}}}"
    return [opening, r"\hline", first, r"\hline", *body, r"\hline", r"\end{tabular}"]


def _tabular_per_row(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> list[str]:
    """Rows of the same column widths, between any two of which the page may end."""
    shares = _shares(list(zip(heading, *rows)))
    widths = "".join(rf"p{{\dimexpr{0.995 * share:.4f}\linewidth-2\tabcolsep\relax}}" for share in shares)
    lines = [
        r"\par\begingroup\scriptsize\setlength{\tabcolsep}{2pt}\setlength{\parskip}{0pt}",
        rf"\def\tablerow#1{{\noindent\begin{{tabular}}{{{widths}}}#1\end{{tabular}}\par}}",
        r"\hrule\tablerow{%",
        " & ".join(map(text, heading)) + r"}\nobreak\hrule",
    ]
    for row in rows:
        cells = [rf"\raggedright {text(cell, share * _SMALL_LINE_CHARACTERS)}" for cell, share in zip(row, shares)]
        lines.append(rf"\tablerow{{{' & '.join(cells)}\tabularnewline}}")
    return [*lines, r"\hrule\endgroup"]


def table(heading: Sequence[str], rows: Sequence[Sequence[str]]) -> str:
    width = sum(max(map(len, column)) + _COLUMN_GAP for column in zip(heading, *rows))
    small = width <= _LINE_CHARACTERS and len(rows) <= _MOST_ROWS_UNBROKEN
    lines = _one_tabular(heading, rows) if small else _tabular_per_row(heading, rows)
    return "\n".join(lines) + "\n"
