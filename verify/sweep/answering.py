"""Answer one piece of a sweep, on a worker."""

import json
from functools import cache, partial

from codes.errors import InputError
from codes.running.worker import Crashed, OverBudget, OverMemory, Worker
from verify.checking import remote
from verify.evidence.watching import Watcher
from verify.running.settings import Settings
from verify.trusted.results import TOOL_FAILED, Json

_own_watcher = cache(Watcher)


def _decide(piece: Json, seconds: float) -> Json:
    """A shard's scan, or a whole task's result."""
    task = remote.rebuild(piece)
    if piece["shard"]:
        sharding = task.method.sharding
        assert sharding
        return {"scan": sharding.scan(task.prop, task.length, tuple(piece["shard"]), None)}
    result = task.run(Settings(budget=seconds, **piece["sampling"]))
    if result.verdict == "unknown" and TOOL_FAILED in result.data:  # like a crash, it is tried again on the next run
        return {"crash": result.detail}
    return {"unknown": result.detail} if result.verdict == "unknown" else {"result": vars(result)}


def _answer_here(piece: Json, seconds: float) -> str:
    """As JSON, so that a fresh answer is just what a saved one will be."""
    watcher = _own_watcher() if piece["claims_file"] else None
    try:
        answer = _decide(piece, seconds)
    except InputError as error:
        answer = {"unknown": str(error)}
    if watcher and watcher.inputs:
        answer["inputs"] = dict(sorted(watcher.inputs.items()))  # all so far, as a claim may cache what it read
    return json.dumps(answer)


def answer_piece(seconds: float, piece: Json, worker: Worker) -> Json:
    """A ``scan`` or a ``result``; or ``unknown`` if a limit is passed, or ``crash``."""
    try:
        call = partial(_answer_here, piece, seconds)
        return json.loads(worker.call(call, f"checking {remote.label(piece)}", seconds=seconds))
    except OverBudget as loss:
        return {"unknown": f"{loss}; raise --budget"}
    except OverMemory as loss:
        return {"unknown": f"{loss}; raise --memory"}
    except Crashed as crash:
        return {"crash": str(crash)}
    except Exception as error:
        return {"crash": f"the piece crashed: {type(error).__name__}: {error}"}
