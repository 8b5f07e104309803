"""What is looked into once a verdict is at hand, because it could undo the verdict or mislead its reader."""

from contextlib import suppress
from functools import partial

from codes.running.budget import Budget
from verify.harness.calling import findings as f
from verify.harness.calling.bench import Bench
from verify.harness.calling.findings import EncodeFailed, Finding
from verify.harness.calling.settling import Damage, probe_message, undamaged
from verify.harness.calling.sources import Copy
from verify.harness.calling.subject import Subject
from verify.harness.messages import Messages
from verify.harness.verdicts import add_note, outcome_of
from verify.trusted.results import PASSES, Outcome

_SECONDS, _MOST_MESSAGES, _CONFIRMATIONS = 0.3, 50, 8
_MOST_ENCODES, _SECONDS_TO_ENCODE_AGAIN = 100, 0.02
_REMEMBERS = "a word that decodes just after its message was encoded fails after another message was"
_ADVICE = "give --side-information if the decoder is meant to use what the encoder left behind"


def _needs_its_own_encode(subject: Subject, damage: Damage, number: int) -> bool:
    """Tried several times over, so that a decoder that draws lots does not pass for one."""
    q = subject.messages.q
    message = probe_message(subject.declared.k, q, number)
    other = bytes((symbol + 1) % q for symbol in message)
    for _ in range(_CONFIRMATIONS):
        x = subject.encode(message)
        received = damage(x, number)
        if received is None or subject.decode(message, x, received):
            return False
        subject.encode(other)
        if not subject.decode(message, x, received):
            return False
    return True


def _remembers(damage: Damage, subject: Subject) -> bool:
    time = Budget(_SECONDS)
    for number in range(_MOST_MESSAGES):
        with suppress(EncodeFailed):
            if _needs_its_own_encode(subject, damage, number):
                return True
        if time.over:
            break
    return False


def unless_it_remembers(outcome: Outcome, bench: Bench, damage: Damage, *, or_undamaged: bool = False) -> Outcome:
    """Each word is decoded just after it was encoded, when a shared buffer may still hold the answer.

    `or_undamaged` is for `damage` that the codec may never correct.
    """
    is_exempt = bench.conventions.side_information or bench.declared.is_built_in
    if is_exempt or outcome.verdict not in (*PASSES, "measured"):
        return outcome
    back = bench.run(partial(_remembers, damage))
    if back.finding:
        return Outcome(
            "unknown", f"when words are decoded out of turn, {back.finding.problem}; {_ADVICE}", data=outcome.data
        )
    if back.value or (or_undamaged and bench.run(partial(_remembers, undamaged)).value):
        return Outcome("unknown", f"{_REMEMBERS}; {_ADVICE}", data=outcome.data)
    return outcome


def _codewords(message: bytes, subject: Subject) -> set[bytes] | Finding:
    time, codewords = Budget(_SECONDS_TO_ENCODE_AGAIN), set()
    for done in range(1, _MOST_ENCODES + 1):
        try:
            codewords.add(subject.encode(message))
        except EncodeFailed as failed:
            return failed.finding
        if done > 1 and time.over:
            break
    return codewords


def unless_encodings_differ(holds: Outcome, bench: Bench, messages: Messages) -> Outcome:
    """An encoder that draws lots, as it runs or as each worker builds it, has codewords that no listing has seen."""
    for message in messages.awkward:
        errands = [bench.send(partial(_codewords, message)) for _ in range(bench.errands_at_once)]
        codewords: set[bytes] = set()
        for back in map(bench.receive, errands):
            answer = back.finding or back.value
            if isinstance(answer, Finding):
                return noting_if_it_passes_alone(outcome_of(answer, bench, None), bench, answer)
            codewords |= answer
        if len(codewords) > 1:
            detail = f"{holds.detail}, but a message has several codewords, and one was tried"
            return Outcome("tested", detail, data=holds.data)
    return holds


def note_lengths(outcome: Outcome, bench: Bench, lengths: set[int]) -> None:
    if len(lengths) > 1:
        outcome.data["lengths"] = [min(lengths), max(lengths)]
        add_note(outcome, f"the codewords have {min(lengths)} to {max(lengths)} symbols")
    elif lengths and lengths != {bench.n}:
        add_note(outcome, f"the codec says n={bench.n}, and each codeword that was tried has {min(lengths)} symbols")


def _passes(message: bytes, received: bytes | None, subject: Subject) -> bool:
    with suppress(EncodeFailed):
        x = subject.encode(message)
        return received is None or not subject.decode(message, x, received)
    return False


def noting_if_it_passes_alone(outcome: Outcome, bench: Bench, finding: Finding | None) -> Outcome:
    """A witness is a failure that happened. Its reader should know if replaying it will not show that."""
    witness = outcome.witness
    if witness is None:
        return outcome
    if isinstance(bench.source, Copy) and witness["failure"] in (f.CRASH, f.HANG, f.ENCODE):
        add_note(outcome, "this was a copy in a new process; if it lacked some set-up, give in_process=True")
    if finding and finding.failure == f.HANG:  # which is too slow to see twice
        return outcome
    message = bench.declared.messages.read(witness["message"])
    received = bench.declared.words.read(witness["received"]) if "received" in witness else None
    back = bench.run_afresh(partial(_passes, message, received))
    if back and back.value:
        outcome.data["fails_alone"] = False
        add_note(
            outcome, "a new codec passes on this input alone, so the failure depends on earlier calls or on chance"
        )
    return outcome
