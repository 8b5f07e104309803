"""Check a certificate against the statement it is offered for. No search and no solver.

The automata are rebuilt from the statement, never read from the certificate.
docs/reference/trust.md gives the argument and lists the files this depends on.
"""

from collections import defaultdict
from collections.abc import Iterable
from functools import cache
from math import comb

from codes.channels.automaton import layout
from verify.trusted.automata import subsets
from verify.trusted.automata.offsets import offset_automaton
from verify.trusted.automata.statements import Count, Inclusion, Statement
from verify.trusted.automata.symbols import symbol_automaton

MAGIC = "burstcheck-certificate"


class Rejected(Exception):
    """The certificate does not prove the statement. The message says where it fails."""


def require(condition: object, problem: str) -> None:
    if not condition:
        raise Rejected(problem)


def check_frame(lines: list[str], statement: str, uncounted: int = 0) -> None:
    """The second line gives the statement. The last counts the lines between them, but for the first `uncounted`."""
    require(lines[1:2] == [f"statement {statement}"], f"it is not a certificate for: {statement}")
    counted = len(lines) - 3 - uncounted
    require(counted >= 0 and lines[-1] == f"end {counted}", "it is cut short, or lines were added or removed")


def entries_of(text: str, magic: str, statement: str) -> list[str]:
    """The lines between the heading and the end of a certificate, which must be for this statement."""
    lines = text.splitlines()
    require(lines[:1] == [magic], f"the first line must be {magic!r}")
    check_frame(lines, statement)
    return lines[2:-1]


def check_certificate(text: str, statement: Statement) -> None:
    """Return if the certificate proves `statement`; raise `Rejected` otherwise."""
    lines, wordings = text.splitlines(), statement.wordings()
    versions = {f"{MAGIC} {version}": version for version in wordings}
    require(lines and lines[0] in versions, f"the first line must be {' or '.join(map(repr, versions))}")
    version = versions[lines[0]]
    check_frame(lines, wordings[version], uncounted=1)
    method, entries = lines[2], lines[3:-1]
    try:
        if isinstance(statement, Inclusion):
            _check_inclusion(method, entries, statement)
        else:
            _check_count(method, entries, statement, version)
    except (ValueError, IndexError) as error:
        raise Rejected(f"it is malformed: {error}") from None


def covers_every_alphabet(certificates: Iterable[str]) -> bool:
    """Whether these checked certificates prove their statements over every alphabet.

    Those by the offset automaton do, since it never sees a symbol. The others speak of one alphabet.
    """
    methods = {text.splitlines()[2] for text in certificates}
    return methods == {"method offsets"}


def _members(mask: int) -> frozenset[int]:
    """A set of states from its bit mask. Sets are kept as masks, which take far less memory."""
    require(mask >= 0, "a set of states is negative")
    return frozenset(i for i, bit in enumerate(reversed(f"{mask:b}")) if bit == "1")


def _mask(states: frozenset[int]) -> int:
    return sum(1 << state for state in states)


def _check_inclusion(method: str, lines: list[str], statement: Inclusion) -> None:
    """An entry (length, differ, a, S) stands for every situation no more dangerous than itself:
    at most that length so far (counted up to `least`), words that differ only if it says so,
    the first automaton in state a, and the second in all of S or more.
    """
    require(method in ("method offsets", "method symbols"), "the method must be offsets or symbols")
    require(statement.first.alphabet == statement.second.alphabet, "the channels have different alphabets")
    symbolic = method == "method symbols"
    build = symbol_automaton if symbolic else offset_automaton
    first, second = build(statement.first), build(statement.second)
    entries = defaultdict(list)
    for line in lines:
        length, differ, state, mask = line.split()
        require(0 <= int(length) <= statement.least and differ in ("0", "1") and int(state) >= 0, f"bad entry {line}")
        entries[int(state)].append((int(length), differ == "1", int(mask, 16)))

    @cache
    def step(others: int, letter: str) -> int:
        return _mask(second.after(_members(others), letter))

    def covered(length: int, differ: bool, state: int, others: int) -> bool:
        return any(n >= length and d >= differ and s & others == s for n, d, s in entries.get(state, ()))

    # The offset automaton cannot see whether the words differ, so there they are taken to.
    for start in first.initial:
        require(covered(0, not symbolic, start, _mask(second.initial)), "the start is not covered")
    for source, row in entries.items():
        for n, differed, others in row:
            if n == statement.least and differed and source in first.accepting:
                require(_members(others) & second.accepting, f"only the first channel accepts in {source}")
            longer = min(n + 1, statement.least)
            for letter, targets in first.moves[source].items():
                differs = differed or not symbolic or letter[0] != letter[1]
                after = step(others, letter)
                for target in targets:
                    if not covered(longer, differs, target, after):
                        raise Rejected(f"a step from state {source} is not covered")


_Counts = dict[subsets.Subset, list[int]]


def _check_count(method: str, lines: list[str], statement: Count, version: int) -> None:
    """There is a table for each shift, which is how much shorter a received word is than the original.

    Its entry for a subset gives how many ways a received word can go on for 0, 1, 2, ... more symbols.
    Each count must be the sum of the next q, whatever the word holds. The last d + 2 counts
    must lie on a polynomial of degree d. Continue every row along its polynomial: the sums then
    agree at d + 1 points, so they agree for ever. Likewise the first rows and the formula.
    """
    channel, differences = statement.channel, statement.differences()
    require(method == "method counts", "the method must be counts")
    require(differences is not None, "the size is not a polynomial in n")
    size_degree = (statement.size.degree() or 0) if version == 1 else len(differences or ()) - 1
    degree = max(len(channel.errors), size_degree)
    lengths = range(channel.least_n, channel.least_n + degree + 2)
    plan = layout(channel)
    tables: dict[int, _Counts] = {shift: {} for shift in plan.shifts}
    for line in lines:
        fields = line.split()
        shift = plan.shifts[0] if version == 1 else int(fields.pop(0))  # version 1 knows a single shift
        require(shift in tables, f"no received word is {shift} shorter")
        tables[shift][_members(int(fields[0], 16))] = [int(count) for count in fields[1:]]

    @cache
    def steps(states: subsets.Subset) -> set[subsets.Step]:
        return set(subsets.steps(channel, states))

    for shift, counts in tables.items():
        width = lengths.stop - shift
        require(subsets.START in counts, "the start is not covered")
        require(all(len(row) == width for row in counts.values()), f"each entry must have {width} counts")
        for states, row in counts.items():
            difference = sum((-1) ** i * comb(degree + 1, i) * row[-1 - i] for i in range(degree + 2))
            require(difference == 0, "a row of counts does not end on a polynomial")
            for step in steps(states):
                _check_step(row, step, counts, shift)
    for n in lengths:
        size = sum(counts[subsets.START][n - shift] for shift, counts in tables.items())
        require(size == statement.size(n), f"the formula is wrong at n={n}")


def _check_step(row: list[int], step: subsets.Step, counts: _Counts, shift: int) -> None:
    finished = 1 if shift in step.stops else 0
    require(row[0] == finished, "a count of finished words is wrong")
    require(all(after in counts for after in step.after), "a step is not covered")
    sums = [sum(column) for column in zip(*(counts[after] for after in step.after))]
    require(row[1:] == sums[:-1], "the counts do not add up")
