"""A codec that is a program, which reads a line and answers with a line."""

import faulthandler
import os
import shlex
import shutil
import signal
import subprocess
from contextlib import suppress
from typing import NoReturn

from codes.errors import EncodeError, InputError, LimitError
from codes.running.budget import GRACE_SECONDS
from verify.harness.calling.trail import MAX_WORD

_FAILS = "fail"
_LONGEST_LINE = 4 * MAX_WORD
_BYTES_AT_A_TIME = 2**16


def command_words(command: str) -> tuple[str, ...]:
    """The command cut into words as a shell would, though none is run."""
    try:
        words = shlex.split(command)
    except ValueError as error:
        raise InputError(f"cannot read the command {command!r}: {error}") from None
    if not words:
        raise InputError("the command of the codec is empty")
    if shutil.which(words[0]) is None:
        beside = f", unless you mean ./{words[0]}" if os.path.isfile(words[0]) and os.sep not in words[0] else ""
        raise InputError(f"cannot run {words[0]}: there is no such program, or it is not executable{beside}")
    return tuple(words)


class Program:
    """It is started on a worker, whose standard error it shares."""

    def __init__(self, words: tuple[str, ...], k: int) -> None:
        self.k = k
        try:
            self.process = subprocess.Popen(words, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        except OSError as error:
            raise InputError(f"cannot run {words[0]}: {error.strerror}") from None

    def _end_alike(self) -> NoReturn:
        """End the worker as the program ended, so that its crash is reported as any other."""
        try:
            status = self.process.wait(GRACE_SECONDS)
        except subprocess.TimeoutExpired:
            raise EOFError("the program has closed its output") from None
        if status < 0:
            faulthandler.disable()
            with suppress(OSError):  # SIGKILL has no handler to remove
                signal.signal(-status, signal.SIG_DFL)
            signal.raise_signal(-status)
        os._exit(status)

    def _read_through_line_end(self) -> bytes:
        """With whatever else has come by then."""
        assert self.process.stdout
        read = bytearray()
        while len(read) < _LONGEST_LINE:
            more = os.read(self.process.stdout.fileno(), _BYTES_AT_A_TIME)
            if not more:
                self._end_alike()
            read += more
            if b"\n" in more:
                break
        return bytes(read)

    def _ask(self, line: str) -> str:
        assert self.process.stdin
        with suppress(BrokenPipeError):
            self.process.stdin.write(f"{line}\n".encode())
            self.process.stdin.flush()
        answer, _, surplus = self._read_through_line_end().partition(b"\n")
        if surplus.strip():
            raise LimitError(f"the program answers {line!r:.80} with more than one line; it must print nothing else")
        return answer.decode(errors="replace").strip()

    def encode(self, message: str) -> str:
        answer = self._ask(f"encode {message}")
        if answer == _FAILS:
            raise EncodeError(f"the program answers {_FAILS}")
        return answer

    def decode(self, received: str) -> list[str] | str | None:
        """Candidates stand apart by spaces."""
        answer = self._ask(f"decode {received}")
        if answer == _FAILS:
            return None
        return answer.split() if " " in answer else answer
