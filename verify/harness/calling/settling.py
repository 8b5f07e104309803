"""Find the forms in which a codec takes its words, and notice a failure that only our choice of form has caused."""

import hashlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import NamedTuple

from codes.errors import InputError
from codes.running.budget import Budget
from verify.harness.calling import findings as f
from verify.harness.calling.findings import EncodeFailed, Finding
from verify.harness.calling.forms import Forms, form_of
from verify.harness.calling.subject import Subject

Damage = Callable[[bytes, int], bytes | None]
"""From a codeword and a number to a received word, or to None if there is none."""
_PROBES = 3
_MOST_COMPARISONS, _LEAST_COMPARISONS, _SECONDS_TO_COMPARE = 6, 2, 2.0


class Settled(NamedTuple):
    forms: Forms
    length: int | None
    """Of a codeword, if the encoder made one."""


def undamaged(x: bytes, number: int) -> bytes:
    return x


def probe_message(k: int, q: int, number: int) -> bytes:
    """A message that depends on its number alone, on every machine."""
    return bytes(byte % q for byte in hashlib.shake_128(str(number).encode()).digest(k))


def _probe(subject: Subject, number: int) -> bytes:
    return probe_message(subject.declared.k, subject.messages.q, number)


def _message_forms(subject: Subject) -> list[str]:
    if subject.conventions.takes:
        return [subject.conventions.takes]
    if subject.messages.is_hex:
        return ["bytes", "uint8", "int64", "list"]
    return ["uint8", "int64", "text", "list", "bytes"]


def _forms_with(subject: Subject, message_form: str) -> list[Forms]:
    """With each form that the decoder may take, the likeliest first. That depends on what the encoder returns."""
    subject.speak(Forms(message_form, message_form))
    for message in _probe(subject, 0), bytes(subject.declared.k):
        with suppress(EncodeFailed):
            subject.encode(message)
            break
    else:
        return [subject.forms]
    returned = form_of(subject.last_codeword, subject.words)
    is_named_text = returned == "text" and subject.words.alphabet != "01"
    if takes := subject.conventions.takes:
        is_other_alphabet = subject.messages.q != subject.words.q
        return [Forms(takes, returned if is_named_text or (is_other_alphabet and takes == "bytes") else takes)]
    wants_it_back = is_named_text or returned in ("bytes", "bytearray", "ascii") or message_form in ("bytes", "text")
    received = [returned, message_form] if wants_it_back else [message_form, returned]
    return [Forms(message_form, form) for form in dict.fromkeys(received)]


def _round_trips(subject: Subject, forms: Forms, damage: Damage) -> Iterator[Finding | None]:
    subject.speak(forms)
    for number in range(_PROBES):
        message = _probe(subject, number)
        try:
            x = subject.encode(message)
        except EncodeFailed as failed:
            yield failed.finding
            continue
        if (received := damage(x, number)) is not None:
            yield subject.decode(message, x, received)


def usual_forms(subject: Subject) -> Settled:
    """The forms to try first."""
    subject.lengths = set()
    forms = _forms_with(subject, _message_forms(subject)[0])[0]
    return Settled(forms, max(subject.lengths, default=None))


def _always_works(subject: Subject, forms: Forms, damage: Damage) -> bool:
    findings = list(_round_trips(subject, forms, damage))
    return bool(findings) and not any(findings)


def _refuse_if_never_readable(subject: Subject, forms: Forms, damages: list[Damage]) -> None:
    findings = [finding for damage in damages for finding in _round_trips(subject, forms, damage)]
    if findings[0] and all(finding and finding.failure == f.UNREADABLE for finding in findings):
        raise InputError(f"{findings[0].problem}; a word is a row of numbers, bytes or text")


def better_forms(damages: list[Damage], subject: Subject) -> Settled | None:
    """Forms in which the codec always works on a few words, if in the present ones it never does."""
    usual = subject.forms
    if any(None in _round_trips(subject, usual, damage) for damage in damages):
        return None
    subject.may_be_spoiled = True
    for message_form in _message_forms(subject):
        with suppress(InputError):  # in a form that it does not take, a codec may return anything
            subject.lengths = set()
            for forms in _forms_with(subject, message_form):
                if any(_always_works(subject, forms, damage) for damage in damages):
                    is_overflow = forms.message == "int64" and usual.message == "uint8"
                    return None if is_overflow else Settled(forms, max(subject.lengths))  # left to `blame_on_forms`
    _refuse_if_never_readable(subject, usual, damages)
    return None


def _holds_foreign_functions(code: object) -> bool:
    attributes = getattr(code, "__dict__", {}).values()
    return any(type(value).__module__.startswith(("ctypes", "cffi", "_cffi")) for value in attributes)


def _rival_forms(subject: Subject) -> list[Forms]:
    """Those in which a codec that is given uint8 arrays may have been meant to run.

    Wider numbers could overrun a buffer in C, which must not happen in the caller's process.
    """
    if not subject.trail.process and _holds_foreign_functions(subject.code):
        return []
    wider = ["int64", "list"] if isinstance(subject.last_codeword, list) else ["int64"]
    return [Forms(*(form if given == "uint8" else given for given in subject.forms)) for form in wider]


def _only_fails_in(usual: Forms, rival: Forms, subject: Subject, attempt: Callable[[], Finding | None]) -> bool:
    """Compared several times, so that a decoder that draws lots does not pass for one."""
    time = Budget(_SECONDS_TO_COMPARE)
    for done in range(_MOST_COMPARISONS):
        if done >= _LEAST_COMPARISONS and time.over:
            break
        subject.speak(rival)
        try:
            if attempt():
                return False
        except InputError:
            return False
        finally:
            subject.speak(usual)
        if not attempt():
            return False
    return True


def sample_answers(damage: Damage | None, count: int, seconds: float, subject: Subject) -> list[object]:
    """What the codec makes of up to `count` messages. Without `damage`, it only encodes."""
    time, answers = Budget(seconds), list[object]()
    for number in range(count):
        if number and time.over:
            break
        message = _probe(subject, number)
        try:
            x = subject.encode(message)
        except EncodeFailed:
            answers.append(None)
            continue
        received = damage and damage(x, number)
        finding = None if received is None else subject.decode(message, x, received)
        answers.append((x, finding and (finding.failure, finding.decoded)))
    return answers


def blame_on_forms(attempt: Callable[[], Finding | None], subject: Subject) -> Finding | None:
    """An undecided finding, if an `attempt` that fails passes whenever the numbers are wider than uint8."""
    finding = attempt()
    if finding is None or finding.failure == f.HANG:
        return None
    for rival in _rival_forms(subject):
        subject.may_be_spoiled = True
        if _only_fails_in(subject.forms, rival, subject, attempt):
            form = "list" if "list" in rival else "int64"
            problem = (
                f"on uint8 arrays, whose sums wrap at 256, {finding.problem}; as {form} the same words pass, so "
                f"give --takes {form}, or --takes uint8 if it must work on those"
            )
            return Finding(f.UNDECIDED, problem, finding.message)
    return None
