"""What one cell says: the word that it spells, and whether it looks like a word, a number or a heading."""

import re
from collections.abc import Sequence
from functools import lru_cache

WIDE = 0xE000
"""Until the alphabet is settled, a symbol of several digits stands as the character at this offset plus its value."""

_WRAPPERS = re.compile(r"""=?"(.*)"|'([^']*)'?|\$(.*)\$|`(.*)`|\*\*(.*)\*\*|[“‘](.*)[”’]|\[+(.*?)\]+|\((.*)\)""")  # noqa: RUF001
_STRAND = re.compile(r"5['’′]\s*-?\s*([A-Z]+)\s*-?\s*(?:3['’′])?")  # noqa: RUF001
_GEM_WELL = re.compile(r"([ACGTN]{3,})-[0-9]{1,2}")
_JOINED = re.compile(r"[ACGTUN]{3,}(?:[-+_][ACGTUN]{3,})+")
_BETWEEN_SYMBOLS = re.compile(r"\s*[,;]\s*|\s+")
_WHOLE_DECIMAL = re.compile(r"[1-9]?[0-9]\.0*|[0-9](\.[0-9]*)?E[+-][0-9]{1,2}")
_SYMBOL = re.compile(r"[0-9A-Z]|[1-9][0-9]")
_BASES = re.compile("[ACGTUN]{3,}")
_BITS = re.compile("[01]{3,}")

_WORD_HEADING = re.compile(
    r"(dna|code|bit|barcode|index|tag)?[ _-]?(word|barcode|seq|sequence|code|bit|string|tag|oligo)s?", re.IGNORECASE
)
_HINTS_AT_WORDS = re.compile(r"word|barcode|seq|index|i[57]|tag|oligo|\bbc", re.IGNORECASE)
_NAME_HEADING = re.compile(
    r"#?(.*[ _.-]|sample)?(name|id|label|no\.?|number|sample|well|row|message|msg)|#|", re.IGNORECASE
)
_OTHER_HEADING = re.compile(r"rev|complement|(^|[ _.-])rc($|[ _.-])|primer|adapt[eo]r|linker|spacer", re.IGNORECASE)


@lru_cache(maxsize=1024)
def symbol_of(cell: str) -> str | None:
    """The one symbol in a cell such as ``1``, ``g``, ``11`` or ``1.0``, or None."""
    cell = bare(cell).upper()
    if len(cell) > 1 and _WHOLE_DECIMAL.fullmatch(cell) and float(cell).is_integer():
        cell = str(int(float(cell)))
    if not _SYMBOL.fullmatch(cell):
        return None
    return cell if len(cell) == 1 else chr(WIDE + int(cell))


def symbol_value(symbol: str) -> int | None:
    """The number that a symbol stands for; None for a letter."""
    if ord(symbol) >= WIDE:
        return ord(symbol) - WIDE
    return int(symbol) if symbol.isdecimal() else None


def spelled(cells: Sequence[str]) -> str:
    """The word with one symbol from each cell. Any other cell stays in brackets, so that the word is refused."""
    return "".join(symbol_of(cell) or f"[{cell}]" for cell in cells)


def bare(cell: str) -> str:
    """A cell without the quotes, brackets or markup around it."""
    while not cell.isalnum():
        cell = cell.strip().removesuffix(",")
        if not (wrapped := _WRAPPERS.fullmatch(cell)):
            break
        cell = wrapped[wrapped.lastindex or 0]
    return cell


def word_of(cell: str) -> str:
    """A cell as a word, in upper case and without decoration.

    >>> [word_of(cell) for cell in ("5'-acgt-3'", "ACGT-1", "ACG+TTA", "(0, 1, 1)", '="0110"')]
    ['ACGT', 'ACGT', 'ACGTTA', '011', '0110']
    """
    cell = bare(cell).upper()
    if cell.isalnum():
        return cell
    if decorated := _STRAND.fullmatch(cell) or _GEM_WELL.fullmatch(cell):
        return decorated[1]
    if _JOINED.fullmatch(cell):
        return re.sub("[-+_]", "", cell)
    parts = _BETWEEN_SYMBOLS.split(cell)
    if len(parts) > 1 and all(map(symbol_of, parts)):
        return spelled(parts)
    return cell


def is_joined(cell: str) -> bool:
    """Whether a cell holds several indexes, such as ``ACGT+TTGA``."""
    return bool(_JOINED.fullmatch(bare(cell).upper()))


def kind_of(cell: str) -> str:
    """``bases`` or ``bits`` for what can hardly be anything but a word, ``digits`` for what may be, else ``text``."""
    word = word_of(cell)
    if _BASES.fullmatch(word):
        return "bases"
    if _BITS.fullmatch(word):
        return "bits"
    if len(word) > 1 and all(symbol_value(symbol) is not None for symbol in word):
        return "digits"
    return "text"


def is_plain_word(cell: str) -> bool:
    return kind_of(cell) in ("bases", "bits")


def tokens(text: str) -> list[str]:
    """All that may be a word within some text: the whole, each run of letters and digits, each row of symbols."""
    rows = re.findall(r"\b\w(?:[ ,;\t]+\w\b){2,}", text)
    return [word_of(part) for part in (text, *re.findall("[0-9A-Za-z]+", text), *rows)]


def heads_words(heading: str) -> bool:
    return bool(_WORD_HEADING.fullmatch(heading))


def heads_names(heading: str) -> bool:
    return bool(_NAME_HEADING.fullmatch(heading))


def heads_other_sequences(heading: str) -> bool:
    """Whether a heading says that its sequences are no codewords: primers, adapters, reverse complements."""
    return bool(_OTHER_HEADING.search(heading))


def may_head_words(heading: str) -> bool:
    ruled_out = heads_names(heading) or heads_other_sequences(heading)
    return heads_words(heading) or (bool(_HINTS_AT_WORDS.search(heading)) and not ruled_out)


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are consecutive numbers, written in decimal without padding."""
    if not cells or not (cells[0].isdecimal() and len(cells[0]) < 10):
        return False
    return all(cell == str(number) for number, cell in enumerate(cells, int(cells[0])))


def counts_up_padded(cells: Sequence[str]) -> bool:
    """Whether the cells are 001, 002, 003 and so on, with any number of zeros."""
    return len(cells) > 1 and all(cell == f"{number:0{len(cells[0])}}" for number, cell in enumerate(cells, 1))


def shown(text: str) -> str:
    """Text for a message: quoted, cut short, and with wide symbols as numbers."""
    text = re.sub("[\ue000-\ue0ff]", lambda wide: f"[{ord(wide[0]) - WIDE}]", text[:41])
    return repr(text if len(text) <= 40 else text[:37] + "...")
