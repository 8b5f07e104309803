"""What is done with one message, in each kind of run."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from codes.channels.definition import Channel
from codes.running.budget import Spent
from verify.harness.calling import findings as f
from verify.harness.calling.batches import Deadline, Work
from verify.harness.calling.findings import EncodeFailed, Finding
from verify.harness.calling.subject import Subject
from verify.harness.noise.base import Noise
from verify.harness.noise.bursts import BurstNoise
from verify.harness.noise.listing import received_words
from verify.trusted.sketches.terms import Term

PATTERNS_A_MESSAGE = 4
_SECONDS_TO_SHRINK = 1.0

Numbered = Callable[[int], bytes]
"""Gives the message of each number."""


def _untouched() -> Finding:
    return Finding(f.UNTOUCHED, "the channel cannot act on this codeword")


@dataclass(frozen=True)
class EveryPattern(Work):
    """Decode each word that the channel can make of the codeword once."""

    message: Numbered
    channel: Channel

    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
        message = self.message(number)
        x = subject.encode(message)
        seen = set()
        for received in received_words(x, self.channel):
            deadline.check()
            if received not in seen:
                seen.add(received)
                if finding := subject.decode(message, x, received):
                    return finding
        subject.decodes += len(seen)
        return None if seen else _untouched()


@dataclass(frozen=True)
class SomePatterns(Work):
    message: Numbered
    noise: BurstNoise

    def _hit(self, subject: Subject, message: bytes, number: int, deadline: Deadline) -> Finding | None:
        x = subject.encode(message)
        for draw in range(PATTERNS_A_MESSAGE * number, PATTERNS_A_MESSAGE * (number + 1)):
            received = self.noise.hit(x, draw)
            if received is None:
                return _untouched()
            deadline.check()
            if finding := subject.decode(message, x, received):
                return finding
        subject.decodes += PATTERNS_A_MESSAGE
        return None

    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
        return self._hit(subject, self.message(number), number, deadline)

    def smaller(self, subject: Subject, finding: Finding) -> Finding:
        """Set ever shorter stretches of the message to zero, while it still fails under the same draws."""
        number, k = finding.number, len(finding.message)
        deadline = Deadline(_SECONDS_TO_SHRINK)
        widths = [1 << power for power in reversed(range(k.bit_length() + 1))]
        stretches = ((start, width) for width in widths for start in range(0, k, width))
        with suppress(Spent):
            for start, width in stretches:
                stretch = finding.message[start : start + width]
                if any(stretch):
                    deadline.check()
                    message = finding.message[:start] + bytes(len(stretch)) + finding.message[start + width :]
                    with suppress(EncodeFailed):
                        other = self._hit(subject, message, number, deadline)
                        finding = other if other and other.failure == finding.failure else finding
        return finding


@dataclass(frozen=True)
class Trials(Work):
    """One random message and one draw of errors. A failure is counted, and the run goes on."""

    message: Numbered
    noise: Noise
    counted = (f.DECLARED, f.WRONG, f.UNTOUCHED)

    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
        message = self.message(number)
        x = subject.encode(message)
        received = self.noise.hit(x, number)
        return _untouched() if received is None else subject.decode(message, x, received)


@dataclass(frozen=True)
class Undamaged(Work):
    message: Numbered

    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
        message = self.message(number)
        x = subject.encode(message)
        return subject.decode(message, x, x)


@dataclass(frozen=True)
class Meets(Work):
    """Hold the codeword against a condition."""

    message: Numbered
    condition: Term

    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
        message = self.message(number)
        x = subject.encode(message)
        if self.condition.at(x, subject.words.q):
            return None
        return Finding(f.UNMET, "a codeword does not meet the condition", message, x)


@dataclass(frozen=True)
class Given:
    """The same message for every number."""

    message: bytes

    def __call__(self, number: int) -> bytes:
        return self.message


@dataclass(frozen=True)
class Replay(Work):
    """One received word, if the noise can make it of the message's codeword."""

    message: bytes
    received: bytes
    noise: Noise

    def attempt(self, subject: Subject, number: int, deadline: Deadline) -> Finding | None:
        x = subject.encode(self.message)
        return subject.decode(self.message, x, self.received) if self.noise.can_make(x, self.received) else _untouched()
