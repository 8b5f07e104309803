"""The size of the ball of x in SMT-LIB: received words are counted backwards through the deterministic automaton."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from codes.channels.automaton import Move, Need, layout
from codes.channels.counting import pattern_count
from codes.channels.definition import Channel
from codes.errors import LimitError
from verify.engines.z3 import smtlib
from verify.trusted.automata import subsets
from verify.trusted.automata.subsets import START, Subset

MAX_TERMS = 2_000_000

_Question = int | Need
"""Whether the word holds the received symbol at this offset, or meets this need."""


def _choose(conditions: Sequence[str], terms: Sequence[str]) -> str:
    """The term whose index is the binary number that the conditions spell."""
    for condition in reversed(conditions):
        terms = [f"(ite {condition} {yes} {no})" for no, yes in zip(terms[::2], terms[1::2])]
    return terms[0]


class _ByWindow:
    """A step on two symbols with no rule: a case for each value of the nearby bits."""

    def __init__(self, channel: Channel, states: Subset) -> None:
        self._offsets = subsets.offsets(layout(channel), states)
        self._pairs = [step.after for step in subsets.steps(channel, states, every_window=True)]

    def targets(self) -> Iterator[Subset]:
        return (after for pair in self._pairs for after in pair)

    def term(self, x: Sequence[str], at: int, later: Mapping[Subset, str]) -> str:
        bits = [x[at + k] if at + k < len(x) else "false" for k in self._offsets]  # past the end, every run fails
        return _choose(bits, [f"(bvadd {later[zero]} {later[one]})" for zero, one in self._pairs])


def _targets(moves: Sequence[Move], questions: Sequence[_Question]) -> list[Subset]:
    """The subset reached for each set of answers, read as a binary number whose first digit is the first answer."""
    digit = {question: 1 << place for place, question in enumerate(reversed(questions))}
    guards = []
    for move in moves:
        required: set[_Question] = {*move.same, *move.needs}
        yes = sum(digit[question] for question in required)
        no = sum(digit[offset] for offset in set(move.differ))
        guards.append((yes, no, move.target))
    return [
        frozenset([target for yes, no, target in guards if answers & yes == yes and not answers & no])
        for answers in range(2 ** len(questions))
    ]


class _Allowance:
    """Counts terms as they are planned, and raises `LimitError` before too many are built."""

    def __init__(self, channel: Channel) -> None:
        self._channel, self._left = channel, MAX_TERMS

    def spend(self, terms: int) -> None:
        self._left -= terms
        if self._left < 0:
            raise LimitError(
                f"counting a ball of {self._channel} passes the z3 limit of {MAX_TERMS} terms; "
                "use a smaller n or --engine fuzz"
            )


class _BySymbol:
    """Any step: for each received symbol, a case for each set of answers to what its moves ask.

    That is q 2^k cases, where a case for each window would be q^k.
    """

    def __init__(self, channel: Channel, states: Subset, allowance: _Allowance) -> None:
        self._alphabet = channel.alphabet
        self._cases: list[tuple[list[_Question], list[Subset]]] = []
        plan = layout(channel)
        for symbol in channel.alphabet:
            moves = [move for state in sorted(states) for move in plan.moves[state] if move.symbol in (None, symbol)]
            asked: list[_Question] = [question for move in moves for question in (*move.same, *move.differ)]
            asked += [need for move in moves for need in move.needs]
            questions = list(dict.fromkeys(asked))
            allowance.spend(len(moves) * 2 ** len(questions))
            self._cases.append((questions, _targets(moves, questions)))

    def targets(self) -> Iterator[Subset]:
        return (after for _, targets in self._cases for after in targets)

    def _ask(self, question: _Question, index: int, x: Sequence[str], at: int) -> str:
        if isinstance(question, Need):
            return smtlib.is_met(question, x, at, self._alphabet)
        return smtlib.is_symbol(x[at + question], index, len(self._alphabet)) if at + question < len(x) else "false"

    def term(self, x: Sequence[str], at: int, later: Mapping[Subset, str]) -> str:
        counts = []
        for index, (questions, targets) in enumerate(self._cases):
            conditions = [self._ask(question, index, x, at) for question in questions]
            counts.append(_choose(conditions, [later[after] for after in targets]))
        return f"(bvadd {' '.join(counts)})"


def unroll(channel: Channel, n: int) -> tuple[list[list[Subset]], dict[Subset, _ByWindow | _BySymbol]]:
    """The subsets after each number of received symbols, and the step of each. Raises `LimitError` if too many."""
    by_window = channel.q == 2 and channel.plain
    steps: dict[Subset, _ByWindow | _BySymbol] = {}
    layers, allowance = [[START]], _Allowance(channel)
    for _ in range(max(layout(channel).lengths(n))):
        reached: set[Subset] = set()
        for states in layers[-1]:
            if states not in steps:
                steps[states] = _ByWindow(channel, states) if by_window else _BySymbol(channel, states, allowance)
            targets = list(steps[states].targets())
            reached.update(targets)
            if not by_window:
                allowance.spend(len(targets))
        layers.append(sorted(reached, key=sorted))
    return layers, steps


def _finished(stops: str, width: int) -> str:
    """1 if the term `stops` holds, else 0."""
    zero, one = f"(_ bv0 {width})", f"(_ bv1 {width})"
    return {"false": zero, "true": one}.get(stops, f"(ite {stops} {one} {zero})")


def ball_differs(channel: Channel, n: int, claimed: Fraction, lines: list[str]) -> str:
    """The term that says that the ball of x is not of size `claimed`. Appends definitions."""
    plan, x, most = layout(channel), smtlib.bit_names("x", n), pattern_count(n, channel)
    if claimed.denominator != 1 or not 0 <= claimed <= most:
        return "true"
    width = most.bit_length() + 1  # a count on the way may wrap, but the total cannot
    layers, steps = unroll(channel, n)
    later: dict[Subset, str] = {}
    for at in reversed(range(len(layers))):
        names = {}
        for i, states in enumerate(layers[at]):
            term = _finished(smtlib.can_stop(plan, states, x, at, channel.alphabet), width)
            if later:
                term = f"(bvadd {term} {steps[states].term(x, at, later)})"
            names[states] = f"count_{at}_{i}"
            lines.append(f"(define-fun {names[states]} () (_ BitVec {width}) {term})")
        later = names
    return f"(distinct {later[START]} (_ bv{claimed} {width}))"
