"""The inside of a worker process: take a call, run it, and send back what came of it."""

import os
import pickle
import queue
import sys
import threading
import traceback
from contextlib import suppress
from typing import BinaryIO, NoReturn

from codes.running.clock import PROCESS_CLOCK
from codes.running.machine import kill_descendants

PAUSED, RETURNED, RAISED = "paused", "returned", "raised"
"""The kinds of message to the parent. Each comes with one value."""
_KNOWN_TO_PARENT = ("builtins", "codes", "verify")


def _portable(error: Exception) -> Exception:
    """The error as the parent can raise it, with the traceback from here as a note."""
    copy: Exception = RuntimeError(f"{type(error).__name__}: {error}")
    if type(error).__module__.partition(".")[0] in _KNOWN_TO_PARENT:
        with suppress(Exception):
            copy = pickle.loads(pickle.dumps(error))
    copy.__notes__ = [*getattr(error, "__notes__", ())]
    copy.add_note("In a worker:\n" + "".join(traceback.format_exception(error)))
    return copy


def _listen(pipe: BinaryIO, calls: queue.SimpleQueue[bytes]) -> NoReturn:
    """The pipe closes when the parent has gone, even by a kill. Then this process ends, even in mid-call."""
    try:
        while True:
            calls.put(pickle.load(pipe))
    finally:
        kill_descendants(os.getpid())
        os._exit(0)


def _end_with_parent(lifeline: int) -> None:
    """Have Linux end this process and its group, by SIGIO, once the parent's end of an unused pipe closes.

    Unlike `_listen`, that works while C code holds the GIL.
    """
    if sys.platform == "linux":
        import fcntl

        fcntl.fcntl(lifeline, fcntl.F_SETOWN, -os.getpid())
        fcntl.fcntl(lifeline, fcntl.F_SETFL, os.O_ASYNC)


def _answer_calls() -> NoReturn:
    from_parent, to_parent = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)  # a job must neither read a call nor print a reply
    os.dup2(2, 1)
    sending = threading.Lock()

    def send(kind: str, value: object) -> None:
        message = pickle.dumps((kind, value))
        with sending:
            to_parent.write(message)
            to_parent.flush()

    calls: queue.SimpleQueue[bytes] = queue.SimpleQueue()
    threading.Thread(target=_listen, args=(from_parent, calls), daemon=True).start()
    PROCESS_CLOCK.on_change = lambda paused: send(PAUSED, paused)
    with suppress(Exception):  # a call will meet the same error, and report it
        prepare = pickle.loads(calls.get())
        prepare()
    send(PAUSED, False)
    while True:
        request = calls.get()
        try:
            call = pickle.loads(request)
            PROCESS_CLOCK.now()  # from its first reading, the clock listens to numba
            send(RETURNED, call())
        except Exception as error:
            send(RAISED, _portable(error))


def serve(lifeline: int) -> NoReturn:
    """Answer calls until the parent goes, or one of them ends the process."""
    try:
        _end_with_parent(lifeline)
        _answer_calls()
    except SystemExit as leaving:  # Python would wait for any thread that a job has started
        os._exit(leaving.code if isinstance(leaving.code, int) else 1)
    except BaseException as error:
        print(repr(error), file=sys.stderr, flush=True)
        os._exit(1)
