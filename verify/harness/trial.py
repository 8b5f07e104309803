"""One codec under one channel."""

import statistics
import time
from collections.abc import Sequence

from codes.channels.alphabets import BINARY
from codes.channels.counting import free_ball_bound, pattern_count
from codes.channels.definition import Channel, Event, apply, outcomes
from codes.channels.noise import corrupt
from codes.errors import DecodeError, InputError
from verify.harness.subject import Subject
from verify.trusted.results import Json, channel_json, events_json

MAX_DECODES = 10**8
MAX_SYMBOLS = 2 * 10**9
"""The received words of one message, times their length."""
_TIMED_DECODES = 8
_SECONDS_TO_LIST_A_WORD = 2e-5


class Trial:
    """Sends messages through a codec and a channel. Its methods return a witness, or None if all went well."""

    def __init__(self, subject: Subject, channel: Channel) -> None:
        self.subject = subject
        self.channel = channel
        self.decodes = 0

    def _hint(self, message: str) -> str:
        """A codec that puts bits into q-ary words fails on other messages, which is no fault of its own."""
        subject = self.subject
        if hasattr(subject.code, "message_alphabet") or set(message) <= set(subject.message_alphabet[:2]):
            return ""
        return f' (if its messages are bits, give it message_alphabet = "{BINARY}")'

    def encode(self, message: str) -> str | Json:
        """The codeword, or a witness."""
        try:
            return self.subject.encode(message)
        except Exception as error:
            problem = f"encode fails: {type(error).__name__}: {error}{self._hint(message)}"
            return {"failure": "encode", "message": message, "problem": problem}

    def decode(self, message: str, x: str, received: str, events: Sequence[Event]) -> Json | None:
        self.decodes += 1
        decoded = None
        try:
            decoded = self.subject.decode(received)
            if decoded == message:
                return None
            failure, problem = "wrong", "the decoder returns a wrong message without a word of warning"
        except DecodeError as error:
            failure, problem = "declared", f"the decoder declares failure: {error}"
        except Exception as error:
            failure, problem = "crash", f"the decoder crashes: {type(error).__name__}: {error}"
        if apply(x, events, self.channel) != received:
            raise AssertionError("the bursts of a witness do not replay")
        hit = {"x": x, "received": received, "x_bursts": events_json(events), "channel": channel_json(self.channel)}
        return {"failure": failure, "message": message, "decoded": decoded, **hit, "problem": problem}

    def every_pattern(self, message: str) -> Json | None:
        x = self.encode(message)
        if not isinstance(x, str):
            return x
        seen = set()
        for received, events in outcomes(x, self.channel):
            if received not in seen:
                seen.add(received)
                if witness := self.decode(message, x, received, events):
                    return witness
        return None

    @property
    def ball(self) -> int:
        """About how many decodes a message takes."""
        bound = sum(free_ball_bound(self.subject.n, order, self.channel.q) for order in self.channel.orders())
        return min(bound, pattern_count(self.subject.n, self.channel))

    def listable(self, messages: int) -> bool:
        symbols = pattern_count(self.subject.n, self.channel) * self.subject.n
        return messages * self.ball <= MAX_DECODES and symbols <= MAX_SYMBOLS

    def seconds_per_decode(self) -> float:
        """The median of a few timed decodes; a second if none could be timed."""
        times = [1.0]
        message = self.subject.sample_messages()[-1]
        x = self.encode(message)
        if isinstance(x, str):
            for seed in range(_TIMED_DECODES):
                try:
                    received, events = corrupt(x, self.channel.replace(up_to=False), seed=seed)
                except InputError:
                    break
                started = time.perf_counter()
                self.decode(message, x, received, events)
                times.append(time.perf_counter() - started)
        self.decodes = 0
        return statistics.median(times) + _SECONDS_TO_LIST_A_WORD
