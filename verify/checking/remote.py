"""Run a task on a worker. It is named in plain data, from which the worker builds it again."""

from dataclasses import replace
from functools import cache, partial
from math import inf

from codes.errors import name_options
from codes.running.collecting import collect_seldom
from codes.running.worker import Crashed, OverBudget, Setup, Worker
from verify.checking.tasks import Task
from verify.engines.budgets import spent
from verify.engines.registry import load_engine
from verify.papers.catalogue import find_claim, list_claims, paper_in
from verify.running.release import own_code_digest
from verify.running.settings import Settings
from verify.running.user_files import UserFile
from verify.trusted.claim import Claim
from verify.trusted.results import Json, Outcome, Result, tool_failure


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


SETUP = Setup(prepare=prepare_worker, one_core=False)  # one long scan may be most of a job
SETUP_FOR_USERS = replace(SETUP, echoes=True)

Answer = Result | Outcome
"""An outcome stands for a check whose worker was lost."""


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


def _run(description: Json, settings: Settings) -> Result:
    return rebuild(description).run(replace(settings, bounds_scans=False))  # the worker is held to the budget


def ask(worker: Worker, description: Json, settings: Settings) -> Answer:
    seconds = settings.budget if settings.bounds_scans else inf
    try:
        call = partial(_run, description, settings)
        return worker.call_with_second_try(call, f"checking {label(description)}", seconds=seconds)
    except OverBudget:
        return spent(seconds)
    except Crashed as crash:
        return tool_failure(crash)


def as_result(task: Task, answer: Answer) -> Result:
    return task.result(answer) if isinstance(answer, Outcome) else answer
