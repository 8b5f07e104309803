"""From findings to witnesses, and from outcomes to results."""

from decimal import ROUND_CEILING, Context

from codes.channels.definition import Event
from verify.harness.calling import findings as f
from verify.harness.calling.bench import Bench
from verify.harness.calling.findings import Finding
from verify.harness.calling.sources import Live
from verify.harness.calling.spelling import Spelling
from verify.harness.noise.base import Noise
from verify.trusted.results import Json, Outcome, Result
from verify.trusted.scope import with_named_scope

_LONGEST_QUOTED = 80


def rounded_up(bound: float, digits: int) -> float:
    return float(Context(digits, ROUND_CEILING).create_decimal(repr(bound)))


def _event_json(event: Event, spelling: Spelling) -> Json:
    deleted, inserted = (spelling.shown(spelling.values(part)) for part in (event.deleted, event.inserted))
    return Event(event.position, deleted, inserted)._asdict()


def _failure(finding: Finding) -> str:
    if finding.received is None:
        return f.UNMET if finding.failure == f.UNMET else f.ENCODE
    return f.CRASH if finding.failure == f.UNREADABLE else finding.failure


def _hit_json(finding: Finding, bench: Bench, noise: Noise) -> Json:
    assert finding.x is not None and finding.received is not None
    words = bench.declared.words
    decoded = [bench.declared.messages.shown(candidate) for candidate in finding.decoded]
    hit: Json = {"decoded": decoded[0] if decoded else None}
    if len(decoded) > 1:
        hit = {"decoded": None, "candidates": decoded}
    hit |= {"x": words.shown(finding.x), "received": words.shown(finding.received)}
    if (events := noise.events(finding.x, finding.received, finding.number)) is not None:
        hit["x_bursts"] = [_event_json(event, words) for event in events]
    return hit | {"channel": noise.to_json()}


def witness_of(finding: Finding, bench: Bench, noise: Noise | None) -> Json:
    witness: Json = {"failure": _failure(finding), "message": bench.declared.messages.shown(finding.message)}
    if noise and finding.received is not None:
        witness |= _hit_json(finding, bench, noise)
    elif finding.x is not None:
        witness["x"] = bench.declared.words.shown(finding.x)
    if finding.place:
        witness |= finding.place._asdict()
    if finding.signal:
        witness["signal"] = finding.signal
    return witness | {"problem": finding.problem}


def outcome_of(finding: Finding, bench: Bench, noise: Noise | None) -> Outcome:
    """Refuted, unless the cause may be ours."""
    if finding.failure != f.UNDECIDED:
        detail = f"{finding.problem} ({finding.place})" if finding.place else finding.problem
        detail = f"{detail}; {finding.hint}" if finding.hint else detail
        return Outcome("refuted", detail, witness_of(finding, bench, noise))
    outcome = Outcome("unknown", finding.problem)
    if finding.message:
        given = {"message": bench.declared.messages.shown(finding.message)}
        if finding.received is not None:
            given["received"] = bench.declared.words.shown(finding.received)
        outcome.data["input"] = given
        if sum(map(len, given.values())) <= _LONGEST_QUOTED:
            add_note(outcome, f"the input was {', '.join(f'{key} {word}' for key, word in given.items())}")
    return outcome


def add_note(outcome: Outcome, note: str) -> None:
    outcome.data.setdefault("notes", []).append(note)


def setting_of(bench: Bench, asked: Json) -> Json:
    """The parameters of a result but n. `asked` names the errors, or the condition."""
    declared, list_size = bench.declared, bench.conventions.list_size
    setting = {"k": declared.k, **asked, **declared.words.to_json()}
    if declared.messages.q != declared.words.q:
        setting["message_q"] = declared.messages.q
    if bench.conventions.side_information:
        setting["side_information"] = True
    return setting if list_size is None else setting | {"list": list_size}


def result_of(bench: Bench, model: str, asked: Json, engine: str, outcome: Outcome) -> Result:
    if bench.has_other_forms:
        forms = bench.forms
        add_note(outcome, f"encode is given {forms.message} and decode {forms.received}; --takes sets another form")
    if bench.source.k not in (None, bench.declared.k):
        add_note(outcome, f"the codec has k={bench.declared.k}, though it was given k={bench.source.k}")
    if isinstance(bench.source, Live) and not bench.source.is_by_choice:
        add_note(outcome, "the codec ran in this process, since no worker could be given a true copy of it")
    params = setting_of(bench, asked) | {"n": bench.n}
    verdict, witness = outcome.verdict, outcome.witness
    result = Result(bench.source.name, model, params, engine, verdict, witness, outcome.detail, outcome.data)
    return with_named_scope(result)
