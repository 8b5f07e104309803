"""A codec as the harness sees it: from words to words, with every way to fail turned into a finding."""

from collections.abc import Callable
from functools import partial
from typing import Any

from numpy import ndarray

from codes.channels.alphabets import BINARY
from codes.errors import DecodeError, InputError, LimitError
from codes.running.clock import PROCESS_CLOCK
from verify.harness.calling import findings as f
from verify.harness.calling.conventions import Conventions
from verify.harness.calling.declarations import read_declarations
from verify.harness.calling.findings import EncodeFailed, Finding, place_of
from verify.harness.calling.forms import UINT8, Forms, NoWord, StraySymbol, candidates_in, giver, values_of
from verify.harness.calling.trail import Trail

_SILENTLY_WRONG = "the decoder returns a wrong message without a word of warning"


class _Late(Exception):
    """A call came back, but after its timeout. The watch looks too seldom to see every such call."""


def _check_on_time(started: float, timeout: float) -> None:
    if (seconds := PROCESS_CLOCK.now() - started) > timeout:
        raise _Late(f"takes {seconds:.3g} s, past the timeout of {timeout:g} s")


def _timed(timeout: float, call: Callable[[Any], Any], word: Any) -> Any:
    started = PROCESS_CLOCK.now()
    try:
        answer = call(word)
    except Exception:
        _check_on_time(started, timeout)
        raise
    _check_on_time(started, timeout)
    return answer


def _described(error: BaseException) -> str:
    if isinstance(error, SystemExit):
        return f"it calls sys.exit({'' if error.code is None else repr(error.code)})"
    return f"{type(error).__name__}: {error}"[:500]


