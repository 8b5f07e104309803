"""FASTA: a ``>`` line names a sequence, which may span lines."""

import re

from codes.errors import InputError
from verify.codebook.cells import is_plain_word, tokens
from verify.codebook.formats.delimited import is_comment, numbered_lines, section_name
from verify.codebook.source import Choices, Table, check_count


def recognises(top: str) -> bool:
    return bool(re.search(r"(?m)^[ \t]*>", top))


def read(text: str, choices: Choices) -> list[Table]:
    """One table, or one per ``[section]``."""
    check_count(text.count("\n>") + int(text.startswith(">")))
    tables = [Table()]
    for number, line in numbered_lines(text):
        line, table = line.strip(), tables[-1]
        if line.startswith(">"):
            table.add("", f"line {number} ({line[1:].strip()[:200]})")
        elif line.startswith(";") or is_comment(line):
            table.notes.append(f"line {number} is taken as a comment")
        elif name := section_name(line):
            tables.append(Table(name))
        elif table.words:
            table.words[-1] += "".join(line.partition(" #")[0].split())
        elif is_plain_word(tokens(line)[0]) or line.isdecimal():
            raise InputError(f"line {number}: a sequence comes before the first > line; give it a name")
        else:
            table.notes.append(f"line {number} is taken as a title: {line[:60]}")
            table.aside.append((f"line {number}", line))
    if len(tables) > 1 and not tables[0].words:
        preface = tables.pop(0)
        tables[0].notes += preface.notes
        tables[0].aside += preface.aside
    return tables
