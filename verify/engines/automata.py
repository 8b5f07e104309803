"""The automata engine: decides a property for every n, and checks its own certificates before it says so."""

import hashlib
import re

from codes.alignment import ball_size
from codes.errors import LimitError
from verify.automata.checker import Count, Inclusion, check_certificate
from verify.automata.nfa import TooLarge
from verify.automata.prover import MAX_MEMORY, Budget, decide_count, decide_inclusion
from verify.engines.base import Settings
from verify.properties import BallSize, Property, SameConfusion
from verify.results import Outcome

MAX_BURST_LENGTH = 64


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


def decide(prop: Property, least: int, settings: Settings) -> Outcome:
    """Decide `prop` for every n >= `least`."""
    budget, files, states = Budget(settings.budget), {}, 0
    refutations: list[tuple[str, ...]] = []
    unfinished = None
    for statement in statements(prop, least):
        try:
            found = decide_inclusion(statement, budget) if isinstance(statement, Inclusion) else decide_count(statement, budget)
        except TooLarge as stop:
            states += stop.args[0]
            unfinished = "raise --budget" if budget.out_of_time else f"the limit of {MAX_MEMORY >> 30} GB or of automaton size was met"
            continue
        states += found.states
        if found.certificate is None:
            refutations.append(found.words)
        else:
            check_certificate(found.certificate, statement)
            files[certificate_path(statement)] = found.certificate
    data = {"least_n": least, "states": states}
    if refutations:
        words = min(refutations, key=lambda words: (len(words[0]), words))
        if isinstance(prop, SameConfusion):
            other = "fails too" if len(refutations) == 2 else "is undecided" if unfinished else "holds for every n"
            detail = f"{prop.describe(witness := prop.witness(*words) or {})}; the other direction {other}"
            return Outcome("refuted", detail, witness, {**data, "n": len(words[0])})
        if isinstance(prop, BallSize) and len(words[0]) >= least:
            witness = prop.witness(words[0], ball_size(words[0], prop.channel))
            return Outcome("refuted", prop.describe(witness), witness, {**data, "n": len(words[0])})
        return Outcome("unknown", f"the ball size that the proof needs is wrong for {words[0]}; give --n a range", data=data)
    if unfinished:
        return Outcome("unknown", f"stopped after {states} states; {unfinished}", data=data)
    how = "from the certified ball size" if prop.premises else "certificate checked"
    return Outcome("proved", f"for every n >= {least}; {how}", data=data, files=files)
