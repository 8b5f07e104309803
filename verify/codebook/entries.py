"""Words as read from a file, and the checks that make them a code: one alphabet and one length."""

import re
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from codes.errors import InputError, LimitError

MAX_WORDS = 2_000_000
MAX_WORD_LENGTH = 100_000
_DIGITS = "0123456789"
_SPACED = re.compile(r"[\[(]?\s*\w(?:(?:\s*[,;]\s*|\s+)\w)+\s*,?\s*[\])]?,?")
_WRAPPED = re.compile(r"""(?:=?"(.*)"|'([^']*)'?),?""")


@dataclass
class Codebook:
    """One list of words. `places` says where each stood in the file; `notes`, what was passed over and why."""

    name: str
    words: list[str] = field(default_factory=list)
    places: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    alphabet: str = "01"

    def add(self, word: str, place: str) -> None:
        if len(self.words) >= MAX_WORDS:
            raise LimitError(f"a code may have at most {MAX_WORDS} words")
        self.words.append(word)
        self.places.append(place)


def tidy(cell: str) -> str:
    """A cell as a word: without quotes or separators between single symbols, and in upper case."""
    if cell.isalnum():
        return cell.upper()
    cell = cell.strip()
    if wrapped := _WRAPPED.fullmatch(cell):
        cell = (wrapped[1] or wrapped[2] or "").strip()
    return (re.sub(r"\W", "", cell) if _SPACED.fullmatch(cell) else cell).upper()


def guess_alphabet(words: Iterable[str]) -> str:
    """The alphabet that most symbols belong to, so that the rest stand out as strays."""
    counts = Counter("".join(words))
    total, digits = counts.total(), sum(counts[symbol] for symbol in _DIGITS)
    if 2 * digits >= total:
        if 10 * (digits - counts["0"] - counts["1"]) <= digits:
            return "01"
        top = max(i for i, symbol in enumerate(_DIGITS) if 50 * counts[symbol] >= digits)
        return _DIGITS[0 if counts["0"] else 1 : top + 1]
    if 10 * sum(counts[symbol] for symbol in "ACGTU") >= 7 * total:
        return "ACGU" if counts["U"] > counts["T"] else "ACGT"
    return "".join(sorted(symbol for symbol in counts if symbol.isascii() and symbol.isalpha()))


def _shown(word: str) -> str:
    return repr(word if len(word) <= 40 else word[:37] + "...")


def finish(book: Codebook, alphabet: str | None) -> Codebook:
    """Set the alphabet, or raise `InputError` at the first word that does not belong."""
    if not book.words:
        return book
    book.alphabet = alphabet or guess_alphabet(book.words)
    lengths, allowed = Counter(map(len, book.words)), set(book.alphabet)
    n = max(lengths, key=lambda length: (lengths[length], length))
    if max(lengths) > MAX_WORD_LENGTH:
        raise LimitError(f"a word may have at most {MAX_WORD_LENGTH} symbols, got {max(lengths)}")
    if 0 in lengths:
        raise InputError(f"{book.places[book.words.index('')]} has no word; fill it in or remove it")
    if not set("".join(book.words)) <= allowed:
        word, place = next((w, p) for w, p in zip(book.words, book.places) if not allowed.issuperset(w))
        stray = next(symbol for symbol in word if symbol not in allowed)
        if re.fullmatch(r"[0-9]+([.,][0-9]+)?E\+?[0-9]+|[0-9]+[.,]0+|[0-9]{1,3}([,. ][0-9]{3})+", word):
            raise InputError(
                f"{place}: {_shown(word)} looks like a word that a spreadsheet turned into a number; store the "
                "column as text"
            )
        advice = (
            "give --alphabet if it belongs"
            if stray.isalnum() and len(word) == n
            else "start the line with # if it is not a word"
        )
        raise InputError(
            f"{place}: {_shown(word)} has the stray symbol {stray!r}, not one of "
            f"{book.alphabet or 'any alphabet'}; {advice}"
        )
    if len(lengths) > 1:
        eaten = book.alphabet.isdigit() and not any(len(word) > 1 and word[0] == "0" for word in book.words)
        n = max(lengths) if eaten else n
        odd, usual = (
            next(i for i, word in enumerate(book.words) if (len(word) == n) == same) for same in (False, True)
        )
        cause = (
            "a spreadsheet may have dropped leading zeros, so store the column as text"
            if eaten
            else "all words must have one length"
        )
        raise InputError(
            f"{book.places[odd]}: {_shown(book.words[odd])} has length {len(book.words[odd])}, but "
            f"{book.places[usual]} has length {n}; {cause}"
        )
    return book
