"""Standard output and error that outlast their reader, and a spinner for when the terminal has been silent."""

import io
import os
import sys
import threading
import time
from contextlib import suppress
from typing import Any, TextIO

_SILENT_SECONDS = 1.5
_FRAMES = "|/-\\"


class Spinner:
    """Shows the time elapsed on standard error. A progress bar redraws often, and so keeps it away."""

    def __init__(self, *, enabled: bool) -> None:
        self.enabled = enabled
        self._started = self._last_output = time.monotonic()
        self._in_mid_line = False
        self._width = self._turns = 0
        self._lock = threading.RLock()

    def _draw(self, text: str) -> None:
        with suppress(OSError):
            os.write(2, f"\r{text:<{self._width}}\r".encode())
        self._width = len(text)

    def turn(self) -> None:
        with self._lock:
            now = time.monotonic()
            if self.enabled and not self._in_mid_line and now - self._last_output > _SILENT_SECONDS:
                self._turns += 1
                self._draw(f"{_FRAMES[self._turns % len(_FRAMES)]} working, {now - self._started:.0f} s")

    def make_way(self, output: bytes = b"\n") -> None:
        """Clear the line for `output`."""
        with self._lock:
            self._last_output = time.monotonic()
            self._in_mid_line = not output.endswith(b"\n") and b"\x1b" not in output
            if self._width:
                self._draw("")

    def forked(self) -> None:
        """The thread that may hold the lock does not exist in a fork."""
        self._lock = threading.RLock()

    def stop(self) -> None:
        self.enabled = False
        self.make_way()


class _Outlet(io.RawIOBase):
    """Drops what is written once the reader has gone, so that the command still saves and gives its true exit code."""

    def __init__(self, raw: Any, spinner: Spinner, *, essential: bool) -> None:
        """A failure to write is raised only if the stream is `essential`."""
        self._essential = essential
        self._raw, self._spinner, self._on_terminal = raw, spinner, raw.isatty()
        self._failed = False

    def writable(self) -> bool:
        return True

    def fileno(self) -> int:
        return self._raw.fileno()

    def isatty(self) -> bool:
        return self._on_terminal

    def write(self, data: Any) -> int:
        if self._on_terminal:
            self._spinner.make_way(bytes(data))
        elif self._spinner.enabled:  # a pager may have the terminal now
            self._spinner.stop()
        try:
            return len(data) if self._failed else self._raw.write(data)
        except (BrokenPipeError, ConnectionResetError):
            return len(data)
        except OSError:
            self._failed = True  # say so once, and not again at exit
            if self._essential:
                raise
            return len(data)


def _wrapped(stream: TextIO | None, spinner: Spinner, errors: str, *, for_messages: bool) -> TextIO:
    if stream is None:  # the shell closed it
        return open(os.devnull, "w", errors=errors)
    outlet = _Outlet(getattr(stream.buffer, "raw", stream.buffer), spinner, essential=not for_messages)
    by_line = for_messages or bool(stream.line_buffering or getattr(stream, "write_through", False))
    return io.TextIOWrapper(io.BufferedWriter(outlet), stream.encoding, errors, line_buffering=by_line)


def take_over_streams() -> Spinner:
    """Replace `sys.stdout` and `sys.stderr` for the rest of the process."""
    spinner = Spinner(enabled=sys.stderr is not None and sys.stderr.isatty())
    sys.stdout = _wrapped(sys.stdout, spinner, "replace", for_messages=False)
    sys.stderr = _wrapped(sys.stderr, spinner, "backslashreplace", for_messages=True)
    return spinner
