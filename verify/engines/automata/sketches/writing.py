"""The text of a sketch certificate."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from verify.engines.automata.prover import framed
from verify.engines.automata.sketches.remainder import Remainder
from verify.engines.automata.sketches.staging import Staging
from verify.trusted.sketches.cases import Case
from verify.trusted.sketches.checker import MAGIC, STAGED_MAGIC
from verify.trusted.sketches.moments.chains import Moment, feature_keys
from verify.trusted.sketches.moments.stages import Stage
from verify.trusted.sketches.polynomials import coefficients
from verify.trusted.sketches.shares import Clocks, Shares


def _line(*fields: object) -> str:
    return " ".join(map(str, fields))


def _clocks_line(clocks: Clocks) -> str:
    return _line("clocks", *(number for clock in clocks for number in clock))


def _text(magic: str, statement: str, clocks: Clocks, body: Sequence[str]) -> str:
    return framed(magic, statement, body, uncounted=[_clocks_line(clocks)])


def case_lines(cases: Sequence[Case]) -> list[str]:
    lines = []
    for case in cases:
        lines.append(_line("case", *("*" if slope is None else slope for slope in case.slopes)))
        lines += [_line("counter", *row, modulus) for row, modulus in zip(case.rows, case.moduli)]
        for (state, residues), (lows, highs) in sorted(case.bounds.items()):
            lines.append(_line("bound", state, *residues, *lows, *highs))
        lines += [_line("reach", state, *counters) for state, counters in sorted(case.reached)]
    return lines


def _moment_line(label: str, moment: Moment, shares: Shares) -> str:
    parts = [
        ",".join(map(str, [monomial.count("j"), monomial.count("n"), *Fraction(number).as_integer_ratio()]))
        for monomial, number in sorted(coefficients(moment.weight).items())
    ]
    return _line(label, shares.growing.index(moment.term), *parts)


def _stage_lines(stage: Stage, shares: Shares) -> Iterator[str]:
    yield _line("stage", stage.exact)
    for chain in stage.chains:
        yield _line("chain", *(chain.feature[key] for key in feature_keys(shares)))
        if chain.anchor:
            yield _line("anchor", "end" if chain.anchor.from_end else "start", chain.anchor.offset)
        if chain.total:
            yield _moment_line("total", chain.total, shares)
        yield from (_moment_line("moment", moment, shares) for moment in chain.moments)
    distinct = {reading for readings in stage.readings.values() for reading in readings}
    words = {reading: "".join(str(total + stage.exact + 1) for total in reading) for reading in distinct}
    for node, readings in sorted(stage.readings.items()):
        yield _line("readings", node, *sorted(map(words.__getitem__, readings)))


def linear_certificate(statement: str, clocks: Clocks, cases: Sequence[Case]) -> str:
    return _text(MAGIC, statement, clocks, case_lines(cases))


def staged_certificate(statement: str, staging: Staging, remainder: Remainder | None) -> str:
    shares = staging.shares
    body = [_line("first", staging.first)]
    body += [line for stage in staging.stages for line in _stage_lines(stage, shares)]
    if remainder:
        body.append(_line("rest", *map(shares.growing.index, remainder.weights.growing)))
        body += [_clocks_line(remainder.weights.shares.clocks), *case_lines(remainder.search.cases)]
    return _text(STAGED_MAGIC, statement, shares.clocks, body)
