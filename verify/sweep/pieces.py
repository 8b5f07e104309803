"""Cut tasks into pieces, keep each finished piece under a hash of its inputs, and join them into results."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from codes.version import __version__
from verify.checking.remote import describe
from verify.checking.tasks import Task
from verify.evidence.documents import Altered, digest, read_document, write_document
from verify.evidence.inputs import Present
from verify.evidence.locking import locked
from verify.running.settings import Settings
from verify.running.user_files import UserFile
from verify.trusted.results import Json, Outcome, Result

SHARD_STEPS = 4 * 10**9
"""Estimated nanoseconds in a shard."""


class Limits(NamedTuple):
    """For each piece."""

    seconds: float
    megabytes: int


def cut(task: Task, settings: Settings, claims_file: UserFile | None) -> list[Json]:
    """The pieces of a task. `claims_file` is the user's file that defines its claim."""
    sampling = {"examples": settings.examples, "seed": settings.seed} if task.engine == "fuzz" else {}
    piece = {"release": __version__, **describe(task, claims_file), "shard": None, "sampling": sampling}
    if task.method.sharding and not task.prop.vacuous_because:
        count = min(task.method.estimate(task.prop, task.length) // SHARD_STEPS + 1, 2 ** (task.length - 1))
        if count > 1:
            return [{**piece, "shard": [i, count]} for i in range(count)]
    return [piece]


def join(task: Task, answers: Sequence[Json]) -> Result:
    """The task's result. Missing shards make it ``unknown``, unless another shard has a counterexample."""
    if "result" in answers[0]:
        return Result(**answers[0]["result"])
    scans = [answer["scan"] for answer in answers if "scan" in answer]
    if scans and (sharding := task.method.sharding):
        outcome = sharding.conclude(task.prop, task.length, scans)
        if len(scans) == len(answers):
            return task.result(outcome)
        if outcome.verdict == "refuted":
            return task.result(Outcome(outcome.verdict, outcome.detail, outcome.witness))
    failed = next(answer for answer in answers if "scan" not in answer)
    return task.result(Outcome("unknown", failed.get("unknown") or failed["crash"]))


class PieceStore:
    """The folder ``pieces``. Writes hold the evidence folder's lock, so several sweeps may share it."""

    def __init__(self, folder: Path, limits: Limits) -> None:
        self._root, self._limits = folder, limits
        self._present = Present()
        (folder / "pieces").mkdir(parents=True, exist_ok=True)
        with locked(folder):  # drafts left by a kill; no writer can be at one while we hold the lock
            for place in "pieces", "certificates", "smt", ".":
                for draft in (folder / place).glob(".*.part"):
                    if place != "." or draft.name.startswith(".results.json."):
                        draft.unlink()

    def _path(self, piece: Json) -> Path:
        return self._root / "pieces" / f"{digest(piece)[:32]}.json"

    def load(self, piece: Json) -> Json | None:
        """The saved answer, unless it is damaged, ran out of a smaller budget, or read something that has changed."""
        try:
            saved = read_document(self._path(piece), "piece")
        except (FileNotFoundError, Altered):
            return None
        roomier = saved["limits"] and any(now > then for now, then in zip(self._limits, saved["limits"]))
        if roomier or saved["piece"] != piece or not self._present.matches(saved["answer"].get("inputs", {})):
            return None
        return saved["answer"]

    def save(self, piece: Json, answer: Json) -> None:
        """Crashes are not saved, so the next run tries them again."""
        with locked(self._root):
            if "crash" not in answer and not ("unknown" in answer and self.load(piece)):
                limits = list(self._limits) if "unknown" in answer else None
                write_document(self._path(piece), "piece", {"piece": piece, "limits": limits, "answer": answer})
