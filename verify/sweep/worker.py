"""The process that runs pieces: one JSON request per line in, one answer out. `guard` starts and watches it."""

import json
import os
import queue
import sys
import threading
from functools import cache
from types import ModuleType
from typing import TextIO

from numba.core import event

from codes.errors import InputError
from verify.checking.tasks import Task
from verify.engines.registry import load_engine
from verify.papers.catalogue import find_claim, list_claims
from verify.running.settings import Settings
from verify.sweep.inputs import Watcher, own_code_digest
from verify.trusted.claim import Claim
from verify.trusted.results import TOOL_FAILED, Json


@cache
def _user_claims(path: str, source: str) -> list[Claim]:
    """Run the text that the sweep read, as the file that it read it from."""
    module = ModuleType("<run_path>")  # the name under which the sweep itself ran it
    module.__file__ = path
    sys.modules[module.__name__] = module
    try:
        exec(compile(source, path, "exec"), vars(module))
    except Exception as error:
        raise RuntimeError(f"cannot load {path}: {type(error).__name__}: {error}") from None
    return list(module.CLAIMS)


def answer(piece: Json, seconds: float) -> Json:
    """Run one piece: a shard's scan, or a whole task's result."""
    if piece["code"] != own_code_digest():
        raise RuntimeError("its worker has other burstcheck code than the sweep")
    claim = find_claim(piece["claim"], _user_claims(**piece["claims_file"]) if piece["claims_file"] else ())
    task = Task(claim, piece["model"], piece["setting"], piece["n"], piece["engine"])
    if piece["shard"]:
        sharding = task.method.sharding
        assert sharding
        return {"scan": sharding.scan(task.prop, task.length, tuple(piece["shard"]), None)}
    result = task.run(Settings(budget=seconds, **piece["sampling"]))
    if result.verdict == "unknown" and TOOL_FAILED in result.data:  # like a crash, it is tried again on the next run
        return {"crash": result.detail}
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
    load_engine("exhaustive")
    own_code_digest()
    watcher = None
    while True:
        request = json.loads(requests.get())
        print('"resume"', file=replies, flush=True)
        if request["piece"]["claims_file"]:
            watcher = watcher or Watcher()
        try:
            reply = answer(request["piece"], request["seconds"])
        except InputError as error:
            reply = {"unknown": str(error)}
        except Exception as error:
            reply = {"crash": f"the piece crashed: {type(error).__name__}: {error}"}
        if watcher and watcher.inputs and request["piece"]["claims_file"]:
            reply["inputs"] = dict(sorted(watcher.inputs.items()))  # all so far, as a claim may cache what it read
        print(json.dumps(reply), file=replies, flush=True)


if __name__ == "__main__":
    main()
