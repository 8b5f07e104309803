"""Search for the certificates that a property needs, within a budget."""

from collections.abc import Sequence
from dataclasses import dataclass

from codes.channels.automaton import layout
from codes.channels.definition import Channel
from codes.errors import InputError, LimitError
from verify.engines.automata.counts import decide_count
from verify.engines.automata.inclusions import MAX_PAIR_MOVES, decide_inclusion, too_many_symbols
from verify.engines.automata.prover import Allowance, Finding
from verify.running.settings import Settings
from verify.trusted.automata.checker import check_certificate
from verify.trusted.automata.nfa import TooLarge
from verify.trusted.automata.statements import Count, Inclusion, Statement, certificate_path
from verify.trusted.certificates import proof
from verify.trusted.kinds.base import Property
from verify.trusted.results import Json, Outcome

MAX_BURST_LENGTH = 64
MAX_DEGREE = 1000
_FIRST_STATES_PER_SECOND = 200


def check_burst_length(channel: Channel) -> None:
    if channel.longest > MAX_BURST_LENGTH:
        raise LimitError(
            f"the automata engine takes bursts up to {MAX_BURST_LENGTH} long, "
            f"got {channel.spec}, with one of length {channel.longest}"
        )


def _check_inclusion(statement: Inclusion) -> None:
    first, second = statement.first, statement.second
    check_burst_length(first)
    check_burst_length(second)
    if not (first.unconstrained and second.unconstrained) and too_many_symbols(statement):
        raise LimitError(
            f"at q={first.q}, the automata for {first.spec} and {second.spec} pass the limit of "
            f"{MAX_PAIR_MOVES} moves; use a smaller q, or give --n a range"
        )


def _check_count(statement: Count) -> None:
    check_burst_length(statement.channel)
    layout(statement.channel)
    degree = statement.size.degree()
    if degree is not None and degree > MAX_DEGREE:
        raise LimitError(f"the automata engine takes polynomials of degree up to {MAX_DEGREE}, got {degree}")


def check_limits(prop: Property, least: int) -> None:
    for statement in prop.statements(least):
        if isinstance(statement, Inclusion):
            _check_inclusion(statement)
        else:
            _check_count(statement)


def _decide(goal: Statement, least: int, allowance: Allowance) -> Finding:
    if isinstance(goal, Inclusion):
        return decide_inclusion(goal, allowance)
    return decide_count(goal, least, allowance)


def _search(goals: list[Statement], least: int, allowance: Allowance) -> tuple[dict[Statement, Finding], int]:
    """What could be decided, and the states explored.

    One direction of an equivalence may fail at once while the other is hard. So each first gets a
    short try, and the hard one is taken further only if nothing has been refuted.
    """
    found: dict[Statement, Finding] = {}
    stopped: dict[Statement, int] = {}
    for cap in int(allowance.budget.seconds * _FIRST_STATES_PER_SECOND), None:
        allowance.most_states = cap
        for goal in goals:
            if goal in found:
                continue
            try:
                found[goal] = _decide(goal, least, allowance)
            except TooLarge as stop:
                stopped[goal] = max(stop.args[0], stopped.get(goal, 0))
        if any(finding.certificate is None for finding in found.values()):
            break
    return found, sum(found[goal].states if goal in found else stopped[goal] for goal in goals)


@dataclass
class Attempt:
    """What came of trying a property's statements. `refutations` are words, the shortest first."""

    files: dict[str, str]
    data: Json
    refutations: list[Sequence[str]]
    stopped: str | None
    """Why some statement was left undecided, if one was."""

    def without_refutation(self, prop: Property) -> Outcome:
        if self.stopped:
            return Outcome("unknown", self.stopped, data=self.data)
        proved = proof(prop, self.data["least_n"], self.files)
        return Outcome(proved.verdict, proved.detail, data=self.data | proved.data, files=self.files)


def attempt(prop: Property, least: int, settings: Settings) -> Attempt:
    """Try to certify `prop` for every n >= `least`. Each certificate is checked before it is kept."""
    allowance, goals = Allowance(settings.budget), list(dict.fromkeys(prop.statements(least)))
    if not goals:
        raise InputError("no certificate could prove this property; give --n a range")
    found, states = _search(goals, least, allowance)
    files = {}
    refutations: list[Sequence[str]] = []
    for goal, finding in found.items():
        if finding.certificate is None:
            refutations.append(finding.words)
        else:
            check_certificate(finding.certificate, goal)
            files[certificate_path(goal)] = finding.certificate
    refutations.sort(key=lambda words: (len(words[0]), words))
    stopped = None
    if any(isinstance(goal, Count) and goal.differences() is None for goal in goals if goal not in found):
        stopped = "no word was found against the formula, but only a polynomial in n can be proved; give --n a range"
    elif len(found) < len(goals):
        stopped = allowance.why_stopped(states)
    data: Json = {"least_n": least, "states": states}
    if refutations:
        n = len(refutations[0][0])
        searched_in_full = stopped is None and all(finding.shortest for finding in found.values())
        data |= {"n": n, "shortest": searched_in_full or n == least}
    return Attempt(files, data, refutations, stopped)
