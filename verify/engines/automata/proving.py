"""The automata engine: decides a property for every n, and checks its own certificates before it says so."""

import hashlib
import re

from codes.channels.alignment import ball_size
from codes.errors import LimitError
from verify.engines.automata.prover import MAX_MEMORY, Budget, Finding, decide_count, decide_inclusion
from verify.engines.base import Settings
from verify.trusted.automata.checker import Count, Inclusion, check_certificate
from verify.trusted.automata.nfa import MAX_STATES, TooLarge
from verify.trusted.properties import BallSize, Property, SameConfusion
from verify.trusted.results import Outcome

MAX_BURST_LENGTH = 64
_FIRST_STATES_PER_SECOND = 200


def supports(prop: Property) -> bool:
    return bool(statements(prop, prop.least_n))


def statements(prop: Property, least: int) -> list[Inclusion | Count]:
    """What must be certified for `prop` to hold from length `least` on."""
    if isinstance(prop, SameConfusion):
        return [Inclusion(prop.first, prop.second, least), Inclusion(prop.second, prop.first, least)]
    sizes = (prop,) if isinstance(prop, BallSize) else prop.premises
    return [Count(size.channel, size.formula) for size in sizes if not size.channel.up_to]


def certificate_path(statement: Inclusion | Count) -> str:
    """Where evidence keeps the certificate. Claims that need the same statement share one file."""
    if isinstance(statement, Inclusion):
        name = f"{statement.first} in {statement.second} from {statement.least}"
    else:
        name = f"ball {statement.channel} {hashlib.sha256(str(statement).encode()).hexdigest()[:8]}"
    return f"certificates/{re.sub('[ ,]', '_', name).replace(':', '-')}.txt"


def check_limits(prop: Property, least: int) -> None:
    for statement in statements(prop, least):
        channel = statement.first if isinstance(statement, Inclusion) else statement.channel
        if max(map(max, channel.bursts)) > MAX_BURST_LENGTH:
            raise LimitError(f"the automata engine takes bursts up to {MAX_BURST_LENGTH} long, got {channel.spec}")


def _search(goals: list[Inclusion | Count], least: int, budget: Budget) -> tuple[dict[Inclusion | Count, Finding], int]:
    """What could be decided, and the states explored.

    One direction of an equivalence may fail at once while the other is hard. So each first gets a
    short try, and the hard one is taken further only if nothing has been refuted.
    """
    found: dict[Inclusion | Count, Finding] = {}
    stopped: dict[Inclusion | Count, int] = {}
    for cap in int(budget.seconds * _FIRST_STATES_PER_SECOND), None:
        budget.most_states = cap
        for goal in (goal for goal in goals if goal not in found):
            try:
                found[goal] = (
                    decide_inclusion(goal, budget) if isinstance(goal, Inclusion) else decide_count(goal, least, budget)
                )
            except TooLarge as stop:
                stopped[goal] = max(stop.args[0], stopped.get(goal, 0))
        if any(finding.certificate is None for finding in found.values()):
            break
    return found, sum(found[goal].states if goal in found else stopped[goal] for goal in goals)


def decide(prop: Property, least: int, settings: Settings) -> Outcome:
    """Decide `prop` for every n >= `least`."""
    budget, goals = Budget(settings.budget), statements(prop, least)
    found, states = _search(goals, least, budget)
    files, unfinished = {}, len(found) < len(goals)
    for goal, finding in found.items():
        if finding.certificate is not None:
            check_certificate(finding.certificate, goal)
            files[certificate_path(goal)] = finding.certificate
    data = {"least_n": least, "states": states}
    if refutations := [finding.words for finding in found.values() if finding.certificate is None]:
        words = min(refutations, key=lambda words: (len(words[0]), words))
        data |= {"n": len(words[0]), "shortest": not unfinished or len(words[0]) == least}
        if isinstance(prop, SameConfusion):
            witness = prop.witness(*words) or {}
            other = (
                "fails too" if len(refutations) == 2 else "is left open (raise --budget)" if unfinished else "is proved"
            )
            return Outcome("refuted", f"{prop.describe(witness)}; the other direction {other}", witness, data, files)
        if isinstance(prop, BallSize):
            witness = prop.witness(words[0], ball_size(words[0], prop.channel))
            return Outcome("refuted", prop.describe(witness), witness, data)
        return Outcome(
            "unknown", f"the ball size that the proof needs is wrong for {words[0]}; give --n a range", data=data
        )
    if unfinished:
        limits = f"the limit is {MAX_MEMORY >> 30} GB, and {MAX_STATES} states per automaton"
        return Outcome(
            "unknown", f"stopped after {states} states; {'raise --budget' if budget.out_of_time else limits}", data=data
        )
    how = "from the certified ball size" if prop.premises else "certificate checked"
    return Outcome("proved", f"for every n >= {least}; {how}", data=data, files=files)
