"""Search for a certificate of a ball size, or for a shortest word that has another. Nothing here is trusted."""

from collections.abc import Iterator
from itertools import count, islice, pairwise, product

from codes.channels.alignment import ball_size
from codes.channels.automaton import layout
from codes.channels.definition import Channel
from verify.engines.automata.prover import Allowance, Finding, bit_mask, certificate_text
from verify.trusted.automata import subsets
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.automata.statements import Count
from verify.trusted.automata.subsets import START, Step, Subset

_PROBED_WORDS = 32
_LONGEST_TRIED = 256
_MOST_REPLAYED_SYMBOLS = 5 * 10**6
"""Where a formula that is no polynomial is given up: a witness must be small enough to list its ball."""

_Steps = dict[Subset, set[Step]]
_Table = dict[Subset, list[int]]


def _explore(channel: Channel, allowance: Allowance) -> _Steps:
    """The steps of every subset that can be reached."""
    queue = [START]
    steps: _Steps = {START: set()}
    for states in queue:
        for windows, step in enumerate(subsets.steps(channel, states), 1):
            steps[states].add(step)
            for after in step.after:
                if after not in steps:
                    steps[after] = set()
                    queue.append(after)
            if windows % 1024 == 0:
                allowance(len(queue))
        allowance(len(queue))
    return steps


def _table(steps: _Steps, shift: int, width: int) -> _Table | None:
    """The number of completions of each subset in 0, 1, 2, ... symbols; None if one depends on the word."""
    table: _Table = {states: [] for states in steps}
    for length in range(width):
        for states, options in steps.items():
            if length == 0:
                values = {1 if shift in step.stops else 0 for step in options}
            else:
                values = {sum(table[after][length - 1] for after in step.after) for step in options}
            if len(values) > 1:
                return None
            table[states].append(values.pop())
    return table


def _tables(steps: _Steps, shifts: list[int], lengths: range) -> dict[int, _Table] | None:
    tables = {}
    for shift in shifts:
        table = _table(steps, shift, lengths.stop - shift)
        if table is None:
            return None
        tables[shift] = table
    return tables


def _ends_on_polynomial(row: list[int], degree: int) -> bool:
    for _ in range(degree + 1):
        row = [after - before for before, after in pairwise(row)]
    return row[-1] == 0


def _alike_for_ever(tables: dict[int, _Table], degree: int) -> bool:
    """Whether the counts go on along polynomials, so that at no length does a ball's size depend on the word."""
    return all(_ends_on_polynomial(row, degree) for table in tables.values() for row in table.values())


def _entries(tables: dict[int, _Table]) -> list[str]:
    return [
        " ".join([str(shift), f"{bit_mask(states):x}", *map(str, table[states])])
        for shift, table in tables.items()
        for states in sorted(table, key=bit_mask)
    ]


def _words(channel: Channel, n: int) -> Iterator[str]:
    """Words of length `n` in dictionary order, less some that are renamings of earlier ones."""
    firsts = channel.alphabet[0] if channel.symmetric else channel.alphabet
    for first in firsts:
        for rest in product(channel.alphabet, repeat=n - 1):
            yield first + "".join(rest)


def _probe(statement: Count, least: int, allowance: Allowance) -> Finding | None:
    """Try the first few words. With choices and rules the subsets are many, and sizes mostly depend on the word."""
    for tried, word in enumerate(islice(_words(statement.channel, least), _PROBED_WORDS)):
        allowance(tried)
        if ball_size(word, statement.channel) != statement.size(least):
            return Finding(None, (word,), tried)
    return None


def decide_count(statement: Count, least: int, allowance: Allowance) -> Finding:
    """Count the continuations of every subset; if they depend on the word or miss the formula, find a word.

    That word is the shortest from length `least` on.
    """
    channel, differences = statement.channel, statement.differences()
    if not channel.plain and (refutation := _probe(statement, least, allowance)):
        return refutation
    degree = max(len(channel.errors), len(differences or ()) - 1)
    lengths = range(channel.least_n, channel.least_n + degree + 2)
    steps = _explore(channel, allowance)
    tables = _tables(steps, layout(channel).shifts, lengths)
    if tables is not None and differences is not None:
        sizes = {n: sum(table[START][n - shift] for shift, table in tables.items()) for n in lengths}
        if all(size == statement.size(n) for n, size in sizes.items()):
            return Finding(certificate_text(statement, "counts", _entries(tables)), (), len(steps))
    tried = len(steps)
    always_alike = tables is not None and _alike_for_ever(tables, degree)
    for n in count(least):
        all_alike = always_alike or (tables is not None and n < lengths.stop)
        for word in [channel.alphabet[0] * n] if all_alike else _words(channel, n):
            if ball_size(word, channel) != statement.size(n):
                return Finding(None, (word,), tried)
            tried += 1
            allowance(tried)
        far_enough = n >= _LONGEST_TRIED or n * statement.size(n) > _MOST_REPLAYED_SYMBOLS
        if far_enough and always_alike and differences is None:
            raise TooLarge(tried)
    raise AssertionError("the search ends only with a word, or when its budget is spent")
