"""Check a certificate against the statement it is offered for. No search and no solver.

The automata are rebuilt from the statement, never read from the certificate.
docs/trust.md gives the argument and lists the files this depends on.
"""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from math import comb

from codes.channels.channel import Channel, net_loss
from codes.channels.layout import layout
from verify.trusted.automata import subsets
from verify.trusted.automata.offsets import offset_automaton
from verify.trusted.automata.symbols import symbol_automaton
from verify.trusted.formula import Formula

MAGIC = "burstcheck-certificate 1"


class Rejected(Exception):
    """The certificate does not prove the statement. The message says where it fails."""


@dataclass(frozen=True)
class Inclusion:
    """From length `least` on, `second` confuses every pair of distinct binary words that `first` does."""

    first: Channel
    second: Channel
    least: int

    def __str__(self) -> str:
        return f"for n >= {self.least}, pairs confused by {self.first} are confused by {self.second}"


@dataclass(frozen=True)
class Count:
    """Wherever the bursts fit, the ball of every binary word has `size` words."""

    channel: Channel
    size: Formula

    def __str__(self) -> str:
        return f"for n >= {self.channel.least_n}, every ball of {self.channel} has size {self.size}"


def _require(condition: object, problem: str) -> None:
    if not condition:
        raise Rejected(problem)


def check_certificate(text: str, statement: Inclusion | Count) -> None:
    """Return if the certificate proves `statement`; raise `Rejected` otherwise."""
    lines = text.splitlines()
    _require(lines[:1] == [MAGIC], f"the first line must be {MAGIC!r}")
    _require(lines[1:2] == [f"statement {statement}"], f"it is not a certificate for: {statement}")
    _require(len(lines) > 3 and lines[-1] == f"end {len(lines) - 4}", "it is cut short, or lines were added or removed")
    try:
        if isinstance(statement, Inclusion):
            _check_inclusion(lines[2], lines[3:-1], statement)
        else:
            _check_count(lines[2], lines[3:-1], statement)
    except (ValueError, IndexError) as error:
        raise Rejected(f"it is malformed: {error}") from None


def _members(mask: int) -> frozenset[int]:
    """A set of states from its bit mask. Sets are kept as masks, which take far less memory."""
    _require(mask >= 0, "a set of states is negative")
    return frozenset(i for i, bit in enumerate(reversed(f"{mask:b}")) if bit == "1")


def _mask(states: frozenset[int]) -> int:
    return sum(1 << state for state in states)


def _check_inclusion(method: str, lines: list[str], statement: Inclusion) -> None:
    """An entry (length, differ, a, S) stands for every situation no more dangerous than itself:
    at most that length so far (counted up to `least`), words that differ only if it says so,
    the first automaton in state a, and the second in all of S or more.
    """
    _require(method in ("method offsets", "method symbols"), "the method must be offsets or symbols")
    symbolic = method == "method symbols"
    first, second = map(symbol_automaton if symbolic else offset_automaton, (statement.first, statement.second))
    entries = defaultdict(list)
    for line in lines:
        length, differ, state, mask = line.split()
        _require(0 <= int(length) <= statement.least and differ in ("0", "1") and int(state) >= 0, f"bad entry {line}")
        entries[int(state)].append((int(length), differ == "1", int(mask, 16)))
    step = cache(lambda others, letter: _mask(second.after(_members(others), letter)))

    def covered(length: int, differ: bool, state: int, others: int) -> bool:
        return any(n >= length and d >= differ and s & others == s for n, d, s in entries.get(state, ()))

    # The offset automaton cannot see whether the words differ, so there they are taken to.
    for start in first.initial:
        _require(covered(0, not symbolic, start, _mask(second.initial)), "the start is not covered")
    for source, row in entries.items():
        for n, d, others in row:
            if n == statement.least and d and source in first.accepting:
                _require(_members(others) & second.accepting, f"only the first channel accepts in {source}")
            for letter, targets in first.moves[source].items():
                after = step(others, letter)
                later = min(n + 1, statement.least), d or letter in ("01", "10")
                _require(all(covered(*later, t, after) for t in targets), f"a step from state {source} is not covered")


def _check_count(method: str, lines: list[str], statement: Count) -> None:
    """An entry gives, for a subset, how many ways a received word can go on for 0, 1, 2, ... more symbols.

    Each count must be the sum of the next two, whatever the word holds. The last d + 2 counts
    must lie on a polynomial of degree d. Continue every row along its polynomial: the sums then
    agree at d + 1 points, so they agree for ever. Likewise the first row and the formula.
    """
    channel, claimed_degree = statement.channel, statement.size.degree()
    _require(method == "method counts" and not channel.up_to, "the method must be counts, for an exact list of bursts")
    _require(claimed_degree is not None, "the size is not a polynomial in n")
    plan, net = layout(channel), net_loss(channel.bursts)
    degree = max(len(channel.bursts), claimed_degree or 0)
    width = channel.least_n - net + degree + 2
    counts = {_members(int(line.split()[0], 16)): [int(count) for count in line.split()[1:]] for line in lines}
    _require(subsets.START in counts, "the start is not covered")
    _require(all(len(row) == width for row in counts.values()), f"each entry must have {width} counts")
    for states, row in counts.items():
        _require(row[0] == subsets.stops(plan, states, net), "a count of finished words is wrong")
        difference = sum((-1) ** i * comb(degree + 1, i) * row[-1 - i] for i in range(degree + 2))
        _require(difference == 0, "a row of counts does not end on a polynomial")
        for zero, one in subsets.branches(plan, states):
            _require(zero in counts and one in counts, "a step is not covered")
            _require(all(c == a + b for c, a, b in zip(row[1:], counts[zero], counts[one])), "the counts do not add up")
    for n in range(channel.least_n, net + width):
        _require(counts[subsets.START][n - net] == statement.size(n), f"the formula is wrong at n={n}")
