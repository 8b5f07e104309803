"""The process that runs pieces: one JSON request per line in, one answer out. `guard` starts and watches it."""

import json
import os
import queue
import sys
import tempfile
import threading
from functools import cache
from pathlib import Path
from typing import TextIO

from numba.core import event

from codes.errors import InputError
from verify.checking.tasks import Task
from verify.engines.base import Settings
from verify.engines.exhaustive import scanning as exhaustive
from verify.papers.catalogue import find_claim, list_claims
from verify.trusted.claim import Claim
from verify.trusted.results import Json


@cache
def _user_claims(source: str) -> list[Claim]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "claims.py"
        path.write_text(source, encoding="utf-8")
        return list_claims(path)


def answer(piece: Json, seconds: float) -> Json:
    """Run one piece: a shard's scan, or a whole task's result."""
    claim = find_claim(piece["claim"], _user_claims(piece["source"]) if piece["source"] else ())
    task = Task(claim, piece["model"], piece["setting"], piece["n"], piece["engine"])
    if piece["shard"]:
        prop = task.prop
        assert isinstance(prop, exhaustive.Scanned)
        return {"scan": exhaustive.scan(prop, task.length, tuple(piece["shard"]))}
    result = task.run(Settings(budget=seconds, **piece["sampling"]))
    return {"unknown": result.detail} if result.verdict == "unknown" else {"result": vars(result)}


class _Compiling(event.Listener):
    """Tells the guard when numba compiles, since that time is no fault of the piece."""

    def __init__(self, replies: TextIO) -> None:
        self._replies = replies

    def on_start(self, _: object) -> None:
        print('"pause"', file=self._replies, flush=True)

    def on_end(self, _: object) -> None:
        print('"resume"', file=self._replies, flush=True)


def main() -> None:
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)  # a claim that prints must not garble the replies
    requests: queue.Queue[str] = queue.Queue()

    def listen() -> None:
        for line in sys.stdin:
            requests.put(line)
        os._exit(0)  # the sweep is gone, perhaps killed, so stop even in mid-piece

    threading.Thread(target=listen, daemon=True).start()
    event.register("numba:compile", _Compiling(replies))
    list_claims()
    while True:
        request = json.loads(requests.get())
        print('"resume"', file=replies, flush=True)
        try:
            reply = answer(request["piece"], request["seconds"])
        except InputError as error:
            reply = {"unknown": str(error)}
        except Exception as error:
            reply = {"crash": f"the piece crashed: {type(error).__name__}: {error}"}
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
