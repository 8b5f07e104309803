"""Name a task in plain data, so that a worker can build it again."""

from functools import cache

from codes.errors import name_options
from codes.running.collecting import collect_seldom
from verify.checking.tasks import Task
from verify.engines.registry import load_engine
from verify.papers.catalogue import find_claim, list_claims, paper_in
from verify.running.release import own_code_digest
from verify.running.user_files import UserFile
from verify.trusted.claim import Claim
from verify.trusted.results import Json


def describe(task: Task, claims_file: UserFile | None) -> Json:
    """`claims_file` is the user's file that defines the claim, unless that is built in."""
    return {
        "code": own_code_digest(), "claim": task.claim.id, "claims_file": claims_file and claims_file._asdict(),
        "model": task.model, "setting": task.setting, "n": task.n, "engine": task.engine,
    }  # fmt: skip


def prepare_worker() -> None:
    """Load what most tasks need, so that no task's budget pays for it."""
    name_options(True)  # a message may go into the evidence, which is the same from a script
    collect_seldom()
    list_claims()
    load_engine("exhaustive")
    own_code_digest()


@cache
def _user_claims(path: str, source: str) -> list[Claim]:
    return list(paper_in(UserFile(path, source)).claims)


def rebuild(description: Json) -> Task:
    if description["code"] != own_code_digest():
        raise RuntimeError("the worker has other burstcheck code than the command")
    own = _user_claims(**description["claims_file"]) if description["claims_file"] else ()
    claim = find_claim(description["claim"], own)
    return Task(claim, description["model"], description["setting"], description["n"], description["engine"])


def label(description: Json) -> str:
    """A few words that tell one task from another."""
    params = [f"{name}={value}" for name, value in description["setting"].items()]
    return " ".join(
        [description["claim"], description["model"], *params, f"n={description['n']}", description["engine"]]
    )