class Subject:
    """Any object with `encode` and `decode`. Each call is noted in `trail` first."""

    def __init__(self, code: Any, conventions: Conventions, asked_k: int | None = None) -> None:
        self.code, self.conventions = code, conventions
        self.declared = read_declarations(code, conventions, asked_k)
        self.words, self.messages = self.declared.words, self.declared.messages
        self.trail = Trail()
        self.decodes = 0
        """Of the messages that have passed. The work counts them."""
        self.may_be_spoiled = False
        """Whether it was given words in a form that it may not take, and so is not to be trusted further."""
        self.lengths: set[int] = set()
        self.last_codeword: object = None
        """As the codec returned it."""
        self._encode, self._decode = code.encode, code.decode
        if conventions.timeout is not None:
            self._encode = partial(_timed, conventions.timeout, code.encode)
            self._decode = partial(_timed, conventions.timeout, code.decode)
        self.speak(Forms("uint8", "uint8"))

    def speak(self, forms: Forms) -> None:
        self.forms = forms
        self._as_message = giver(forms.message, self.messages)
        self._as_received = giver(forms.received, self.words)

    def _bits_hint(self, message: bytes) -> str:
        """A codec that puts bits into q-ary words fails on other messages, which is no fault of its own."""
        if self.declared.messages_are_stated or self.declared.is_built_in or max(message) < 2:
            return ""
        return f'if its messages are bits, give it message_alphabet = "{BINARY}", or give --message-q 2'

    def _encoder_raised(self, message: bytes, error: BaseException) -> Finding:
        if isinstance(error, _Late):
            return Finding(f.HANG, f"the encoder {error}", message)
        problem = f"encode fails: {_described(error)}"
        return Finding(f.ENCODE, problem, message, place=place_of(error), hint=self._bits_hint(message))

    def _unreadable_codeword(self, flaw: NoWord | StraySymbol, message: bytes) -> Exception:
        """A stray symbol is the codec's fault only if its alphabet was stated."""
        if isinstance(flaw, NoWord):
            return EncodeFailed(Finding(f.UNREADABLE, f"encode returns {flaw}, which is no word", message))
        problem = f"encode returns {flaw}, and the symbols are {self.words}"
        if self.declared.own_alphabet or self.conventions.alphabet:
            return EncodeFailed(Finding(f.ENCODE, problem, message))
        return InputError(f"{problem}; name its own with --alphabet or --q, which is 256 for bytes")

    def encode(self, message: bytes) -> bytes:
        """The codeword. Raises `EncodeFailed`."""
        given, trail = self._as_message(message), self.trail
        trail.start_encoding(message)
        try:
            answer = self.last_codeword = self._encode(given)
        except LimitError:
            raise
        except (Exception, SystemExit) as error:
            raise EncodeFailed(self._encoder_raised(message, error)) from None
        finally:
            trail.end_encoding()
        try:
            x = values_of(answer, self.words)
        except (NoWord, StraySymbol) as flaw:
            raise self._unreadable_codeword(flaw, message) from None
        trail.note_codeword(x)
        self.lengths.add(len(x))
        return x

    def _decoder_raised(self, error: BaseException) -> Finding:
        if isinstance(error, _Late):
            return Finding(f.HANG, f"the decoder {error}")
        if isinstance(error, DecodeError):
            return Finding(f.DECLARED, f"the decoder declares failure: {error}")
        if any(kind.__name__ in self.conventions.fails_with for kind in type(error).__mro__):
            return Finding(f.DECLARED, f"the decoder declares failure: {_described(error)}")
        finding = Finding(f.CRASH, f"the decoder crashes: {_described(error)}", place=place_of(error))
        if isinstance(error, Exception):
            finding.hint = f"if that means it cannot decode, give --fails-with {type(error).__name__}"
        return finding

    def _judge_list(self, message: bytes, items: list[Any]) -> Finding | None:
        most = self.conventions.list_size
        if most is None and len(items) > 1:
            raise InputError(
                f"decode returns {len(items)} items; if they are candidates, give --list with the most that it may "
                "return, and otherwise return the message alone"
            )
        candidates = list(dict.fromkeys(values_of(item, self.messages) for item in items))
        if not any(candidates):
            return Finding(f.DECLARED, "the decoder declares failure: its answer is empty")
        if message not in candidates:
            problem = _SILENTLY_WRONG if len(candidates) == 1 else "the decoder's list does not hold the message"
            is_bits = max(candidates[0], default=0) < 2
            return Finding(f.WRONG, problem, decoded=candidates, hint=self._bits_hint(message) if is_bits else "")
        if len(candidates) > (most or 1):
            problem = f"the decoder lists {len(candidates)} candidates, and may list {most}"
            return Finding(f.DECLARED, problem, decoded=candidates)
        return None

    def _judge(self, message: bytes, answer: Any) -> Finding | None:
        if answer is None:
            return Finding(f.DECLARED, "the decoder declares failure")
        try:
            items = candidates_in(answer, self.declared.k)
            if items is None and values_of(answer, self.messages) == message:
                return None
            return self._judge_list(message, [answer] if items is None else items)
        except StraySymbol as what:
            return Finding(f.WRONG, f"the decoder returns {what}, and messages have the symbols {self.messages}")
        except NoWord as what:
            return Finding(f.UNREADABLE, f"the decoder returns {what}, which is neither a message nor None")

    def decode(self, message: bytes, x: bytes, received: bytes) -> Finding | None:
        """What is amiss with the decoder's answer, if anything. `x` is the codeword that was made last."""
        given, trail = self._as_received(received), self.trail
        trail.start_decoding(received)
        try:
            answer = self._decode(given)
        except LimitError:
            raise
        except (Exception, SystemExit) as error:
            finding: Finding | None = self._decoder_raised(error)
        else:
            if type(answer) is ndarray and answer.dtype is UINT8 and answer.tobytes() == message and answer.ndim == 1:
                return None  # the usual case, quickly
            finding = self._judge(message, answer)
        finally:
            trail.end_decoding()
        if finding:
            finding.message, finding.x, finding.received = message, x, received
        return finding
